# One problem for comparing methods. `cutfem methods` lists them.
#   cutfem converge examples/compare-methods.yaml --cells 16,32,64 --out out \
#     --method nitsche,aggregated,barbosa-hughes-multiplier,no-cut-dirichlet
# For the Neumann methods, add: --set "boundary=[{ neumann: exact }]"
geometry:
  levelSet: (x - 0.3*y^2)^2/0.6 + (y + 0.2*x)^2/0.5 - 1 # a bean
mesh:
  box: [[-1, 1], [-1, 1]]
  cells: 32
equation: poisson
parameters: { conductivity: 2 + sin(x*y), reaction: 1 }
exact: cos(2*x + y) + x*y^3
