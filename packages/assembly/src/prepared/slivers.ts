// On a small part of a cell, several functions can be dependent to working precision. No scaling
// mends that, and yet the solution in the domain is well determined: only its coefficients are not.

import type { SparseMatrix } from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';
import { nodeOf } from '../null-space/rigid-modes.js';

/** Above the rounding of the scaled matrix, and enough for a factorisation to be accepted. */
const SHIFT = 1e-13;

/**
 * In the `unstabilised` fields, raises the diagonal by a share of itself for each function that
 * has no whole cell in its support. Returns whether there is any.
 */
export function shiftSlivers(form: WeakForm, matrix: SparseMatrix): boolean {
  let found = false;
  for (const block of form.unknowns.blocks) {
    const { name, space } = block.field;
    if (!form.field(name).unstabilised) continue;
    const isHeld = new Uint8Array(space.nodeCount);
    for (const element of space.set.elements) {
      if (space.domain.isCut(element)) continue;
      for (const node of space.nodesOf(element)) isHeld[node] = 1;
    }
    for (let row = block.start; row < block.start + block.size; row++) {
      if (isHeld[nodeOf(block, row)]) continue;
      matrix.values[matrix.find(row, row)] *= 1 + SHIFT;
      found = true;
    }
  }
  return found;
}
