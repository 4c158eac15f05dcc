import { assemble } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import {
  type ProblemResult,
  type RefinedResult,
  type SolvedProblem,
  solveProblem,
} from '@cutfem/problems';
import { writeMatrixMarket } from '@cutfem/solvers';
import { describeEstimate, refine, shortfalls, type ToleranceFlags } from '../estimates.js';
import { OutputFolder } from '../files.js';
import { launchedRank } from '../petsc/launch.js';
import { loadProblems, type ProblemFlags, runOptions } from '../problem.js';
import { formatNumbers, labelled, toJson, warn } from '../terminal.js';
import { threadsFor, withThreads } from '../threads/team.js';

function describeSolver({
  name,
  iterations,
  residual,
  newtonResiduals,
}: ProblemResult['solver']): string {
  return [
    newtonResiduals &&
      `${newtonResiduals.length - 1} Newton step${newtonResiduals.length === 2 ? '' : 's'}`,
    name,
    iterations > 0 && `${iterations} iterations`,
    `residual ${formatNumbers(residual, 2)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** Two groups of labelled lines: about the run, and its errors and outputs. */
function summary({ result, domain: { dim } }: SolvedProblem): [string, string][][] {
  const { total, ...stages } = result.seconds;
  const times = Object.entries(stages).map(([stage, time]) => `${stage} ${time.toFixed(2)}`);
  const { grids, estimates = {} }: Partial<RefinedResult> = result;
  const estimated = (name: string, text: string): string =>
    Object.hasOwn(estimates, name) ? `${text} ${describeEstimate(estimates[name])}` : text;
  const run: [string, string][] = [
    ...(grids ? [['cells', grids.map(({ cells }) => cells).join(', ')] as [string, string]] : []),
    ['unknowns', String(result.dofs)],
    [dim === 2 ? 'area' : 'volume', formatNumbers(result.volume)],
    ['boundary', formatNumbers(result.boundary)],
    ['solver', describeSolver(result.solver)],
    ['time', `${total.toFixed(2)} s (${times.join(', ')})`],
    ['memory', `${result.peakMemoryMb} MB`],
  ];
  const errors = Object.entries(result.errors ?? {}).map(([name, { l2, h1 }]): [string, string] => [
    `error of ${name}`,
    `L2 ${l2.toExponential(3)}, H1 ${h1.toExponential(3)}`,
  ]);
  const outputs = Object.entries(result.outputs).map(([name, value]): [string, string] => [
    name,
    estimated(name, formatNumbers(value)),
  ]);
  const cracks = (result.cracks ?? []).flatMap(({ tips, opening }, k): [string, string][] => [
    [`crack ${k}`, `${dim === 2 ? 'area' : 'volume'} of its opening ${formatNumbers(opening)}`],
    ...tips.map(({ at, kI, kII }, t): [string, string] => [
      `  tip at ${formatNumbers([...at], 6)}`,
      estimated(
        `cracks[${k}].tips[${t}]`,
        `KI ${formatNumbers(kI, 6)}, KII ${formatNumbers(kII, 6)}`,
      ),
    ]),
  ]);
  return [run, [...errors, ...outputs, ...cracks]];
}

async function writeReport(solved: SolvedProblem, folder: OutputFolder): Promise<void> {
  const { deformed, fieldPicture, markdownTable, vtu } = await import('@cutfem/reports');
  const { drawing, visible, pictured, velocity } = solved.draw();
  const hasCracks = solved.result.cracks !== undefined;
  folder.write('solution.vtu', vtu(drawing));
  for (const field of pictured) {
    const options = {
      field,
      streamlines: field === velocity,
      clipPeaks: hasCracks || velocity !== undefined,
    };
    folder.write(`${field}.png`, await fieldPicture(visible, options));
  }
  if (hasCracks) {
    const { drawing: moved, scale } = deformed(drawing, 'u');
    folder.write('deformed.vtu', vtu(moved));
    const title = `vonMises, displaced ${scale}×`;
    const opened = deformed(visible, 'u', scale).drawing;
    folder.write(
      'deformed.png',
      await fieldPicture(opened, { field: 'vonMises', title, clipPeaks: true }),
    );
    pictured.push('deformed');
  }
  const warnings = solved.result.warnings.map((warning) => ['warning', warning]);
  const lines = [...summary(solved).flat(), ...warnings];
  const table = markdownTable(lines.map(([quantity, value]) => ({ quantity, value })));
  const pictures = pictured.map((field) => `![${field}](${field}.png)`);
  folder.write('report.md', `${['# Solution', table, ...pictures].join('\n\n')}\n`);
}

interface Flags extends ProblemFlags, ToleranceFlags {
  readonly cells?: number[];
  readonly petsc?: string;
  readonly matrix?: boolean;
  readonly rhs?: string;
}

function print(
  solved: SolvedProblem,
  further: object,
  flags: Flags,
  folder: OutputFolder | undefined,
): void {
  const result = { ...solved.result, ...further };
  const text = summary(solved).map(labelled).filter(Boolean).join('\n\n');
  warn(result.warnings);
  process.stdout.write(flags.json ? toJson(result) : `${text}\n`);
  folder?.write('result.json', toJson(result));
}

export async function run(file: string, flags: Flags): Promise<void> {
  const {
    problems: [problem],
    assignment,
  } = await loadProblems(file, flags, [], flags.cells);
  const { rank, size } = launchedRank();
  const isDistributed = problem.parts.solver.solver === 'petsc';
  if (!isDistributed && (size > 1 || flags.petsc !== undefined))
    throw new InputError(
      `${size > 1 ? 'A run on several ranks' : 'The flag --petsc'} needs --solver petsc.`,
    );
  if (flags.rhs)
    throw new InputError('--rhs goes with a matrix, in a file whose name ends in .mtx.');
  if (flags.matrix && (isDistributed || !flags.out))
    throw new InputError('--matrix needs --out, and a solver other than petsc.');
  if (flags.tolerance === undefined ? flags.maxUnknowns : isDistributed)
    throw new InputError(
      isDistributed
        ? '--tolerance needs a solver other than petsc.'
        : '--max-unknowns needs --tolerance.',
    );
  const folder = OutputFolder.open(flags, file);
  const options = runOptions(problem, problem.mesh.cells);
  if (isDistributed) {
    const { solveOnCluster } = await import('../petsc/run.js');
    const { rankMemoryMb, ...solved } = await solveOnCluster(problem, options, flags.petsc, folder);
    if (rank > 0) return;
    print(solved, { rankMemoryMb }, flags, folder);
  } else {
    const threads = threadsFor(problem, problem.mesh.cells, flags.threads);
    const refined =
      flags.tolerance === undefined
        ? undefined
        : await refine(problem, assignment, flags.tolerance, flags);
    const solved =
      refined ?? (await withThreads(threads, assignment, () => solveProblem(problem, options)));
    print(solved, refined ? {} : { threads }, flags, folder);
    for (const shortfall of refined ? shortfalls(refined.result) : []) {
      console.error(`error: ${shortfall}`);
      process.exitCode = 1;
    }
    if (!folder) return;
    if (flags.matrix) {
      const { matrix, rhs } = assemble(solved.form);
      folder.write('matrix.mtx', writeMatrixMarket(matrix));
      folder.write('rhs.mtx', writeMatrixMarket(rhs));
    }
    options.onProgress?.('drawing the fields');
    await writeReport(solved, folder);
  }
  folder?.announce();
}
