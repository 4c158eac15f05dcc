export { assemble, type LinearSystem } from './assembler.js';
export * from './audit/index.js';
export { drawBoundary } from './boundary-drawing.js';
export * from './cell-projection.js';
export * from './drawing.js';
export { ElementStore } from './element-store.js';
export * from './enriched.js';
export { NotFiniteError } from './evaluator.js';
export { Field, interpolate } from './field.js';
export { isDiffusive, isPressure, velocityOf } from './field-roles.js';
export type { FixedPart } from './fixed.js';
export * from './force.js';
export * from './form.js';
export { MAX_FITTED_IMBALANCE, MAX_IMBALANCE } from './imbalance.js';
export {
  cellMeans,
  type IntegralOptions,
  integrate,
  integrateTensor,
  type Numbers,
  nest,
} from './integrals.js';
export { coordinatesOf } from './layouts.js';
export { MapJacobian } from './map-symbols.js';
export * from './norms.js';
export { traceOrder } from './order.js';
export * from './partition.js';
export * from './polynomial-extension.js';
export { evaluate, evaluateAll } from './probes.js';
export { nodalResiduals, type SolvedFields } from './residuals.js';
export * from './sampling.js';
export { bind, bindAll, type Data, Formula, shapeOf, type Value } from './scope.js';
export * from './solve.js';
export type { Callback } from './symbols.js';
export * from './trace-space.js';
