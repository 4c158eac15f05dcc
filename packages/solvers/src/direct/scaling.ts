import type { SparseMatrix } from '../matrix.js';

/** The scaled matrix is diag(rows) A diag(columns). */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/**
 * Brings the largest entry of every row and column near 1, so that pivot tests do not depend on
 * units: the diagonal is scaled to 1, and sweeps of Ruiz's iteration follow.
 */
export function equilibrate(matrix: SparseMatrix, symmetric: boolean, sweeps: number): Scaling {
  const { rowStart, columnIndex, values } = matrix;
  const rows = matrix.diagonal().map((d) => (d === 0 ? 1 : 1 / Math.sqrt(Math.abs(d))));
  const columns = symmetric ? rows : rows.slice();
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const rowMax = new Float64Array(matrix.rows);
    const columnMax = new Float64Array(matrix.rows);
    for (let i = 0; i < matrix.rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k];
        const magnitude = Math.abs(values[k]) * rows[i] * columns[j];
        if (magnitude > rowMax[i]) rowMax[i] = magnitude;
        if (magnitude > columnMax[j]) columnMax[j] = magnitude;
      }
    }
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
