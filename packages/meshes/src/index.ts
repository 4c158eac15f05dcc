export * from './cell-set.js';
export { type Condition, parseCondition } from './condition.js';
export * from './domain.js';
export * from './explicit.js';
export * from './grid.js';
export * from './measure.js';
export type { Box, Lattice, Mesh } from './mesh.js';
