// Antolin, Buffa and Martinelli, "Isogeometric Analysis on V-reps: first results". The plain
// Galerkin method on the trimmed domain: Dirichlet data are strong, and nothing is stabilised.

import type { Contribution } from '@cutfem/assembly';
import { strongForm } from '../conditions/dirichlet.js';
import { requireWalls } from '../conditions/requirements.js';
import type { Method } from '../equations/method.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { naturalConditions } from './common.js';

/** The method `trimmed-iga`, for an equation in a scalar or a vector that has these terms on the domain. */
export function trimmedMethod<Problem extends BoundaryValueProblem>(
  isVector: boolean,
  interior: (problem: Problem) => Contribution,
): Method<Problem> {
  return {
    name: 'trimmed-iga',
    summary: 'Plain Galerkin, with strong Dirichlet data on the walls and no stabilisation',
    hasLiveLoads: true,
    check: requireWalls,
    form: (problem) =>
      strongForm(problem, isVector ? problem.domain.dim : 1)
        .add(interior(problem))
        .add(naturalConditions(problem)),
  };
}
