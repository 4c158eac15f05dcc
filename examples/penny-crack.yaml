# A pressurised disc in a block. In an infinite body its volume is 16(1 − ν²)pa³/(3E) = 0.005.
mesh:
  knots:
    - &across [-6, -3, -1.8, -1.25, -1, -0.8, -0.55, -0.2, 0.2, 0.55, 0.8, 1, 1.25, 1.8, 3, 6]
    - *across
    - [-6, -2.5, -1, -0.35, -0.1, 0.1, 0.35, 1, 2.5, 6]
tolerance: 0.1 # errors at the front fall only as fast as the cells shrink
equation: elasticity
parameters: { young: 1000, poisson: 0.25 }
cracks:
  - { disc: { centre: [0, 0, 0], normal: [0, 0, 1], radius: 1 }, pressure: 1 }
boundary:
  - { dirichlet: [0, 0, 0] }
