# A heated disc with an off-centre hole. The rim is held at zero, and heat enters through the hole.
# All that is made must leave through the rim: the flux there is −(area + 0.5 × the hole's length).
geometry:
  levelSet: max(x^2 + y^2 - 1, 0.25 - hypot(x - 0.3, y))
mesh:
  box: [[-1.21, 1.21], [-1.21, 1.21]]
  cells: 64
equation: poisson
parameters: { conductivity: 1 }
source: 1
boundary:
  - { where: x^2 + y^2 > 0.9, dirichlet: 0 }
  - { neumann: 0.5 }
outputs:
  heat: { integral: u }
  flux: { boundaryIntegral: dn(u), where: x^2 + y^2 > 0.9 }
  probe: { value: u, at: [-0.5, 0] }
