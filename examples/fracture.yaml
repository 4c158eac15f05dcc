# Flow from right to left across a thin, poorly permeable fracture, which has a pressure of its own.
# With α = 2·permeability/width = 0.4, the flux is α/(2α + 2) = 1/7, and the pressure jumps by 5/7.
mesh:
  box: [[0, 2], [0, 1]]
  cells: [41, 20]
equation: poisson
fracture: { levelSet: x - 1, width: 0.01, permeability: 2e-3 }
boundary:
  - { where: x == 0, dirichlet: 0 }
  - { where: x == 2, dirichlet: 1 }
outputs:
  flux: { boundaryIntegral: dn(u), where: x == 2 }
  pressureJump: { interfaceIntegral: plus(u) - minus(u) }
  inFracture: { value: uFracture, at: [1, 0.5] }
