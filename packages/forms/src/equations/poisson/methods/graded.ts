// Jonsson, Larson and Larsson, "Graded Parametric CutFEM and CutIGA for Elliptic Boundary Value
// Problems in Domains with Corners". The paper writes its penalties in the grid's coordinates, with
// the cell size ĥ. A length along a face there is the physical length times ĥ·hn/h², so the paper's
// 1/ĥ becomes hn/h² here. The grid's map supplies the paper's B and J.

import { type Contribution, weakForm } from '@cutfem/assembly';
import { naturalConditions } from '../../../terms/common.js';
import { type Method, Refusal } from '../../method.js';
import type { PoissonProblem } from '../problem.js';
import { poissonInterior } from '../terms.js';

export type GradedParameters = {
  /** Nitsche's penalty, the paper's β. */
  readonly penalty: number;
  /** The strength of the ghost penalty, the paper's τ. */
  readonly ghostStrength: number;
};

export const GRADED_DEFAULTS: GradedParameters = { penalty: 100, ghostStrength: 0.1 };

/**
 * The terms on one patch, in `u` and `v`. The ghost penalty takes only the derivatives of order
 * above `regularity`, since the others are continuous.
 */
export function gradedTerms(
  problem: PoissonProblem,
  regularity: number,
  parameters: GradedParameters,
): Contribution {
  const { domain, degree, conductivity: k, meanConductivity } = problem;
  const orders = Array.from({ length: degree - regularity }, (_, j) => regularity + 1 + j);
  const jumps = orders.map((j) => `hn^${2 * j}*jump(dnGrid(u, ${j}))*jump(dnGrid(v, ${j}))`);
  return (form) => {
    form.add(poissonInterior(problem)).add(naturalConditions(problem));
    form.add(domain.ghostFaces, `ghostStrength*k*hn/h^2*(${jumps.join(' + ')})`, {
      data: { ...parameters, k: meanConductivity },
    });
    for (const { measure, dirichlet } of problem.boundary) {
      if (!dirichlet) continue;
      form.add(measure, '-k*dn(u)*v - k*dn(v)*(u - g) + penalty*k*hn/h^2*(u - g)*v', {
        data: { ...parameters, k, g: dirichlet.value },
      });
    }
  };
}

export const gradedNitsche: Method<PoissonProblem, GradedParameters> = {
  name: 'graded-nitsche',
  summary: "Nitsche with fixed penalties in the grid's coordinates, for grids graded at corners",
  defaults: () => GRADED_DEFAULTS,

  check({ domain }) {
    if (domain.dim !== 2) throw new Refusal('is for 2D grids');
  },

  form(problem, parameters) {
    const space = problem.space();
    return weakForm({ fields: { u: { space, test: 'v' } } }).add(
      gradedTerms(problem, space.regularity, parameters),
    );
  },
};
