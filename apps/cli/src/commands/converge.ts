import type { Numbers } from '@cutfem/assembly';
import { InputError, suggestion } from '@cutfem/expressions';
import { type Convergence, type ConvergenceRow, converge, type Problem } from '@cutfem/problems';
import { markdownTable, type Plot, plotSvg, type Row, textTable } from '@cutfem/reports';
import type { Expectation } from '../arguments.js';
import { OutputFolder } from '../files.js';
import { loadProblem, type ProblemFlags, runOptions } from '../problem.js';
import { formatNumbers, labelled, toJson, warn } from '../terminal.js';

interface Flags extends ProblemFlags {
  readonly cells: number[];
  readonly expect?: readonly Expectation[];
}

const NORMS = ['l2', 'h1'] as const;

/** Each component under its own name, such as `stress[0][1]`. */
function components(name: string, value: Numbers): [string, number][] {
  if (!Array.isArray(value)) return [[name, value]];
  return value.flatMap((item, k) => components(`${name}[${k}]`, item));
}

function tableRow({ cells, dofs, errors = {}, orders, outputs, seconds }: ConvergenceRow): Row {
  const errorColumns = Object.entries(errors).flatMap(([name, norms]) =>
    NORMS.flatMap((norm) => [
      [`${name}.${norm}`, norms[norm]],
      [`${name}.${norm} order`, orders && Number(orders[name][norm].toFixed(2))],
    ]),
  );
  const own = { cells, unknowns: dofs, seconds: Number(seconds.total.toFixed(2)) };
  const outputColumns = Object.entries(outputs).flatMap(([name, value]) =>
    components(Object.hasOwn(own, name) ? `output ${name}` : name, value),
  );
  return { ...own, ...Object.fromEntries([...errorColumns, ...outputColumns]) };
}

function limits({ outputs }: Convergence): string {
  const lines = Object.entries(outputs).flatMap(([name, { value, errorEstimate }]) => {
    const estimates = components(name, errorEstimate);
    return components(name, value).map(([label, limit], k): [string, string] => [
      label,
      `${formatNumbers(limit, 10)} ± ${formatNumbers(estimates[k][1], 2)}`,
    ]);
  });
  return lines.length > 0 ? `\nExtrapolated outputs\n${labelled(lines)}\n` : '';
}

/** The errors if there is an exact solution, and else each output's distance from its limit. */
function plotOf({ rows, outputs }: Convergence, { exactFields, degree }: Problem): Plot {
  const x = rows.map(({ h }) => h);
  const errors = exactFields.flatMap((name) =>
    NORMS.map((norm) => ({
      label: `${name}, ${norm.toUpperCase()}`,
      x,
      y: rows.map((row) => Number(row.errors?.[name][norm])),
    })),
  );
  const axes = { title: 'Convergence', xLabel: 'cell size h', slopes: [degree, degree + 1] };
  if (errors.length > 0) return { ...axes, yLabel: 'error', series: errors };
  const series = Object.entries(outputs).map(([label, { value }]) => {
    const limit = components(label, value).map(([, entry]) => entry);
    const gaps = ({ outputs: own }: ConvergenceRow): number[] =>
      components(label, own[label]).map(([, entry], k) => entry - limit[k]);
    return { label, x, y: rows.map((row) => Math.hypot(...gaps(row)) / Math.hypot(...limit)) };
  });
  return { ...axes, yLabel: 'relative distance from the limit', series };
}

function checkExpectable({ field }: Expectation, { exactFields }: Problem): void {
  if (exactFields.includes(field)) return;
  const mend = suggestion(field, exactFields) || ' Add it to the problem under "exact".';
  throw new InputError(`--expect needs an exact solution for "${field}".${mend}`);
}

export async function run(file: string, flags: Flags): Promise<void> {
  const { cells, expect = [] } = flags;
  const problem = loadProblem(file, flags);
  for (const expectation of expect) checkExpectable(expectation, problem);
  const folder = OutputFolder.open(flags, file);
  const finest = problem.mesh.box.map(() => Math.max(...cells));
  const study = await converge(problem, { ...runOptions(problem, finest), cells });
  const checks = expect.map(({ field, norm, order }) => {
    const measured = study.orders[field][norm];
    const passed = Number.isFinite(measured) && measured >= order;
    return { name: `${field}.${norm} order`, expected: `>= ${order}`, measured, passed };
  });
  const result = checks.length > 0 ? { ...study, checks } : study;
  const table = study.rows.map(tableRow);

  warn(study.warnings);
  process.stdout.write(flags.json ? toJson(result) : `${textTable(table)}\n${limits(study)}`);
  for (const { name, expected, measured, passed } of checks) {
    const verdict = `${name} is ${formatNumbers(measured, 4)}, expected ${expected}`;
    if (!passed) console.error(`FAILED: ${verdict}`);
    else if (!flags.json) console.log(`passed: ${verdict}`);
  }
  if (checks.some(({ passed }) => !passed)) process.exitCode = 1;
  if (!folder) return;
  folder.write('result.json', toJson(result));
  folder.write('convergence.md', `${markdownTable(table)}\n`);
  const plot = plotOf(study, problem);
  if (plot.series.some(({ y }) => y.some((value) => value > 0 && value < Infinity)))
    folder.write('convergence.svg', plotSvg(plot));
  folder.announce();
}
