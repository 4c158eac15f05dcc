import type { WeakForm } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import { type DarcyOptions, darcyProblem } from './darcy/problem.js';
import { type ElasticityOptions, elasticityProblem } from './elasticity/problem.js';
import { fractureProblem } from './poisson/fracture/problem.js';
import { type PoissonOptions, poissonProblem } from './poisson/problem.js';
import { discretise } from './selection.js';
import { type StokesOptions, stokesProblem } from './stokes/problem.js';

/**
 * The weak form of −div(k ∇u) + c u = f in the field `u`, ready for `solve` or for further terms.
 */
export function poisson(domain: Domain, options: PoissonOptions = {}): WeakForm {
  const { fracture } = options;
  if (!fracture)
    return discretise('poisson', domain, options, (own) => poissonProblem(own, options));
  return discretise('fracture', domain, options, (own) =>
    fractureProblem(poissonProblem(own, options), fracture, options),
  );
}

/**
 * The weak form of linear elasticity, −div σ = f, in the displacement `u`, ready for `solve` or for
 * further terms.
 */
export function elasticity(domain: Domain, options: ElasticityOptions): WeakForm {
  return discretise('elasticity', domain, options, (own) => elasticityProblem(own, options));
}

/** The weak form of Stokes flow, in a velocity `u` and a pressure `p`. */
export function stokes(domain: Domain, options: StokesOptions = {}): WeakForm {
  return discretise('stokes', domain, options, (own) => stokesProblem(own, options));
}

/** The mixed form of Darcy flow, in a velocity `u` and a pressure `p`. */
export function darcy(domain: Domain, options: DarcyOptions = {}): WeakForm {
  return discretise('darcy', domain, options, (own) => darcyProblem(own, options));
}
