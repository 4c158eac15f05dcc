export {
  type BoundaryCondition,
  type ElasticityOptions,
  elasticity,
  elasticQuantities,
  type GhostPenaltyOptions,
  ghostPenalty,
  type MethodChoice,
  type PoissonOptions,
  poisson,
} from '@cutfem/forms';
