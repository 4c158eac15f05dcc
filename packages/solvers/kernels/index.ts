// AssemblyScript. The kernels allocate nothing: every pointer is a byte offset from the caller.

export * from './block-solve';
export * from './dense';
export * from './sparse';
export * from './stencil';
export * from './tables';
