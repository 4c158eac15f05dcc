// What a prepared form saves: a further solve, beside a whole one in the same process.

import type { Row } from '@cutfem/reports';
import type { BenchOptions } from './compare.js';
import { pathTo, timed } from './contenders.js';
import type { RepeatedCost } from './repeated-solves.js';

const ratioOf = ({ whole, repeat }: RepeatedCost): number => whole / repeat;

export function preparedRows({ small, repeats }: BenchOptions): Row[] {
  const cases = [['heat', 60], ...(small ? [5] : [7, 11, 16]).map((cells) => ['loads', cells])];
  const short = (value: number): number => Number(value.toPrecision(3));
  return cases.map(([task, cells]) => {
    console.error(`Prepared forms: ${task} on ${cells} cells`);
    const args = ['--expose-gc', pathTo('./repeated-solves.js'), `${task}`, `${cells}`];
    const runs = Array.from(
      { length: repeats },
      (): RepeatedCost => timed(process.execPath, args).output,
    );
    const cost = runs.sort((a, b) => ratioOf(a) - ratioOf(b))[repeats >> 1];
    return {
      case: task === 'heat' ? 'heat step' : 'new load',
      unknowns: cost.dofs,
      solver: cost.solver,
      'whole ms': short(1000 * cost.whole),
      'repeat ms': short(1000 * cost.repeat),
      ratio: short(ratioOf(cost)),
      repeats: cost.repeats,
      'growth MB': Number(cost.growthMb.toFixed(2)),
      'peak MB': Math.round(cost.peakMb),
      error: short(cost.error),
    };
  });
}
