// On a grid, most rows of a matrix with constant coefficients repeat one a few places before, with
// the columns moved on. Those are not stored.

import { actsSymmetrically, SparseMatrix } from './matrix.js';
import { evenCuts, runKernel } from './parallel/kernel-job.js';
import type { Operator } from './vectors.js';

/** A shorter run saves nothing. */
const MIN_RUN = 4;
const MAX_PERIOD = 64;

/**
 * The stored row that each one repeats, or itself. `periods` says how far before a row its like is,
 * or 0. Each run then follows as many stored rows as its period.
 */
export function sourcesOf(periods: Int32Array): Int32Array {
  const sources = new Int32Array(periods.length);
  for (let row = 0, stored = 0; row < periods.length; ) {
    const period = periods[row];
    let end = row;
    if (period > 0 && period <= Math.min(stored, MAX_PERIOD))
      while (end < periods.length && periods[end] === period) end++;
    if (end - row < MIN_RUN) {
      sources[row] = row++;
      stored++;
      continue;
    }
    for (stored = 0; row < end; row++) sources[row] = sources[row - period];
  }
  return sources;
}

export class StencilMatrix implements Operator {
  readonly rows: number;
  /** Row i is the stored row `sources[i]`, with its columns moved on by the difference. */
  readonly sources: Int32Array;
  /** Ranges of rows for threads. No run, with the rows that it repeats, is divided. */
  readonly cuts: Int32Array;

  /** `stored` is square, and its repeated rows are empty. By default there are none. */
  constructor(
    readonly stored: SparseMatrix,
    sources?: Int32Array,
  ) {
    const { rows, rowTable } = stored;
    this.rows = rows;
    this.sources = rowTable;
    if (sources) rowTable.set(sources);
    else for (let row = 0; row < rows; row++) rowTable[row] = row;
    this.cuts = evenCuts(rows, 32).map((cut) => {
      let next = cut;
      while (next < rows && next < cut + MAX_PERIOD && rowTable[next] === next) next++;
      if (next === rows || rowTable[next] >= cut || cut === 0) return cut;
      while (next < rows && rowTable[next] !== next) next++;
      return next;
    });
  }

  static of(matrix: SparseMatrix | StencilMatrix): StencilMatrix {
    return matrix instanceof StencilMatrix ? matrix : new StencilMatrix(matrix);
  }

  /** Of the stored arrays and the sources, as kernels take them. */
  get addresses(): number[] {
    return [...this.stored.addresses, this.sources.byteOffset];
  }

  apply(x: Float64Array, y: Float64Array): void {
    const [own, product] = this.stored.workVectors;
    own.set(x);
    this.multiply(own, product);
    y.set(product);
  }

  /** y = A x, or b − A x, for vectors of its own arena. */
  multiply(x: Float64Array, y: Float64Array, b?: Float64Array): void {
    const vectors = [x.byteOffset, y.byteOffset, b?.byteOffset ?? 0];
    runKernel(this.stored.arena, 'stencilMultiply', this.cuts, [...this.addresses, ...vectors]);
  }

  applyTransposed(x: Float64Array, y: Float64Array): void {
    const [own, product] = this.stored.workVectors;
    own.set(x);
    product.fill(0);
    this.stored.arena.kernels.stencilAddTransposed(
      this.rows,
      ...this.addresses,
      own.byteOffset,
      product.byteOffset,
    );
    y.set(product);
  }

  diagonal(): Float64Array {
    const { stored, sources } = this;
    const diagonal = new Float64Array(this.rows);
    for (let i = 0; i < diagonal.length; i++)
      diagonal[i] = sources[i] === i ? stored.get(i, i) : diagonal[sources[i]];
    return diagonal;
  }

  absoluteRowSums(): Float64Array {
    const { sources } = this;
    const sums = this.stored.absoluteRowSums();
    for (let i = 0; i < sums.length; i++) sums[i] = sums[sources[i]];
    return sums;
  }

  isSymmetric(): boolean {
    return actsSymmetrically(this);
  }

  /** With every row stored. */
  expanded(): SparseMatrix {
    const { rows, sources, stored } = this;
    const { rowStart, columnIndex, values } = stored;
    let entries = 0;
    for (let i = 0; i < rows; i++) entries += rowStart[sources[i] + 1] - rowStart[sources[i]];
    if (entries === values.length) return stored;
    const result = new SparseMatrix(rows, rows, entries, stored.pool);
    for (let i = 0, used = 0; i < rows; i++) {
      for (let k = rowStart[sources[i]]; k < rowStart[sources[i] + 1]; k++, used++) {
        result.columnIndex[used] = columnIndex[k] + i - sources[i];
        result.values[used] = values[k];
      }
      result.rowStart[i + 1] = used;
    }
    return result;
  }
}

/** A sparse matrix, or one from assembly that stores its repeated rows once. */
export type SystemMatrix = SparseMatrix | StencilMatrix;

export function expanded(matrix: SystemMatrix): SparseMatrix {
  return matrix instanceof StencilMatrix ? matrix.expanded() : matrix;
}
