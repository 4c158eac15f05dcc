# An aluminium arm from an SVG, whose ids name its curves. It is held at its bush, and its pad is
# pushed up the page, which is towards −y. Lengths are in mm and stresses in MPa.
geometry: { file: rocker.svg }
mesh: { cells: 64 }
equation: elasticity
parameters: { young: 70e3, poisson: 0.33, plane: stress }
boundary:
  - { where: bush, dirichlet: [0, 0] }
  - { where: "pad and n[1] > 0.5", neumann: [0, -2] }
outputs:
  onBush: { force: u, where: bush }
  lift: { value: "-u[1]", at: [92, 65] }
