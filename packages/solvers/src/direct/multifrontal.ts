// The numerical factorisation: one front per supernode, from the leaves to the root.

import { ARENA_LIMIT, Arena } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import type { Pool } from '../parallel/pool.js';
import type { Analysis, Supernode } from './dissection.js';
import { type Demand, Elimination, type System, type Tree } from './elimination.js';
import { SingularMatrixError } from './errors.js';
import type { FactorKind } from './front.js';
import { Field, factorsLength, RECORD_LENGTH, updateLength } from './records.js';
import type { Scaling } from './scaling.js';
import { type Block, chooseSubtrees, type Subtree, subtreeJob } from './subtrees.js';

export interface Factors {
  readonly arena: Arena;
  /** The count of fronts, and the address of their records. */
  readonly fronts: number;
  readonly records: number;
}

/** A smaller factorisation is done before another thread could help. */
const MIN_SHARED_FLOPS = 2e8;
/** Room in a subtree's block for delayed pivots. What stays untouched costs nothing. */
const SLACK = 1.3;

function flatten({ supernodes, rank }: Analysis, pool: Pool): Tree {
  const start = pool.allocate(Int32Array, supernodes.length + 1);
  const firstRank = pool.allocate(Int32Array, supernodes.length + 1);
  const children = pool.allocate(Int32Array, supernodes.length);
  for (const [k, node] of supernodes.entries()) {
    start[k + 1] = start[k] + node.pivots.length + node.border.length;
    firstRank[k + 1] = firstRank[k] + node.pivots.length;
    children[k] = node.children;
  }
  const unknowns = pool.allocate(Int32Array, start[supernodes.length]);
  for (const [k, { pivots, border }] of supernodes.entries()) {
    unknowns.set(pivots, start[k]);
    unknowns.set(border, start[k] + pivots.length);
  }
  return { unknowns, start, firstRank, children, rank: pool.share(rank) };
}

/** For some whole subtrees in order, with the doubles of their factors. */
function demandOf(
  supernodes: readonly Supernode[],
  symmetric: boolean,
): Demand & { factors: number } {
  let [largest, stack, factors] = [0, 0, 0];
  const tops = [0];
  for (const { pivots, border, children } of supernodes) {
    const size = pivots.length + border.length;
    largest = Math.max(largest, size);
    factors += factorsLength(size, pivots.length, symmetric);
    tops.length -= children;
    tops.push(tops[tops.length - 1] + updateLength(border.length, symmetric));
    stack = Math.max(stack, tops[tops.length - 1]);
  }
  return { largest, stack, factors };
}

/** The subtrees with the bytes that each needs, and what each thread needs besides. */
interface Sharing {
  readonly subtrees: readonly (Subtree & { length: number })[];
  readonly demand: Demand;
  readonly scratch: number;
  readonly total: number;
}

function planSharing(
  { supernodes, flops }: Analysis,
  kind: FactorKind,
  threads: number,
): Sharing | undefined {
  if (threads < 2 || flops < MIN_SHARED_FLOPS) return undefined;
  const symmetric = kind !== 'lu';
  const padded = (count: number): number =>
    Math.ceil((kind === 'cholesky' ? 1 : SLACK) * count) + 2;
  const demand = { largest: 0, stack: 0 };
  const subtrees = chooseSubtrees(supernodes, threads).map(({ first, root }) => {
    const own = demandOf(supernodes.slice(first, root + 1), symmetric);
    demand.largest = Math.max(demand.largest, padded(own.largest));
    demand.stack = Math.max(demand.stack, padded(own.stack));
    const update = updateLength(supernodes[root].border.length, symmetric);
    return { first, root, length: 8 * padded(own.factors + update) };
  });
  const scratch = 8 * Elimination.doublesFor(demand);
  const total = subtrees.reduce((sum, { length }) => sum + length + 16, threads * scratch);
  return subtrees.length > 1 ? { subtrees, demand, scratch, total } : undefined;
}

/** Returns the root of each finished subtree, by its first supernode. */
function shareSubtrees(arena: Arena, system: System, sharing: Sharing): Map<number, number> {
  const { pool } = arena;
  const block = (length: number): Block => ({ address: arena.allocate(length), length });
  const subtrees = sharing.subtrees.map((own) => ({ ...own, ...block(own.length) }));
  const scratch = Array.from({ length: pool.threads }, () => block(sharing.scratch));
  const finished = pool.allocate(Uint8Array, subtrees.length);
  const graph = system.graph.map(({ rowStart, columnIndex, values }) => ({
    rowStart: pool.share(rowStart),
    columnIndex: pool.share(columnIndex),
    values: pool.share(values),
  }));
  const scaling = {
    rows: pool.share(system.scaling.rows),
    columns: pool.share(system.scaling.columns),
  };
  const data = {
    arena: arena.handle,
    system: { ...system, graph, scaling },
    demand: sharing.demand,
    subtrees,
    scratch,
    taken: pool.allocate(Int32Array, 1),
    finished,
  };
  pool.run(subtreeJob, data, { count: subtrees.length }, arena.isShared);
  return new Map(subtrees.filter((_, k) => finished[k]).map(({ first, root }) => [first, root]));
}

/** `graph` is the matrix, followed for LU by its transpose. */
export function multifrontal(
  graph: readonly SparseMatrix[],
  kind: FactorKind,
  analysis: Analysis,
  scaling: Scaling,
  pool: Pool,
): Factors {
  const fronts = analysis.supernodes.length;
  const demand = demandOf(analysis.supernodes, kind !== 'lu');
  const recordBytes = 4 * RECORD_LENGTH * fronts;
  // The solves need three vectors.
  const bytes =
    8 * (demand.factors + Elimination.doublesFor(demand) + 3 * graph[0].rows) + recordBytes;
  const planned = planSharing(analysis, kind, pool.threads);
  // The leader may have to do any subtree again, so its own share is not reduced.
  const sharing = planned && SLACK * bytes + planned.total < ARENA_LIMIT ? planned : undefined;
  const arena = new Arena(bytes + (sharing?.total ?? 0), 'the direct solver', pool);
  const records = arena.allocate(recordBytes);
  const system = { graph, kind, tree: flatten(analysis, pool), scaling, records: records / 4 };
  const finished = sharing && shareSubtrees(arena, system, sharing);
  const elimination = new Elimination(arena, system, demand);
  for (let node = 0; node < fronts; node++) {
    const root = finished?.get(node);
    if (root === undefined) elimination.factor(node, arena);
    else {
      elimination.adopt(root);
      node = root;
    }
  }
  const last = arena.integers.subarray(system.records + (fronts - 1) * RECORD_LENGTH);
  if (last[Field.delayed] > 0)
    throw new SingularMatrixError(arena.integers[2 * last[Field.columns] + last[Field.done]]);
  return { arena, fronts, records };
}
