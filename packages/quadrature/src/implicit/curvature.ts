// The curvature at the points of a rule on a level set's boundary. It is found afterwards, so that
// the rules that do not need it pay nothing.

import { type Leaf, leafShapeOperator, type ShapeOperator, space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { mapPoint, type Vector } from '../frame.js';
import type { Rule } from '../rule.js';

/** How badly a leaf's zero set misses a point and its normal: the distance in cells, plus the tilt. */
function misfit(leaf: Leaf, point: Vector, normal: Vector, { size }: Cell): number {
  const [value, ...slope] = leaf.jetAt(point);
  const total =
    (Math.abs(value) / size + space.length(space.cross(slope, normal))) / space.length(slope);
  return Number.isNaN(total) ? Infinity : total;
}

/** Gives each point from `first` on the curvature of the leaf that it lies on. */
export function addLeafCurvatures(
  leaves: readonly Leaf[],
  cell: Cell,
  rule: Rule,
  first: number,
): void {
  const operators: ShapeOperator[] = [];
  for (let q = first; q < rule.count; q++) {
    const point = mapPoint(cell.frame, Array.from(rule.points.subarray(3 * q, 3 * q + 3)));
    const normal = Array.from(rule.normals.subarray(3 * q, 3 * q + 3));
    const misfits = leaves.map((leaf) => misfit(leaf, point, normal, cell));
    const k = misfits.indexOf(Math.min(...misfits));
    operators[k] ??= leafShapeOperator(leaves[k]);
    rule.curvatures?.set(operators[k](point, normal), 9 * q);
  }
}
