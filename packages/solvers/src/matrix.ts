import { InputError } from '@cutfem/expressions';
import { Arena } from './arena.js';
import { evenCuts, runKernel } from './parallel/kernel-job.js';
import { ONE_THREAD, type Pool } from './parallel/pool.js';
import { SparseVector } from './sparse-vector.js';
import { genericVector, type Operator, scale } from './vectors.js';

/** A sparse matrix in compressed rows, with ascending columns, held in WebAssembly memory. */
export class SparseMatrix implements Operator {
  /** Row i is the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** The column of each entry, from 0. */
  readonly columnIndex: Int32Array;
  /** The value of each entry. */
  readonly values: Float64Array;
  /** @internal */
  readonly arena: Arena;
  /** @internal Room beside the matrix, for a smoother. Untouched memory costs nothing. The first two vectors are overwritten by any product. */
  readonly workVectors: readonly Float64Array[];
  /** @internal */
  readonly rowTable: Int32Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;

  /** @internal A matrix of zeros whose pattern the caller fills in. `spare` bytes of its arena stay free. */
  constructor(
    /** The number of rows. */
    readonly rows: number,
    /** The number of columns. */
    readonly columns: number,
    entries: number,
    /** @internal The threads that work on it, and on the matrices and factors that are made from it. */
    readonly pool: Pool = ONE_THREAD,
    spare = 0,
  ) {
    const longest = Math.max(rows, columns);
    this.arena = new Arena(12 * entries + 8 * rows + 40 * longest + spare, 'the matrix', pool);
    this.rowStart = this.arena.newIntegers(rows + 1);
    this.columnIndex = this.arena.newIntegers(entries);
    this.values = this.arena.newDoubles(entries);
    this.x = this.arena.newDoubles(longest);
    this.y = this.arena.newDoubles(longest);
    this.workVectors = [this.x, this.y, ...[0, 1, 2].map(() => this.arena.newDoubles(longest))];
    this.rowTable = this.arena.newIntegers(rows);
  }

  /** From `[row, column, value]` entries; repeated positions add up. */
  static fromEntries(
    rows: number,
    columns: number,
    entries: Iterable<readonly [number, number, number]>,
  ): SparseMatrix {
    const lists = Array.from({ length: rows }, (): [number, number][] => []);
    for (const [i, j, value] of entries) {
      if (!lists[i] || !(Number.isInteger(j) && j >= 0 && j < columns)) {
        throw new InputError(`Entry (${i}, ${j}) lies outside a ${rows}×${columns} matrix.`);
      }
      lists[i].push([j, value]);
    }
    return SparseMatrix.fromRows(rows, columns, (i, row) => {
      for (const [j, value] of lists[i]) row.add(j, value);
    });
  }

  /** @internal Builds a matrix row by row. */
  static fromRows(
    rows: number,
    columns: number,
    fill: (index: number, row: SparseVector) => void,
    pool?: Pool,
  ): SparseMatrix {
    const row = new SparseVector(columns);
    const starts = new Int32Array(rows + 1);
    let indices = new Int32Array(4 * rows + columns);
    let values = new Float64Array(indices.length);
    let used = 0;
    for (let i = 0; i < rows; i++) {
      fill(i, row);
      if (used + row.count > indices.length) {
        const [oldIndices, oldValues] = [indices, values];
        indices = new Int32Array(2 * oldIndices.length);
        values = new Float64Array(indices.length);
        indices.set(oldIndices);
        values.set(oldValues);
      }
      row.sort();
      for (let k = 0; k < row.count; k++, used++) {
        indices[used] = row.indices[k];
        values[used] = row.values[row.indices[k]];
      }
      starts[i + 1] = used;
      row.clear();
    }
    const matrix = new SparseMatrix(rows, columns, used, pool);
    matrix.rowStart.set(starts);
    matrix.columnIndex.set(indices.subarray(0, used));
    matrix.values.set(values.subarray(0, used));
    return matrix;
  }

  /** @internal The addresses of its three arrays. */
  get addresses(): number[] {
    return [this.rowStart.byteOffset, this.columnIndex.byteOffset, this.values.byteOffset];
  }

  /** y = A x */
  apply(x: Float64Array, y: Float64Array): void {
    y.set(this.times(x));
  }

  /** @internal A x, which lasts until the next product. */
  times(x: Float64Array): Float64Array {
    this.x.set(x);
    runKernel(this.arena, 'multiply', evenCuts(this.rows), [
      ...this.addresses,
      this.x.byteOffset,
      this.y.byteOffset,
    ]);
    return this.y.subarray(0, this.rows);
  }

  /** y = Aᵀ x */
  applyTransposed(x: Float64Array, y: Float64Array): void {
    this.x.set(x);
    this.y.fill(0, 0, this.columns);
    this.arena.kernels.addTransposed(
      ...this.addresses,
      this.rows,
      this.x.byteOffset,
      this.y.byteOffset,
    );
    y.set(this.y.subarray(0, this.columns));
  }

