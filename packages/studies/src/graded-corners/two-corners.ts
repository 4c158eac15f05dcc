// A T in three patches: a graded disc round each re-entrant corner, and the rest.

import { draw, errorNorms, type Field, integrate, solve } from '@cutfem/assembly';
import { type MultipatchOptions, multipatchPoisson } from '@cutfem/forms';
import { circle, polygon, radialMap, region } from '@cutfem/geometry';
import { cut, grid, seam } from '@cutfem/meshes';
import { atLeast, atMost, within } from '../checks.js';
import { column, seriesBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import { angleIn, optimal } from './sector.js';

const T = region(
  polygon([0.3, 0], [0.7, 0], [0.7, 0.5], [1, 0.5], [1, 1], [0, 1], [0, 0.5], [0.3, 0.5]),
);
const CORNERS = [
  [0.3, 0.5],
  [0.7, 0.5],
];
const RADIUS = 0.15;
const SEAMS = ['left', 'right'];
const DISCS = CORNERS.map((corner, k) => region(circle(corner, RADIUS)).named(SEAMS[k]));
const EXACT = CORNERS.map(
  ([x, y], k) =>
    `hypot(x - ${x}, y - ${y})^(2/3)*sin(2/3*${angleIn(0.75, [x, y], k ? 0 : -Math.PI / 2)})`,
).join(' + ');
const PROBES = [
  [0.1, 0.8],
  [0.25, 0.55],
  [0.35, 0.45],
  [0.4, 0.2],
  [0.45, 0.9],
];

/** The field on the two discs, and then on the rest. No grid is symmetric. */
async function solveOn(
  cells: number,
  exponent: number,
  options: Omit<MultipatchOptions, 'seams'>,
): Promise<Field[]> {
  const discs = CORNERS.map((corner, k) => {
    // The corner keeps its place in its cell, on which the ungraded error depends.
    const box = corner.map((x) => [-1, 1].map((end) => x + 1.1 * RADIUS * (end + 0.74 / cells)));
    return cut(
      grid({ box, cells, map: radialMap(corner, exponent, RADIUS) }),
      T.intersect(DISCS[k]),
    );
  });
  const rest = cut(
    grid({
      box: [
        [-0.013, 1.029],
        [-0.021, 1.021],
      ],
      cells,
    }),
    T.subtract(...DISCS),
  );
  const { u0, u1, u2 } = await solve(
    multipatchPoisson([...discs, rest], { family: 'bspline', seams: SEAMS, ...options }),
  );
  return [u0, u1, u2];
}

async function errorsAt(cells: number, exponent: number): Promise<{ l2: number; h1: number }> {
  const fields = await solveOn(cells, exponent, { exact: EXACT, source: 0 });
  const parts = fields.map((field) => errorNorms(field, EXACT));
  return { l2: Math.hypot(...column(parts, 'l2')), h1: Math.hypot(...column(parts, 'h1')) };
}

/** With the paper's data: x(1 − x) on the top, and 0 elsewhere. */
async function behaviourAt(
  cells: number,
): Promise<Record<'least' | 'most' | 'asymmetry' | 'jump', number>> {
  const fields = await solveOn(cells, 4, {
    boundary: [{ where: 'y == 1', dirichlet: 'x*(1 - x)' }, { dirichlet: 0 }],
  });
  const values = fields.flatMap((u) => [
    ...draw(u.space.domain, { u }, { resolution: 1 }).fields[0].values,
  ]);
  const at = (x: number, y: number): number => {
    const k = CORNERS.findIndex((corner) => Math.hypot(x - corner[0], y - corner[1]) < RADIUS);
    return Number((fields.at(k) as Field).at([x, y]));
  };
  const jumps = SEAMS.map((name, k) => {
    const measure = seam(fields[k].space.domain.boundary.where(name), fields[2].space.domain);
    return integrate(measure, '(inner - outer)^2', { inner: fields[k], outer: fields[2] });
  });
  return {
    least: values.reduce((a, b) => Math.min(a, b)),
    most: values.reduce((a, b) => Math.max(a, b)),
    asymmetry: Math.max(...PROBES.map(([x, y]) => Math.abs(at(x, y) - at(1 - x, y)))),
    jump: Math.sqrt(jumps[0] + jumps[1]),
  };
}

export const twoCorners = defineStudy({
  id: 'graded-corners/two-corners',
  title: 'Three patches round two corners: full orders, and seams that close',
  cases: (size) =>
    (size === 'quick' ? [12, 24] : [20, 40, 80]).map((cells) => ({ cells, h: 1 / cells })),
  async measure({ cells }) {
    return {
      ...(await errorsAt(cells, 4)),
      ungraded: (await errorsAt(cells, 1)).h1,
      ...(await behaviourAt(cells)),
    };
  },
  checks: (rows) => [
    ...optimal('graded', rows),
    within('ungraded: H1 order', fittedSlope(rows.slice(-3), 'h', 'ungraded'), 2 / 3, {
      absolute: 0.1,
    }),
    atLeast('the least value, on the finest grid', rows.at(-1)?.least, -1e-3),
    atMost('the greatest value, on the finest grid', rows.at(-1)?.most, 0.251),
    atLeast('the order of the asymmetry', fittedSlope(rows, 'h', 'asymmetry'), 1),
    atLeast('the order of the jump across the seams', fittedSlope(rows, 'h', 'jump'), 1),
  ],
  plots: (rows) => [
    {
      title: 'Quadratic splines on a T in three patches',
      xLabel: 'h',
      yLabel: 'error',
      series: (['h1', 'l2', 'ungraded'] as const).flatMap((name) => seriesBy(rows, 'h', name)),
      slopes: [2 / 3, 2, 3],
    },
  ],
});
