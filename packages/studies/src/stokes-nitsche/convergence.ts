// Figures 4 and 5. The orders are those of Theorem 6.1 and Proposition 6.3.

import type { Plot } from '@cutfem/reports';
import { atLeast, atMost, type Check } from '../checks.js';
import { rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { fittedSlope, observedOrders } from '../statistics.js';
import { errorsOf, SCHEMES, SIDE, solveOnDisc } from './disc.js';

type Case = Record<'penalty' | 'cells' | 'h', number>;
type Run = Case & ReturnType<typeof errorsOf>;

const NAMES = { l2: 'u in L2', h1: 'u in H1', pressure: 'p' };
const NORMS = ['l2', 'h1', 'pressure'] as const;
const PAPERS_PENALTY = 10;

function meshes(penalty: number, counts: readonly number[]): Case[] {
  return counts.map((cells) => ({ penalty, cells, h: SIDE / cells }));
}

function countsAt(size: StudySize): number[] {
  return size === 'quick' ? [16, 24, 32] : [16, 32, 64, 128];
}

function orders(rows: readonly Run[]): Check[] {
  return NORMS.map((norm) =>
    atLeast(`order of ${NAMES[norm]}`, fittedSlope(rows, 'h', norm), norm === 'l2' ? 1.8 : 0.9),
  );
}

function plotOf(title: string, rows: readonly Run[]): Plot {
  const series = NORMS.map((norm) => ({ ...seriesBy(rows, 'h', norm)[0], label: NAMES[norm] }));
  return { title, xLabel: 'h', yLabel: 'error', series, slopes: [1, 2] };
}

export const p1p1Convergence = defineStudy({
  id: 'stokes-nitsche/p1p1-convergence',
  title: "Stokes flow in a disc by Nitsche's method: the orders of P1P1",
  cases: (size) => meshes(PAPERS_PENALTY, countsAt(size)),
  measure: async ({ cells, penalty }) => errorsOf(await solveOnDisc('P1P1', cells, { penalty })),
  checks: orders,
  plots: (rows) => [plotOf('P1P1 in a disc', rows)],
});

const { penalty: MINI_PENALTY } = SCHEMES.MINI;

export const miniConvergence = defineStudy({
  id: 'stokes-nitsche/mini-convergence',
  title: "Stokes flow in a disc by Nitsche's method: the orders of MINI",
  cases: (size) => [
    ...meshes(MINI_PENALTY, countsAt(size)),
    ...meshes(PAPERS_PENALTY, [16, 24, 32]),
  ],
  measure: async ({ cells, penalty }) => errorsOf(await solveOnDisc('MINI', cells, { penalty })),
  checks(rows) {
    const steps = observedOrders(rowsWhere(rows, { penalty: PAPERS_PENALTY }), 'h', 'l2');
    return [
      ...orders(rowsWhere(rows, { penalty: MINI_PENALTY })),
      atMost('control, penalty 10: least order of u in L2 in a step', Math.min(...steps), 1),
    ];
  },
  plots: (rows) => [plotOf('MINI in a disc', rowsWhere(rows, { penalty: MINI_PENALTY }))],
  deviations: [
    {
      claim: 'MINI converges with γ_μ = 10.',
      measured: 'Its errors are erratic at 10, and have the optimal orders at 40.',
      evidence:
        'The projection at γ_g = 0.1 gives little hold on the bubbles of small cuts. A separate implementation shows the same errors.',
    },
  ],
});
