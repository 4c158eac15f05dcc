// The options of Poisson's equation, and the checked problem that methods receive.

import type { Value } from '@cutfem/assembly';
import type { CellData, Domain } from '@cutfem/meshes';
import {
  type BoundaryValueProblem,
  meansWithin,
  type OneFieldOptions,
  poseProblem,
} from '../problem.js';

/** The data of −div(k ∇u) + c u = f. */
export interface DiffusionOptions extends OneFieldOptions {
  /** k, a positive scalar. Default 1. */
  readonly conductivity?: Value;
  /** c, a scalar. Default 0. */
  readonly reaction?: Value;
}

/** −div(k ∇u) + c u = f, as a method gets it. */
export interface PoissonProblem extends BoundaryValueProblem {
  /** The conductivity k. */
  readonly conductivity: Value;
  /** The reaction coefficient c. */
  readonly reaction: Value;
  /** The mean of k by element, for terms that reach outside the domain. */
  readonly meanConductivity: CellData;
}

export function poissonProblem(domain: Domain, options: DiffusionOptions): PoissonProblem {
  const { conductivity = 1, reaction = 0 } = options;
  const problem = poseProblem(domain, options, {
    coefficients: { conductivity, reaction },
    operator: '-div(conductivity*grad(u)) + reaction*u',
    flux: 'conductivity*dn(u)',
  });
  return {
    ...problem,
    meanConductivity: meansWithin(domain, problem.conductivity, 'conductivity', { above: 0 }),
  };
}
