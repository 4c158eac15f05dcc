// Refuses a level set that is not defined, or not finite, where a cell's cut depends on it.

import { formatPoint, InputError } from '@cutfem/expressions';
import { type Csg, holds, type Leaf, leavesOf } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { between, mapPoint, type Vector } from '../frame.js';

const BISECTIONS = 40;
/** A function that has grown by this much as a change of sign is approached has a pole there, and no root. */
const POLE_GROWTH = 1e6;

/** The pole at which the sign changes between two points, if there is one. */
function poleBetween(formula: Leaf, start: Vector, end: Vector): Vector | undefined {
  const [first, last] = [formula.jetAt(start)[0], formula.jetAt(end)[0]];
  if (!(first * last < 0)) return undefined;
  const ends: [Vector, Vector] = [start, end];
  for (let step = 0; step < BISECTIONS; step++) {
    // Off the middle, where a pole of a symmetric formula would be hit.
    const middle = between(ends[0], ends[1], 0.4871);
    ends[Number(formula.jetAt(middle)[0] * first < 0)] = middle;
  }
  const least = POLE_GROWTH * Math.min(Math.abs(first), Math.abs(last));
  return ends.every((own) => Math.abs(formula.jetAt(own)[0]) > least) ? ends[0] : undefined;
}

export function checkDefined(tree: Csg<Leaf>, { frame, reference }: Cell): void {
  if (typeof tree === 'boolean') return;
  const refuse = (fault: string, point: Vector): never => {
    const place = formatPoint(point, reference.dim);
    throw new InputError(
      `The level set ${fault} at ${place}. It must be defined throughout the box.`,
    );
  };
  const isNegative = (formula: Leaf, point: Vector): boolean => {
    const value = formula.jetAt(point)[0];
    return Number.isNaN(value) ? refuse('is not a number (NaN)', point) : value < 0;
  };
  // Just inside the corners, so that a lone singular point or a wall does no harm.
  const corners = reference.vertices.map((vertex) =>
    mapPoint(frame, between(vertex, reference.centre, 1.3e-3)),
  );
  for (const corner of corners) holds(tree, (formula) => isNegative(formula, corner));
  for (const formula of leavesOf(tree).filter(({ mayHavePole }) => mayHavePole)) {
    for (const corner of corners.slice(1)) {
      const pole = poleBetween(formula, corners[0], corner);
      if (pole) refuse('changes sign at a pole', pole);
    }
  }
}
