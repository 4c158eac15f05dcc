// Smooth integrands under refinement, with n × n points in every cell, cut or not.

import { CutCellRules, cut, type Domain, measureRule } from '@cutfem/meshes';
import { atLeast, atMost } from '../checks.js';
import { unitSquare } from '../grids.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope, sum } from '../statistics.js';
import { splineDomain } from './planar-domains.js';
import { latticeFans } from './seeds.js';

const f1 = (x: number, y: number): number => Math.exp(y) * Math.sin(x) * Math.cos(y);
const f2 = (x: number, y: number): number =>
  ((x * x + y * y) * (x + y)) / ((x * x) ** 2 + (y * y) ** 2 + 1);
/** Of f1 and f2, to 14 decimals. */
const EXACT = [0.51461110874824, 0.46268736822656];
const INTEGRANDS = [f1, f2];
const OVERKILL = 10;
const POSITIVE = { name: 'positive-cells' };
/** Coarser cells are wider than the curve's least radius of curvature, 0.041. */
const FIRST_FINE = 32;

function overUncutCells({ uncutCells }: Domain, n: number): number[] {
  const { points, weights } = measureRule(uncutCells.cells, 2 * n - 1);
  return INTEGRANDS.map((f) => sum(points.map(([x, y], q) => weights[q] * f(x, y))));
}

export const smooth2d = defineStudy({
  id: 'folded-cells/smooth-2d',
  title: 'Two smooth integrands on the spline-trimmed square: order 2n with n points',
  cases: (size) =>
    (size === 'quick' ? [32, 64, 128] : [2, 4, 8, 16, 32, 64, 128]).map((cells) => ({
      cells,
      h: 1 / cells,
    })),
  measure({ cells }, size) {
    const domain = cut(unitSquare(cells), splineDomain());
    const rules = new CutCellRules(domain);
    const splits = { fan: latticeFans(size === 'quick' ? 3 : 11), positive: [POSITIVE] };
    const references = rules.integrals({ ...POSITIVE, points: OVERKILL }, INTEGRANDS);
    return [1, 2, 3, 4, 5].flatMap((n) => {
      const uncut = overUncutCells(domain, n);
      return Object.entries(splits).flatMap(([split, choices]) => {
        const runs = choices.map((options) =>
          rules.integrals({ ...options, points: n }, INTEGRANDS),
        );
        return references.map((reference, k) => {
          const worstOf = (measure: (sums: number[]) => number): number =>
            Math.max(...runs.map((sums) => measure(sums[k])));
          return {
            n,
            split,
            integrand: `f${k + 1}`,
            error: worstOf((sums) =>
              Math.max(Math.abs(sum(sums) + uncut[k] - EXACT[k]), Number.EPSILON / 2),
            ),
            // The cut cells' errors cancel by chance, which can hide an order.
            cutError: worstOf((sums) => sum(sums.map((own, c) => Math.abs(own - reference[c])))),
          };
        });
      });
    });
  },
  checks: (rows) =>
    groupBy(
      rows.filter(({ cells }) => cells >= FIRST_FINE),
      'split',
    ).flatMap(([split, all]) =>
      groupBy(all, 'n').flatMap(([n, both]) => {
        const label = `n = ${n}, ${split}`;
        const sweeps = groupBy(both, 'integrand').map(([, own]) => own);
        const last = Math.max(...sweeps.map((own) => own[own.length - 1].error));
        if (n > 3) return atMost(`${label}: last error`, last, 1e-13);
        const order = (name: 'error' | 'cutError'): number =>
          Math.min(...sweeps.map((own) => fittedSlope(own, 'h', name)));
        return [
          atLeast(
            `${label}: order of the cut cells' unsigned errors`,
            order('cutError'),
            2 * n - 0.25,
          ),
          // With 3 points the whole error reaches rounding on the finest grids.
          n === 3
            ? atMost(`${label}: last error`, last, 1e-13)
            : atLeast(`${label}: order of the whole error`, order('error'), 2 * n - 0.25),
        ];
      }),
    ),
  plots: (rows) =>
    ['fan', 'positive'].map((split) => ({
      title: `f1 by ${split === 'fan' ? 'the worst fan' : 'positive cells'}`,
      xLabel: 'h',
      yLabel: 'error',
      series: seriesBy(rowsWhere(rows, { integrand: 'f1', split }), 'h', 'error', 'n'),
      slopes: [2, 4, 6],
    })),
});
