// The small fronts are shared between threads as whole subtrees, each with a block of the arena.

import { Allotment, OutOfRoomError } from '../arena.js';
import type { ArenaHandle } from '../kernels.js';
import type { Job } from '../parallel/pool.js';
import type { Supernode } from './dissection.js';
import { type Demand, Elimination, type System } from './elimination.js';
import { NotPositiveDefiniteError } from './errors.js';

/** The supernodes from `first` to `root`. */
export interface Subtree {
  readonly first: number;
  readonly root: number;
}

/** Threads divide a larger front itself, which spares each the memory for one of its own. */
const LARGEST_FRONT = 1200;
const SUBTREES_PER_THREAD = 6;
/** The cost of moving an entry of a front, in floating-point operations. */
const ENTRY_COST = 30;

/** The largest subtrees that still leave each thread several, the costliest first. */
export function chooseSubtrees(supernodes: readonly Supernode[], threads: number): Subtree[] {
  const all: (Subtree & { cost: number; largest: number; parent: number })[] = [];
  const waiting: typeof all = [];
  for (const [root, { pivots, border, children }] of supernodes.entries()) {
    const size = pivots.length + border.length;
    const cost = (pivots.length + ENTRY_COST) * size ** 2;
    const own = { first: root, root, cost, largest: size, parent: root };
    for (const child of waiting.splice(waiting.length - children)) {
      own.first = Math.min(own.first, child.first);
      own.cost += child.cost;
      own.largest = Math.max(own.largest, child.largest);
      child.parent = root;
    }
    all.push(own);
    waiting.push(own);
  }
  const share = waiting[0].cost / (threads * SUBTREES_PER_THREAD);
  const fits = all.map(({ cost, largest }) => cost <= share && largest <= LARGEST_FRONT);
  return all
    .filter(({ root, parent }) => fits[root] && !fits[parent])
    .sort((a, b) => b.cost - a.cost);
}

/** Bytes of the arena. */
export interface Block {
  readonly address: number;
  readonly length: number;
}

interface Data {
  readonly arena: ArenaHandle;
  readonly system: System;
  readonly demand: Demand;
  readonly subtrees: readonly (Subtree & Block)[];
  /** One for each thread, and the count of those taken. */
  readonly scratch: readonly Block[];
  readonly taken: Int32Array;
  /** A subtree that outgrows its block, or fails, is left to the leader. */
  readonly finished: Uint8Array;
}

export const subtreeJob: Job<Data> = {
  name: 'subtrees',
  prepare: (data, kernelsOn) => {
    const { arena, system, demand, subtrees, scratch, taken, finished } = data;
    const own = scratch[Atomics.add(taken, 0, 1) % scratch.length];
    const elimination = new Elimination(
      new Allotment(arena, own.address, own.length, kernelsOn),
      system,
      demand,
    );
    return (index) => {
      const { first, root, address, length } = subtrees[index];
      const store = new Allotment(arena, address, length, kernelsOn);
      elimination.restart();
      try {
        for (let node = first; node <= root; node++) elimination.factor(node, store, node === root);
        finished[index] = 1;
      } catch (error) {
        if (!(error instanceof OutOfRoomError || error instanceof NotPositiveDefiniteError))
          throw error;
      }
    };
  },
};
