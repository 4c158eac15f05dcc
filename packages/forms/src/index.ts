export type { BoundaryCondition, BoundaryPart, InterfaceData } from './conditions/boundary.js';
export type { CrackCondition } from './cracks/conditions.js';
export * from './cracks/intensity.js';
export * from './cracks/quantities.js';
export * from './cracks/reassembly.js';
export * from './equations/catalogue.js';
export * from './equations/discretise.js';
export type {
  ElasticFields,
  ElasticityProblem,
} from './equations/elasticity/problem.js';
export * from './equations/equation.js';
export * from './equations/functions.js';
export * from './equations/keys.js';
export * from './equations/method.js';
export type { FractureOptions } from './equations/poisson/fracture/problem.js';
export * from './equations/poisson/multipatch.js';
export type { PoissonProblem } from './equations/poisson/problem.js';
export * from './equations/problem.js';
export * from './equations/quantities.js';
export * from './stability/inf-sup.js';
export * from './stability/stability.js';
export { naturalConditions } from './terms/common.js';
export { type GhostPenaltyOptions, ghostPenalty } from './terms/ghost-penalty.js';
