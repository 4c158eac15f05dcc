// The pattern of a matrix that is a sum of dense blocks. A block's unknowns are kept as bits of
// 32-bit words, since they lie in short runs, and a row is the union of its blocks' bits.

import { SparseMatrix } from './matrix.js';
import { evenCuts } from './parallel/kernel-job.js';
import type { Job, Pool } from './parallel/pool.js';
import { sortStart } from './sparse-vector.js';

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

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

interface Data {
  /** For each block, the numbers of its words, each followed by its bits. */
  readonly blocks: IndexLists;
  /** For each row, its blocks. */
  readonly owners: IndexLists;
  readonly sources: Int32Array | undefined;
  readonly cuts: Int32Array;
  /** Without `columns`, each row's length goes here, one place on. */
  readonly rowStart: Int32Array;
  readonly columns?: Int32Array;
}

export const patternJob: Job<Data> = {
  name: 'pattern',
  prepare: ({ blocks, owners, sources, cuts, rowStart, columns }) => {
    const bits = new Int32Array((rowStart.length >> 5) + 1);
    const words = new Int32Array(bits.length);
    const { starts, indices } = blocks;
    return (task) => {
      for (let row = cuts[task]; row < cuts[task + 1]; row++) {
        if (sources && sources[row] !== row) continue;
        words[0] = row >> 5;
        bits[row >> 5] = 1 << row;
        let count = 1;
        for (let o = owners.starts[row]; o < owners.starts[row + 1]; o++) {
          const block = owners.indices[o];
          for (let k = starts[block], end = starts[block + 1]; k < end; k += 2) {
            const word = indices[k];
            if (bits[word] === 0) words[count++] = word;
            bits[word] |= indices[k + 1];
          }
        }
        if (columns) sortStart(words, count);
        let next = columns ? rowStart[row] : 0;
        for (let w = 0; w < count; w++) {
          const word = words[w];
          if (!columns) next += bitCount(bits[word]);
          else
            for (let rest = bits[word]; rest !== 0; rest &= rest - 1)
              columns[next++] = 32 * word + lowestBit(rest);
          bits[word] = 0;
        }
        if (!columns) rowStart[row + 1] = next;
      }
    };
  },
};

function withRoom(values: Int32Array, length: number): Int32Array {
  if (length <= values.length) return values;
  const larger = new Int32Array(2 * length);
  larger.set(values);
  return larger;
}

export class Pattern {
  /** The most unknowns in one block. */
  largest = 0;
  private count = 0;
  private starts: Int32Array = new Int32Array(1024);
  private words: Int32Array = new Int32Array(1024);
  private readonly bits: Int32Array;

  /** Rows that are not their own `sources` stay empty. */
  constructor(
    private readonly size: number,
    private readonly pool: Pool,
    private readonly sources?: Int32Array,
  ) {
    this.bits = new Int32Array((size >> 5) + 1);
  }

  /** A block in which the first `size` of these unknowns are all coupled. They may repeat. */
  add(unknowns: Int32Array, size: number = unknowns.length): void {
    const first = this.starts[this.count];
    this.starts = withRoom(this.starts, this.count + 2);
    this.words = withRoom(this.words, first + 2 * size);
    const { words, bits } = this;
    let next = first;
    for (let i = 0; i < size; i++) {
      const word = unknowns[i] >> 5;
      if (bits[word] === 0) {
        words[next] = word;
        next += 2;
      }
      bits[word] |= 1 << unknowns[i];
    }
    for (let k = first; k < next; k += 2) {
      words[k + 1] = bits[words[k]];
      bits[words[k]] = 0;
    }
    this.starts[++this.count] = next;
    this.largest = Math.max(this.largest, size);
  }

  /** A matrix of zeros, with `spare` bytes free in its arena. */
  matrix(spare: number): SparseMatrix {
    const { size, count, pool } = this;
    const blocks = {
      starts: pool.share(this.starts.subarray(0, count + 1)),
      indices: pool.share(this.words.subarray(0, this.starts[count])),
    };
    const cuts = evenCuts(size);
    const plan = { count: cuts.length - 1 };
    const rowStart = pool.allocate(Int32Array, size + 1);
    const data = {
      blocks,
      owners: this.owners(),
      sources: this.sources && pool.share(this.sources),
      cuts,
      rowStart,
    };
    pool.run(patternJob, data, plan);
    const matrix = new SparseMatrix(
      size,
      size,
      rowStart.reduce((a, b) => a + b, 0),
      pool,
      spare,
    );
    for (let row = 0; row < size; row++) rowStart[row + 1] += rowStart[row];
    matrix.rowStart.set(rowStart);
    pool.run(patternJob, { ...data, columns: matrix.columnIndex }, plan, matrix.arena.isShared);
    return matrix;
  }

  private owners(): IndexLists {
    const { size, count, sources, starts, words, pool } = this;
    const ends = pool.allocate(Int32Array, size + 2);
    // The first pass counts two places on, so that the second leaves the starts.
    const visit = (out?: Int32Array): void => {
      for (let block = 0; block < count; block++) {
        for (let k = starts[block]; k < starts[block + 1]; k += 2) {
          for (let rest = words[k + 1]; rest !== 0; rest &= rest - 1) {
            const row = 32 * words[k] + lowestBit(rest);
            if (sources && sources[row] !== row) continue;
            if (out) out[ends[row + 1]++] = block;
            else ends[row + 2]++;
          }
        }
      }
    };
    visit();
    for (let row = 0; row < size; row++) ends[row + 2] += ends[row + 1];
    const indices = pool.allocate(Int32Array, ends[size + 1]);
    visit(indices);
    return { starts: ends, indices };
  }
}
