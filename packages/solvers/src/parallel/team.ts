// Threads that all run one program on the same input, and so each hold a copy of its shapes and forms.
// They divide its long loops between them, and where only the leader works they serve its jobs.
// Results depend on their number only by rounding, since each task writes a place of its own.

import { borrowed } from './borrowed.js';
import { claimTasks, finishTasks, newProgress, type Plan, type Task, waitFor } from './tasks.js';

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

/** Work that needs only its data, whose arrays must lie in shared memory. */
export interface Job<Data> {
  readonly name: string;
  prepare(data: Data): Task;
}

type Message =
  | { kind: 'loop'; count: number; progress: Int32Array; results: Float64Array }
  | { kind: 'job'; name: string; data: unknown; plan: Plan; progress: Int32Array }
  | { kind: 'collect' }
  | { kind: 'result'; value: unknown; failed: boolean };

const jobs = new Map<string, Job<never>>();
const COLLECT_BYTES = 2 ** 28;

let team: Connection | undefined;
/** `together`: all threads are at the same place. `leading`: the others serve. `alone`: within a task. */
let mode: 'together' | 'leading' | 'alone' = 'together';
let received = 0;
let sharedBytes = 0;

/** Makes this thread a member of a team, or of none. */
export function joinTeam(connection: Connection | undefined): void {
  team = connection;
  received = 0;
}

function send({ sent, send: post }: Connection, message: Message): void {
  post?.(message);
  Atomics.add(sent, 0, 1);
  Atomics.notify(sent, 0);
}

function receive(own: Connection): Message {
  waitFor(own.sent, 0, ++received);
  return own.receive?.() as Message;
}

function inMode<T>(next: typeof mode, work: () => T): T {
  const before = mode;
  mode = next;
  try {
    return work();
  } finally {
    mode = before;
  }
}

/** Whether a job would run on several threads, so that its arrays must be shared. */
export function isLeading(): boolean {
  return team !== undefined && mode === 'leading';
}

/** How many threads a job would run on. */
export function jobThreads(): number {
  return team && mode === 'leading' ? team.size : 1;
}

/** To be called before shared memory is allocated. */
export function noteShared(bytes: number): void {
  sharedBytes += bytes;
  if (!team || sharedBytes < COLLECT_BYTES) return;
  sharedBytes = 0;
  send(team, { kind: 'collect' });
  team.collect();
}

/** Zeros that a job can use. */
export function jobArray<T>(
  Type: { new (buffer: ArrayBufferLike): T; BYTES_PER_ELEMENT: number },
  length: number,
): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (!isLeading()) return new Type(new ArrayBuffer(bytes));
  noteShared(bytes);
  return new Type(new SharedArrayBuffer(bytes));
}

/** The same values, where a job can use them. */
export function forJob<T extends Float64Array | Int32Array | Uint8Array>(values: T): T {
  if (!isLeading() || values.buffer instanceof SharedArrayBuffer) return values;
  const copy = jobArray(values.constructor as never, values.length) as T;
  copy.set(values);
  return copy;
}

export function defineJob<Data>(name: string, prepare: (data: Data) => Task): Job<Data> {
  jobs.set(name, { name, prepare });
  return { name, prepare };
}

/** `isShared` says that all of its arrays are, as those are that were made while leading. */
export function runJob<Data>(
  { name, prepare }: Job<Data>,
  data: Data,
  plan: Plan,
  isShared = true,
): void {
  if (!team || mode !== 'leading' || !isShared || plan.count < 2) {
    const task = prepare(data);
    for (let index = 0; index < plan.count; index++) task(index);
    return;
  }
  const progress = newProgress();
  send(team, { kind: 'job', name, data, plan: { count: plan.count, after: plan.after }, progress });
  inMode('alone', () => finishTasks(progress, plan, () => prepare(data)));
}

/** A loop that every thread comes to. Each task fills `width` numbers, and all threads get all of them. */
export function sharedLoop(
  count: number,
  width: number,
  task: (index: number, out: Float64Array) => void,
): Float64Array {
  const into =
    (results: Float64Array): Task =>
    (index) =>
      task(index, results.subarray(index * width, (index + 1) * width));
  if (!team || mode !== 'together' || count < 2) {
    const results = new Float64Array(count * width);
    const run = into(results);
    for (let index = 0; index < count; index++) run(index);
    return results;
  }
  const loop: Message = team.send
    ? {
        kind: 'loop',
        count,
        progress: newProgress(),
        results: new Float64Array(new SharedArrayBuffer(8 * count * width)),
      }
    : receive(team);
  if (loop.kind !== 'loop' || loop.count !== count)
    throw new Error('This thread is out of step with its leader.');
  if (team.send) send(team, loop);
  inMode('alone', () => finishTasks(loop.progress, { count }, () => into(loop.results)));
  return loop.results;
}

/** Only the leader does the work, and all threads get its result, which must be plain data. `own` are further jobs that it may ask for. */
export function lead<T>(work: () => T, own: readonly Job<never>[] = []): T {
  const connection = team;
  if (!connection || mode !== 'together') return inMode('alone', work);
  if (!connection.send) return inMode('alone', () => serve(connection, own)) as T;
  let outcome: Message = { kind: 'result', value: undefined, failed: true };
  try {
    const value = inMode('leading', work);
    outcome = { kind: 'result', value, failed: false };
    return value;
  } finally {
    send(connection, outcome);
  }
}

function serve(connection: Connection, own: readonly Job<never>[]): unknown {
  for (;;) {
    const message = receive(connection);
    if (message.kind === 'collect') {
      borrowed.clear();
      connection.collect();
    } else if (message.kind === 'job') {
      const job = own.find(({ name }) => name === message.name) ?? jobs.get(message.name);
      if (job) claimTasks(message.progress, message.plan, () => job.prepare(message.data as never));
    } else if (message.kind === 'result' && !message.failed) return message.value;
    else throw new Error('The leader has failed, or this thread is out of step with it.');
  }
}
