# A steel bracket drawn from lines and arcs: its two bolt holes are held, and its eye is pulled down.
# Lengths are in mm and stresses in MPa. The grid is fitted round the shape.
geometry:
  region:
    - - line: [[0, 0], [70, 0]]
      - arc: { centre: [70, 15], radius: 15, from: -pi/2, to: pi/2 }
      - line: [[70, 30], [40, 30]]
      - { arc: { centre: [40, 40], radius: 10, from: -pi/2, to: -pi }, name: fillet }
      - line: [[30, 40], [30, 80], [0, 80], [0, 0]]
    - { circle: { centre: [15, 45], radius: 5 }, name: bolts }
    - { circle: { centre: [15, 67], radius: 5 }, name: bolts }
    - { circle: { centre: [70, 15], radius: 7 }, name: eye }
mesh: { cells: 48 }
space: { family: bspline, degree: 3 }
equation: elasticity
parameters: { young: 210e3, poisson: 0.3, plane: stress }
boundary:
  - { where: bolts, dirichlet: [0, 0] }
  - { where: eye, neumann: [0, -10] }
outputs:
  atFillet: { value: vonMises, at: [40 - sqrt(50), 40 - sqrt(50)] }
  sag: { value: "u[1]", at: [85, 15] }
