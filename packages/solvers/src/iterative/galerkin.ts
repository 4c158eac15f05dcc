// Pᵀ A P, one row at a time, so that A P is never stored.

import { SparseMatrix } from '../matrix.js';
import { evenCuts } from '../parallel/kernel-job.js';
import type { Job, Pool } from '../parallel/pool.js';
import { SparseVector } from '../sparse-vector.js';
import { StencilMatrix, sourcesOf } from '../stencil-matrix.js';
import type { LatticeLayout } from './coarsening.js';

type Arrays = Pick<SparseMatrix, 'rowStart' | 'columnIndex' | 'values'>;

interface Data {
  readonly fine: Arrays;
  readonly fineSources: Int32Array;
  readonly prolongation: Arrays;
  readonly restriction: Arrays;
  readonly sources: Int32Array | undefined;
  readonly cuts: Int32Array;
  /** Each task writes its rows from its place in `offsets`, and their lengths one place on in `rowStart`. */
  readonly out: Arrays;
  readonly offsets: readonly number[];
}

export const galerkinJob: Job<Data> = {
  name: 'galerkin',
  prepare: ({ fine, fineSources, prolongation, restriction, sources, cuts, out, offsets }) => {
    const restricted = new SparseVector(fineSources.length);
    const coarse = new SparseVector(out.rowStart.length);
    return (task) => {
      for (let i = cuts[task], used = offsets[task]; i < cuts[task + 1]; i++) {
        if (sources && sources[i] !== i) continue;
        restricted.clear();
        coarse.clear();
        for (let k = restriction.rowStart[i]; k < restriction.rowStart[i + 1]; k++) {
          const row = restriction.columnIndex[k];
          restricted.addRow(fine, fineSources[row], restriction.values[k], row - fineSources[row]);
        }
        coarse.addProduct(restricted, prolongation);
        coarse.sort();
        out.rowStart[i + 1] = coarse.count;
        for (let k = 0; k < coarse.count; k++, used++) {
          if (used >= offsets[task + 1]) continue;
          out.columnIndex[used] = coarse.indices[k];
          out.values[used] = coarse.values[coarse.indices[k]];
        }
      }
    };
  },
};

function arraysOf({ rowStart, columnIndex, values }: SparseMatrix, pool: Pool): Arrays {
  return {
    rowStart: pool.share(rowStart),
    columnIndex: pool.share(columnIndex),
    values: pool.share(values),
  };
}

function product(
  matrix: StencilMatrix,
  prolongation: SparseMatrix,
  restriction: SparseMatrix,
  sources?: Int32Array,
): SparseMatrix {
  const { rows } = restriction;
  const { pool } = matrix.stored;
  const cuts = evenCuts(4 * rows).map((cut) => cut >> 2);
  const data = {
    fine: arraysOf(matrix.stored, pool),
    fineSources: pool.share(matrix.sources),
    prolongation: arraysOf(prolongation, pool),
    restriction: arraysOf(restriction, pool),
    sources: sources && pool.share(sources),
    cuts,
  };
  const rowStart = pool.allocate(Int32Array, rows + 1);
  const attempt = (
    lengths: readonly number[],
  ): { out: Arrays; offsets: number[]; needed: number[] } => {
    const offsets = [0];
    for (const length of lengths) offsets.push(offsets[offsets.length - 1] + length);
    const total = offsets[lengths.length];
    const out = {
      rowStart,
      columnIndex: pool.allocate(Int32Array, total),
      values: pool.allocate(Float64Array, total),
    };
    pool.run(galerkinJob, { ...data, out, offsets }, { count: lengths.length });
    const needed = lengths.map((_, task) =>
      rowStart.subarray(cuts[task] + 1, cuts[task + 1] + 1).reduce((a, b) => a + b, 0),
    );
    return needed.every((length, task) => length <= lengths[task])
      ? { out, offsets, needed }
      : attempt(needed);
  };
  // A coarse row is seldom much longer than the longest that it comes from. Room that is not used costs nothing.
  const guesses = Array.from(cuts.subarray(1), (end, task) => {
    let sum = 0;
    for (let i = cuts[task]; i < end; i++)
      if (!sources || sources[i] === i) sum += 2 * longestUnder(matrix, restriction, i) + 8;
    return sum;
  });
  const { out, offsets, needed } = attempt(guesses);
  const result = new SparseMatrix(
    rows,
    rows,
    needed.reduce((a, b) => a + b),
    pool,
  );
  for (let i = 0; i < rows; i++) result.rowStart[i + 1] = result.rowStart[i] + rowStart[i + 1];
  for (const [task, length] of needed.entries()) {
    for (const key of ['columnIndex', 'values'] as const)
      result[key].set(
        out[key].subarray(offsets[task], offsets[task] + length),
        result.rowStart[cuts[task]],
      );
  }
  return result;
}

