# Several fields in one form: Stokes flow between a turning cylinder and a fixed one, with
# Taylor–Hood elements and a global multiplier that holds the pressure's mean at zero.
# The torque on the inner cylinder is 4π μ ω a² b² / (b² − a²) = 2.39359.
geometry:
  levelSet: max(r - b, a - r)
mesh:
  box: [[-1.1, 1.1], [-1.1, 1.1]]
  cells: 48
equation: custom
fields:
  u: { test: v, degree: 2, components: 2, ghostPenalty: { weight: mu } }
  p: { test: q, degree: 1 }
  mean: { test: m, global: true }
parameters:
  a: 0.4
  b: 1
  mu: 1
  omega: 1
  r: hypot(x, y)
  swirl: [-y, x]
  isInner: r < (a + b)/2
  slip: u - if(isInner, omega, 0)*swirl
  traction: 2*mu*dot(sym(grad(u)), n) - p*n
  testTraction: 2*mu*dot(sym(grad(v)), n) - q*n
  penalty: 10*degree*(degree + 1)*mu/hn
form:
  interior: 2*mu*inner(sym(grad(u)), grad(v)) - p*div(v) - q*div(u) + mean*q + m*p
  boundary: -dot(traction, v) - dot(testTraction, slip) + penalty*dot(slip, v)
  ghostFaces: -0.05*h^3/mu*jump(dn(p))*jump(dn(q))
exact:
  u: omega*a^2/(b^2 - a^2)*(b^2/r^2 - 1)*swirl
  p: 0
outputs:
  # With the penalty term, this is the force that the discrete equations balance.
  torque: { boundaryIntegral: "dot(traction - penalty*slip, swirl)", where: isInner }
