import type { ArenaHandle, Kernels, KernelsOn } from './kernels.js';
import type { SparseMatrix } from './matrix.js';

/** A matrix that blocks are added to, as any thread can reach it. */
export interface BlockTarget {
  readonly arena: ArenaHandle;
  readonly addresses: readonly number[];
  /** The most unknowns in a block. */
  readonly largest: number;
  /** Where each writer's buffers lie, and how many have been taken. */
  readonly buffers: readonly number[];
  readonly taken: Int32Array;
}

/** The bytes of a matrix's arena that each writer needs. */
export const writerBytes = (largest: number): number => 8 * largest * (largest + 1) + 32;

export function blockTarget(matrix: SparseMatrix, largest: number, writers: number): BlockTarget {
  const { arena, addresses } = matrix;
  const buffers = Array.from({ length: writers }, () => arena.allocate(writerBytes(largest) - 16));
  return {
    arena: arena.handle,
    addresses,
    largest,
    buffers,
    taken: arena.pool.allocate(Int32Array, 1),
  };
}

/** Adds dense blocks to a matrix whose pattern has room for them. It remembers its last block, so blocks that take turns should have one each. */
export class BlockWriter {
  private readonly block: Float64Array;
  private readonly sorted: Int32Array;
  /** Of the loaded block: its rows in ascending order of their unknowns, and each row's place once merged. */
  private readonly order: Int32Array;
  private readonly places: Int32Array;
  private readonly kernels: Kernels;
  private readonly addresses: readonly number[];
  private distinct = 0;
  private loaded: Float64Array | undefined;

  constructor({ arena, addresses, largest, buffers, taken }: BlockTarget, kernelsOn: KernelsOn) {
    const address = buffers[Atomics.add(taken, 0, 1) % buffers.length];
    this.kernels = kernelsOn(arena);
    this.addresses = addresses;
    this.block = new Float64Array(arena.memory.buffer, address, largest * largest);
    this.sorted = new Int32Array(arena.memory.buffer, address + this.block.byteLength, largest);
    this.order = new Int32Array(largest);
    this.places = new Int32Array(largest);
  }

  /**
   * Adds a block, stored by rows, over one of the pattern's lists; an unknown may
   * repeat. `unchanged` promises that this array holds what it held when last passed.
   */
  add(size: number, unknowns: Int32Array, block: Float64Array, unchanged = false): void {
    const { sorted, addresses } = this;
    const isReusable = unchanged && this.loaded === block && this.keepsOrder(size, unknowns);
    if (!isReusable) this.load(size, unknowns, block);
    for (let i = 0; i < size; i++) sorted[this.places[i]] = unknowns[i];
    this.kernels.addBlock(
      addresses[0],
      addresses[1],
      addresses[2],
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
