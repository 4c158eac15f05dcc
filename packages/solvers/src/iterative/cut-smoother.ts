// Gauss–Seidel barely damps the modes that only the ghost penalty controls. They live on the
// unknowns near the boundary, so those get more work: an extra sweep for linear elements, and exact
// solves on overlapping blocks of cells for higher degree.

import { Arena } from '../arena.js';
import { Front, trapezoidLength } from '../direct/front.js';
import { NotPositiveDefiniteError } from '../direct/multifrontal.js';
import type { SparseMatrix } from '../matrix.js';
import type { LatticeLayout } from './coarsening.js';

/** Improves x near the boundary. The backward pass is the adjoint of the forward one. */
export type CutSmoother = (b: Float64Array, x: Float64Array, forward: boolean) => void;

/** Row `row` of A times x, for x in the matrix's arena. */
function rowProducts(matrix: SparseMatrix): (row: number, x: number) => number {
  const { rowProduct } = matrix.arena.kernels;
  const starts = matrix.rowStart.byteOffset;
  const columns = matrix.columnIndex.byteOffset;
  const values = matrix.values.byteOffset;
  return (row, x) => rowProduct(starts, columns, values, row, x);
}

function pointSmoother(matrix: SparseMatrix, { nearCut }: LatticeLayout): CutSmoother {
  const rows: number[] = [];
  for (let i = 0; i < nearCut.length; i++) if (nearCut[i]) rows.push(i);
  const diagonal = rows.map((i) => matrix.get(i, i));
  const product = rowProducts(matrix);
  return (b, x, forward) => {
    const address = x.byteOffset;
    for (let step = 0; step < rows.length; step++) {
      const k = forward ? step : rows.length - 1 - step;
      x[rows[k]] += (b[rows[k]] - product(rows[k], address)) / diagonal[k];
    }
  };
}

/** The unknowns near the boundary, grouped by closed boxes of cells that share their sides. */
function latticeBlocks({ positions, nearCut }: LatticeLayout): Int32Array[] {
  // In cells. Larger blocks in 3D would save iterations, but not time, and cost memory.
  const [width, reach] = positions.length === 2 ? [4, 1] : [2, 0];
  const overlap = reach + 1e-6;
  const blocks = new Map<number, number[]>();
  for (let i = 0; i < nearCut.length; i++) {
    if (!nearCut[i]) continue;
    let keys = [0];
    for (let axis = positions.length - 1; axis >= 0; axis--) {
      const first = Math.max(0, Math.floor((positions[axis][i] - overlap) / width));
      const last = Math.floor((positions[axis][i] + overlap) / width);
      const outer = keys;
      keys = [];
      for (let box = first; box <= last; box++) {
        for (const key of outer) keys.push(key * 2 ** 17 + box);
      }
    }
    for (const key of keys) {
      const block = blocks.get(key);
      if (block) block.push(i);
      else blocks.set(key, [i]);
    }
  }
  return [...blocks.values()].map((block) => Int32Array.from(block));
}

function blockSmoother(matrix: SparseMatrix, layout: LatticeLayout): CutSmoother {
  const { rowStart, columnIndex, values } = matrix;
  const lists = latticeBlocks(layout);
  const largest = lists.reduce((most, rows) => Math.max(most, rows.length), 0);
  const stored = lists.reduce((sum, { length }) => sum + trapezoidLength(length, length) + 1, 0);
  const arena = new Arena(8 * (stored + Front.doublesFor(largest) + largest), 'multigrid');
  const front = new Front(arena, 'cholesky');
  front.reserve(largest);
  const work = arena.newDoubles(largest);
  const place = new Int32Array(matrix.rows).fill(-1);
  const blocks = lists.map((rows) => {
    const size = rows.length;
    front.reset(rows, rows);
    const memory = arena.doubles;
    for (let i = 0; i < size; i++) place[rows[i]] = i;
    // The symmetric part, so that mildly nonsymmetric matrices are smoothed too.
    for (let i = 0; i < size; i++) {
      for (let k = rowStart[rows[i]]; k < rowStart[rows[i] + 1]; k++) {
        const j = place[columnIndex[k]];
        if (j < 0) continue;
        const entry = front.entries + Math.min(i, j) * size + Math.max(i, j);
        memory[entry] += i === j ? values[k] : values[k] / 2;
      }
    }
    for (const row of rows) place[row] = -1;
    front.eliminate(size);
    if (front.done < size) throw new NotPositiveDefiniteError();
    const factor = arena.allocate(8 * trapezoidLength(size, size));
    front.saveTrapezoid(factor / 8, false);
    return { rows, factor, diagonal: front.diagonal };
  });

  const product = rowProducts(matrix);
  return (b, x, forward) => {
    const address = x.byteOffset;
    for (let step = 0; step < blocks.length; step++) {
      const { rows, factor, diagonal } = blocks[forward ? step : blocks.length - 1 - step];
      const size = rows.length;
      for (let i = 0; i < size; i++) work[i] = b[rows[i]] - product(rows[i], address);
      arena.kernels.forwardSolve(size, size, factor, work.byteOffset);
      for (let i = 0; i < size; i++) work[i] /= diagonal[i];
      arena.kernels.backwardSolve(size, size, factor, work.byteOffset);
      for (let i = 0; i < size; i++) x[rows[i]] += work[i];
    }
  };
}

export function cutSmoother(matrix: SparseMatrix, layout: LatticeLayout): CutSmoother {
  return layout.degree === 1 ? pointSmoother(matrix, layout) : blockSmoother(matrix, layout);
}
