export * from './agglomeration/agglomeration.js';
export * from './agglomeration/patches.js';
export { wrapped } from './background/closed-axes.js';
export * from './background/explicit/index.js';
export * from './background/explicit/macro.js';
export * from './background/fitted.js';
export * from './background/gmsh/index.js';
export * from './background/grid.js';
export * from './background/grid-options.js';
export {
  type Box,
  type Lattice,
  type Mesh,
  placeInParent,
  probeTolerance,
  type Tree,
  UNSHARED,
} from './background/mesh.js';
export { PointTable } from './background/tree/point-table.js';
export { isRefinable, MAX_TREE_CELLS, maxLevelOf } from './background/tree/tree-grid.js';
export { rimOf } from './bodies/interface.js';
export { takesMaterials } from './bodies/materials.js';
export * from './bodies/seam.js';
export { type CrackTip, distanceToSegment } from './cracks/placement.js';
export * from './distributed/slab.js';
export type { CutOptions } from './domain/cut-options.js';
export * from './domain/domain.js';
export { edgeBit, faceBit } from './domain/hanging.js';
export type { Location } from './domain/locate.js';
export { NO_ELEMENT, SEVERAL_ELEMENTS } from './domain/overlap.js';
export { separate } from './domain/separation.js';
export * from './domain/types.js';
export {
  type BoundCondition,
  type Condition,
  type PartNames,
  parseCondition,
  partNamed,
  tolerant,
} from './measures/condition.js';
export * from './measures/cut-cell-rules.js';
export { interiorFacesOf } from './measures/cut-faces.js';
export { nodesOfPosition } from './measures/data-features.js';
export { toGrid } from './measures/mapping.js';
export * from './measures/measure.js';
export * from './measures/shape-rule.js';
export type { Site } from './measures/site.js';
export { partsOf } from './measures/wall-parts.js';
