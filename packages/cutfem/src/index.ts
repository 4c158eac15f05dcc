// The common names. Each layer has more under its own subpath, such as `cutfem/solvers`.
export {
  bind,
  type Data,
  draw,
  errorNorms,
  evaluate,
  Field,
  integrate,
  interpolate,
  type Solution,
  type SolveOptions,
  solve,
  type Value,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
export { InputError, SolveError } from '@cutfem/expressions';
export {
  type BoundaryCondition,
  elasticity,
  elasticQuantities,
  ghostPenalty,
  poisson,
} from '@cutfem/forms';
export {
  arc,
  arcThrough,
  ball,
  block,
  circle,
  cylinder,
  ellipsoid,
  extrude,
  formulaMap,
  type GridMap,
  halfSpace,
  type LevelSet,
  levelSet,
  line,
  nurbs,
  nurbsMap,
  patch,
  polygon,
  type Region,
  region,
  revolve,
  type Solid,
  solid,
  torus,
} from '@cutfem/geometry';
export { cut, type Domain, explicitMesh, grid, type Measure, type Mesh } from '@cutfem/meshes';
export { bspline, constants, lagrange, type Space } from '@cutfem/spaces';
