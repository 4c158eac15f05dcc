export type * from './basis.js';
export * from './bspline.js';
export * from './extension.js';
export * from './layout.js';
export * from './space.js';
