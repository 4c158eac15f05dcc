# The plugin's method and analysis. At the centre u is a quarter of the source.
geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-1.2, 1.2], [-1.2, 1.2]], cells: 16 }
equation: poisson
method: boundary-penalty
source: 4
boundary:
  - dirichlet: 0
extraSources: [2, 4, 8]
outputs:
  centre: { value: u, at: [0, 0] }
