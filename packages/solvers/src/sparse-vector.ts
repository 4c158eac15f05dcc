/** A matrix in compressed rows. */
interface Rows {
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  readonly values: Float64Array;
}

/** Sorts the first few entries, which are nearly in order. */
export function sortStart(values: Int32Array, count: number): void {
  if (count > 64) {
    values.subarray(0, count).sort();
    return;
  }
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}

/** Accumulates a sparse row in time proportional to its entries. */
export class SparseVector {
  count = 0;
  /** The first `count` are the positions in use. */
  readonly indices: Int32Array;
  /** By position. */
  readonly values: Float64Array;
  private readonly used: Uint8Array;

  constructor(length: number) {
    this.indices = new Int32Array(length);
    this.values = new Float64Array(length);
    this.used = new Uint8Array(length);
  }

  add(index: number, value: number): void {
    if (this.used[index] === 0) {
      this.used[index] = 1;
      this.indices[this.count++] = index;
      this.values[index] = value;
    } else this.values[index] += value;
  }

  /** Adds a multiple of a matrix's row, moved on by `shift` columns. */
  addRow(
    { rowStart, columnIndex, values: entries }: Rows,
    row: number,
    factor: number,
    shift = 0,
  ): void {
    const { used, indices, values } = this;
    let { count } = this;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const index = columnIndex[k] + shift;
      if (used[index] === 1) values[index] += factor * entries[k];
      else {
        used[index] = 1;
        indices[count++] = index;
        values[index] = factor * entries[k];
      }
    }
    this.count = count;
  }

  /** Adds a row vector times a matrix. */
  addProduct({ count, indices, values }: SparseVector, matrix: Rows): void {
    for (let k = 0; k < count; k++) this.addRow(matrix, indices[k], values[indices[k]]);
  }

  sort(): void {
    sortStart(this.indices, this.count);
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) this.used[this.indices[k]] = 0;
    this.count = 0;
  }
}
