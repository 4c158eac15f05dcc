// Trimmed B-splines with no stabilisation, and p + r points along each direction of each cut cell's parts.

import { errorNorms, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import type { Region } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import type { Plot } from '@cutfem/reports';
import { atLeast, atMost } from '../checks.js';
import { unitSquare } from '../grids.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy, type Study } from '../runner.js';
import { fittedSlope, largestFactor } from '../statistics.js';
import { circleDomain, splineDomain } from './planar-domains.js';

const EXACT = 'sin(pi*x)*sin(pi*y)';
const SPLITS = {
  fan: { name: 'folded-fan', seed: 'cell-origin' },
  positive: { name: 'positive-cells' },
};
/** By degree, the r with which the paper finds the splits alike. */
const ENOUGH: Readonly<Record<number, number>> = { 1: 1, 2: 1, 3: 3, 4: 5 };
/** Errors within this factor cannot be told apart on a convergence plot. */
const ALIKE = 1.25;

function poissonStudy(id: string, title: string, shapeOf: () => Region): Study {
  return defineStudy({
    id,
    title,
    cases: (size) =>
      (size === 'quick' ? [1, 2, 4] : [1, 2, 3, 4]).flatMap((p) =>
        (size === 'quick' ? [...new Set([1, ENOUGH[p]])] : [1, 3, 5]).flatMap((r) =>
          (size === 'quick' ? [8, 16, 32] : [2, 4, 8, 16, 32, 64, 128]).map((cells) => ({
            p,
            r,
            cells,
            h: 1 / cells,
          })),
        ),
      ),
    async measure({ p, r, cells }) {
      const [mesh, shape] = [unitSquare(cells), shapeOf()];
      // A folded rule could make a squared error negative.
      const over = cut(mesh, shape, {
        rule: { name: 'positive-cells', degree: p },
        split: false,
      }).interior;
      const rows = [];
      for (const [split, rule] of Object.entries(SPLITS)) {
        const domain = cut(mesh, shape, {
          rule: { ...rule, degree: p, points: p + r },
          split: false,
        });
        const form = poisson(domain, {
          method: 'trimmed-iga',
          family: 'bspline',
          degree: p,
          exact: EXACT,
          boundary: [{ where: 'right', dirichlet: 0 }, { neumann: 'exact' }],
        });
        const { u } = await solve(form);
        rows.push({ split, ...errorNorms(u, EXACT, { over }) });
      }
      return rows;
    },
    checks(rows) {
      return groupBy(rows, 'p').flatMap(([p, all]) => {
        const sweep = (r: number, split: string): typeof all =>
          rowsWhere(all, { r, split }).filter(({ cells }) => cells >= 8);
        /** The largest factor between the splits' errors on one grid. */
        const gap = (r: number): number => {
          const positive = sweep(r, 'positive');
          const ratios = sweep(r, 'fan').flatMap(({ l2, h1 }, k) => [
            l2 / positive[k].l2,
            h1 / positive[k].h1,
          ]);
          return largestFactor(ratios);
        };
        const r = ENOUGH[p];
        const order = (norm: 'l2' | 'h1'): number =>
          Math.min(...Object.keys(SPLITS).map((split) => fittedSlope(sweep(r, split), 'h', norm)));
        const label = `p = ${p}, r = ${r}`;
        return [
          atLeast(`${label}: lesser H1 order of the two splits`, order('h1'), p - 0.25),
          atLeast(`${label}: lesser L2 order`, order('l2'), p + 0.75),
          atMost(`${label}: factor between their errors`, gap(r), ALIKE),
          ...(p >= 3
            ? [atLeast(`p = ${p}, r = 1: factor between their errors`, gap(1), ALIKE)]
            : []),
        ];
      });
    },
    plots(rows) {
      const fans = rowsWhere(rows, { split: 'fan' });
      const plot = (name: string, own: typeof fans): Plot => ({
        title: `Fans from the cell's origin, ${name}`,
        xLabel: 'h',
        yLabel: 'H1 error',
        series: seriesBy(own, 'h', 'h1', 'p'),
        slopes: [1, 2, 3, 4],
      });
      return [
        plot(
          'with enough points',
          fans.filter(({ p, r }) => r === ENOUGH[p]),
        ),
        plot('with p + 1 points', rowsWhere(fans, { r: 1 })),
      ];
    },
  });
}

export const poissonSpline2d = poissonStudy(
  'folded-cells/poisson-spline-2d',
  "Poisson's equation with B-splines on the spline-trimmed square",
  splineDomain,
);

export const poissonCircle2d = poissonStudy(
  'folded-cells/poisson-circle-2d',
  "Poisson's equation with B-splines on the square less a quarter disc",
  circleDomain,
);
