# NAFEMS LE1: a quarter of an elliptic membrane, pulled outward on its outer edge. In m and Pa.
# The published stress at the inner end of the long axis is σ_yy(2, 0) = 92.7 MPa.
geometry:
  levelSet: max(outer, -inner)
mesh:
  box: [[0, 3.3], [0, 2.8]] # its left and lower sides are the planes of symmetry
  cells: 64
space: { degree: 3 }
equation: elasticity
parameters:
  young: 210e9
  poisson: 0.3
  plane: stress
  inner: (x/2)^2 + y^2 - 1
  outer: (x/3.25)^2 + (y/2.75)^2 - 1
boundary:
  - { where: x == 0, dirichlet: [0, free] }
  - { where: y == 0, dirichlet: [free, 0] }
  - { where: inner > 0.5, neumann: 10e6*n }
outputs:
  stressAtD: { value: "stress[1][1]", at: [2, 0] }
