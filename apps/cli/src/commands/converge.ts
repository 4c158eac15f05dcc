import { InputError, suggestion } from '@cutfem/expressions';
import {
  checkedLevels,
  checkMethod,
  convergenceOf,
  type Level,
  type Problem,
  solveLevel,
} from '@cutfem/problems';
import {
  CHECK_DIGITS,
  type CheckResult,
  type ConvergenceRun,
  convergenceReport,
  convergenceRows,
  convergenceWarnings,
  labelFor,
  limitRows,
  textTable,
} from '@cutfem/reports';
import { formatNumbers } from '@cutfem/reports/summaries';
import type { Expectation } from '../arguments.js';
import { loadProblems, type ProblemFlags, runOptions } from '../problem.js';
import { Results } from '../results.js';
import { Sweep, type SweepFlags, type Unit } from '../sweep.js';
import { labelled, warn } from '../terminal.js';
import { type Assignment, threadsFor, withThreads } from '../threads/team.js';

interface Flags extends ProblemFlags, SweepFlags {
  readonly cells: number[];
  readonly expect?: readonly Expectation[];
}

function checkExpectable({ field }: Expectation, { exactFields }: Problem): void {
  if (exactFields.includes(field)) return;
  const mend = suggestion(field, exactFields) || ' Add it to the problem under "exact".';
  throw new InputError(`--expect needs an exact solution for "${field}".${mend}`);
}

/** One grid, for one of the methods. */
interface Solve extends Unit {
  readonly problem: number;
  readonly level: number;
  /** Present in a comparison. */
  readonly method?: string;
}

function solvesOf(
  { source, files, overrides }: Assignment,
  methods: readonly string[],
  levels: readonly number[],
): Solve[] {
  return overrides.flatMap((own, problem) =>
    levels.map((level) => ({
      name: `${methods[problem] ?? 'cells'}-${level}`,
      inputs: [source, ...files.values(), JSON.stringify(own)],
      problem,
      level,
      method: methods.length > 1 ? methods[problem] : undefined,
    })),
  );
}

async function solvePending(
  sweep: Sweep<Solve, Level>,
  problems: readonly Problem[],
  assignment: Assignment,
  flags: Flags,
): Promise<void> {
  const { pending } = sweep;
  const finest = problems[0].mesh.box.map(() => Math.max(0, ...pending.map(({ level }) => level)));
  const options = runOptions(problems[0], finest);
  const solves = pending.map(({ problem, level }) => ({ problem, level }));
  await withThreads(
    threadsFor(problems[0], finest, flags.threads),
    { ...assignment, solves },
    async (team) => {
      for (const solve of pending) {
        const { problem, level, method } = solve;
        const onProgress = (message: string): void =>
          options.onProgress?.(method ? `${method}, ${message}` : message);
        sweep.record(
          solve,
          await solveLevel(problems[problem], level, { ...options, onProgress, team }),
        );
      }
    },
  );
}

/** A shard has too few rows for orders, so it only says what it has saved. */
function reportShard(sweep: Sweep<Solve, Level>, results: Results): void {
  const rows = sweep.units.map((unit) => ({
    method: unit.method,
    ...sweep.results.get(unit)?.row,
  }));
  const names = sweep.units.map(({ name }) => name).join(', ') || 'nothing';
  results.print(
    { rows },
    `Saved ${names}. For the report, run this with --resume in place of --shard.`,
  );
}

function runsOf(sweep: Sweep<Solve, Level>, problems: readonly Problem[]): ConvergenceRun[] {
  return problems.map((problem, k) => {
    const own = sweep.units.filter((unit) => unit.problem === k);
    const levels = own.map((unit) => sweep.results.get(unit) as Level);
    return { method: own[0].method, study: convergenceOf(problem, levels) };
  });
}

function checkOf(
  run: ConvergenceRun,
  { field, norm, order }: Expectation,
): CheckResult & { measured: number } {
  const measured = run.study.orders[field][norm];
  return {
    name: labelFor(run, `${field}.${norm} order`),
    expected: `>= ${order}`,
    measured,
    passed: Number.isFinite(measured) && measured >= order,
  };
}

/** A comparison has all the rows, each with its method, and each method's own result by name. */
function resultOf(runs: readonly ConvergenceRun[]): object {
  if (runs.length === 1) return runs[0].study;
  return {
    rows: runs.flatMap(({ method, study }) => study.rows.map((row) => ({ method, ...row }))),
    methods: Object.fromEntries(runs.map(({ method, study }) => [method, study])),
    warnings: convergenceWarnings(runs),
  };
}

function summaryOf(runs: readonly ConvergenceRun[]): string {
  const limits = limitRows(runs).map(
    ({ quantity, value, 'estimated error': error }) =>
      [quantity, `${formatNumbers(value, 10)} ± ${formatNumbers(error, 2)}`] as const,
  );
  const table = textTable(convergenceRows(runs));
  return limits.length > 0 ? `${table}\n\nExtrapolated outputs\n${labelled(limits)}` : table;
}

export async function run(file: string, flags: Flags): Promise<void> {
  const { cells, expect = [] } = flags;
  const methods = [...new Set(flags.method?.split(',').map((name) => name.trim().toLowerCase()))];
  const { problems, assignment, source } = await loadProblems(file, flags, methods);
  for (const expectation of expect) checkExpectable(expectation, problems[0]);
  const asTyped = {
    ...flags,
    expect: flags.expect?.map(({ field, norm, order }) => `${field}.${norm}=${order}`),
  };
  const results = new Results('converge', [file], asTyped, source);
  // So that the last method is not refused after the others' long runs.
  if (methods.length > 1) for (const problem of problems) checkMethod(problem, Math.min(...cells));
  const [levels] = problems.map((problem) => checkedLevels(problem, cells));
  const sweep = new Sweep<Solve, Level>(
    solvesOf(assignment, methods, levels),
    flags,
    results.folder,
  );
  await solvePending(sweep, problems, assignment, flags);
  if (flags.shard) return reportShard(sweep, results);

  const runs = runsOf(sweep, problems);
  const checks = runs.flatMap((own) => expect.map((expectation) => checkOf(own, expectation)));
  warn(convergenceWarnings(runs));
  results.publish({ ...resultOf(runs), ...(checks.length > 0 && { checks }) }, summaryOf(runs));
  for (const { name, expected, measured, passed } of checks) {
    const verdict = `${name} is ${formatNumbers(measured, CHECK_DIGITS)}, expected ${expected}`;
    if (!passed) console.error(`FAILED: ${verdict}`);
    else if (!flags.json) console.log(`passed: ${verdict}`);
  }
  if (checks.some(({ passed }) => !passed)) process.exitCode = 1;
  await results.writeReport(convergenceReport(runs, problems[0], checks));
  results.announce();
}
