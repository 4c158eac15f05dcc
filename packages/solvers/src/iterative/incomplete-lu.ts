// Incomplete LU factors on the matrix's own pattern. They precondition transport, on which the
// smoothers and coarse grids of multigrid fail.

import { SolveError } from '@cutfem/expressions';
import type { SparseMatrix } from '../matrix.js';
import type { Operator } from '../vectors.js';

/**
 * The shares by which the diagonal is made heavier, in the order that they are tried. Without one,
 * the ghost penalty of degree 2 gives negative pivots.
 */
const SHIFTS = [0.03, 0.1, 0.3, 1];
/** A pivot below this share of its diagonal entry would make the triangular solves unstable. */
const LEAST_PIVOT = 1e-2;

/** L below the diagonal and U on and above it, or nothing if a pivot is too small. */
function factorsOf(
  { rows, rowStart, columnIndex, values: given }: SparseMatrix,
  diagonals: Int32Array,
  shift: number,
): Float64Array | undefined {
  const values = given.slice();
  // Fill outside the pattern lands here too, and is overwritten before it is read.
  const row = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const [first, diagonal, end] = [rowStart[i], diagonals[i], rowStart[i + 1]];
    for (let k = first; k < end; k++) row[columnIndex[k]] = values[k];
    row[i] *= 1 + shift;
    for (let k = first; k < diagonal; k++) {
      const j = columnIndex[k];
      const factor = row[j] / values[diagonals[j]];
      row[j] = factor;
      for (let m = diagonals[j] + 1, last = rowStart[j + 1]; m < last; m++)
        row[columnIndex[m]] -= factor * values[m];
    }
    if (!(row[i] / given[diagonal] > LEAST_PIVOT)) return undefined;
    for (let k = first; k < end; k++) values[k] = row[columnIndex[k]];
  }
  return values;
}

function triangularSolves(
  { rows, rowStart, columnIndex }: SparseMatrix,
  diagonals: Int32Array,
  values: Float64Array,
): Operator {
  return {
    rows,
    apply(b, x) {
      for (let i = 0; i < rows; i++) {
        let sum = b[i];
        for (let k = rowStart[i], end = diagonals[i]; k < end; k++)
          sum -= values[k] * x[columnIndex[k]];
        x[i] = sum;
      }
      for (let i = rows - 1; i >= 0; i--) {
        let sum = x[i];
        for (let k = diagonals[i] + 1, end = rowStart[i + 1]; k < end; k++)
          sum -= values[k] * x[columnIndex[k]];
        x[i] = sum / values[diagonals[i]];
      }
    },
  };
}

/** The inverse of ILU(0), with the least shift that keeps its pivots large. */
export function incompleteLu(matrix: SparseMatrix): Operator {
  const diagonals = new Int32Array(matrix.rows).map((_, i) => matrix.find(i, i));
  for (const shift of SHIFTS) {
    const values = factorsOf(matrix, diagonals, shift);
    if (values) return triangularSolves(matrix, diagonals, values);
  }
  throw new SolveError('The incomplete LU factorisation broke down.');
}
