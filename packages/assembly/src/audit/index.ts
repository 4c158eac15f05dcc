export { manufacturedForm } from './exact-residual.js';
export { type ResidualSize, residualSize } from './residual-size.js';
export { type Conditioning, conditioningOf, indefiniteField } from './stability.js';
export { isOnSurface, type SurfaceFault, surfaceFault } from './surface-conditions.js';
