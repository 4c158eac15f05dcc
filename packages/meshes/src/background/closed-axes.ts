// A closed axis of a grid wraps round: its last cells meet its first, and it has no walls.

import { space } from '@cutfem/geometry';
import { type Cell, ORIGIN, type Vector } from '@cutfem/quadrature';
import type { Lattice, Mesh } from './mesh.js';

/** With fewer boxes, two of them would meet at two faces. */
export const MIN_CLOSED_COUNT = 3;

/** An index along an axis, in `steps` to a box, brought into the grid if the axis is closed. */
export function wrapped(
  { counts, periods }: Lattice,
  axis: number,
  index: number,
  steps = 1,
): number {
  if (periods[axis] === 0) return index;
  const count = counts[axis] * steps;
  return (index + count) % count;
}

/** The lengths of a mesh's closed axes, and 0 for the others. */
export function periodsOf({ lattice, tree }: Mesh): Vector {
  return (lattice ?? tree?.base)?.periods ?? ORIGIN;
}

/** Of the points in a mesh's coordinates that stand for one place, the nearest to a cell. */
export function nearestImage(mesh: Mesh, point: Vector, cell: Cell): Vector {
  const periods = periodsOf(mesh);
  if (!(periods[0] || periods[1] || periods[2])) return point;
  const { centre } = cell;
  return point.map((x, i) =>
    periods[i] ? x + periods[i] * Math.round((centre[i] - x) / periods[i]) : x,
  );
}

/** The frame of one cell, moved by whole periods to lie beside another. */
export function frameBeside(mesh: Mesh, cell: Cell, other: Cell): readonly number[] {
  const periods = periodsOf(mesh);
  if (!(periods[0] || periods[1] || periods[2])) return cell.frame;
  const { centre } = cell;
  const shift = space.minus(nearestImage(mesh, centre, other), centre);
  return cell.frame.map((entry, k) => entry + (shift[k] ?? 0));
}
