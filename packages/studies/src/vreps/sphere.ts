// Figure 15: a pure Neumann problem on the unit ball. Degrees stop at 3, and grids at 32 cells.

import { errorNorms, solve, type WeakForm } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { arc, line, region, revolve } from '@cutfem/geometry';
import { cut, type Domain, grid } from '@cutfem/meshes';
import { atLeast } from '../checks.js';
import { groupBy } from '../rows.js';
import { defineStudy } from '../runner.js';
import {
  byDegree,
  type Errors,
  lastOrder,
  oddEven,
  optimalOrders,
  SLACK,
  sweep,
  TRIMMED,
  tilesFor,
} from './common.js';
import { HALF } from './disc.js';

const RIPPLE = 'sin(pi*sqrt(x^2 + y^2 + z^2))^2';

/** Equation (33) is not in H³ at the z axis, so from degree 3 a smooth function stands for it. */
function exactFor(p: number): string {
  return p < 3 ? `x*sqrt(x^2 + y^2)*${RIPPLE}` : `(x^2 - y^2)*${RIPPLE}`;
}

export function ball(cells: number, p: number): Domain {
  const half = region([arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), line([0, 1], [0, -1])]);
  const mesh = grid({ box: [0, 1, 2].map(() => [-HALF, HALF]), cells });
  return cut(mesh, revolve(half), { rule: tilesFor(p), split: false });
}

export function ballForm(domain: Domain, degree: number): WeakForm {
  return poisson(domain, { ...TRIMMED, degree, exact: exactFor(degree), boundary: [] });
}

export const spherePoisson = defineStudy({
  id: 'vreps/sphere-poisson',
  title: 'Trimmed B-splines on a ball, with tiles of their own degree',
  cases: (size) =>
    sweep(size === 'quick' ? [2] : [1, 2, 3], (p) => (p < 3 ? [8, 16, 32] : [8, 16, 24])),
  async measure({ p, cells }, size): Promise<Errors & { volume: number }> {
    const domain = ball(cells, p);
    const volume = Math.abs(domain.interior.size() - (4 * Math.PI) / 3);
    if (size === 'quick' && cells > 16) return { volume, l2: null, h1: null };
    const { u } = await solve(ballForm(domain, p));
    const rule = { ...tilesFor(p), points: p + 2 };
    const over = cut(domain.mesh, domain.shape, { rule, split: false }).interior;
    return { volume, ...errorNorms(u, exactFor(p), { over }) };
  },
  checks: (rows) => [
    ...optimalOrders(rows),
    ...groupBy(rows, 'p').map(([p, own]) =>
      atLeast(`p = ${p}: order of the volume`, lastOrder(own, 'volume'), oddEven(p) - SLACK),
    ),
  ],
  plots: (rows) => [
    byDegree('The ball', rows, 'h1', 'H1 error', [1, 2, 3]),
    byDegree('The volume of the ball', rows, 'volume', 'error', [2, 4]),
  ],
});
