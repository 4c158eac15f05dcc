// Antolin, Buffa and Martinelli, "Isogeometric Analysis on V-reps: first results". The plain
// Galerkin method on the trimmed domain: Dirichlet data are strong, and nothing is stabilised.

import type { Method } from '../method.js';
import { strongForm } from './dirichlet.js';
import { requireWalls } from './requirements.js';
import { elasticityInterior, naturalConditions, poissonInterior } from './terms.js';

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
