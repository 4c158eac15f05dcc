# A manufactured solution on a shape with corners: two discs joined, less a square.
# The source and the boundary data are derived from `exact`. The orders are p + 1 in L² and p in H¹:
#   cutfem converge examples/manufactured.yaml --cells 16,32,64 --expect u.l2=2.9,u.h1=1.9
geometry:
  levelSet: max(min(left, right), -square)
mesh:
  box: [[-1.1, 1.1], [-1.1, 1.1]]
  cells: 32
equation: poisson
parameters:
  left: hypot(x + 0.35, y + 0.1) - 0.65
  right: hypot(x - 0.4, y - 0.2) - 0.6
  square: max(abs(x + 0.3), abs(y + 0.1)) - 0.22
  conductivity: 2 + x*y
exact: sin(3*x)*exp(y)
boundary:
  - { where: square < 0.05, neumann: exact }
  - { dirichlet: exact }
