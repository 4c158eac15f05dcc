import type { Workspace } from '../arena.js';
import type { ArenaHandle, Kernels } from '../kernels.js';
import type { Schedule } from './colouring.js';
import type { Job } from './pool.js';

interface Data {
  readonly arena: ArenaHandle;
  readonly kernel: keyof Kernels;
  readonly args: readonly number[];
  readonly cuts: Int32Array;
  readonly order?: Int32Array;
}

export const kernelJob: Job<Data> = {
  name: 'kernel',
  prepare: ({ arena, kernel, args, cuts, order }, kernelsOn) => {
    const run = kernelsOn(arena)[kernel];
    return (place) => {
      const task = order ? order[place] : place;
      run(cuts[task], cuts[task + 1], ...args);
    };
  },
};

/** Runs a kernel, whose first two arguments are a range, on each range between `cuts`: at once, or by a schedule. */
export function runKernel(
  arena: Workspace,
  kernel: keyof Kernels,
  cuts: Int32Array,
  args: readonly number[],
  schedule?: Schedule,
): void {
  const data = { arena: arena.handle, kernel, args, cuts, order: schedule?.order };
  arena.pool.run(kernelJob, data, schedule ?? { count: cuts.length - 1 }, arena.isShared);
}

/** Up to this many ranges of rows, each of at least a few thousand. */
export function evenCuts(rows: number, most = 64): Int32Array {
  const count = Math.max(1, Math.min(most, Math.floor(rows / 4000)));
  return new Int32Array(count + 1).map((_, k) => Math.round((k * rows) / count));
}
