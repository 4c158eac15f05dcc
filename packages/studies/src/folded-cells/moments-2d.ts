// Bernstein polynomials on the cut cells of an 8 × 8 grid, by the worst fan and by positive cells.

import type { Region } from '@cutfem/geometry';
import { CutCellRules, cut } from '@cutfem/meshes';
import type { RuleOptions } from '@cutfem/quadrature';
import type { Plot } from '@cutfem/reports';
import { atLeast, atMost } from '../checks.js';
import { unitSquare } from '../grids.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type StudySize } from '../runner.js';
import { leastToReach } from '../statistics.js';
import { circleDomain, splineDomain } from './planar-domains.js';
import { latticeFans } from './seeds.js';

const ROUNDING = 1e-14;
const OVERKILL = 64;

type Errors = { readonly n: number; readonly fan: number; readonly positive: number };

/** The largest errors for n = 1, 2, …, until both are rounding, or n is past what must be exact. */
function errorsByPoints(shape: Region, p: number, q: number, size: StudySize): Errors[] {
  const rules = new CutCellRules(cut(unitSquare(8), shape));
  const splits = [latticeFans(size === 'quick' ? 3 : 11), [{ name: 'positive-cells' }]];
  const moments = (rule: RuleOptions, points: number): Float64Array[] =>
    rules.bernsteinMoments({ ...rule, points, degree: q }, p, 'cell');
  // Positive cells may divide a curve before it is replaced, so each split has its own reference.
  const references = splits.map(([first]) => moments(first, OVERKILL));

  function worst(split: number, n: number): number {
    let largest = 1e-19;
    for (const rule of splits[split]) {
      for (const [c, sums] of moments(rule, n).entries()) {
        for (let k = 0; k < sums.length; k++)
          largest = Math.max(largest, Math.abs(sums[k] - references[split][c][k]));
      }
    }
    return largest;
  }

  const rows: Errors[] = [];
  for (let n = 1; n <= q * (p + 1) + 1; n++) {
    const [fan, positive] = [worst(0, n), worst(1, n)];
    rows.push({ n, fan, positive });
    if (Math.max(fan, positive) <= ROUNDING) break;
  }
  return rows;
}

/** The fewest points with which a split reaches rounding. */
function needed(rows: readonly Errors[], split: 'fan' | 'positive'): number {
  return leastToReach(rows, 'n', split, ROUNDING);
}

function errorPlots(rows: readonly (Errors & { p: number })[]): Plot[] {
  const shown = rows.filter(({ p }) => p === 1 || p % 2 === 0);
  return (['fan', 'positive'] as const).map((split) => ({
    title: split === 'fan' ? 'The worst fan' : 'Positive cells',
    xLabel: 'Gauss points along each direction',
    yLabel: 'largest error',
    xScale: 'linear',
    series: seriesBy(shown, 'n', split, 'p'),
  }));
}

export const bernsteinSpline2d = defineStudy({
  id: 'folded-cells/bernstein-spline-2d',
  title: 'Bernstein polynomials on cells cut by a quadratic spline',
  cases: (size) =>
    (size === 'quick' ? [1, 2, 4, 7] : [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]).map((p) => ({ p })),
  measure: ({ p }, size) => errorsByPoints(splineDomain(), p, 2, size),
  checks(rows) {
    const byDegree = groupBy(rows, 'p');
    const gaps = byDegree.map(([, own]) => Math.abs(needed(own, 'fan') - needed(own, 'positive')));
    return [
      ...byDegree.map(([p, own]) =>
        atMost(
          `p = ${p}: points with which both reach rounding`,
          Math.max(needed(own, 'fan'), needed(own, 'positive')),
          2 * (p + 1) - Number(p > 4),
        ),
      ),
      atMost('most points that one split needs beyond the other', Math.max(...gaps), 2),
      atLeast('p = 2: error with p + 1 points', rowsWhere(rows, { p: 2, n: 3 })[0].fan, 1e-8),
    ];
  },
  plots: errorPlots,
});

export const bernsteinCircle2d = defineStudy({
  id: 'folded-cells/bernstein-circle-2d',
  title: 'Bernstein polynomials on cells cut by a circle, which is replaced at their degree',
  cases: () => [2, 4, 6].map((p) => ({ p })),
  measure: ({ p }, size) => errorsByPoints(circleDomain(), p, p, size),
  checks: (rows) =>
    groupBy(rows, 'p').flatMap(([p, own]) => {
      const [fan, positive] = [needed(own, 'fan'), needed(own, 'positive')];
      return [
        atMost(
          `p = ${p}: points with which both reach rounding`,
          Math.max(fan, positive),
          p * (p + 1),
        ),
        atMost(`p = ${p}: further points that the worst fan needs`, fan - positive, 3),
      ];
    }),
  plots: errorPlots,
});
