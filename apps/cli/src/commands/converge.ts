import { InputError, suggestion } from '@cutfem/expressions';
import { checkMethod, converge, type Problem } from '@cutfem/problems';
import { markdownTable, plotSvg, textTable } from '@cutfem/reports';
import type { Expectation } from '../arguments.js';
import { labelFor, limitsOf, plotOf, type Run, tableOf } from '../convergence-report.js';
import { OutputFolder } from '../files.js';
import { loadProblems, type ProblemFlags, runOptions } from '../problem.js';
import { formatNumbers, toJson, warn } from '../terminal.js';
import { threadsFor, withThreads } from '../threads/team.js';

interface Flags extends ProblemFlags {
  readonly cells: number[];
  readonly expect?: readonly Expectation[];
}

function checkExpectable({ field }: Expectation, { exactFields }: Problem): void {
  if (exactFields.includes(field)) return;
  const mend = suggestion(field, exactFields) || ' Add it to the problem under "exact".';
  throw new InputError(`--expect needs an exact solution for "${field}".${mend}`);
}

const finestOf = ({ mesh }: Problem, levels: readonly number[]): number[] =>
  mesh.box.map(() => Math.max(...levels));

async function runAll(
  problems: readonly Problem[],
  methods: readonly string[],
  cells: number[],
): Promise<Run[]> {
  const isComparison = methods.length > 1;
  const options = runOptions(problems[0], finestOf(problems[0], cells));
  const runs: Run[] = [];
  for (const [k, problem] of problems.entries()) {
    const method = isComparison ? methods[k] : undefined;
    const onProgress = (message: string): void =>
      options.onProgress?.(method ? `${method}, ${message}` : message);
    runs.push({ method, study: await converge(problem, { ...options, cells, onProgress }) });
  }
  return runs;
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
  const threads = threadsFor(problems[0], finestOf(problems[0], cells), flags.threads);
  const runs = await withThreads(threads, { ...assignment, levels: cells }, () =>
    runAll(problems, methods, cells),
  );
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
