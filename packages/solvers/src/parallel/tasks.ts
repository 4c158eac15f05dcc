// Numbered tasks that any thread may claim. No thread waits for another that has claimed nothing,
// so one that starts late or has stopped costs the others no time.

export interface Plan {
  readonly count: number;
  /** For each task, how many must be done before it starts. By default none. */
  readonly after?: Int32Array;
}

export type Task = (index: number) => void;

const [NEXT, DONE, FAILED] = [0, 1, 2];
const SPINS = 20_000;
/** In milliseconds. No task takes this long, so its thread has died. */
const STALL = 600_000;

export function newProgress(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(12)).fill(-1, FAILED);
}

/** Returns once a counter has reached a value. */
export function waitFor(
  counters: Int32Array,
  which: number,
  value: number,
  patience = Infinity,
): void {
  for (let spin = 0; ; spin++) {
    const seen = Atomics.load(counters, which);
    if (seen >= value) return;
    if (spin > SPINS && Atomics.wait(counters, which, seen, patience) === 'timed-out')
      throw new Error(
        'A worker thread has stopped, perhaps for lack of memory. Use fewer threads.',
      );
  }
}

/** Takes tasks until none is left. `prepare` runs only if this thread gets any. Returns a failure of its own. */
export function claimTasks(
  progress: Int32Array,
  { count, after }: Plan,
  prepare: () => Task,
): { error: unknown } | undefined {
  let task: Task | undefined;
  let failure: { error: unknown } | undefined;
  for (
    let index = Atomics.add(progress, NEXT, 1);
    index < count;
    index = Atomics.add(progress, NEXT, 1)
  ) {
    try {
      waitFor(progress, DONE, after?.[index] ?? 0, STALL);
      task ??= prepare();
      if (Atomics.load(progress, FAILED) < 0) task(index);
    } catch (error) {
      failure ??= { error };
      Atomics.compareExchange(progress, FAILED, -1, index);
    }
    Atomics.add(progress, DONE, 1);
    Atomics.notify(progress, DONE);
  }
  return failure;
}

/** Takes tasks, and waits for the rest. One that failed elsewhere is run again, so that its error is thrown here. */
export function finishTasks(progress: Int32Array, plan: Plan, prepare: () => Task): void {
  const failure = claimTasks(progress, plan, prepare);
  waitFor(progress, DONE, plan.count, STALL);
  if (failure) throw failure.error;
  const failed = Atomics.load(progress, FAILED);
  if (failed < 0) return;
  prepare()(failed);
  throw new Error('A worker thread failed. Use one thread.');
}
