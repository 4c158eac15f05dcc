# Laplace's equation round a re-entrant corner, where the gradient is infinite. The grading restores
# the full order: compare `cutfem converge` on this file with and without `--set mesh.grading=null`.
geometry:
  region:
    - polygon: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]
mesh: { cells: 32, grading: [0, 0] }
equation: poisson
parameters: { angle: "atan2(-x - y, y - x) + 3*pi/4" }
exact: hypot(x, y)^(2/3)*sin(2*angle/3)
source: 0
