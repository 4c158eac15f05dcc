// What follows from the solutions of the built-in equations. Each function takes the options that were solved with.

import type { Data, Value } from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import { type ElasticSolution, type TipIntensity, tipIntensities } from '../cracks/intensity.js';
import { crackFormulas } from '../cracks/quantities.js';
import { checkEquationOptions } from './discretise.js';
import { elasticityEquation } from './elasticity/definition.js';
import { type ElasticFields, type ElasticityData, elasticFormulas } from './elasticity/problem.js';
import { stokesEquation } from './stokes/definition.js';
import { type StokesData, stokesFormulas } from './stokes/problem.js';

/** `strain`, `stress` and `vonMises` of a solution, as data for `integrate`, `evaluate` or `draw`. */
export function elasticQuantities(
  domain: Domain,
  fields: ElasticFields,
  options: ElasticityData,
): Data {
  checkEquationOptions(elasticityEquation, options);
  return elasticFormulas(domain, fields, options);
}

/** The `stress` of a Stokes flow, as data for `integrate`, `evaluate` or `draw`. */
export function stokesQuantities(
  domain: Domain,
  fields: { readonly u: Value; readonly p: Value },
  options: StokesData = {},
): Data {
  checkEquationOptions(stokesEquation, options);
  return stokesFormulas(domain, fields, options);
}

/**
 * Names for integrals over the faces of each crack: `opening`, which is negative where they overlap;
 * the vector `slip` of the side `plus` past `minus`; and the `contactPressure` and vector `shear` between them.
 */
export function crackQuantities(
  solution: ElasticSolution,
  options: Pick<ElasticityData, 'cracks' | 'data'>,
): Data[] {
  checkEquationOptions(elasticityEquation, options);
  return crackFormulas(solution, options);
}

/** For each of a domain's cracks, the stress intensity factors at its tips. `options` are those that were solved with. */
export function stressIntensity(
  domain: Domain,
  solution: ElasticSolution,
  options: ElasticityData,
): { tips: TipIntensity[] }[] {
  checkEquationOptions(elasticityEquation, options);
  return tipIntensities(domain, solution, options);
}
