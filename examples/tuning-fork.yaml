# The slot between the prongs is a fiftieth of a cell wide, and they still bend apart.
geometry:
  subtract:
    - region: [{ polygon: [[0, -0.2], [2, -0.2], [2, 0.2], [0, 0.2]] }]
    - region: [{ polygon: [[0.5, -width/2], [3, -width/2], [3, width/2], [0.5, width/2]] }]
mesh: { box: [[0, 2], [-0.223, 0.227]], cells: [40, 9] }
equation: elasticity
parameters: { young: 1e3, poisson: 0.3, plane: stress, width: 0.001 }
boundary:
  - { where: x == 0, dirichlet: [0, 0] }
  - { where: x == 2, neumann: "[0, sign(y)]" }
outputs:
  opening: { value: "u[1]", at: [2, 0.1] } # 0.34 for a clamped beam; the root adds a quarter
