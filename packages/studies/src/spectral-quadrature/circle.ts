// The disc, whose moments are known in closed form.

import { arc, circle, nurbs, region } from '@cutfem/geometry';
import { type PointRule, shapeRule } from '@cutfem/meshes';
import { complexRoots, rationalFejer } from '@cutfem/quadrature';
import { atMost, between, within } from '../checks.js';
import { column, rowsWhere, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { A_PRIORI, apply, discMoment } from './cases.js';

const CENTRE = [0.3, 0.2];
const DEGREES = [0, 1, 2, 3, 4, 5];
const EXACTLY = { absolute: 0 };

function monomialError(rule: PointRule, k: number): number {
  const errors = Array.from({ length: k + 1 }, (_, a) =>
    Math.abs(apply(rule, (x, y) => x ** a * y ** (k - a)) - discMoment(CENTRE, 1)(a, k - a)),
  );
  return Math.max(Number.EPSILON / 2, ...errors);
}

export const circleMonomials = defineStudy({
  id: 'spectral-quadrature/circle-monomials',
  title: 'Monomials on a disc: exact with a known number of points, or spectrally convergent',
  cases: () =>
    DEGREES.flatMap((k) => [
      { k, rule: 'green-spectral-pe', nodes: 2 * k + 7 },
      ...[2, 3, 5, 7, 10, 13, 16].map((nodes) => ({ k, rule: 'green-spectral', nodes })),
    ]),
  measure({ k, rule, nodes }) {
    const options = rule === A_PRIORI.name ? A_PRIORI : { name: rule, points: nodes };
    const found = shapeRule(region(circle(CENTRE, 1)), k, options);
    return { points: found.weights.length, error: monomialError(found, k) };
  },
  checks(rows) {
    const exact = rowsWhere(rows, { rule: 'green-spectral-pe' });
    const spectral = rowsWhere(rows, { rule: 'green-spectral' });
    const worst = (own: typeof rows): number => Math.max(...column(own, 'error'));
    const [control] = rowsWhere(spectral, { k: 0, nodes: 7 });
    return [
      ...[28, 36, 88, 104, 180, 204].map((count, k) =>
        within(`points of the exact rule, k = ${k}`, exact[k].points, count, EXACTLY),
      ),
      atMost('largest error of the exact rule', worst(exact), 1e-13),
      atMost('largest error with 16 Gauss nodes', worst(rowsWhere(spectral, { nodes: 16 })), 1e-13),
      between(
        'error in area with 7 Gauss nodes in place of 7 rational ones',
        control.error,
        6e-10,
        8e-10,
      ),
    ];
  },
  plots: (rows) => [
    {
      title: 'green-spectral on monomials of degree k',
      xLabel: 'points',
      yLabel: 'error',
      series: seriesBy(rowsWhere(rows, { rule: 'green-spectral' }), 'points', 'error', 'k'),
    },
  ],
});

export const circleWorkedExample = defineStudy({
  id: 'spectral-quadrature/circle-worked-example',
  title: "The paper's worked example: xy² on the unit disc",
  cases: () => [{ k: 3 }],
  measure({ k }) {
    const weights = [1, Math.SQRT1_2, 1];
    const [[re, im]] = complexRoots(weights);
    const along = rationalFejer(weights, k + 3, 2 * (k + 3) + 1);
    const rule = shapeRule(region(circle([0, 0], 1)), k, A_PRIORI);
    return {
      poleReal: re,
      poleImaginary: Math.abs(im),
      // Each node has two points below it, on each of four arcs.
      nodesPerArc: rule.weights.length / 8,
      firstNode: along.points[0],
      firstWeight: along.weights[0],
      largestX: Math.max(...rule.points.map(([x]) => x)),
      reach: Math.max(...rule.points.flat().map(Math.abs)),
      integral: apply(rule, (x, y) => x * y * y),
    };
  },
  checks: ([row]) => [
    within('real part of the poles', row.poleReal, 0.5, { absolute: 1e-13 }),
    within('imaginary part of the poles', row.poleImaginary, 1.20710678119, { absolute: 1e-11 }),
    within('nodes on each arc', row.nodesPerArc, 13, EXACTLY),
    within('first node', row.firstNode, 0.004210269296207, { absolute: 1e-13 }),
    within('first weight', row.firstWeight, 0.0146224919, { absolute: 1e-10 }),
    within("x of the first node's points", row.largestX, 0.99998223, { absolute: 1e-8 }),
    atMost('largest coordinate of a point', row.reach, 1),
    within('integral', row.integral, 0, { absolute: 1e-14 }),
  ],
});

/** As many rational cubics as the paper's wrench has, whose control points are not published. */
const ARCS = 46;

export const wrenchMoments = defineStudy({
  id: 'spectral-quadrature/wrench-moments',
  title: 'Area, centroid and inertia of a region of 46 rational cubics',
  cases: () => [{ k: 2 }, { k: 3 }],
  measure({ k }) {
    const step = (2 * Math.PI) / ARCS;
    const cubics = Array.from({ length: ARCS }, (_, j) => {
      const { points, w } = arc([0, 0], 1, j * step, (j + 1) * step).pieces[0].elevated(3);
      return nurbs({ points, weights: w });
    });
    const rule = shapeRule(region(cubics), k, A_PRIORI);
    const area = apply(rule, () => 1);
    const centroid =
      Math.hypot(
        apply(rule, (x) => x),
        apply(rule, (_, y) => y),
      ) / area;
    return { points: rule.weights.length, area, centroid, inertia: apply(rule, (x) => x * x) };
  },
  checks: (rows) =>
    rows.flatMap(({ k, points, area, centroid, inertia }) => [
      within(`k = ${k}: points`, points, k === 2 ? 1472 : 1748, EXACTLY),
      within(`k = ${k}: area`, area, Math.PI, { absolute: 1e-12 }),
      atMost(`k = ${k}: distance of the centroid from the centre`, centroid, 1e-12),
      within(`k = ${k}: ∫x²`, inertia, Math.PI / 4, { absolute: 1e-12 }),
    ]),
});
