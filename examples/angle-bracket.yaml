# A steel bracket from a STEP file: its back is clamped, and a pin in its large hole pulls it down
# with 1000 N. `cutfem inspect` names the faces. Lengths are in mm and stresses in MPa.
geometry: { file: angle-bracket.step }
equation: elasticity
parameters: { young: 210e3, poisson: 0.3, load: 1000 }
boundary:
  - { where: face7, dirichlet: [0, 0, 0] }
  - { where: face12, neumann: [0, 0, -load/(2*pi*7*8)] }
outputs:
  onWall: { force: u, where: face7 }
  moment: { force: u, where: face7, along: [z, 0, -x] }
  sag: { value: "-u[2]", at: [60, 0, 4] }
  underFillet: { value: vonMises, at: [20, 0, 0] }
