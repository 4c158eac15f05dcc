import { SparseMatrix } from './matrix.js';

/** Lists of indices, one after another: list i runs from `starts[i]` up to `starts[i + 1]`. */
export interface IndexLists {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

/** For each index below `count`, the lists that hold it. */
export function invertLists({ starts, indices }: IndexLists, count: number): IndexLists {
  const ownStarts = new Int32Array(count + 1);
  const total = starts[starts.length - 1];
  for (let k = 0; k < total; k++) ownStarts[indices[k] + 1]++;
  for (let i = 0; i < count; i++) ownStarts[i + 1] += ownStarts[i];
  const next = ownStarts.slice();
  const owners = new Int32Array(total);
  for (let list = 0; list + 1 < starts.length; list++) {
    for (let k = starts[list]; k < starts[list + 1]; k++) owners[next[indices[k]]++] = list;
  }
  return { starts: ownStarts, indices: owners };
}

/**
 * Visits each row's distinct columns. It advances `next[column]`, having first stored the row there
 * when `out` is given. The pattern is symmetric, so this writes each row in ascending order.
 */
function sweepPattern(
  blocks: IndexLists,
  owners: IndexLists,
  next: Int32Array,
  out?: Int32Array,
): void {
  const { starts, indices } = blocks;
  const size = owners.starts.length - 1;
  const seen = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    seen[row] = row;
    if (out) out[next[row]] = row;
    next[row]++;
    for (let o = owners.starts[row]; o < owners.starts[row + 1]; o++) {
      const block = owners.indices[o];
      const end = starts[block + 1];
      for (let k = starts[block]; k < end; k++) {
        const column = indices[k];
        if (seen[column] === row) continue;
        seen[column] = row;
        if (out) out[next[column]] = row;
        next[column]++;
      }
    }
  }
}

/** A square matrix that is a sum of dense blocks, each over a known list of unknowns. */
export class BlockAssembler {
  readonly matrix: SparseMatrix;
  /** Each remembers its last block, so blocks that take turns should have one each. */
  readonly writers: readonly BlockWriter[];

  constructor(size: number, blocks: IndexLists, writers = 1) {
    const owners = invertLists(blocks, size);
    const next = new Int32Array(size);
    sweepPattern(blocks, owners, next);
    let largest = 0;
    for (let b = 0; b + 1 < blocks.starts.length; b++) {
      largest = Math.max(largest, blocks.starts[b + 1] - blocks.starts[b]);
    }
    const entries = next.reduce((a, b) => a + b, 0);
    const spare = writers * (8 * largest * (largest + 1) + 32);
    this.matrix = new SparseMatrix(size, size, entries, spare);
    const { rowStart, columnIndex } = this.matrix;
    for (let row = 0; row < size; row++) rowStart[row + 1] = rowStart[row] + next[row];
    next.set(rowStart.subarray(0, size));
    sweepPattern(blocks, owners, next, columnIndex);
    this.writers = Array.from({ length: writers }, () => new BlockWriter(this.matrix, largest));
  }
}

/** Adds dense blocks to a matrix whose pattern has room for them. */
export class BlockWriter {
  private readonly block: Float64Array;
  private readonly sorted: Int32Array;
  /** Of the loaded block: its rows in ascending order of their unknowns, and each row's place once merged. */
  private readonly order: Int32Array;
  private readonly places: Int32Array;
  private distinct = 0;
  private loaded: Float64Array | undefined;

  constructor(
    private readonly matrix: SparseMatrix,
    largest: number,
  ) {
    this.block = matrix.arena.newDoubles(largest * largest);
    this.sorted = matrix.arena.newIntegers(largest);
    this.order = new Int32Array(largest);
    this.places = new Int32Array(largest);
  }

  /**
   * Adds a block, stored by rows, over one of the pattern's lists; an unknown may
   * repeat. `unchanged` promises that this array holds what it held when last passed.
   */
  add(size: number, unknowns: Int32Array, block: Float64Array, unchanged = false): void {
    const { sorted, matrix } = this;
    const isReusable = unchanged && this.loaded === block && this.keepsOrder(size, unknowns);
    if (!isReusable) this.load(size, unknowns, block);
    for (let i = 0; i < size; i++) sorted[this.places[i]] = unknowns[i];
    matrix.arena.kernels.addBlock(
      matrix.rowStart.byteOffset,
      matrix.columnIndex.byteOffset,
      matrix.values.byteOffset,
      this.distinct,
      sorted.byteOffset,
      this.block.byteOffset,
    );
  }

  /** Whether these unknowns ascend and repeat as the loaded ones did, which those of like cells do. */
  private keepsOrder(size: number, unknowns: Int32Array): boolean {
    const { order, places } = this;
    for (let k = 1; k < size; k++) {
      const step = unknowns[order[k]] - unknowns[order[k - 1]];
      if (places[order[k]] === places[order[k - 1]] ? step !== 0 : step <= 0) return false;
    }
    return true;
  }

  /** Copies a block, with its unknowns in ascending order and the repeated ones merged. */
  private load(size: number, unknowns: Int32Array, block: Float64Array): void {
    const { order, places, block: merged } = this;
    for (let i = 0; i < size; i++) {
      let j = i;
      for (; j > 0 && unknowns[order[j - 1]] > unknowns[i]; j--) order[j] = order[j - 1];
      order[j] = i;
    }
    let distinct = 0;
    for (let k = 0; k < size; k++) {
      if (k === 0 || unknowns[order[k]] !== unknowns[order[k - 1]]) distinct++;
      places[order[k]] = distinct - 1;
    }
    merged.fill(0, 0, distinct * distinct);
    for (let i = 0; i < size; i++) {
      const row = places[i] * distinct;
      for (let j = 0; j < size; j++) merged[row + places[j]] += block[i * size + j];
    }
    this.distinct = distinct;
    this.loaded = block;
  }
}
