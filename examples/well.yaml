# Darcy flow on a fitted mesh of curved triangles from Gmsh: a quarter of a round island, with a well
# in its middle. `well` and `lake` are physical groups of the mesh; the straight sides have no flux.
# By Thiem's formula the pressure in the well is −Q ln(R/r) / (2πκ) = −0.73294, and Q/4 leaves the lake.
mesh: { file: well.msh }
equation: darcy
method: darcy-nitsche-nonsymmetric
space: { degree: 3 }
parameters: { permeability: 0.5, Q: 1, r: 0.2 }
boundary:
  - { where: well, neumann: Q/(2*pi*r) }
  - { where: lake, dirichlet: 0 }
outputs:
  wellPressure: { boundaryIntegral: p/(pi*r/2), where: well }
  recharge: { boundaryIntegral: "-dot(u, n)", where: lake }
