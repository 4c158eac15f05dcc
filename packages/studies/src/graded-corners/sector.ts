// The sector r < 1, |θ| < ω/2, which the radial map takes to itself. The paper has its two sides
// above and below the gap. With a side along the grid, the spread of the H1 errors is twice its own.

import { errorNorms, type Norms, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { arc, type GridMap, line, type Region, radialMap, region } from '@cutfem/geometry';
import { cut, grid, type Mesh } from '@cutfem/meshes';
import { atLeast, type Check } from '../checks.js';
import { fittedSlope } from '../statistics.js';

/** `turns` is ω/2π. */
export function sector(turns: number): Region {
  const half = Math.PI * turns;
  const [c, s] = [Math.cos(half), Math.sin(half)];
  return region([arc([0, 0], 1, -half, half).named('rim'), line([c, s], [0, 0], [c, -s])]);
}

/** The angle round a point from the direction `start`. Its jump lies in the middle of the gap. */
export function angleIn(turns: number, [x0, y0] = [0, 0], start = -Math.PI * turns): string {
  const half = Math.PI * turns;
  const [c, s] = [Math.cos(start + half), Math.sin(start + half)];
  return `(atan2(${c}*(y - ${y0}) - ${s}*(x - ${x0}), ${c}*(x - ${x0}) + ${s}*(y - ${y0})) + ${half})`;
}

/** r^λ sin λθ, with λ = π/ω. */
export function singularSolution(turns: number): string {
  return `hypot(x, y)^${0.5 / turns}*sin(${0.5 / turns}*${angleIn(turns)})`;
}

/** The paper's map for quadratic splines. */
export const GRADING: GridMap = radialMap([0, 0], 4);

/** Square cells round the unit disc. With no shift, in cells, the corner is the middle of one. */
export function gridOf(h: number, map: GridMap, shift = [0, 0]): Mesh {
  const reach = Math.ceil(1 / h) + 1.5;
  return grid({
    box: shift.map((own) => [(own - reach) * h, (own + reach) * h]),
    cells: 2 * reach,
    map,
  });
}

/** The errors of C¹ quadratic splines. */
export async function splineErrors(
  turns: number,
  h: number,
  split: boolean,
  shift?: number[],
): Promise<Norms & { dofs: number }> {
  const domain = cut(gridOf(h, GRADING, shift), sector(turns), { split });
  const exact = singularSolution(turns);
  const { u, report } = await solve(
    poisson(domain, { family: 'bspline', method: 'graded-nitsche', exact, source: 0 }),
  );
  return { dofs: report.dofs, ...errorNorms(u, exact) };
}

/** Orders p and p + 1, on the three finest grids. */
export function optimal(
  label: string,
  rows: readonly (Norms & { h: number })[],
  degree = 2,
): Check[] {
  const finest = rows.slice(-3);
  return [
    atLeast(`${label}: H1 order`, fittedSlope(finest, 'h', 'h1'), degree - 0.25),
    atLeast(`${label}: L2 order`, fittedSlope(finest, 'h', 'l2'), degree + 0.7),
  ];
}
