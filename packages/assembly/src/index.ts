export * from './audit/index.js';
export { drawBoundary } from './drawing/boundary-drawing.js';
export * from './drawing/drawing.js';
export * from './drawing/sampling.js';
export * from './estimates/estimate.js';
export { hasVaryingData, quadratureError } from './estimates/floors.js';
export { type Goal, genericWeights } from './estimates/goal.js';
export * from './estimates/goal-errors.js';
export * from './estimates/refine.js';
export * from './estimates/singular-places.js';
export * from './estimates/small-features.js';
export { fieldsInDomain } from './estimates/strong-form.js';
export { NotFiniteError } from './evaluation/evaluator.js';
export * from './fields/cell-projection.js';
export * from './fields/enriched.js';
export { Field, interpolate, transfer } from './fields/field.js';
export * from './fields/polynomial-extension.js';
export { evaluate, evaluateAll } from './fields/probes.js';
export * from './fields/trace-space.js';
export * from './functionals/force.js';
export {
  cellIntegrals,
  cellMeans,
  type IntegralOptions,
  integrate,
  integrateTensor,
} from './functionals/integrals.js';
export * from './functionals/norms.js';
export { nodalResiduals, type SolvedFields } from './functionals/residuals.js';
export { isDiffusive, isPressure, velocityOf } from './language/field-roles.js';
export * from './language/form.js';
export { MapJacobian } from './language/map-symbols.js';
export { traceOrder } from './language/order.js';
export * from './language/parameter.js';
export * from './language/partition.js';
export {
  bind,
  bindAll,
  type Data,
  type FieldValues,
  Formula,
  shapeOf,
  type Value,
} from './language/scope.js';
export { snapshot } from './language/snapshot.js';
export { type Source, sourcesIn, Watch } from './language/sources.js';
export type { Callback } from './language/symbols.js';
export type { Term } from './language/term.js';
export { MAX_FITTED_IMBALANCE, MAX_IMBALANCE } from './null-space/imbalance.js';
export { coordinatesOf } from './prepared/layouts.js';
export * from './prepared/prepared-form.js';
export { assemble, type LinearSystem } from './system/assemble.js';
export { ElementCache } from './system/element-cache.js';
export type { FixedPart } from './system/fixed.js';
