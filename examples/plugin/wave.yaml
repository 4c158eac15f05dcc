# A plane wave in a triangle, with the plugin's equation, element and shape.
geometry:
  convex: { sides: [[-1, 0, 0.8], [0, -1, 0.7], [1, 1, 0.4]] }
mesh: { box: [[-1, 1.2], [-1, 1.3]], cells: 32 }
space: { family: serendipity, degree: 2 }
equation: helmholtz
parameters: { wavenumber: 2 }
exact: sin(1.2*x + 1.6*y)
