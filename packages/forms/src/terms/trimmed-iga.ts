// Antolin, Buffa and Martinelli, "Isogeometric Analysis on V-reps: first results". The plain
// Galerkin method on the trimmed domain: Dirichlet data are strong, and nothing is stabilised.

import { strongForm } from '../conditions/dirichlet.js';
import { requireWalls } from '../conditions/requirements.js';
import type { Method } from '../equations/method.js';
import { elasticityInterior, naturalConditions, poissonInterior } from './common.js';

export const trimmedIga: Method = {
  name: 'trimmed-iga',
  summary: 'Plain Galerkin, with strong Dirichlet data on the walls and no stabilisation',
  defaults: () => ({}),
  check: requireWalls,

  poisson: (problem) =>
    strongForm(problem).add(poissonInterior(problem)).add(naturalConditions(problem)),

  elasticity: (problem) =>
    strongForm(problem, problem.domain.dim)
      .add(elasticityInterior(problem))
      .add(naturalConditions(problem)),
};
