// Section 3.1.1 and Figure 5: a pure Neumann problem on the unit disc.

import { solve, type WeakForm } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { circle, region } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import type { RuleOptions } from '@cutfem/quadrature';
import { atMost } from '../checks.js';
import { rowsWhere } from '../rows.js';
import { defineStudy } from '../runner.js';
import {
  byDegree,
  errorsOf,
  MANY_GRIDS,
  oddEvenOrders,
  optimalOrders,
  ROUNDING,
  sweep,
  TRIMMED,
  tilesFor,
} from './common.js';

/** Half of the side of the box. */
export const HALF = 1 / 0.7;
export const WAVE = 'sin(0.7*pi*x)*sin(0.7*pi*y)';

export function disc(cells: number, rule: RuleOptions): Domain {
  const box = [0, 1].map(() => [-HALF, HALF]);
  return cut(grid({ box, cells }), region(circle([0, 0], 1)), { rule });
}

/** The flux is that through the true circle: one from the fitted normal would hide the error in the shape. */
export function discForm(domain: Domain, degree: number): WeakForm {
  const boundary = [{ neumann: 'dot(grad(wave), [x, y])' }];
  return poisson(domain, { ...TRIMMED, degree, exact: WAVE, data: { wave: WAVE }, boundary });
}

export function discMeasureErrors({ interior, boundary }: Domain): {
  area: number;
  perimeter: number;
} {
  return {
    area: Math.abs(interior.size() - Math.PI),
    perimeter: Math.abs(boundary.size() - 2 * Math.PI),
  };
}

export const discPoisson = defineStudy({
  id: 'vreps/disc-poisson',
  title: 'Trimmed B-splines on a disc, with tiles of their own degree',
  cases: (size) =>
    sweep([1, 2, 3, 4, 5, 6], () => (size === 'quick' ? [16, 32] : [8, 16, 32, 64, 128])),
  async measure({ p, cells }) {
    const { u } = await solve(discForm(disc(cells, tilesFor(p)), p));
    return errorsOf(u, WAVE);
  },
  // The solution's rounding grows with the condition number.
  checks: (rows) => optimalOrders(rows, 10 * ROUNDING),
  plots: (rows) => [
    byDegree('The disc', rows, 'h1', 'H1 error', [1, 6]),
    byDegree('The disc', rows, 'l2', 'L2 error', [2, 7]),
  ],
});

export const discMeasures = defineStudy({
  id: 'vreps/disc-measures',
  title: "The disc's area and perimeter from tiles of odd and even degree",
  cases: (size) =>
    sweep([1, 2, 3, 4, 5, 6], () => MANY_GRIDS.filter((cells) => size === 'full' || cells <= 64)),
  measure: ({ p, cells }) => discMeasureErrors(disc(cells, tilesFor(p))),
  checks(rows) {
    const [{ area, perimeter }] = rowsWhere(rows, { p: 6, cells: 64 });
    return [
      ...oddEvenOrders(rows, 'area'),
      ...oddEvenOrders(rows, 'perimeter'),
      atMost('p = 6 on 64 cells: the greater error', Math.max(area, perimeter), ROUNDING),
    ];
  },
  plots: (rows) => [
    byDegree('The area of the disc', rows, 'area', 'error', [2, 4, 6]),
    byDegree('The perimeter of the disc', rows, 'perimeter', 'error', [2, 4, 6]),
  ],
});
