// A turned grid has its planes across axes of its own. Its cells, and all else that it gives out, are in space.

import { InputError } from '@cutfem/expressions';
import { space } from '@cutfem/geometry';
import type { Cutter, Vector } from '@cutfem/quadrature';
import type { GridOptions } from './grid-options.js';

/** Three orthonormal vectors. In the plane the last is that of z. */
export type Axes = readonly Vector[];

export function checkedAxes(
  { axes, map, grading, type }: GridOptions,
  dim: number,
): Axes | undefined {
  if (axes === undefined) return undefined;
  if (map || grading || type === 'simplicial')
    throw new InputError(
      '"axes" turn a plain Cartesian grid, and not one that is mapped, graded or simplicial.',
    );
  const isSquare =
    Array.isArray(axes) && axes.length === dim && axes.every((own) => own?.length === dim);
  const all = [0, 1, 2].map((j) =>
    [0, 1, 2].map((i) => (isSquare ? (axes[j]?.[i] ?? Number(i === j)) : Number.NaN)),
  );
  if (all.every((a, j) => all.every((b, k) => Math.abs(space.dot(a, b) - Number(j === k)) < 1e-13)))
    return all;
  throw new InputError(
    `"axes" are ${dim} unit vectors at right angles to each other, to 13 digits.`,
  );
}

/** A point's coordinates along the axes. */
export function alongAxes(axes: Axes | undefined, point: Vector): Vector {
  return axes?.map((axis) => space.dot(axis, [point[0], point[1], point[2] ?? 0])) ?? point;
}

/** The least box in space round one between two corners along the axes. */
export function boxInSpace(
  axes: Axes,
  low: Float64Array,
  high: Float64Array,
): [Float64Array, Float64Array] {
  const [from, to] = [new Float64Array(3), new Float64Array(3)];
  for (let j = 0; j < 3; j++) {
    for (let i = 0; i < 3; i++) {
      from[i] += Math.min(low[j] * axes[j][i], high[j] * axes[j][i]);
      to[i] += Math.max(low[j] * axes[j][i], high[j] * axes[j][i]);
    }
  }
  return [from, to];
}

/** Asks a cutter about a box of the grid. */
export function stateOfBox(
  cutter: Cutter,
  axes: Axes | undefined,
  low: Float64Array,
  high: Float64Array,
): boolean | Cutter {
  return axes ? cutter.within(...boxInSpace(axes, low, high)) : cutter.within(low, high);
}
