// What `cutfem init` writes. Each solves as it stands, and is YAML that any tool can read.

const SPACE = `space:
  degree: 2 # a higher degree is usually cheaper than more cells`;

export const TEMPLATES: Readonly<Record<string, string>> = {
  poisson: `# Heat in a disc with a hole: -div(k grad u) = f. Any number may be a formula of x and y.

geometry:
  # The domain is where this is negative. max intersects shapes, and min unites them.
  levelSet: max(hypot(x, y) - 1, hole - hypot(x - 0.3, y))
  # Or a drawing or a part, in SVG, DXF, STL or STEP. Then the box may be left out.
  # file: part.step

mesh:
  box: [[-1.1, 1.1], [-1.1, 1.1]] # a third pair makes the problem 3D
  cells: 32 # per side, to start with

${SPACE}

equation: poisson
parameters:
  conductivity: 1
  hole: 0.25 # add names of your own, and change them with --set parameters.hole=0.4
source: 1

boundary: # the first match wins, and what none matches is insulated
  - where: hypot(x, y) > 0.99
    dirichlet: 0
  - neumann: 0.5 # k du/dn, here into the body

outputs: # the grid is refined until each is within 1%, or within a "tolerance" of your own
  heat: { integral: u }
  probe: { value: u, at: [-0.5, 0] }
  outflow: { force: u, where: "hypot(x, y) > 0.99" }
`,

  elasticity: `# A quarter of a plate with a hole, pulled along x. Use any consistent units: here mm, N and MPa.

geometry:
  # The domain is the part of the box where this is negative.
  levelSet: radius - hypot(x, y)
  # Or a drawing or a part, whose named faces "cutfem inspect part.step --out out" shows.
  # file: part.step

mesh:
  box: [[0, 40], [0, 40]] # a third pair makes the problem 3D
  cells: 32 # per side, to start with

${SPACE}

equation: elasticity
parameters:
  young: 70000
  poisson: 0.33
  plane: stress # or strain; in 2D only
  radius: 10 # add names of your own, and change them with --set parameters.radius=5

boundary: # the first match wins, and what none matches is free of traction
  - where: x == 0
    dirichlet: [0, free] # a plane of symmetry
  - where: y == 0
    dirichlet: [free, 0]
  - where: x == 40
    neumann: 100*n # a traction; n is the outward normal

outputs: # --tolerance 1e-3 refines until each is that accurate
  peak: { value: vonMises, at: [0, radius] }
  stretch: { value: "u[0]", at: [40, 0] }
`,

  stokes: `# Slow flow along a channel and past a cylinder.

geometry:
  # The fluid is the part of the box where this is negative.
  levelSet: radius - hypot(x - 1, y - 0.45)

mesh:
  box: [[0, 3], [0, 1]]
  cells: [48, 16]

space:
  degree: 2 # of the velocity; the pressure has one less

equation: stokes
parameters:
  viscosity: 1
  radius: 0.2 # add names of your own, and change them with --set parameters.radius=0.3

boundary: # the first match wins
  - where: x == 0
    dirichlet: [4*y*(1 - y), 0]
  - where: x == 3
    neumann: 0 # a free outlet
  - dirichlet: 0 # no slip on all the rest

outputs: # the grid is refined until each is within 1%, or within a "tolerance" of your own
  force: { force: u, where: "hypot(x - 1, y - 0.45) < 1.01*radius" }
  inletPressure: { value: p, at: [0, 0.5] }
`,

  darcy: `# Seepage through a layer with a rock in it: u = -k grad p, and div u = f.

geometry:
  # The domain is the part of the box where this is negative.
  levelSet: 1 - hypot((x - 1)/0.4, (y - 0.45)/0.2)

mesh:
  box: [[0, 2], [0, 1]]
  cells: [32, 16]

space:
  degree: 2 # the order of both fields

equation: darcy
parameters:
  permeability: 1 + y # a number, a formula or a matrix

boundary: # the first match wins, and what none matches is sealed
  - where: x == 0
    dirichlet: 1 # the pressure
  - where: x == 2
    dirichlet: 0

outputs: # the grid is refined until each is within 1%, or within a "tolerance" of your own
  flow: { boundaryIntegral: "dot(u, n)", where: x == 2 }
`,

  'convection-diffusion': `# Heat carried past a warm pipe: b.grad(u) - div(k grad u) = f. It is stable however small k is.

geometry:
  levelSet: 0.15 - hypot(x, y) # the domain is the part of the box where this is negative

mesh:
  box: [[-0.5, 1.5], [-0.5, 0.5]]
  cells: [96, 48]

${SPACE}

equation: convection-diffusion
parameters:
  conductivity: 0.005
  velocity: grad(x + 0.15^2*x/(x^2 + y^2)) # or a list of components; this flows round the pipe

boundary: # the first match wins, and where none matches the flow carries u out
  - where: x == -0.5
    dirichlet: 0
  - where: hypot(x, y) < 0.2
    dirichlet: 1

outputs:
  wake: { value: u, at: [1, 0] }
  outflow: { force: u, where: "hypot(x, y) < 0.2" }
`,

  custom: `# Your own weak form: here -div(grad u) + u^3 = f, with u = g by Nitsche's method.
# Write the residual, linear or not. After each change, "cutfem verify" audits it.

geometry:
  levelSet: hypot(x, y) - 1 # the domain is where this is negative

mesh:
  box: [[-1.1, 1.1], [-1.1, 1.1]]
  cells: 32

equation: custom
fields:
  u:
    test: v
    degree: 2 # add "components: 2" for a vector
    ghostPenalty: true # keeps small cuts stable

parameters: # these may use the fields, and so name parts of the form
  f: 10
  g: x*y
  penalty: 5*degree*(degree + 1)/(thickness*h) # h is the size of a cell

form: # the sum of these integrals is zero for every v
  interior: dot(grad(u), grad(v)) + u^3*v - f*v
  boundary: -dn(u)*v - dn(v)*(u - g) + penalty*(u - g)*v

outputs:
  centre: { value: u, at: [0, 0] }
`,
};
