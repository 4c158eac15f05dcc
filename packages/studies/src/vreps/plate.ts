// Figure 13: a quarter of an infinite plate with a hole of radius 1, in plane strain. The paper
// does not give its values.

import { errorNorms, evaluate, solve, type WeakForm } from '@cutfem/assembly';
import { elasticity, elasticQuantities } from '@cutfem/forms';
import { circle, polygon, region } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import { atLeast, within } from '../checks.js';
import { groupBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import { byDegree, lastOrder, oddEvenOrders, SLACK, sweep, TRIMMED } from './common.js';

const TENSION = 10;
const MATERIAL = { young: 1e5, poisson: 0.3, plane: 'strain' } as const;

/** Equation (31), with 4ν − 2 where (31b) has 4 − 4ν, which is not in equilibrium. */
function kirsch(): string[] {
  const nu = MATERIAL.poisson;
  const [r2, angle] = ['(x^2 + y^2)', 'atan2(y, x)'];
  const scale = `${(TENSION * (1 + nu)) / (2 * MATERIAL.young)}/sqrt${r2}`;
  return [
    `${scale}*(${2 - 2 * nu}*(${r2} + 2)*cos(${angle}) + (1 - 1/${r2})*cos(3*${angle}))`,
    `${scale}*((${4 * nu - 2} - ${2 * nu}*${r2})*sin(${angle}) + (1 - 1/${r2})*sin(3*${angle}))`,
  ];
}

export function plate(cells: number, p: number): Domain {
  const square = region(polygon([0, 0], [4, 0], [4, 4], [0, 4]));
  const mesh = grid({ box: [0, 1].map(() => [0, 4]), cells });
  // The points follow from the order: the disc's p + 2 are too few here at degree 5.
  const rule = { name: 'reparam-tiles', degree: p };
  return cut(mesh, square.subtract(region(circle([0, 0], 1))), { rule });
}

export function plateForm(domain: Domain, degree: number): WeakForm {
  const boundary = [
    { where: 'x == 0', dirichlet: [0, 'free'] },
    { where: 'y == 0', dirichlet: ['free', 0] },
    { where: 'x == 4 or y == 4', neumann: 'exact' },
  ];
  return elasticity(domain, {
    ...TRIMMED,
    ...MATERIAL,
    degree,
    exact: kirsch(),
    source: 0,
    boundary,
  });
}

/** The hole spans a quarter of the side, so these are finer than the disc's. */
const AREA_GRIDS = [16, 18, 20, 22, 24, 26, 28, 30, 32, 36, 40, 48, 56, 64, 96, 128];

export const plateWithHole = defineStudy({
  id: 'vreps/plate-with-hole',
  title: 'Trimmed B-splines on a plate with a hole, in plane strain',
  cases: (size) => (size === 'quick' ? [1, 2, 3] : [1, 2, 3, 4, 5, 6]).map((p) => ({ p })),
  async measure({ p }, size) {
    const solved = size === 'quick' ? [32, 64] : [16, 32, 64, ...(p <= 4 ? [128] : [])];
    const rows = [];
    for (const { cells, h } of sweep([p], () => AREA_GRIDS)) {
      const domain = plate(cells, p);
      const area = Math.abs(domain.interior.size() - (16 - Math.PI / 4));
      if (!solved.includes(cells)) {
        rows.push({ cells, h, area, h1: null, peak: null });
        continue;
      }
      const { u } = await solve(plateForm(domain, p));
      const peak = evaluate(
        domain,
        'stress[0][0]',
        [0, 1],
        elasticQuantities(domain, { u }, MATERIAL),
      );
      rows.push({ cells, h, area, h1: errorNorms(u, kirsch()).h1, peak: Number(peak) / TENSION });
    }
    return rows;
  },
  checks: (rows) => [
    ...groupBy(rows, 'p').flatMap(([p, own]) => {
      const finest = own.findLast(({ peak }) => peak !== null);
      // Along x = 0 the stress is 1 + 1/(2y²) + 3/(2y⁴). This is its Taylor term of degree p over one cell.
      const coefficient = (p + 1) / 2 + ((p + 1) * (p + 2) * (p + 3)) / 4;
      const absolute = coefficient * (4 * (finest?.h ?? Number.NaN)) ** p;
      return [
        atLeast(`p = ${p}: H1 order`, lastOrder(own, 'h1'), p - SLACK),
        within(`p = ${p}: stress concentration`, finest?.peak, 3, { absolute }),
      ];
    }),
    ...oddEvenOrders(rows, 'area'),
  ],
  plots: (rows) => [
    byDegree('The plate with a hole', rows, 'h1', 'H1 error', [1, 6]),
    byDegree('The area of the plate', rows, 'area', 'error', [2, 4, 6]),
  ],
});
