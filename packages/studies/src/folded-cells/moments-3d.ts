// Bernstein polynomials on a whole solid, by pyramids from the best seed, the worst, and one that folds none.

import type { Point, Solid } from '@cutfem/geometry';
import { CutCellRules, cut, shapeCells } from '@cutfem/meshes';
import { atLeast, atMost, holds, within } from '../checks.js';
import { cubeGrid } from '../grids.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { leastToReach, median } from '../statistics.js';
import { latticeSeeds } from './seeds.js';
import { curvedWedge } from './solid-domains.js';

const ROUNDING = 1e-14;
/** It sees all of the boundary. */
const KERNEL = [1, 1, 0.5];

/** Gives the integrals of the Bernstein polynomials of degree p in each of x, y and z. */
function integratorOf(shape: Solid, p: number): (seed: Point, points: number) => Float64Array {
  // The cell is clear of the solid, so that each face is taken whole.
  const rules = new CutCellRules(cut(cubeGrid(3, [-0.5, 1.5], 1), shape, { split: false }));
  return (seed, points) =>
    rules.bernsteinMoments({ name: 'folded-pyramids', seed, points }, p, 'grid')[0];
}

export const bernstein3d = defineStudy({
  id: 'folded-cells/bernstein-3d',
  title: 'Bernstein polynomials on a solid with a biquadratic face',
  cases: (size) => (size === 'quick' ? [3, 6] : [3, 6, 9]).map((p) => ({ p })),
  measure({ p }, size) {
    const moments = integratorOf(curvedWedge(), p);
    // The paper has 11³ seeds and 64 points. From 3(p + 1) points on, the rule is exact.
    const seeds = [...latticeSeeds(size === 'quick' ? 2 : 4, 3), KERNEL];
    const reference = moments(KERNEL, 3 * (p + 1) + 2);
    const volume = reference.reduce((a, b) => a + b);
    const rows = [];
    for (let n = 2; n <= 3 * (p + 1); n++) {
      const errors = seeds.map((seed) =>
        Math.max(1e-19, ...moments(seed, n).map((sum, k) => Math.abs(sum - reference[k]))),
      );
      const [best, worst] = [Math.min(...errors.slice(0, -1)), Math.max(...errors.slice(0, -1))];
      rows.push({ n, best, positive: errors[errors.length - 1], worst, volume });
      if (Math.max(...errors) <= ROUNDING) break;
    }
    return rows;
  },
  checks(rows, size) {
    const signs = (seed: Point): string[] =>
      shapeCells(curvedWedge(), { name: 'folded-pyramids', seed, points: 4 }).map(
        ({ sign }) => sign,
      );
    const needed = (own: typeof rows, split: 'worst' | 'positive'): number =>
      leastToReach(own, 'n', split, ROUNDING);
    return [
      within('sum of the moments', rows[0].volume, 76 / 225, { absolute: 1e-13 }),
      holds(
        'no pyramid from (1, 1, 0.5) folds',
        signs(KERNEL).every((sign) => sign === 'positive'),
      ),
      atMost(
        'p = 6: points with which that seed reaches rounding',
        needed(rowsWhere(rows, { p: 6 }), 'positive'),
        14,
      ),
      ...groupBy(rows, 'p').flatMap(([p, own]) => {
        const unconverged = own.filter(({ positive }) => positive > ROUNDING);
        const overPositive = (split: 'best' | 'worst'): number[] =>
          unconverged.map((row) => row[split] / row.positive);
        return [
          atMost(
            `p = ${p}: points with which all seeds reach rounding`,
            needed(own, 'worst'),
            3 * (p + 1),
          ),
          atMost(
            `p = ${p}: further points that the worst seed needs`,
            needed(own, 'worst') - needed(own, 'positive'),
            3,
          ),
          atLeast(
            `p = ${p}: median of the worst error over that seed's`,
            median(overPositive('worst')),
            1,
          ),
          // The cube's corners, which are the quick size's only seeds, are all poor ones.
          ...(size === 'full'
            ? [
                atMost(
                  `p = ${p}: median of the best error over it`,
                  median(overPositive('best')),
                  1,
                ),
              ]
            : []),
        ];
      }),
    ];
  },
  plots: (rows) =>
    (['worst', 'positive'] as const).map((split) => ({
      title: split === 'worst' ? 'The worst seed' : 'The seed that folds no pyramid',
      xLabel: 'Gauss points along each direction',
      yLabel: 'largest error',
      xScale: 'linear',
      series: seriesBy(rows, 'n', split, 'p'),
    })),
  deviations: [
    {
      claim:
        'With enough points, the worst seed is within two orders of the one that folds nothing.',
      measured:
        'That holds only for the last point or two before rounding. Until then the factor reaches 500 at p = 6 and 2000 at p = 9, but it costs at most one more point.',
      evidence:
        'Every seed converges to the same moments, which sum to the exact volume 76/225, within the number of points that theory gives.',
    },
  ],
});
