// Gauss–Seidel barely damps the modes that only the ghost penalty controls. They live on the
// unknowns near the boundary, so from degree 2 those get exact solves on overlapping blocks of cells.

import { Arena } from '../arena.js';
import { NotPositiveDefiniteError } from '../direct/errors.js';
import { Front } from '../direct/front.js';
import { trapezoidLength } from '../direct/records.js';
import type { ArenaHandle } from '../kernels.js';
import { Colouring, Groups } from '../parallel/colouring.js';
import type { Job, Pool } from '../parallel/pool.js';
import type { StencilMatrix } from '../stencil-matrix.js';
import type { LatticeLayout } from './coarsening.js';
import { addColumns, type Smoother, vectorsOf } from './gauss-seidel.js';

const MAX_TASKS = 64;
const MIN_TASK_BLOCKS = 16;

/** The `chosen` unknowns, grouped by closed boxes of cells that share their sides. `shift` is a share of a box. */
function latticeBlocks(
  { positions, degree, perCell = degree, levels }: LatticeLayout,
  chosen: Uint8Array,
  shift = 0,
): number[][] {
  // In cells. Larger blocks in 3D would save iterations, but not time, and cost memory.
  const [width, reach] = (positions.length === 2 ? [4, 1] : [2, 0]).map(
    (cells) => cells * (perCell > 0 ? Math.round(degree / perCell) : 1),
  );
  // Splines of even degree lie between the planes, where closed boxes would share none.
  const overlap = Math.max(reach, perCell < degree ? 0.5 : 0) + 1e-6;
  // Each level of a refined lattice has boxes of its own cells.
  const byLevel: Map<number, number[]>[] = [];
  const enter = (i: number, level: number): void => {
    let keys = [0];
    for (let axis = positions.length - 1; axis >= 0; axis--) {
      const position = positions[axis][i] * 2 ** level + shift * width;
      const first = Math.max(0, Math.floor((position - overlap) / width));
      const last = Math.floor((position + overlap) / width);
      const outer = keys;
      keys = [];
      // Where indices wrap round, two distant boxes share a block, which does no harm.
      for (let box = first; box <= last; box++) {
        for (const key of outer) keys.push(key * 2 ** 17 + (box % 2 ** 17));
      }
    }
    byLevel[level] ??= new Map();
    for (const key of keys) {
      const block = byLevel[level].get(key);
      if (block) block.push(i);
      else byLevel[level].set(key, [i]);
    }
  };
  for (let i = 0; i < chosen.length; i++) {
    for (let bits = chosen[i] && (levels?.[i] ?? 1), level = 0; bits > 0; bits >>= 1, level++)
      if (bits & 1) enter(i, level);
  }
  return byLevel.flatMap((blocks) =>
    [...blocks].sort(([a], [b]) => a - b).map(([, block]) => block),
  );
}

interface Blocks {
  /** Block k has the rows from `starts[k]` up to `starts[k + 1]`. Its 1/D, a work vector and L lie from `addresses[k]`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly addresses: Float64Array;
  readonly factors: ArenaHandle;
  /** Whether L is kept in single precision. */
  readonly isSingle: boolean;
  /** The blocks of each task. */
  readonly cuts: Int32Array;
}

interface FactorData extends Blocks {
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  readonly values: Float64Array;
  readonly sources: Int32Array;
}

export const factorJob: Job<FactorData> = {
  name: 'factorise blocks',
  prepare: (data) => {
    const { rowStart, columnIndex, values, sources, starts, cuts } = data;
    const { buffer } = data.factors.memory;
    const arena = new Arena(0, 'multigrid');
    const front = new Front(arena, 'cholesky');
    // One more than each row's place in the block.
    const places = new Int32Array(sources.length);
    const factorise = (rows: Int32Array, address: number): void => {
      const size = rows.length;
      front.reset(rows, rows);
      const { entries } = front;
      const memory = arena.doubles;
      for (let i = 0; i < size; i++) places[rows[i]] = i + 1;
      // The symmetric part, so that mildly nonsymmetric matrices are smoothed too.
      for (let i = 0; i < size; i++) {
        const source = sources[rows[i]];
        const shift = rows[i] - source;
        for (let k = rowStart[source], end = rowStart[source + 1]; k < end; k++) {
          const j = places[columnIndex[k] + shift] - 1;
          if (j >= 0)
            memory[entries + (i < j ? i * size + j : j * size + i)] +=
              i === j ? values[k] : values[k] / 2;
        }
      }
      for (let i = 0; i < size; i++) places[rows[i]] = 0;
      front.eliminate(size);
      if (front.done < size) throw new NotPositiveDefiniteError();
      const inverses = new Float64Array(buffer, address, size);
      for (let j = 0; j < size; j++) inverses[j] = 1 / memory[entries + j * size + j];
      const lower = new (data.isSingle ? Float32Array : Float64Array)(
        buffer,
        address + 16 * size,
        trapezoidLength(size, size),
      );
      for (let j = 0, next = 0; j < size; j++) {
        for (let i = j + 1; i < size; i++) lower[next++] = memory[entries + j * size + i];
      }
    };
    return (task) => {
      for (let k = cuts[task]; k < cuts[task + 1]; k++)
        factorise(data.rows.subarray(starts[k], starts[k + 1]), data.addresses[k]);
    };
  },
};

