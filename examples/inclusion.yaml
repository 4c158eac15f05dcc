# Two materials: a disc 100 times as conductive as the plate round it, in a unit gradient along x.
# `side` is −1 where the interface's level set is negative, and 1 elsewhere.
# The gradient inside is uniform: 2/(1 + 100) = 0.019802.
interface:
  levelSet: hypot(x, y) - radius
mesh:
  box: [[-1, 1], [-1, 1]]
  cells: 48
equation: poisson
parameters:
  radius: 0.4
  contrast: 100
  conductivity: if(side < 0, contrast, 1)
boundary:
  - { dirichlet: x*(1 - (contrast - 1)/(contrast + 1)*radius^2/(x^2 + y^2)) }
outputs:
  gradientInside: { value: "grad(u)[0]", at: [0, 0] }
