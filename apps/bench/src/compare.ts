import type { Row } from '@cutfem/reports';
import type { Contender, Measurement } from './contenders.js';

export interface BenchOptions {
  /** Meshes that take seconds. */
  readonly small?: boolean;
  readonly repeats: number;
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

/** Runs a case with a peer, which comes first, and with its rivals. Each row is a run of median time. */
export function compare<Case>(
  label: string,
  own: Case,
  contenders: readonly Contender<Case>[],
  repeats: number,
): Row[] {
  // They take turns, so that a change of load hits all alike.
  const runs = contenders.map((): Measurement[] => []);
  for (let round = 1; round <= repeats; round++) {
    for (const [k, contender] of contenders.entries()) {
      console.error(`${label}: ${contender.name}, run ${round} of ${repeats}`);
      runs[k].push(contender.run(own));
    }
  }
  const results = runs.map((all) => all.toSorted((a, b) => a.seconds - b.seconds)[repeats >> 1]);
  const [peer] = results;
  return results.map(({ dofs, seconds, process: whole, megabytes, errors }, k) => {
    const norms = Object.entries(errors);
    const row = {
      case: label,
      program: contenders[k].name,
      unknowns: dofs,
      seconds: rounded(seconds, 2),
      'with start-up': rounded(whole, 2),
      MB: Math.round(megabytes),
      ...Object.fromEntries(norms.map(([name, error]) => [name, Number(error.toPrecision(3))])),
    };
    if (k === 0) return row;
    const errorRatio = Math.max(0, ...norms.map(([name, error]) => error / peer.errors[name]));
    const isAccurate = errorRatio <= (contenders[k].allowance ?? 1);
    const isFaster = seconds < peer.seconds && whole < peer.process;
    return {
      ...row,
      'speed-up': rounded(peer.seconds / seconds, 2),
      'memory ratio': rounded(megabytes / peer.megabytes, 2),
      'error ratio': norms.length > 0 ? rounded(errorRatio, 3) : undefined,
      wins: isAccurate && isFaster && megabytes <= peer.megabytes,
    };
  });
}
