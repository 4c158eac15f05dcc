// On a small part of a cell, several functions can be dependent to working precision. No scaling
// mends that, and yet the solution in the domain is well determined: only its coefficients are not.

import type { SparseMatrix } from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';
import { nodeOf } from '../system/unknowns.js';

/** Above the rounding of the scaled matrix, and enough for a factorisation to be accepted. */
const SHIFT = 1e-13;

/**
 * By row, a small share of the diagonal to add to it, for each function of an `unstabilised` field
 * that has no whole cell in its support.
 */
export function sliverShifts(form: WeakForm, matrix: SparseMatrix): Map<number, number> {
  const shifts = new Map<number, number>();
  for (const block of form.unknowns.blocks) {
    const { name, space } = block.field;
    if (!form.field(name).unstabilised) continue;
    const isHeld = new Uint8Array(space.nodeCount);
    for (const element of space.set.elements) {
      if (space.domain.isCut(element)) continue;
      for (const node of space.nodesOf(element)) isHeld[node] = 1;
    }
    for (let row = block.start; row < block.start + block.size; row++) {
      if (!isHeld[nodeOf(block, row)]) shifts.set(row, SHIFT * matrix.get(row, row));
    }
  }
  return shifts;
}
