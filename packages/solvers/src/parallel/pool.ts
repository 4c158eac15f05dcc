// What a solver or an assembler needs of the threads that help it.

import { type KernelsOn, ownKernels } from '../kernels.js';
import type { Plan, Task } from './tasks.js';

/** Work that needs nothing but its data, so that any thread can take some of its tasks. */
export interface Job<Data> {
  readonly name: string;
  /** Called once on each thread that gets a task. */
  prepare(data: Data, kernelsOn: KernelsOn): Task;
}

type ArrayType<T> = { new (buffer: ArrayBufferLike): T; BYTES_PER_ELEMENT: number };
type NumberArray = Float64Array | Int32Array | Uint8Array;

/** Some threads, and the memory that they share. Results depend on their number only by rounding. */
export interface Pool {
  readonly threads: number;
  /** Zeros that all of the threads can reach. */
  allocate<T>(Type: ArrayType<T>, length: number): T;
  /** The same values where all of the threads can reach them: the array itself if it is there already. */
  share<T extends NumberArray>(values: T): T;
  /** Announces a shared WebAssembly memory before it is made, and returns a number for it. */
  reserve(bytes: number): number;
  /** Runs all of a job's tasks. Unless its data are all `isShared`, the calling thread does so alone. */
  run<Data>(job: Job<Data>, data: Data, plan: Plan, isShared?: boolean): void;
}

/** The calling thread alone. It needs no shared memory, which many web hosts do not allow. */
export const ONE_THREAD: Pool = {
  threads: 1,
  allocate: (Type, length) => new Type(new ArrayBuffer(length * Type.BYTES_PER_ELEMENT)),
  share: (values) => values,
  reserve: () => 0,
  run(job, data, { count }) {
    const task = job.prepare(data, ownKernels);
    for (let index = 0; index < count; index++) task(index);
  },
};
