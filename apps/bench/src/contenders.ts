// Each contender solves a case in a process of its own.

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

/** On one thread, `--single-threaded` keeps the compiler and the garbage collector off the other cores too. */
export function inNode(threads: number, script: string, ...args: string[]): Measurement {
  const { output, seconds } = timed(process.execPath, [
    ...(threads === 1 ? ['--single-threaded'] : []),
    script,
    ...args,
  ]);
  const { u, p } = output.errors ?? {};
  return {
    dofs: output.dofs,
    seconds: output.seconds.total,
    process: seconds,
    megabytes: output.peakMemoryMb,
    errors: p ? { ...u, pressure: p.l2 } : { ...u },
  };
}

export function runPeer(name: string, flags: readonly (string | number)[]): Measurement {
  const { output, seconds } = timed(pathTo('../peers/run'), [name, ...flags.map(String)]);
  const { l2Error: l2, h1Error: h1, pressureL2Error: pressure } = output;
  return {
    dofs: output.dofs ?? output.rows,
    seconds: output.seconds.total,
    process: seconds,
    megabytes: output.peakRssMB,
    errors: { ...(l2 && { l2, h1 }), ...(pressure && { pressure }) },
  };
}

export function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function solveOn(threads: number, file: string, ...flags: string[]): Measurement {
  return inNode(
    threads,
    pathTo('../../cli/dist/main.js'),
    'solve',
    file,
    '--threads',
    `${threads}`,
    '--json',
    ...flags,
  );
}

/** Runs `cutfem solve` on a problem. */
export function solveFile(problem: object, threads = 1, ...flags: string[]): Measurement {
  return inTemporaryFolder((folder) => {
    const file = join(folder, 'problem.json');
    writeFileSync(file, JSON.stringify(problem));
    return solveOn(threads, file, ...flags);
  });
}

/** `cutfem solve` on one thread and on two. */
export function commandLines<Case>(
  problemOf: (own: Case) => object,
  allowance: number,
): Contender<Case>[] {
  return [1, 2].map((threads) => ({
    name: `cutfem solve, ${threads} thread${threads > 1 ? 's' : ''}`,
    allowance,
    run: (own) => solveFile(problemOf(own), threads),
  }));
}
