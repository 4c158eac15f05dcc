export type { BoundaryCondition, InterfaceData } from './conditions/boundary.js';
export type { CrackCondition } from './cracks/conditions.js';
export * from './cracks/intensity.js';
export * from './cracks/quantities.js';
export * from './cracks/reassembly.js';
export * from './equations/catalogue.js';
export type { DarcyOptions } from './equations/darcy/problem.js';
export * from './equations/discretise.js';
export {
  type ElasticFields,
  type ElasticityOptions,
  elasticQuantities,
} from './equations/elasticity/problem.js';
export type { Method } from './equations/method.js';
export type { FractureOptions } from './equations/poisson/fracture/problem.js';
export * from './equations/poisson/multipatch.js';
export type { PoissonOptions } from './equations/poisson/problem.js';
export type { EquationOptions, MethodChoice } from './equations/problem.js';
export * from './equations/registry.js';
export { type StokesOptions, stokesQuantities } from './equations/stokes/problem.js';
export * from './stability/inf-sup.js';
export * from './stability/stability.js';
export { type GhostPenaltyOptions, ghostPenalty } from './terms/ghost-penalty.js';
