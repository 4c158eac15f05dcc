export * from './csg.js';
export * from './decomposition.js';
export * from './level-set.js';
export * from './primitives.js';
