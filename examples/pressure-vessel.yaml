# An eighth of a thick spherical steel shell under internal pressure. In mm and MPa.
# Lamé's solution has the hoop stress p a³ (2r³ + b³) / (2r³ (b³ − a³)), which is 31.22 at r = 75.
# The outer wall moves by 0.0075, and the whole shell stores the energy 10⁴ π = 31416.
# This coarse mesh gives these within 2%. The stress on the inner wall needs a much finer one.
geometry:
  levelSet: max(r - b, a - r)
mesh:
  box: [[0, 1.05*b], [0, 1.05*b], [0, 1.05*b]]
  cells: 12
equation: elasticity
parameters:
  young: 200e3
  poisson: 0.3
  a: 50
  b: 100
  p: 100
  r: hypot(x, y, z)
boundary:
  - { where: x == 0, dirichlet: [0, free, free] }
  - { where: y == 0, dirichlet: [free, 0, free] }
  - { where: z == 0, dirichlet: [free, free, 0] }
  - { where: r < (a + b)/2, neumann: -p*n }
outputs:
  hoopStress: { value: "stress[1][1]", at: [(a + b)/2, 0, 0] }
  outerDisplacement: { value: u, at: [b, 0, 0] }
  energy: { integral: "8*inner(stress, strain)/2" } # of the whole shell
