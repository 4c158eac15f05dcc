export type { BoundaryCondition, InterfaceData } from './boundary.js';
export * from './catalogue.js';
export type { DarcyOptions } from './darcy.js';
export * from './discretise.js';
export {
  type ElasticityOptions,
  type EquationOptions,
  elasticQuantities,
  type MethodChoice,
  type PoissonOptions,
} from './equations.js';
export type { FractureOptions } from './fracture.js';
export { type GhostPenaltyOptions, ghostPenalty } from './ghost-penalty.js';
export * from './inf-sup.js';
export type { Method } from './method.js';
export * from './multipatch.js';
export * from './registry.js';
export { type StokesOptions, stokesQuantities } from './stokes.js';
