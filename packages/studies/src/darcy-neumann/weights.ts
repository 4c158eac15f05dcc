// Figures 7 to 10: RT₁ with the weights γ = h⁻ʲ.

import { errorNorms, solve } from '@cutfem/assembly';
import { atLeast, atMost, type Check, within } from '../checks.js';
import { rowsWhere } from '../rows.js';
import { type Deviation, defineStudy, type Study } from '../runner.js';
import { plotOf } from './plots.js';
import { curvesOf, formOf, lastOrder, METHODS, type Problem, type Run } from './problems.js';

const SENSITIVITY: Deviation = {
  claim: "The velocity's order with the Nitsche forms shows no particular sensitivity to γ.",
  measured:
    'It is 2 for γ = 1, 1/h and 1/h². For γ = h it falls towards 1.5 with the symmetric form, and to 1 with the other.',
  evidence:
    "The paper's own Remark 4.3 says that γ = h does not converge optimally. The same code has the full order at the other weights.",
};

function checkOrder(name: string, order: number, { method, j }: Run): Check {
  if (method !== 'penalty') {
    if (j >= 0) return atLeast(name, order, j > 0 ? 1.85 : 1.7);
    // With γ = h, a pressure error of order 2 on the boundary costs half an order, or a whole one without symmetry.
    return method === 'nitsche-symmetric'
      ? atLeast(name, order, 1.35)
      : within(name, order, 1, { absolute: 0.3 });
  }
  // The penalty alone perturbs the flux by p/γ.
  if (j <= 0) return atMost(name, order, 0.3);
  return j === 1 ? within(name, order, 1, { absolute: 0.25 }) : atLeast(name, order, 1.85);
}

export function weightStudy(id: string, problem: Problem): Study {
  return defineStudy({
    id,
    title: `The weight of a Darcy flux on ${problem.name}`,
    cases(size) {
      const grids = size === 'quick' ? [8, 16] : [4, 8, 16, 32, 64];
      const powersOf = (method: string): number[] => {
        if (size === 'full') return [-1, 0, 1, 2];
        return method === 'penalty' ? [0, 1, 2] : [-1, 0];
      };
      return METHODS.flatMap((method) =>
        powersOf(method).flatMap((j) => grids.map((cells) => ({ method, k: 1, j, cells }))),
      );
    },
    async measure(run) {
      const { u } = await solve(formOf(problem, run));
      return { velocity: errorNorms(u, problem.exact.u).l2 };
    },
    checks: (rows) =>
      curvesOf(rows, 'j').map(([label, own]) =>
        checkOrder(`${label}: velocity order`, lastOrder(own, 'velocity'), own[0]),
      ),
    deviations: [SENSITIVITY],
    plots: (rows) =>
      ['nitsche-symmetric', 'penalty', 'nitsche-nonsymmetric'].map((method) =>
        plotOf(rowsWhere(rows, { method }), 'velocity', 'j', {
          title: `darcy-${method}`,
          yLabel: 'L² error of the velocity',
          slopes: [1, 2],
        }),
      ),
  });
}
