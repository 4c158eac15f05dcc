// Each contender solves a case in a process of its own, on one thread.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Measurement {
  readonly dofs: number;
  /** From the mesh to the errors, by the program's own clock; and its whole process, with start-up. */
  readonly seconds: number;
  readonly process: number;
  readonly megabytes: number;
  readonly errors: Readonly<Record<string, number>>;
}

export interface Contender<Case> {
  readonly name: string;
  /** How far its errors may exceed the peer's, for its time to count. */
  readonly allowance?: number;
  run(own: Case): Measurement;
}

export const pathTo = (relative: string): string =>
  fileURLToPath(new URL(relative, import.meta.url));

/** The JSON that a program prints, and its wall time from start to exit. */
// biome-ignore lint/suspicious/noExplicitAny: each caller knows its program's output.
export function timed(program: string, args: readonly string[]): { output: any; seconds: number } {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed.\n${error ?? stderr}`);
  return { output: JSON.parse(stdout), seconds };
}

/** `--single-threaded` keeps the compiler and the garbage collector off the other cores too. */
export function inNode(script: string, ...args: string[]): Measurement {
  const { output, seconds } = timed(process.execPath, ['--single-threaded', script, ...args]);
  const { u, p } = output.errors;
  return {
    dofs: output.dofs,
    seconds: output.seconds.total,
    process: seconds,
    megabytes: output.peakMemoryMb,
    errors: p ? { ...u, pressure: p.l2 } : u,
  };
}

export function runPeer(name: string, flags: readonly (string | number)[]): Measurement {
  const { output, seconds } = timed(pathTo('../peers/run'), [name, ...flags.map(String)]);
  const { l2Error: l2, h1Error: h1, pressureL2Error: pressure } = output;
  return {
    dofs: output.dofs,
    seconds: output.seconds.total,
    process: seconds,
    megabytes: output.peakRssMB,
    errors: pressure ? { l2, h1, pressure } : { l2, h1 },
  };
}

/** Runs `cutfem solve` on a problem. */
export function solveFile(problem: object): Measurement {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-bench-'));
  try {
    const file = join(folder, 'problem.json');
    writeFileSync(file, JSON.stringify(problem));
    return inNode(pathTo('../../cli/dist/main.js'), 'solve', file, '--threads', '1', '--json');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
