export * from './compile.js';
export * from './derivative.js';
export * from './errors.js';
export * from './formula.js';
export * from './graph.js';
export type { Operation } from './operations.js';
export { namesIn } from './parser.js';
export * from './polynomial.js';
export * from './tensor.js';
