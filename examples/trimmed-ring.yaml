# Isogeometric analysis: a quarter of a ring is one NURBS patch, and a hole trims it.
geometry: { levelSet: "0.25 - hypot(x - 1.1, y - 1)" }
mesh:
  cells: [12, 24]
  map:
    points: [[[1, 0], [1, 1], [0, 1]], [[2, 0], [2, 2], [0, 2]]]
    weights: [[1, sqrt(0.5), 1], [1, sqrt(0.5), 1]]
space: { family: bspline, degree: 3 }
equation: poisson
exact: sin(2*x)*cos(y)
