import { InputError, suggestion } from '@cutfem/expressions';
import {
  checkedLevels,
  checkMethod,
  convergenceOf,
  type Level,
  type Problem,
  solveLevel,
} from '@cutfem/problems';
import { markdownTable, plotSvg, textTable } from '@cutfem/reports';
import type { Expectation } from '../arguments.js';
import { labelFor, limitsOf, plotOf, type Run, tableOf } from '../convergence-report.js';
import { OutputFolder } from '../files.js';
import { loadProblems, type ProblemFlags, runOptions } from '../problem.js';
import { Sweep, type SweepFlags, type Unit } from '../sweep.js';
import { formatNumbers, toJson, warn } from '../terminal.js';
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
    async () => {
      for (const solve of pending) {
        const { problem, level, method } = solve;
        const onProgress = (message: string): void =>
          options.onProgress?.(method ? `${method}, ${message}` : message);
        sweep.record(solve, await solveLevel(problems[problem], level, { ...options, onProgress }));
      }
    },
  );
}

/** A shard has too few rows for orders, so it only says what it has saved. */
function reportShard({ units, results }: Sweep<Solve, Level>, { json }: Flags): void {
  const rows = units.map((unit) => ({ method: unit.method, ...results.get(unit)?.row }));
  const names = units.map(({ name }) => name).join(', ') || 'nothing';
  process.stdout.write(
    json
      ? toJson({ rows })
      : `Saved ${names}. For the report, run this with --resume in place of --shard.\n`,
  );
}

/** A comparison has all the rows, each with its method, and each method's own result by name. */
function resultOf(runs: readonly Run[], warnings: readonly string[]): object {
  if (runs.length === 1) return runs[0].study;
  return {
    rows: runs.flatMap(({ method, study }) => study.rows.map((row) => ({ method, ...row }))),
    methods: Object.fromEntries(runs.map(({ method, study }) => [method, study])),
    warnings,
  };
}

export async function run(file: string, flags: Flags): Promise<void> {
  const { cells, expect = [] } = flags;
  const methods = [...new Set(flags.method?.split(',').map((name) => name.trim().toLowerCase()))];
  const { problems, assignment } = await loadProblems(file, flags, methods);
  for (const expectation of expect) checkExpectable(expectation, problems[0]);
  const folder = OutputFolder.open(flags, file);
  // So that the last method is not refused after the others' long runs.
  if (methods.length > 1) for (const problem of problems) checkMethod(problem, Math.min(...cells));
  const [levels] = problems.map((problem) => checkedLevels(problem, cells));
  const sweep = new Sweep<Solve, Level>(solvesOf(assignment, methods, levels), flags, folder);
  await solvePending(sweep, problems, assignment, flags);
  if (flags.shard) {
    reportShard(sweep, flags);
    return;
  }
  const runs = problems.map((problem, k): Run => {
    const own = sweep.units.filter((unit) => unit.problem === k);
    return {
      method: own[0].method,
      study: convergenceOf(
        problem,
        own.map((unit) => sweep.results.get(unit) as Level),
      ),
    };
  });
  const checks = runs.flatMap((own) =>
    expect.map(({ field, norm, order }) => {
      const measured = own.study.orders[field][norm];
      const passed = Number.isFinite(measured) && measured >= order;
      const name = labelFor(own, `${field}.${norm} order`);
      return { name, expected: `>= ${order}`, measured, passed };
    }),
  );
  const warnings = [...new Set(runs.flatMap(({ study }) => study.warnings))];
  const result = { ...resultOf(runs, warnings), ...(checks.length > 0 && { checks }) };
  const table = tableOf(runs);

  warn(warnings);
  process.stdout.write(flags.json ? toJson(result) : `${textTable(table)}\n${limitsOf(runs)}`);
  for (const { name, expected, measured, passed } of checks) {
    const verdict = `${name} is ${formatNumbers(measured, 4)}, expected ${expected}`;
    if (!passed) console.error(`FAILED: ${verdict}`);
    else if (!flags.json) console.log(`passed: ${verdict}`);
  }
  if (checks.some(({ passed }) => !passed)) process.exitCode = 1;
  if (!folder) return;
  folder.write('result.json', toJson(result));
  folder.write('convergence.md', `${markdownTable(table)}\n`);
  const plot = plotOf(runs, problems[0]);
  if (plot.series.some(({ y }) => y.some((value) => value > 0 && value < Infinity)))
    folder.write('convergence.svg', plotSvg(plot));
  folder.announce();
}
