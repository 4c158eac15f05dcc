import { totalmem } from 'node:os';
import { assemble } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { isEstimated, type Problem, type SolvedProblem, solveProblem } from '@cutfem/problems';
import {
  answerFacts,
  runFacts,
  type SolveResult,
  shortfalls,
  textTable,
} from '@cutfem/reports/summaries';
import { writeMatrixMarket } from '@cutfem/solvers';
import { launchedRank } from '../petsc/launch.js';
import { loadProblems, type ProblemFlags, runOptions } from '../problem.js';
import { Results } from '../results.js';
import { labelled, warn } from '../terminal.js';
import { type Assignment, threadsFor, withThreads } from '../threads/team.js';

interface Flags extends ProblemFlags {
  readonly maxUnknowns?: number;
  readonly cells?: number[];
  readonly petsc?: string;
  readonly matrix?: boolean;
  readonly rhs?: string;
}

/** With what only the command knows. */
type Solved = SolvedProblem & {
  readonly result: SolveResult & { readonly threads?: number; readonly rankMemoryMb?: number[] };
};

function checkFlags(problem: Problem, flags: Flags, isDistributed: boolean): void {
  const { size } = launchedRank();
  if (!isDistributed && (size > 1 || flags.petsc !== undefined))
    throw new InputError(
      `${size > 1 ? 'A run on several ranks' : 'The flag --petsc'} needs --solver petsc.`,
    );
  if (flags.rhs)
    throw new InputError('--rhs goes with a matrix, in a file whose name ends in .mtx.');
  if (flags.matrix && (isDistributed || !flags.out))
    throw new InputError('--matrix needs --out, and a solver other than petsc.');
  if (flags.tolerance !== undefined && isDistributed)
    throw new InputError('--tolerance needs a solver other than petsc.');
  if (flags.maxUnknowns && !isEstimated(problem))
    throw new InputError(
      '--max-unknowns limits refinement, and this problem keeps its grid. Give --tolerance.',
    );
}

/** Refinement in 3D takes up to this many bytes for each unknown, and past this many the matrix nears its 4 GiB. */
const [BYTES_PER_UNKNOWN, MAX_UNKNOWNS] = [8000, 1e6];

/** In 3D, as many as fit into half of the memory. In 2D the library's limit suits any machine. */
function affordableUnknowns({ mesh }: Problem): number | undefined {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const count = Math.min(MAX_UNKNOWNS, Math.round(memory / 2 / BYTES_PER_UNKNOWN));
  return mesh.box.length === 3 ? count : undefined;
}

async function solveHere(problem: Problem, assignment: Assignment, flags: Flags): Promise<Solved> {
  const { maxUnknowns = affordableUnknowns(problem) } = flags;
  const { cells } = problem.mesh;
  const threads = threadsFor(problem, cells, flags.threads);
  const solved = await withThreads(threads, { ...assignment, maxUnknowns }, (team) =>
    solveProblem(problem, { ...runOptions(problem, cells), maxUnknowns, team }),
  );
  return { ...solved, result: { ...solved.result, threads } };
}

/** An output that misses a tolerance which the user gave is an error. Without one it is only marked. */
function publish(
  { result, domain: { dim } }: Solved,
  { tolerance }: Problem,
  results: Results,
): void {
  const groups = [runFacts(result, dim), answerFacts(result, dim)];
  warn(result.warnings);
  const tables = Object.values(result.tables ?? {}).map(
    ({ caption, rows }) => `${caption}\n${textTable(rows, { digits: 8 })}`,
  );
  results.publish(result, [...groups.map(labelled), ...tables].filter(Boolean).join('\n\n'));
  if (tolerance === undefined) warn(shortfalls(result));
  for (const shortfall of tolerance === undefined ? [] : shortfalls(result)) {
    console.error(`error: ${shortfall}`);
    process.exitCode = 1;
  }
}

/** On a cluster no rank has the whole of the fields, and each has written its own piece. */
async function writeFiles(solved: Solved, problem: Problem, results: Results): Promise<void> {
  const { fieldFiles, solutionReport } = await import('@cutfem/reports');
  const isWhole = solved.result.rankMemoryMb === undefined;
  runOptions(problem, problem.mesh.cells).onProgress?.('drawing the fields');
  if (isWhole) await results.write(fieldFiles(solved));
  await results.writeReport(
    solutionReport(isWhole ? solved : { ...solved, draw: undefined }, problem),
  );
}

export async function run(file: string, flags: Flags): Promise<void> {
  const { problems, assignment, source } = await loadProblems(file, flags, [], flags.cells);
  const [problem] = problems;
  const isDistributed = problem.definition.solver.solver === 'petsc';
  checkFlags(problem, flags, isDistributed);
  const results = new Results('solve', [file], flags, source);
  const { folder } = results;
  const solved = isDistributed
    ? await (await import('../petsc/run.js')).solveOnCluster(problem, flags.petsc, folder)
    : await solveHere(problem, assignment, flags);
  if (launchedRank().rank > 0) return;
  publish(solved, problem, results);
  if (!folder) return;
  if (flags.matrix) {
    const { matrix, rhs } = assemble(solved.form);
    folder.write('matrix.mtx', writeMatrixMarket(matrix));
    folder.write('rhs.mtx', writeMatrixMarket(rhs));
  }
  await writeFiles(solved, problem, results);
  results.announce();
}
