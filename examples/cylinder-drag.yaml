# The traction as an unknown: a cylinder is held midway between two walls that slide past it.
# Faxén's series gives the drag as 16.533 μU when it blocks a fifth of the channel.
geometry:
  levelSet: 0.2 - hypot(x, y)
mesh:
  box: [[-4, 4], [-1, 1]]
  cells: [128, 32]
equation: stokes
method: haslinger-renard-multiplier
parameters:
  viscosity: 1
  isCylinder: hypot(x, y) < 0.5
boundary:
  - { where: isCylinder, dirichlet: [0, 0] }
  - { dirichlet: [1, 0] }
outputs:
  force: { boundaryIntegral: multiplier, where: isCylinder }
