// The level set has degree 1, and u = 0 is imposed on its zero set. That error of order 2 in the
// boundary holds the L² order to 2, and the H¹ order to 3/2, for every pair.

import { atLeast, atMost, holds, within } from '../checks.js';
import { groupBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { convergencePlots, MARGIN, noise, orderOf, orders, refinements } from './common.js';
import { degreeOf, errors, localProjection, outcome, PAIRS, PLAIN } from './problems.js';

const MESHES = [6, 12, 18, 24];
const SLOPES = { h1: [1, 1.5], l2: [2], lambda: [1] };

export const plain3d = defineStudy({
  id: 'local-projection/plain-3d',
  title: 'The plain multiplier on a ball: which pairs converge',
  cases: (size) =>
    size === 'quick'
      ? [...refinements(['P1/P0', 'P1/P2'], [6]), ...refinements(['P1/P1', 'Q1/Q0'], [6, 12])]
      : refinements(PAIRS, MESHES),
  measure: (place) => outcome('ball', PLAIN, place),
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) => {
      if (pair === 'P1/P0' || pair === 'P1/P2')
        return [
          holds(
            `control, ${pair}: every matrix is singular`,
            own.every(({ singular }) => singular),
          ),
        ];
      const order = degreeOf(pair) === 1 ? 1 : 1.5;
      return [
        within(`${pair} H1 order`, orderOf(own, 'h1'), order, { absolute: MARGIN }),
        ...orders(pair, own, { l2: 2 - MARGIN }),
        pair === 'P1/P1'
          ? noise(pair, own)
          : atMost(
              `${pair}: relative error of the multiplier on the finest mesh`,
              own.at(-1)?.lambda,
              1,
            ),
      ];
    }),
  plots: (rows) => convergencePlots('plain-multiplier on a ball', rows, SLOPES),
  deviations: [
    {
      claim: 'Plain P1/P0 and P1/P2 have H1 order 1, though their multipliers do not converge.',
      measured:
        'Their matrices are singular. P1/P1 has H1 order 1, and an error in its multiplier larger than the flux.',
      evidence:
        'Each has more multipliers than P1 has traces: cut tetrahedra outnumber their vertices, and the traces of P2 include those of P1. Local projection converges with the same spaces.',
    },
  ],
});

export const projection3d = defineStudy({
  id: 'local-projection/projection-3d',
  title: 'The local projection multiplier on a ball: orders of every pair',
  cases: (size) =>
    size === 'quick' ? refinements(['P1/P1', 'Q2/Q1'], [6, 10]) : refinements(PAIRS, MESHES),
  async measure(place, size) {
    const isCompared = degreeOf(place.pair) === 2 && place.cells <= (size === 'quick' ? 6 : 18);
    const plainH1 = isCompared ? (await errors('ball', PLAIN, place)).h1 : undefined;
    return { ...(await errors('ball', localProjection(1), place)), plainH1 };
  },
  checks: (rows) =>
    groupBy(rows, 'pair').flatMap(([pair, own]) => {
      const common = [
        within(`${pair} L2 order`, orderOf(own, 'l2'), 2, { absolute: MARGIN }),
        // The thesis finds the multiplier's order above 1.5, except for Q2/Q1.
        ...orders(pair, own, {
          h1: degreeOf(pair) === 1 ? 1 - MARGIN : 1.5,
          lambda: pair === 'Q2/Q1' ? 1 : 1.5 - MARGIN,
        }),
      ];
      if (degreeOf(pair) === 1) return common;
      const gains = own.flatMap(({ h1, plainH1 }) => (plainH1 === undefined ? [] : plainH1 / h1));
      return [
        ...common,
        atLeast(`${pair}: plain H1 error over its own, at least`, Math.min(...gains), 1),
      ];
    }),
  plots: (rows) => convergencePlots('local-projection-multiplier on a ball', rows, SLOPES),
});
