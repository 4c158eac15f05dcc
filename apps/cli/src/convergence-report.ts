// The table, the limits and the plot of one or several convergence runs.

import type { Numbers } from '@cutfem/assembly';
import { type Convergence, type ConvergenceRow, figuresOf, type Problem } from '@cutfem/problems';
import type { Plot, Row, Series } from '@cutfem/reports';
import { formatNumbers, labelled } from './terminal.js';

/** `method` is given when several are compared. */
export interface Run {
  readonly method?: string;
  readonly study: Convergence;
}

const NORMS = ['l2', 'h1'] as const;

export function labelFor({ method }: Run, what: string): string {
  return method ? `${method}: ${what}` : what;
}

/** Each component under its own name, such as `stress[0][1]`. */
function components(name: string, value: Numbers): [string, number][] {
  if (!Array.isArray(value)) return [[name, value]];
  return value.flatMap((item, k) => components(`${name}[${k}]`, item));
}

function tableRow(row: ConvergenceRow, method: string | undefined): Row {
  const { cells, dofs, errors = {}, orders, seconds } = row;
  const outputs = figuresOf(row);
  const errorColumns = Object.entries(errors).flatMap(([name, norms]) =>
    NORMS.flatMap((norm) => [
      [`${name}.${norm}`, norms[norm]],
      [`${name}.${norm} order`, orders && Number(orders[name][norm].toFixed(2))],
    ]),
  );
  const own = {
    ...(method && { method }),
    cells,
    unknowns: dofs,
    seconds: Number(seconds.total.toFixed(2)),
  };
  const outputColumns = Object.entries(outputs).flatMap(([name, value]) =>
    components(Object.hasOwn(own, name) ? `output ${name}` : name, value),
  );
  return { ...own, ...Object.fromEntries([...errorColumns, ...outputColumns]) };
}

export function tableOf(runs: readonly Run[]): Row[] {
  return runs.flatMap(({ method, study }) => study.rows.map((row) => tableRow(row, method)));
}

export function limitsOf(runs: readonly Run[]): string {
  const lines = runs.flatMap((run) =>
    Object.entries(run.study.outputs).flatMap(([name, { value, errorEstimate }]) => {
      const estimates = components(name, errorEstimate);
      return components(name, value).map(([label, limit], k): [string, string] => [
        labelFor(run, label),
        `${formatNumbers(limit, 10)} ± ${formatNumbers(estimates[k][1], 2)}`,
      ]);
    }),
  );
  return lines.length > 0 ? `\nExtrapolated outputs\n${labelled(lines)}\n` : '';
}

function errorSeries(run: Run, fields: readonly string[]): Series[] {
  const { rows } = run.study;
  return fields.flatMap((name) =>
    NORMS.map((norm) => ({
      label: labelFor(run, `${name}, ${norm.toUpperCase()}`),
      x: rows.map(({ h }) => h),
      y: rows.map((row) => Number(row.errors?.[name][norm])),
    })),
  );
}

function outputSeries(run: Run): Series[] {
  const { rows, outputs } = run.study;
  return Object.entries(outputs).map(([name, { value }]) => {
    const limit = components(name, value).map(([, entry]) => entry);
    const gaps = (row: ConvergenceRow): number[] =>
      components(name, figuresOf(row)[name]).map(([, entry], k) => entry - limit[k]);
    return {
      label: labelFor(run, name),
      x: rows.map(({ h }) => h),
      y: rows.map((row) => Math.hypot(...gaps(row)) / Math.hypot(...limit)),
    };
  });
}

/** The errors if there is an exact solution, and else each output's distance from its limit. */
export function plotOf(runs: readonly Run[], { exactFields, degree }: Problem): Plot {
  const axes = { title: 'Convergence', xLabel: 'cell size h', slopes: [degree, degree + 1] };
  return exactFields.length > 0
    ? { ...axes, yLabel: 'error', series: runs.flatMap((run) => errorSeries(run, exactFields)) }
    : { ...axes, yLabel: 'relative distance from the limit', series: runs.flatMap(outputSeries) };
}