function longestUnder(
  { stored: { rowStart }, sources }: StencilMatrix,
  restriction: SparseMatrix,
  i: number,
): number {
  let longest = 0;
  for (let k = restriction.rowStart[i]; k < restriction.rowStart[i + 1]; k++) {
    const source = sources[restriction.columnIndex[k]];
    longest = Math.max(longest, rowStart[source + 1] - rowStart[source]);
  }
  return longest;
}

/** For each fine row, how many cells along x lie between it and the stored row that it repeats. */
function cellsFromSource(
  { sources, rows }: StencilMatrix,
  { positions }: LatticeLayout,
): Int32Array {
  const cells = new Int32Array(rows);
  const [x, y, z = y] = positions;
  for (let i = 0; i < rows; i++) {
    const source = sources[i];
    const step = x[i] - x[source];
    const error =
      Math.abs(step - Math.round(step)) + Math.abs(y[i] - y[source]) + Math.abs(z[i] - z[source]);
    if (error < 1e-7) cells[i] = Math.round(step);
  }
  return cells;
}

/** A coarse row repeats the one a cell before it, if all the fine rows under it repeat those under that one. */
function coarseSources(
  matrix: StencilMatrix,
  fine: LatticeLayout,
  coarse: LatticeLayout,
  { rowStart, columnIndex, rows }: SparseMatrix,
): Int32Array {
  const cells = cellsFromSource(matrix, fine);
  const factor = Math.round(coarse.spacing[0] / fine.spacing[0]);
  const { sources } = matrix;
  const [x] = coarse.positions;
  const periods = new Int32Array(rows);
  // A step along x moves every column alike only if each node has every kind of unknown. At an interface it has not.
  const period = Math.max(1, coarse.components.indexOf(0, 1));
  const isWhole = (kind: number, i: number): boolean =>
    kind === i % period && (kind === 0 || x[i] === x[i - 1]);
  for (let i = period, end = coarse.components.every(isWhole) ? rows : 0; i < end; i++) {
    const before = i - period;
    let isAlike = x[i] === x[before] + 1;
    isAlike &&= rowStart[i + 1] - rowStart[i] === rowStart[before + 1] - rowStart[before];
    for (
      let k = rowStart[i], other = rowStart[before];
      isAlike && k < rowStart[i + 1];
      k++, other++
    ) {
      const own = columnIndex[k];
      const earlier = columnIndex[other];
      isAlike = sources[own] === sources[earlier] && cells[own] === cells[earlier] + factor;
    }
    if (isAlike) periods[i] = period;
  }
  return sourcesOf(periods);
}

export function coarseMatrix(
  matrix: StencilMatrix,
  fine: LatticeLayout,
  coarse: LatticeLayout,
  prolongation: SparseMatrix,
  restriction: SparseMatrix,
): StencilMatrix {
  const sources = coarseSources(matrix, fine, coarse, restriction);
  return new StencilMatrix(product(matrix, prolongation, restriction, sources), sources);
}
