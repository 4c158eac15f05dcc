// Badia, Verdugo and Martín, "The aggregated unfitted finite element method for elliptic problems".
// The nodes of badly cut cells follow the polynomial of a well-filled cell, so no ghost penalty is needed.

import { type WeakForm, weakForm } from '@cutfem/assembly';
import { agglomerate } from '@cutfem/meshes';
import { AGGREGATION_THRESHOLD, aggregated } from '@cutfem/spaces';
import { elasticityTerms } from '../equations/elasticity/terms.js';
import { type Method, Refusal } from '../equations/method.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { describeCell } from './cells.js';
import { defaultPenalty } from './ghost-nitsche.js';
import { poissonTerms } from './nitsche.js';

type AggregationParameters = {
  /** γ in γ/h. */
  readonly penalty: number;
  /** A cell is good if the domain fills this share of it. The paper takes 1. */
  readonly threshold: number;
};

function formOn(problem: BoundaryValueProblem, components: number, threshold: number): WeakForm {
  const space = aggregated(problem.space(components), { threshold });
  return weakForm({ fields: { u: { space, test: 'v' } } });
}

export const aggregatedNitsche: Method<AggregationParameters> = {
  name: 'aggregated',
  summary: 'Symmetric Nitsche on an aggregated space, with no ghost penalty (AgFEM)',
  takesInterface: true,
  defaults: (degree) => ({ penalty: 2 * defaultPenalty(degree), threshold: AGGREGATION_THRESHOLD }),

  check({ domain }, { threshold }) {
    const [stranded] = agglomerate(domain, { threshold }).stranded.elements;
    if (stranded === undefined) return;
    throw new Refusal(
      `needs a well-filled cell near every cut one, and a finer mesh to have one near ${describeCell(domain, stranded)}`,
    );
  },

  poisson: (problem, { penalty, threshold }) =>
    formOn(problem, 1, threshold).add(poissonTerms(problem, { penalty, theta: 1 })),

  elasticity: (problem, { penalty, threshold }) =>
    formOn(problem, problem.domain.dim, threshold).add(
      elasticityTerms(problem, { penalty, theta: 1 }),
    ),
};
