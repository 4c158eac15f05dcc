import { InputError } from '@cutfem/expressions';
import { ArenaHandle, type Kernels, type KernelsOn } from './kernels.js';
import { ONE_THREAD, type Pool } from './parallel/pool.js';

const PAGE = 65536;
const MAX_PAGES = 65535;
/** What one WebAssembly memory can hold. */
export const ARENA_LIMIT: number = MAX_PAGES * PAGE;

/** A smaller arena is not worth a job. */
const MIN_SHARED = 2 ** 21;

function formatBytes(bytes: number): string {
  return `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
}

/**
 * A WebAssembly memory with the kernels bound to it. Each matrix or factorisation owns one, so the
 * memory goes when its owner does, and the 4 GiB limit applies to each and not to their sum.
 */
export class Arena {
  readonly kernels: Kernels;
  /** The whole memory. An allocation past the reserved size replaces these views. */
  doubles!: Float64Array;
  integers!: Int32Array;
  /** Whether other threads can work on it. */
  readonly isShared: boolean;
  readonly handle: ArenaHandle;
  private readonly memory: WebAssembly.Memory;
  private top = 16;

  /** `owner` names the contents in the error for a size past the limit. */
  constructor(
    reserve: number,
    private readonly owner: string,
    /** The threads that work on it, and on whatever is made from it. */
    readonly pool: Pool = ONE_THREAD,
  ) {
    const initial = this.pagesFor(reserve + 1024);
    this.isShared = pool.threads > 1 && reserve >= MIN_SHARED;
    const id = this.isShared ? pool.reserve(reserve) : undefined;
    this.memory = new WebAssembly.Memory(
      this.isShared ? { initial, maximum: MAX_PAGES, shared: true } : { initial },
    );
    this.handle = new ArenaHandle(this.memory, id);
    this.kernels = this.handle.kernels;
    this.refreshViews();
  }

  /** The address of a new block of zeros, aligned for SIMD. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 16) * 16;
    const pages = this.doubles.byteLength / PAGE;
    if (this.top > pages * PAGE) {
      const wanted = Math.max(this.pagesFor(this.top), Math.min(Math.ceil(1.5 * pages), MAX_PAGES));
      this.memory.grow(wanted - pages);
      this.refreshViews();
    }
    return address;
  }

  /** A new array of zeros. Its `byteOffset` is its address; it lasts until the memory grows. */
  newDoubles(length: number): Float64Array {
    const address = this.allocate(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  newIntegers(length: number): Int32Array {
    const address = this.allocate(4 * length);
    return new Int32Array(this.memory.buffer, address, length);
  }

  private pagesFor(bytes: number): number {
    if (bytes <= ARENA_LIMIT) return Math.ceil(bytes / PAGE);
    throw new InputError(
      `The problem is too large for memory: ${this.owner} needs ${formatBytes(bytes)}, and the ` +
        'limit is 4 GiB. Use fewer cells or a lower degree.',
      { subject: 'mesh.cells' },
    );
  }

  private refreshViews(): void {
    this.doubles = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}

/** Memory with the kernels bound to it: an arena, or a block of one. */
export type Workspace = Pick<
  Arena,
  'kernels' | 'doubles' | 'integers' | 'isShared' | 'handle' | 'pool' | 'allocate'
>;

export class OutOfRoomError extends Error {}

/** A block of an arena that one task fills by itself, on any thread. */
export class Allotment implements Workspace {
  readonly kernels: Kernels;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;
  readonly isShared = false;
  readonly pool: Pool = ONE_THREAD;
  private readonly end: number;

  constructor(
    readonly handle: ArenaHandle,
    private top: number,
    length: number,
    kernelsOn: KernelsOn,
  ) {
    this.kernels = kernelsOn(handle);
    this.doubles = new Float64Array(handle.memory.buffer);
    this.integers = new Int32Array(handle.memory.buffer);
    this.end = top + length;
  }

  allocate(bytes: number): number {
    const address = this.top;
    if (address + bytes > this.end) throw new OutOfRoomError();
    this.top += Math.ceil(bytes / 16) * 16;
    return address;
  }
}
