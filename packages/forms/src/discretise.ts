import type { WeakForm } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import {
  type ElasticityOptions,
  elasticityProblem,
  type PoissonOptions,
  poissonProblem,
} from './equations.js';
import { fractureProblem } from './fracture.js';
import { discretise } from './selection.js';

/** The weak form of −div(k ∇u) + c u = f, ready for `solve` or for further terms. */
export function poisson(domain: Domain, options: PoissonOptions = {}): WeakForm {
  const problem = poissonProblem(domain, options);
  return options.fracture
    ? discretise('fracture', fractureProblem(problem, options.fracture, options), options.method)
    : discretise('poisson', problem, options.method);
}

/** The weak form of linear elasticity, −div σ = f, ready for `solve` or for further terms. */
export function elasticity(domain: Domain, options: ElasticityOptions): WeakForm {
  return discretise('elasticity', elasticityProblem(domain, options), options.method);
}
