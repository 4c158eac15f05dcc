// Antolin, Buffa and Martinelli, "Isogeometric Analysis on V-reps: first results". The plain
// Galerkin method on the trimmed domain: Dirichlet data are strong, and nothing is stabilised.

import { type FixedPart, type WeakForm, weakForm } from '@cutfem/assembly';
import type { BoundaryValueProblem } from '../equations.js';
import { type Method, Refusal } from '../method.js';
import { elasticityInterior, naturalConditions, poissonInterior } from './terms.js';

/** Refuses Dirichlet data anywhere but on the walls of the grid, where they can be imposed strongly. */
export function requireWalls({ boundary }: BoundaryValueProblem): void {
  for (const [index, { measure, dirichlet }] of boundary.entries()) {
    if (dirichlet && measure.onWalls().size(1) < (1 - 1e-6) * measure.size(1))
      throw new Refusal(
        `takes Dirichlet data only on the walls of the grid, but boundary[${index}] is trimmed`,
      );
  }
}

/** The Dirichlet data on the walls of the grid, as strong conditions. */
export function fixedOnWalls({ boundary }: BoundaryValueProblem): FixedPart[] {
  return boundary.flatMap(({ measure, dirichlet }): FixedPart[] => {
    if (!dirichlet) return [];
    const held = [...dirichlet.fixed.keys()].filter((c) => dirichlet.fixed[c] === 1);
    return [{ on: measure.onWalls(), value: dirichlet.value, components: held }];
  });
}

/** A form with no terms, whose field `u` takes the problem's Dirichlet data strongly. */
export function strongForm(problem: BoundaryValueProblem, components = 1): WeakForm {
  const fixed = fixedOnWalls(problem);
  const space = problem.space(components);
  return weakForm({ fields: { u: { space, test: 'v', fixed, unstabilised: true } } });
}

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
