# Steady Navier–Stokes flow past a cylinder at Re = 20: test 2D-1 of Schäfer and Turek, "Benchmark
# computations of laminar flow around a cylinder". The reference values are a drag coefficient of
# 5.57953523384, a lift coefficient of 0.010618948146 and a pressure drop of 0.11752016697.
geometry:
  levelSet: radius - hypot(x - 0.2, y - 0.2)
mesh:
  # The map crowds the cells round the cylinder, and takes the box to [0, 2.2] × [0, 0.41].
  map: [0.2 + radius*sinh(x), 0.2 + radius*sinh(y)]
  box: [[-asinh(0.2/radius), asinh(2/radius)], [-asinh(0.2/radius), asinh(0.21/radius)]]
  cells: [42, 28]
equation: custom
fields:
  u: { test: v, degree: 3, components: 2, ghostPenalty: { weight: nu, strength: 0.02 } }
  p: { test: q, degree: 2, ghostPenalty: { weight: -0.1*h^2/nu, strength: 0.02 } }
parameters:
  radius: 0.05
  nu: 0.001
  meanSpeed: 0.2
  inflow: [6*meanSpeed*y*(0.41 - y)/0.41^2, 0]
  onCylinder: hypot(x - 0.2, y - 0.2) < 2*radius
  slip: u - if(x < 1e-9, 1, 0)*inflow
  penalty: 10*degree*(degree + 1)*nu/hn
form:
  interior: nu*inner(grad(u), grad(v)) + dot(dot(grad(u), u), v) - p*div(v) - q*div(u)
  boundary:
    # Nitsche's terms. The outlet has none, and is free.
    - where: x < 2.2 - 1e-9
      form: -dot(nu*dn(u) - p*n, v) - dot(nu*dn(v) - q*n, slip) + penalty*dot(slip, v)
outputs:
  force: { force: u, where: onCylinder }
  drag: { formula: "force[0]/(meanSpeed^2*radius)" }
  lift: { formula: "force[1]/(meanSpeed^2*radius)" }
  front: { value: p, at: [0.15, 0.2] }
  back: { value: p, at: [0.25, 0.2] }
  pressureDrop: { formula: front - back }
