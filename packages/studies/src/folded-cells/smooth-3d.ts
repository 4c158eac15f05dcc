// Smooth integrands under refinement, with n × n × n points in every cell, cut or not.

import { CutCellRules, cut, type Domain, type Integrand, measureRule } from '@cutfem/meshes';
import { atLeast, between } from '../checks.js';
import { cubeGrid } from '../grids.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope, sum } from '../statistics.js';
import { latticeSeeds } from './seeds.js';
import { curvedWedge } from './solid-domains.js';

const INTEGRANDS: readonly Integrand[] = [
  (x, y, z) => Math.exp(y) * Math.sin(x) * Math.cos(y) * Math.cos(z),
  (x, y, z) =>
    ((x * x + y * y + z * z) * (x + y + z) + x * y * z) /
    ((x * x) ** 2 + (y * y) ** 2 + (z * z) ** 2 + 1),
];
const EXACT = [0.258448637067353, 0.527411973424363];

const OVERKILL = 7;

function overUncutCells(domain: Domain, n: number): number[] {
  const { points, weights } = measureRule(domain.uncutCells.cells, 2 * n - 1);
  return INTEGRANDS.map((f) => sum(points.map(([x, y, z], q) => weights[q] * f(x, y, z))));
}

export const smooth3d = defineStudy({
  id: 'folded-cells/smooth-3d',
  title: 'Two smooth integrands on a solid with a biquadratic face: order 2n − 1 with n points',
  cases: (size) =>
    (size === 'quick' ? [4, 8] : [1, 2, 4, 8, 16]).map((cells) => ({ cells, h: 1 / cells })),
  measure({ cells }) {
    const domain = cut(cubeGrid(3, [0, 1], cells), curvedWedge(), { split: false });
    const rules = new CutCellRules(domain);
    // The paper tries 11³ seeds in a cell. Its corners are the farthest, and stand for the worst.
    const seeds = latticeSeeds(2, 3);
    const runs = (points: number): number[][][] =>
      seeds.map((seed) =>
        rules.integrals(
          { name: 'folded-pyramids', seed, seedIn: 'cell', points, degree: 2 },
          INTEGRANDS,
        ),
      );
    const references = runs(OVERKILL);
    return [1, 2, 3, 4].flatMap((n) => {
      const [uncut, own] = [overUncutCells(domain, n), runs(n)];
      return EXACT.map((exact, k) => ({
        n,
        integrand: `f${k + 1}`,
        error: Math.max(...own.map((sums) => Math.abs(sum(sums[k]) + uncut[k] - exact))),
        // On the same pyramids, so that the error of the quadratic boundary is left out.
        ruleError: Math.max(
          ...own.map((sums, s) => Math.abs(sum(sums[k]) - sum(references[s][k]))),
        ),
      }));
    });
  },
  checks: (rows, size) =>
    [1, 2, 3].flatMap((n) =>
      groupBy(rowsWhere(rows, { n }), 'integrand').flatMap(([integrand, all]) => {
        const fine = all.filter(({ cells }) => cells >= 4);
        const order = (name: 'error' | 'ruleError'): number => fittedSlope(fine, 'h', name);
        const label = `n = ${n}, ${integrand}`;
        const ofRule = between(
          `${label}: order of the pyramids' error`,
          order('ruleError'),
          2 * n - 1.25,
          2 * n - 0.25,
        );
        // A quadratic boundary is sure only of order 3, which two grids are too few to show.
        if (n === 3 && size === 'quick') return [ofRule];
        const least = Math.min(2 * n - 1, 3) - 0.25;
        return [ofRule, atLeast(`${label}: order of the whole error`, order('error'), least)];
      }),
    ),
  plots: (rows) =>
    (['ruleError', 'error'] as const).map((name) => ({
      title: `f1 by the worst seed, ${name === 'error' ? 'with' : 'without'} the boundary's error`,
      xLabel: 'h',
      yLabel: 'error',
      series: seriesBy(rowsWhere(rows, { integrand: 'f1' }), 'h', name, 'n'),
      slopes: [1, 3, 5],
    })),
  deviations: [
    {
      claim: 'With a biquadratic boundary and 3 points, the error has order 5 to 5.5 until 1e-8.',
      measured:
        "The pyramids' own error has these orders. The whole error has order 3.5 to 4, and is under 1e-7 on the finest grid.",
      evidence:
        "With 4 points the whole error on the fine grids is the same, so it is the boundary's. Biquadratic interpolation gives a volume to order 4 at best.",
    },
  ],
});
