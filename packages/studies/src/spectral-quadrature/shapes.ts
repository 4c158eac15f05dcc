// Regions with holes, corners and unequal weights.

import { shapeRule } from '@cutfem/meshes';
import { atLeast, atMost, within } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope, leastToReach } from '../statistics.js';
import { A_PRIORI, aPrioriCount, errorOf, SPECIMENS } from './cases.js';

export const shapesPolynomial = defineStudy({
  id: 'spectral-quadrature/shapes-polynomial',
  title: 'Polynomials of degree 2, 4 and 6 on a plate, a bracket and a wavy NURBS',
  cases: () =>
    ['plate', 'bracket', 'wavy'].flatMap((shape) =>
      [1, 2, 3].map((j) => ({ shape, integrand: `p${j}`, k: 2 * j })),
    ),
  measure({ shape: name, integrand, k }) {
    const { shape, curves, degree } = SPECIMENS[name]();
    const rule = shapeRule(shape, k, A_PRIORI);
    const pruned = shapeRule(shape, k, 'green-spectral-pe');
    const fitted = shapeRule(shape, k, { name: 'green-moment-fit', weights: 'non-negative' });
    return {
      formula: aPrioriCount(curves, degree, k),
      points: rule.weights.length,
      error: errorOf(rule, name, [integrand]),
      fewestPoints: pruned.weights.length,
      fewestError: errorOf(pruned, name, [integrand]),
      fitPoints: fitted.weights.length,
      fitError: errorOf(fitted, name, [integrand]),
    };
  },
  checks: (rows) =>
    groupBy(rows, 'shape').flatMap(([shape, own]) => {
      const largest = (of: (row: (typeof own)[0]) => number): number => Math.max(...own.map(of));
      const miscount = largest(({ points, formula }) => Math.abs(points - formula));
      const perMoment = largest(({ fitPoints, k }) => (2 * fitPoints) / ((k + 1) * (k + 2)));
      return [
        within(`${shape}: points less the formula's`, miscount, 0, { absolute: 0 }),
        atMost(
          `${shape}: error`,
          largest((row) => Math.max(row.error, row.fewestError)),
          1e-12,
        ),
        atMost(
          `${shape}: error of the moment fit`,
          largest((row) => row.fitError),
          1e-12,
        ),
        atMost(`${shape}: points of the fit for each moment`, perMoment, 1),
      ];
    }),
});

const RULES = ['green-spectral', 'green-spectral-pe'];

export const shapesNonpolynomial = defineStudy({
  id: 'spectral-quadrature/shapes-nonpolynomial',
  title: 'A rational function, an exponential and a square root: faster than any power',
  cases: (size) =>
    (size === 'quick' ? ['disc', 'plate'] : Object.keys(SPECIMENS)).flatMap((shape) =>
      RULES.flatMap((rule) =>
        [2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24, 28].map((nodes) => ({ shape, rule, nodes })),
      ),
    ),
  measure({ shape, rule, nodes }) {
    const found = shapeRule(SPECIMENS[shape]().shape, 2, { name: rule, points: nodes });
    return { points: found.weights.length, error: errorOf(found, shape, ['f1', 'f2', 'f3']) };
  },
  checks: (rows) => [
    ...groupBy(rows, 'shape').flatMap(([shape, both]) => {
      const [gauss, fejer] = RULES.map((rule) => rowsWhere(both, { rule }));
      // A power law would have one slope throughout.
      const falling = gauss.filter(({ error }) => error > 1e-13);
      const half = falling.length >> 1;
      const [early, late] = [falling.slice(0, half + 1), falling.slice(half)].map((part) =>
        fittedSlope(part, 'nodes', 'error'),
      );
      const needed = (own: typeof both): number => leastToReach(own, 'nodes', 'error', 1e-12);
      const last = Math.max(...[gauss, fejer].map((own) => own[own.length - 1].error));
      return [
        atLeast(`${shape}: green-spectral's late order over its early one`, late / early, 1.5),
        // The exact rule's slope says little, since it has a least number of nodes along a curve.
        // Beyond those it has half of a Gauss rule's degree.
        atMost(
          `${shape}: nodes for 1e-12, the exact rule's over green-spectral's`,
          needed(fejer) / needed(gauss),
          2,
        ),
        atMost(`${shape}: last error of both`, last, 1e-12),
      ];
    }),
    atMost(
      'disc, green-spectral: error with 16 nodes',
      rowsWhere(rows, { shape: 'disc', rule: 'green-spectral', nodes: 16 })[0].error,
      1e-12,
    ),
  ],
  plots: (rows) =>
    RULES.map((rule) => ({
      title: rule,
      xLabel: 'points',
      yLabel: 'largest relative error',
      series: seriesBy(rowsWhere(rows, { rule }), 'points', 'error', 'shape'),
    })),
});
