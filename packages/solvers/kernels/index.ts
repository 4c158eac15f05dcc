// AssemblyScript. The kernels allocate nothing: every pointer is a byte offset from the caller.

export * from './block-solve';
export { addProduct, addTransposedProduct } from './dense';
export * from './front';
export * from './rank-update';
export * from './sparse';
export * from './stencil';
export * from './substitution';
export * from './tables';
