// Figures 4 and 5. The orders are those of Theorem 6.1 and Proposition 6.3.

import { atLeast } from '../checks.js';
import { seriesBy } from '../rows.js';
import { type Deviation, defineStudy, type Study } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { errorsOf, type Scheme, SIDE, solveOnDisc } from './disc.js';

function convergence(id: string, scheme: Scheme, deviations?: Deviation[]): Study {
  return defineStudy({
    id: `stokes-nitsche/${id}`,
    title: `Stokes flow in a disc by Nitsche's method: the orders of ${scheme}`,
    cases: (size) =>
      (size === 'quick' ? [16, 32, 64] : [16, 32, 64, 128]).map((cells) => ({
        cells,
        h: SIDE / cells,
      })),
    measure: async ({ cells }) => errorsOf(await solveOnDisc(scheme, cells)),
    checks: (rows) => [
      atLeast('L2 order of u', fittedSlope(rows, 'h', 'l2'), 1.8),
      atLeast('H1 order of u', fittedSlope(rows, 'h', 'h1'), 0.9),
      atLeast('L2 order of p', fittedSlope(rows, 'h', 'pressure'), 0.9),
    ],
    plots: (rows) => [
      {
        title: `${scheme} in a disc`,
        xLabel: 'h',
        yLabel: 'error',
        series: [
          { ...seriesBy(rows, 'h', 'l2')[0], label: 'u in L2' },
          { ...seriesBy(rows, 'h', 'h1')[0], label: 'u in H1' },
          { ...seriesBy(rows, 'h', 'pressure')[0], label: 'p in L2' },
        ],
        slopes: [1, 2],
      },
    ],
    deviations,
  });
}

export const p1p1Convergence = convergence('p1p1-convergence', 'P1P1');

export const miniConvergence = convergence('mini-convergence', 'MINI');