interface SweepData extends Blocks {
  readonly matrix: ArenaHandle;
  /** The addresses of the matrix's four arrays, and of b. */
  readonly arrays: readonly number[];
  readonly x: Float64Array;
  readonly order: Int32Array;
  readonly forward: boolean;
}

export const sweepJob: Job<SweepData> = {
  name: 'sweep blocks',
  prepare: (data, kernelsOn) => {
    const { starts, rows, addresses, cuts, x, forward } = data;
    const [rowStart, columns, values, sources, b] = data.arrays;
    const { blockResidual } = kernelsOn(data.matrix);
    const { blockSolve } = kernelsOn(data.factors);
    const memory = new Float64Array(data.factors.memory.buffer);
    const own = x.byteOffset;
    return (place) => {
      const [from, to] = cuts.subarray(data.order[place]);
      for (let step = 0; step < to - from; step++) {
        const k = forward ? from + step : to - 1 - step;
        const first = starts[k];
        const size = starts[k + 1] - first;
        const work = addresses[k] / 8 + size;
        for (let i = 0; i < size; i++)
          memory[work + i] = blockResidual(
            rowStart,
            columns,
            values,
            sources,
            b,
            own,
            rows[first + i],
          );
        blockSolve(size, 8 * (work + size), Number(data.isSingle), addresses[k], 8 * work);
        for (let i = 0; i < size; i++) x[rows[first + i]] += memory[work + i];
      }
    };
  },
};

function layOut(layout: LatticeLayout, pool: Pool): { blocks: Blocks; arena: Arena } {
  const { nearCut, onSlivers, positions } = layout;
  // In 3D the boxes do not overlap, and would miss what slivers on both sides of a border do together.
  const isStaggered = onSlivers && positions.length === 3;
  const lists = [
    ...latticeBlocks(layout, nearCut),
    ...(isStaggered ? latticeBlocks(layout, onSlivers, 0.5) : []),
  ];
  // The blocks of higher degree are too ill conditioned for that.
  const isSingle = layout.degree <= 2;
  const bytes = lists.map(
    ({ length }) => 16 * length + (isSingle ? 4 : 8) * trapezoidLength(length, length),
  );
  const arena = new Arena(
    bytes.reduce((sum, own) => sum + own + 16, 0),
    'multigrid',
    pool,
  );
  const starts = pool.allocate(Int32Array, lists.length + 1);
  const rows = pool.allocate(
    Int32Array,
    lists.reduce((sum, { length }) => sum + length, 0),
  );
  const addresses = pool.allocate(Float64Array, lists.length);
  for (const [k, list] of lists.entries()) {
    rows.set(list, starts[k]);
    starts[k + 1] = starts[k] + list.length;
    addresses[k] = arena.allocate(bytes[k]);
  }
  const count = Math.max(1, Math.min(MAX_TASKS, Math.floor(lists.length / MIN_TASK_BLOCKS)));
  const cuts = new Int32Array(count + 1).map((_, task) =>
    Math.round((task * lists.length) / count),
  );
  return { blocks: { starts, rows, addresses, factors: arena.handle, isSingle, cuts }, arena };
}

export function blockSmoother(matrix: StencilMatrix, layout: LatticeLayout): Smoother {
  const { stored, sources } = matrix;
  const { rowStart, columnIndex, values, pool } = stored;
  const { blocks, arena } = layOut(layout, pool);
  const { starts, rows, cuts } = blocks;
  const isShared = arena.isShared && stored.arena.isShared;
  pool.run(
    factorJob,
    { ...blocks, rowStart, columnIndex, values, sources },
    { count: cuts.length - 1 },
    isShared,
  );

  const colouring = new Colouring(matrix.rows);
  const groups = new Groups(matrix.rows);
  const lastTask = new Int8Array(matrix.rows).fill(-1);
  for (let task = 0; task + 1 < cuts.length; task++) {
    const own = rows.subarray(starts[cuts[task]], starts[cuts[task + 1]]);
    groups.add(own, 0, own.length);
    const writes = groups.take();
    for (let k = 0; k < own.length; k++) {
      if (lastTask[own[k]] !== task) addColumns(matrix, own[k], own[k] + 1, groups);
      lastTask[own[k]] = task;
    }
    colouring.add(writes, groups.take());
  }
  const schedules = [colouring.schedule(true), colouring.schedule()];
  const { x, b } = vectorsOf(matrix);
  const data = {
    ...blocks,
    matrix: stored.arena.handle,
    arrays: [...matrix.addresses, b.byteOffset],
    x,
  };
  return (forward) => {
    const schedule = schedules[Number(forward)];
    pool.run(sweepJob, { ...data, order: schedule.order, forward }, schedule, isShared);
  };
}
