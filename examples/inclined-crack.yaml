# A crack of length 2a in a large plate under tension, at the angle beta from the normal to the load.
# An infinite plate has KI = σ√(πa) cos²β = 1.32934 and KII = σ√(πa) sin β cos β = 0.76750.
# With --set parameters.load=-1 its faces close, and slide.
mesh:
  box: [[-20, 20], [-20, 20]]
  cells: 41
equation: elasticity
parameters: { young: 1000, poisson: 0.3, plane: strain, load: 1, a: 1, beta: pi/6 }
cracks:
  - path: [[-a*cos(beta), -a*sin(beta)], [a*cos(beta), a*sin(beta)]]
    contact: true
boundary:
  - { where: abs(y) == 20, neumann: load*n }
outputs:
  overlap: { crackIntegral: "max(-opening, 0)" }
  sliding: { crackIntegral: norm(slip) }
  closingForce: { crackIntegral: contactPressure }
