// Threads that all run one program on the same input, and so each hold a copy of its shapes and forms.
// They divide its long loops between them. Where only the first, the leader, works, the others serve
// as its pool. Each task writes a place of its own, so results depend on their number only by rounding.

import { subtreeJob } from '../direct/subtrees.js';
import { factorJob, sweepJob } from '../iterative/block-smoother.js';
import { galerkinJob } from '../iterative/galerkin.js';
import { bindKernels, type Kernels, type KernelsOn, ownKernels } from '../kernels.js';
import { patternJob } from '../pattern.js';
import { kernelJob } from './kernel-job.js';
import { type Job, ONE_THREAD, type Pool } from './pool.js';
import { claimTasks, finishTasks, newProgress, type Plan, type Task, waitFor } from './tasks.js';

/** Fills `out` with the results of one task. */
type LoopTask = (index: number, out: Float64Array) => void;

/** One thread's view of those that run its program. All must make the same calls in the same order. */
export interface Team {
  /** Divides some tasks. Each fills `width` numbers, and every thread gets all of them. */
  loop(count: number, width: number, task: LoopTask): Float64Array;
  /**
   * Only the leader does the work, and every thread gets its result, which must be plain data.
   * `jobs` are those that it may run beyond the solvers' own.
   */
  lead<T>(work: (pool: Pool) => T, jobs?: readonly Job<never>[]): T;
}

const writingTo =
  (results: Float64Array, width: number, task: LoopTask): Task =>
  (index) =>
    task(index, results.subarray(index * width, (index + 1) * width));

/** A thread with no others. */
export const SOLO: Team = {
  loop(count, width, task) {
    const results = new Float64Array(count * width);
    const run = writingTo(results, width, task);
    for (let index = 0; index < count; index++) run(index);
    return results;
  },
  lead: (work) => work(ONE_THREAD),
};

/** What a host supplies to join a thread to a team. */
export interface Connection {
  readonly size: number;
  /** Shared by all: the number of messages that the leader has sent. */
  readonly sent: Int32Array;
  /** For the leader: posts a message to every other thread. */
  readonly send?: (message: unknown) => void;
  /** For the others: the next message, at once. */
  readonly receive?: () => unknown;
  /** Collects garbage. The engine does not count shared memory, and would let it pile up. */
  readonly collect: () => void;
}

type Message =
  | { kind: 'loop'; count: number; progress: Int32Array; results: Float64Array }
  | { kind: 'job'; name: string; data: unknown; plan: Plan; progress: Int32Array }
  | { kind: 'collect' }
  | { kind: 'result'; value: unknown; failed: boolean };

const SOLVER_JOBS: readonly Job<never>[] = [
  kernelJob,
  patternJob,
  galerkinJob,
  factorJob,
  sweepJob,
  subtreeJob,
];

/** Garbage is collected each time that this much shared memory has been allocated. */
const COLLECT_BYTES = 2 ** 28;

function send({ sent, send: post }: Connection, message: Message): void {
  post?.(message);
  Atomics.add(sent, 0, 1);
  Atomics.notify(sent, 0);
}

/** The other threads, as their leader uses them. */
class Helpers implements Pool {
  readonly threads: number;
  /** Whether they are waiting for jobs. A matrix may outlive the `lead` in which it was made. */
  areServing = false;
  private memories = 0;
  private uncollectedBytes = 0;

  constructor(private readonly connection: Connection) {
    this.threads = connection.size;
  }

  allocate: Pool['allocate'] = (Type, length) => {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    this.reserve(bytes);
    return new Type(new SharedArrayBuffer(bytes));
  };

  share: Pool['share'] = (values) => {
    if (values.buffer instanceof SharedArrayBuffer) return values;
    const copy = this.allocate(values.constructor as never, values.length) as typeof values;
    copy.set(values);
    return copy;
  };

  reserve(bytes: number): number {
    this.uncollectedBytes += bytes;
    if (this.areServing && this.uncollectedBytes >= COLLECT_BYTES) {
      this.uncollectedBytes = 0;
      send(this.connection, { kind: 'collect' });
      this.connection.collect();
    }
    return this.memories++;
  }

  run<Data>(job: Job<Data>, data: Data, { count, after }: Plan, isShared = true): void {
    const plan = { count, after };
    if (!this.areServing || !isShared || count < 2) {
      ONE_THREAD.run(job, data, plan);
      return;
    }
    const progress = newProgress();
    send(this.connection, { kind: 'job', name: job.name, data, plan, progress });
    finishTasks(progress, plan, () => job.prepare(data, ownKernels));
  }
}

/** This thread's place in a team that a host has connected. */
export class ConnectedTeam implements Team {
  /** Within a task or a `lead` the threads are at different places, so a further loop is not divided. */
  private isApart = false;
  private received = 0;
  private readonly helpers: Helpers;
  /** The kernels on the leader's memories, by number. Until cleared, they keep those from being freed. */
  private readonly borrowed = new Map<number | undefined, Kernels>();

  constructor(private readonly connection: Connection) {
    this.helpers = new Helpers(connection);
  }

  loop(count: number, width: number, task: LoopTask): Float64Array {
    if (this.isApart || count < 2) return SOLO.loop(count, width, task);
    const isLeader = this.connection.send !== undefined;
    const loop: Message = isLeader
      ? {
          kind: 'loop',
          count,
          progress: newProgress(),
          results: new Float64Array(new SharedArrayBuffer(8 * count * width)),
        }
      : this.receive();
    if (loop.kind !== 'loop' || loop.count !== count)
      throw new Error('This thread is out of step with its leader.');
    if (isLeader) send(this.connection, loop);
    this.apart(() =>
      finishTasks(loop.progress, { count }, () => writingTo(loop.results, width, task)),
    );
    return loop.results;
  }

  lead<T>(work: (pool: Pool) => T, jobs: readonly Job<never>[] = []): T {
    if (this.isApart) return SOLO.lead(work);
    if (!this.connection.send) return this.apart(() => this.serve([...jobs, ...SOLVER_JOBS])) as T;
    let outcome: Message = { kind: 'result', value: undefined, failed: true };
    this.helpers.areServing = true;
    try {
      const value = this.apart(() => work(this.helpers));
      outcome = { kind: 'result', value, failed: false };
      return value;
    } finally {
      this.helpers.areServing = false;
      send(this.connection, outcome);
    }
  }

  private apart<T>(work: () => T): T {
    this.isApart = true;
    try {
      return work();
    } finally {
      this.isApart = false;
    }
  }

  private receive(): Message {
    waitFor(this.connection.sent, 0, ++this.received);
    return this.connection.receive?.() as Message;
  }

  private readonly kernelsOn: KernelsOn = ({ id, memory }) => {
    const kernels = this.borrowed.get(id) ?? bindKernels(memory, true);
    this.borrowed.set(id, kernels);
    return kernels;
  };

  /** Takes the leader's jobs until it sends its result. */
  private serve(jobs: readonly Job<never>[]): unknown {
    for (;;) {
      const message = this.receive();
      if (message.kind === 'collect') {
        this.borrowed.clear();
        this.connection.collect();
      } else if (message.kind === 'job') {
        const job = jobs.find(({ name }) => name === message.name);
        const data = message.data as never;
        if (job)
          claimTasks(message.progress, message.plan, () => job.prepare(data, this.kernelsOn));
      } else if (message.kind === 'result' && !message.failed) return message.value;
      else throw new Error('The leader has failed, or this thread is out of step with it.');
    }
  }
}
