# Stokes flow through a gyroid, driven by a unit pressure drop. The mean speed gives the permeability.
# With --cells 40 it has over a million unknowns.
geometry:
  levelSet: sin(k*x)*cos(k*y) + sin(k*y)*cos(k*z) + sin(k*z)*cos(k*x) - 0.05
mesh:
  box: [[0, 1], [0, 1], [0, 1]]
  cells: 10
  adapt: false # to time the solver; without this line, the grid is refined to 1%
equation: stokes
parameters: { k: 2*pi }
boundary:
  - { where: x < 1e-9, neumann: -n }
  - { where: x > 1 - 1e-9, neumann: [0, 0, 0] }
  - { dirichlet: [0, 0, 0] }
outputs:
  permeability: { integral: "u[0]" }
  inflow: { boundaryIntegral: "-dot(u, n)", where: x < 1e-9 }
  outflow: { boundaryIntegral: "dot(u, n)", where: x > 1 - 1e-9 }
