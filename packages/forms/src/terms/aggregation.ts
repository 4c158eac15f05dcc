// Badia, Verdugo and Martín, "The aggregated unfitted finite element method for elliptic problems".
// The nodes of badly cut cells follow the polynomial of a well-filled cell, so no ghost penalty is needed.

import { type Contribution, weakForm } from '@cutfem/assembly';
import { agglomerate } from '@cutfem/meshes';
import { AGGREGATION_THRESHOLD, aggregated } from '@cutfem/spaces';
import { type Method, Refusal } from '../equations/method.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { describeCell } from './cells.js';
import { defaultPenalty } from './cut-weights.js';
import type { NitscheOptions } from './nitsche.js';

type AggregationParameters = {
  /** γ in γ/h. */
  readonly penalty: number;
  /** A cell is good if the domain fills this share of it. The paper takes 1. */
  readonly threshold: number;
};

/** The method `aggregated`, for an equation in a scalar or a vector that has these terms of Nitsche's. */
export function aggregatedMethod<Problem extends BoundaryValueProblem>(
  isVector: boolean,
  terms: (problem: Problem, options: NitscheOptions) => Contribution,
): Method<Problem, AggregationParameters> {
  return {
    name: 'aggregated',
    summary: 'Symmetric Nitsche on an aggregated space, with no ghost penalty (AgFEM)',
    handles: ['interface'],
    hasLiveLoads: true,
    defaults: (degree) => ({
      penalty: 2 * defaultPenalty(degree),
      threshold: AGGREGATION_THRESHOLD,
    }),

    check({ domain }, { threshold }) {
      const [stranded] = agglomerate(domain, { threshold }).stranded.elements;
      if (stranded === undefined) return;
      throw new Refusal(
        `needs a well-filled cell near every cut one, and a finer mesh to have one near ${describeCell(domain, stranded)}`,
      );
    },

    form(problem, { penalty, threshold }) {
      const space = aggregated(problem.space(isVector ? problem.domain.dim : 1), { threshold });
      return weakForm({ fields: { u: { space, test: 'v' } } }).add(
        terms(problem, { penalty, theta: 1 }),
      );
    },
  };
}
