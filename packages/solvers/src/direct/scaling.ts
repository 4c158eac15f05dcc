import type { SparseMatrix } from '../matrix.js';

/** The scaled matrix is diag(rows) A diag(columns). */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/**
 * Each row's diagonal, or what eliminating an earlier unknown would put there if that is more, as
 * in Bunch, "Equilibration of symmetric matrices in the max-norm". A pressure's diagonal may be mere
 * rounding, and scaling that to 1 would shrink all that it is coupled to.
 */
function diagonalSizes(matrix: SparseMatrix, symmetric: boolean): Float64Array {
  const { rowStart, columnIndex, values } = matrix;
  const sizes = matrix.diagonal().map(Math.abs);
  const raise = (i: number, limit: number): void => {
    for (let k = rowStart[i]; k < rowStart[i + 1] && columnIndex[k] < limit; k++) {
      const j = columnIndex[k];
      if (sizes[j] === 0 || values[k] ** 2 <= sizes[i] * sizes[j]) continue;
      const mirror = symmetric ? values[k] : matrix.get(j, i);
      sizes[i] = Math.max(sizes[i], Math.abs(values[k] * mirror) / sizes[j]);
    }
  };
  for (let i = 0; i < sizes.length; i++) raise(i, i);
  for (let i = 0; i < sizes.length; i++) if (sizes[i] === 0) raise(i, sizes.length);
  return sizes;
}

function rowMaxima(matrix: SparseMatrix, rows: Float64Array, columns: Float64Array): Float64Array {
  const { rowStart, columnIndex, values } = matrix;
  const maxima = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    let most = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const magnitude = Math.abs(values[k]) * columns[columnIndex[k]];
      if (magnitude > most) most = magnitude;
    }
    maxima[i] = most * rows[i];
  }
  return maxima;
}

function columnMaxima(
  { rowStart, columnIndex, values }: SparseMatrix,
  rows: Float64Array,
  columns: Float64Array,
): Float64Array {
  const maxima = new Float64Array(columns.length);
  for (let i = 0; i < rows.length; i++) {
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columnIndex[k];
      const magnitude = Math.abs(values[k]) * rows[i] * columns[j];
      if (magnitude > maxima[j]) maxima[j] = magnitude;
    }
  }
  return maxima;
}

/**
 * Brings the largest entry of every row and column near 1, so that pivot tests do not depend on
 * units: the diagonal is scaled to 1, and sweeps of Ruiz's iteration follow.
 */
export function equilibrate(matrix: SparseMatrix, symmetric: boolean, sweeps: number): Scaling {
  const sizes = sweeps > 0 ? diagonalSizes(matrix, symmetric) : matrix.diagonal();
  const rows = sizes.map((d) => (d === 0 ? 1 : 1 / Math.sqrt(Math.abs(d))));
  const columns = symmetric ? rows : rows.slice();
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const rowMax = rowMaxima(matrix, rows, columns);
    const columnMax = symmetric ? rowMax : columnMaxima(matrix, rows, columns);
    let worst = 0;
    for (let i = 0; i < matrix.rows; i++) {
      if (rowMax[i] === 0 || columnMax[i] === 0) continue;
      rows[i] /= Math.sqrt(rowMax[i]);
      if (!symmetric) columns[i] /= Math.sqrt(columnMax[i]);
      worst = Math.max(worst, Math.abs(Math.log2(rowMax[i])), Math.abs(Math.log2(columnMax[i])));
    }
    if (worst < 1) break;
  }
  return { rows, columns };
}
