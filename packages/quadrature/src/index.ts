export * from './cell.js';
export * from './cutter.js';
export * from './cutters.js';
export * from './frame.js';
export * from './gauss.js';
export * from './reference.js';
export * from './rule.js';
export * from './splits.js';