  /** Where entry (row, column) is stored, or −1. */
  find(row: number, column: number): number {
    let low = this.rowStart[row];
    let high = this.rowStart[row + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.columnIndex[middle] === column) return middle;
      if (this.columnIndex[middle] < column) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** Entry (row, column), counted from 0. It is 0 where none is stored. */
  get(row: number, column: number): number {
    const k = this.find(row, column);
    return k < 0 ? 0 : this.values[k];
  }

  /** A copy of the diagonal. */
  diagonal(): Float64Array {
    const diagonal = new Float64Array(this.rows);
    for (let i = 0; i < this.rows; i++) diagonal[i] = this.get(i, i);
    return diagonal;
  }

  /** Σⱼ |aᵢⱼ| for each row. */
  absoluteRowSums(): Float64Array {
    const addresses = [this.rowStart, this.values, this.y].map(({ byteOffset }) => byteOffset);
    runKernel(this.arena, 'absoluteSums', evenCuts(this.rows), addresses);
    return this.y.slice(0, this.rows);
  }

  /** The matrix times a number, as a new matrix. */
  scaled(factor: number): SparseMatrix {
    checkFactor(factor);
    const result = this.copy();
    scale(factor, result.values);
    return result;
  }

  /** A + factor·B, as a new matrix. The two have one size, and may store different entries. */
  plus(other: SparseMatrix, factor = 1): SparseMatrix {
    const { rows, columns } = this;
    checkMatrix(other);
    checkFactor(factor);
    if (other.rows !== rows || other.columns !== columns) {
      throw new InputError(
        `A ${other.rows}×${other.columns} matrix cannot be added to one of ${rows}×${columns}.`,
      );
    }
    const addRows = (i: number, row: SparseVector): void => {
      row.addRow(this, i, 1);
      row.addRow(other, i, factor);
    };
    return SparseMatrix.fromRows(rows, columns, addRows, this.pool);
  }

  /** @internal */
  copy(pool: Pool = this.pool): SparseMatrix {
    const result = new SparseMatrix(this.rows, this.columns, this.values.length, pool);
    for (const key of ['rowStart', 'columnIndex', 'values'] as const) result[key].set(this[key]);
    return result;
  }

  /** @internal Adds some numbers to the diagonal, by row. Those entries must be stored. */
  addToDiagonal(additions: ReadonlyMap<number, number>, factor = 1): void {
    for (const [row, amount] of additions) this.values[this.find(row, row)] += factor * amount;
  }

  /** Aᵀ, as a new matrix. */
  transpose(): SparseMatrix {
    const { rowStart, columnIndex, values } = this;
    const result = new SparseMatrix(this.columns, this.rows, values.length, this.pool);
    const { rowStart: starts, columnIndex: indices, values: entries } = result;
    for (let k = 0; k < columnIndex.length; k++) starts[columnIndex[k] + 1]++;
    for (let j = 0; j < this.columns; j++) starts[j + 1] += starts[j];
    const next = starts.slice();
    for (let i = 0; i < this.rows; i++) {
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const place = next[columnIndex[k]]++;
        indices[place] = i;
        entries[place] = values[k];
      }
    }
    return result;
  }

  /** The entries in some rows, and in some ascending columns, which are by default the same. */
  submatrix(
    rows: Int32Array | readonly number[],
    columns: Int32Array | readonly number[] = rows,
  ): SparseMatrix {
    const { rowStart, columnIndex, values } = this;
    const place = new Int32Array(this.columns).fill(-1);
    for (let j = 0; j < columns.length; j++) {
      if (j > 0 && columns[j] <= columns[j - 1])
        throw new InputError("A submatrix's columns must ascend.");
      place[columns[j]] = j;
    }
    let entries = 0;
    for (const row of rows) {
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++)
        if (place[columnIndex[k]] >= 0) entries++;
    }
    const result = new SparseMatrix(rows.length, columns.length, entries, this.pool);
    for (let i = 0, used = 0; i < rows.length; i++) {
      for (let k = rowStart[rows[i]], end = rowStart[rows[i] + 1]; k < end; k++) {
        const column = place[columnIndex[k]];
        if (column < 0) continue;
        result.columnIndex[used] = column;
        result.values[used++] = values[k];
      }
      result.rowStart[i + 1] = used;
    }
    return result;
  }

  /** Whether it equals its transpose, to rounding. */
  isSymmetric(): boolean {
    return this.rows === this.columns && actsSymmetrically(this);
  }
}

function checkFactor(factor: number): void {
  if (!Number.isFinite(factor))
    throw new InputError(`A matrix can be scaled by a finite number, not by ${factor}.`);
}

/** Refuses anything but a sparse matrix. The usual slip is to pass all that `assemble` returns. */
export function checkMatrix(matrix: unknown): asserts matrix is SparseMatrix {
  if (matrix instanceof SparseMatrix) return;
  const isSystem = (matrix as { matrix?: unknown } | undefined)?.matrix instanceof SparseMatrix;
  throw new InputError(
    isSystem
      ? 'A sparse matrix is needed, and this is a whole system. Pass its "matrix".'
      : 'A sparse matrix is needed. Get one from assemble(form).matrix or SparseMatrix.fromEntries.',
  );
}

/** Whether A x = Aᵀ x in every row, to rounding, for a vector x with no structure. */
export function actsSymmetrically(
  matrix: Pick<SparseMatrix, 'rows' | 'apply' | 'applyTransposed' | 'absoluteRowSums'>,
): boolean {
  const { rows } = matrix;
  const x = genericVector(rows);
  const direct = new Float64Array(rows);
  matrix.apply(x, direct);
  matrix.applyTransposed(x, x);
  const tolerance = 1e-12 / Math.sqrt(rows);
  const sums = matrix.absoluteRowSums();
  for (let i = 0; i < rows; i++)
    if (!(Math.abs(direct[i] - x[i]) <= tolerance * sums[i])) return false;
  return true;
}
