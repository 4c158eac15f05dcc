// The inverse of a symmetric matrix away from a known null space.

import { InputError } from '@cutfem/expressions';
import { type FactoriseOptions, factorise } from './direct/factorisation.js';
import { SparseMatrix } from './matrix.js';
import { axpy, dot, norm, type Operator, scale } from './vectors.js';

export function checkNullVectors(matrix: SparseMatrix, vectors: readonly Float64Array[]): void {
  if (vectors.length === 0) return;
  if (!matrix.isSymmetric()) throw new InputError('Null vectors need a symmetric matrix.');
  const image = new Float64Array(matrix.rows);
  const size = matrix.absoluteRowSums().reduce((a, b) => Math.max(a, b));
  for (const [k, vector] of vectors.entries()) {
    if (vector.length !== matrix.rows)
      throw new InputError(`nullVectors[${k}] needs ${matrix.rows} entries, not ${vector.length}.`);
    matrix.apply(vector, image);
    if (!(norm(image) <= 1e-10 * size * norm(vector)))
      throw new InputError(`The matrix does not send nullVectors[${k}] to zero.`);
  }
}

function orthonormalised(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const own = vector.slice();
    for (const earlier of basis) axpy(-dot(earlier, own), earlier, own);
    if (!(norm(own) > 1e-8 * norm(vector)))
      throw new InputError('The null vectors must be independent, and none of them zero.');
    scale(1 / norm(own), own);
    basis.push(own);
  }
  return basis;
}

/** One stiff row for each mode, such that together they hold all of the modes. */
function rowsToPin(diagonal: Float64Array, modes: readonly Float64Array[]): Set<number> {
  const rows = new Set<number>();
  const remaining = modes.map((mode) => mode.slice());
  for (let mode = remaining.pop(); mode; mode = remaining.pop()) {
    const scores = mode.map((entry, i) => entry ** 2 * (Math.abs(diagonal[i]) || 1));
    const best = scores.reduce((most, score, i) => (score > scores[most] ? i : most), 0);
    for (const other of remaining) axpy(-other[best] / mode[best], mode, other);
    rows.add(best);
  }
  return rows;
}

/** One spring for each mode makes the matrix regular, and carries nothing under a balanced load. */
export function pseudoInverse(
  matrix: SparseMatrix,
  nullVectors: readonly Float64Array[],
  { coordinates }: FactoriseOptions,
): Operator {
  const { rows, rowStart, columnIndex, values } = matrix;
  const modes = orthonormalised(nullVectors);
  const diagonal = matrix.diagonal();
  const pinned = rowsToPin(diagonal, modes);
  const regular = SparseMatrix.fromRows(rows, rows, (i, row) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row.add(columnIndex[k], values[k]);
    if (pinned.has(i)) row.add(i, diagonal[i] || 1);
  });
  const inverse = factorise(regular, { coordinates, allowSingular: true });
  const project = (x: Float64Array): Float64Array => {
    for (const mode of modes) axpy(-dot(mode, x), mode, x);
    return x;
  };
  return {
    rows,
    apply(b, x) {
      inverse.apply(project(b.slice()), x);
      project(x);
    },
  };
}
