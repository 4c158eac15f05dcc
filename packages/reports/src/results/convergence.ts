// The table, the limits, the plot and the report of one or several convergence runs.

import { type Convergence, type ConvergenceRow, figuresOf, type Problem } from '@cutfem/problems';
import type { Plot, Row, Series } from '../data.js';
import { components } from '../numbers.js';
import { logPlot, type Report, table, warningNotes } from '../report/model.js';
import { CHECK_DIGITS, type CheckResult, checkRows, tallyNote } from './checks.js';
import { errorSeries, NORMS, outputColumns, relativeDistance } from './outputs.js';

export interface ConvergenceRun {
  /** Given when several are compared. */
  readonly method?: string;
  readonly study: Convergence;
}

type Limit = { quantity: string; value: number; 'estimated error': number };

export function labelFor({ method }: ConvergenceRun, what: string): string {
  return method ? `${method}: ${what}` : what;
}

function tableRow(row: ConvergenceRow, method: string | undefined): Row {
  const { cells, dofs, errors = {}, orders, seconds } = row;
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
    ...Object.fromEntries(errorColumns),
  };
  return outputColumns(own, figuresOf(row));
}

export function convergenceRows(runs: readonly ConvergenceRun[]): Row[] {
  return runs.flatMap(({ method, study }) => study.rows.map((row) => tableRow(row, method)));
}

/** The extrapolated value of each output's components. */
export function limitRows(runs: readonly ConvergenceRun[]): Limit[] {
  return runs.flatMap((run) =>
    Object.entries(run.study.outputs).flatMap(([name, { value, errorEstimate }]) => {
      const estimates = components(name, errorEstimate);
      return components(name, value).map(([label, limit], k) => ({
        quantity: labelFor(run, label),
        value: limit,
        'estimated error': Number(estimates[k][1].toPrecision(2)),
      }));
    }),
  );
}

export function convergenceWarnings(runs: readonly ConvergenceRun[]): string[] {
  return [...new Set(runs.flatMap(({ study }) => study.warnings))];
}

/** The errors if there is an exact solution, and else each output's distance from its limit. */
function plotOf(runs: readonly ConvergenceRun[], { exactFields, degree }: Problem): Plot {
  const isExact = exactFields.length > 0;
  const seriesOf = ({ rows, outputs }: Convergence): Series[] => {
    const x = rows.map(({ h }) => h);
    if (isExact) return errorSeries(rows, x);
    return Object.entries(outputs).map(([label, { value }]) => ({
      label,
      x,
      y: rows.map((row) => relativeDistance(figuresOf(row)[label], value)),
    }));
  };
  return {
    title: 'Convergence',
    xLabel: 'cell size h',
    yLabel: isExact ? 'error' : 'relative distance from the limit',
    slopes: [degree, degree + 1],
    series: runs.flatMap((run) =>
      seriesOf(run.study).map((series) => ({ ...series, label: labelFor(run, series.label) })),
    ),
  };
}

export function convergenceReport(
  runs: readonly ConvergenceRun[],
  problem: Problem,
  checks: readonly CheckResult[] = [],
): Report {
  const blocks = [
    ...logPlot('convergence', plotOf(runs, problem)),
    ...table({ path: 'convergence', caption: 'Grids', rows: convergenceRows(runs) }),
    ...table({
      path: 'outputs',
      caption: 'Extrapolated outputs',
      rows: limitRows(runs),
      digits: 10,
    }),
    ...table({ path: 'checks', caption: 'Checks', rows: checkRows(checks), digits: CHECK_DIGITS }),
  ];
  return {
    title: 'Convergence',
    notes: [
      ...(checks.length > 0 ? [tallyNote(checks, 'checks')] : []),
      ...warningNotes(convergenceWarnings(runs)),
    ],
    sections: [{ title: 'Results', blocks }],
  };
}
