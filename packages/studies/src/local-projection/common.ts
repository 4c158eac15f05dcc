// Cases, checks and plots that the convergence studies share.

import type { Plot } from '@cutfem/reports';
import { atLeast, type Check } from '../checks.js';
import { seriesBy } from '../rows.js';
import { fittedSlope } from '../statistics.js';
import type { Case, Errors, Outcome, Pair } from './problems.js';

export type Refinement = Case & { readonly h: number };
export type Measured = Refinement & Partial<Errors>;

const NAMES = { l2: 'L2', h1: 'H1', lambda: 'multiplier' };

/** How far a fitted order may fall below a stated one, on meshes whose cuts are irregular. */
export const MARGIN = 0.25;

export function refinements(pairs: readonly Pair[], counts: readonly number[]): Refinement[] {
  return pairs.flatMap((pair) => counts.map((cells) => ({ pair, cells, h: 1 / cells })));
}

export function orderOf(rows: readonly Measured[], norm: keyof Errors): number {
  return fittedSlope(rows, 'h', norm);
}

/** Lower bounds on some of the orders. */
export function orders(label: string, rows: readonly Measured[], least: Partial<Errors>): Check[] {
  return (Object.keys(least) as (keyof Errors)[]).map((norm) =>
    atLeast(`${label} ${NAMES[norm]} order`, orderOf(rows, norm), least[norm] ?? Number.NaN),
  );
}

/** The multiplier is noise on every mesh: its error exceeds the flux itself. */
export function noise(label: string, rows: readonly Outcome[]): Check {
  const least = Math.min(...rows.map(({ lambda }) => lambda ?? Number.NaN));
  return atLeast(`control, ${label}: least relative error of the multiplier`, least, 1);
}

/** A plot for each norm, with a curve for each value of `by`. Singular cases have none. */
export function convergencePlots<R extends Measured>(
  title: string,
  rows: readonly R[],
  slopes: Record<keyof Errors, number[]>,
  by: keyof R = 'pair',
): Plot[] {
  const solved = rows.filter(({ h1 }) => h1 !== undefined);
  return (['h1', 'l2', 'lambda'] as const).map((norm) => ({
    title,
    xLabel: 'h',
    yLabel: `relative ${NAMES[norm]} error`,
    series: seriesBy(solved, 'h', norm, by),
    slopes: slopes[norm],
  }));
}
