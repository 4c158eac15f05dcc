# A nonlinear form: Bratu's problem −Δu = λ exp(u) on the unit disc, with u = 0 on the rim.
# For λ = 1 the lower solution has u(0) = log(8 (3 − 2√2)) = 0.316694. Past λ = 2 there is none,
# and Newton's method says so: try --set parameters.lambda=2.5.
geometry:
  levelSet: x^2 + y^2 - 1
mesh:
  box: [[-1.1, 1.1], [-1.1, 1.1]]
  cells: 32
equation: custom
fields:
  u: { test: v, degree: 2, ghostPenalty: true }
parameters:
  lambda: 1
  penalty: 5*degree*(degree + 1)/(thickness*hn)
form:
  interior: dot(grad(u), grad(v)) - lambda*exp(u)*v
  boundary: -dn(u)*v - dn(v)*u + penalty*u*v
outputs:
  centre: { value: u, at: [0, 0] }
