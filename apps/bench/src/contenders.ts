// Each contender solves a case in a process of its own, on one thread.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BallCase, ballProblem } from './ball.js';

export interface Measurement {
  readonly dofs: number;
  /** From the mesh to the errors, by the program's own clock; and its whole process, with start-up. */
  readonly seconds: number;
  readonly process: number;
  readonly megabytes: number;
  readonly l2: number;
  readonly h1: number;
}

export interface Contender {
  readonly name: string;
  run(ballCase: BallCase): Measurement;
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
function inNode(script: string, ...args: string[]): Measurement {
  const { output, seconds } = timed(process.execPath, ['--single-threaded', script, ...args]);
  const times = { seconds: output.seconds.total, process: seconds };
  return { dofs: output.dofs, ...times, megabytes: output.peakMemoryMb, ...output.errors.u };
}

export const dealii: Contender = {
  name: 'deal.II',
  run({ dim, degree, cells }) {
    const flags = ['--dim', dim, '--degree', degree, '--n', cells].map(String);
    const { output, seconds: whole } = timed(pathTo('../peers/run'), ['dealii', ...flags]);
    const { dofs, seconds, peakRssMB: megabytes, l2Error: l2, h1Error: h1 } = output;
    return { dofs, seconds: seconds.total, process: whole, megabytes, l2, h1 };
  },
};

export const peerForm: Contender = {
  name: "cutfem, peer's form",
  run: (ballCase) => inNode(pathTo('./peer-form.js'), JSON.stringify(ballCase)),
};

export const commandLine: Contender = {
  name: 'cutfem solve',
  run(ballCase) {
    const { box, shape, exact } = ballProblem(ballCase);
    const problem = {
      geometry: { levelSet: shape },
      mesh: { box, cells: ballCase.cells },
      space: { degree: ballCase.degree },
      equation: 'poisson',
      exact,
    };
    const folder = mkdtempSync(join(tmpdir(), 'cutfem-bench-'));
    try {
      const file = join(folder, 'ball.json');
      writeFileSync(file, JSON.stringify(problem));
      return inNode(pathTo('../../cli/dist/main.js'), 'solve', file, '--threads', '1', '--json');
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
