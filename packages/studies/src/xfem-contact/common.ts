// Cases, checks and plots that the studies of contact and of friction share.

import type { Plot } from '@cutfem/reports';
import { atLeast, type Check, holds } from '../checks.js';
import { groupBy, rowsWhere, seriesBy } from '../rows.js';
import type { StudySize } from '../runner.js';
import { fittedSlope } from '../statistics.js';
import type { Errors, Outcome } from './measurements.js';
import { type Discretisation, LINEAR_PAIRS, PAIRS, type Pair } from './problems.js';

export type Refinement = Discretisation & { readonly h: number };
type Measured = Refinement & Partial<Errors>;

const NAMES = { l2: 'L2', h1: 'H1', lambda: 'multiplier' };
const QUICK_PAIRS: readonly Pair[] = ['P2/P1', 'P1/P1', 'P1/P0', 'P1/P1 weak'];

/** Cells along a side. Only P1/P1 and P1/P0 go on to the `finest`, and at full size. */
export type Ladder = Readonly<Record<StudySize, readonly number[]>> & { readonly finest?: number };

/**
 * Much of the error is from the chord with a transition, so four meshes give no steady slope. These
 * counts are all odd, since an even one has chords twice as long. Below 7, one cell spans the zone of contact.
 */
export const MANY_MESHES = [7, 9, 13, 17, 23, 33];

export function refinements(pairs: readonly Pair[], size: StudySize, ladder: Ladder): Refinement[] {
  return pairs
    .filter((pair) => size === 'full' || QUICK_PAIRS.includes(pair))
    .flatMap((pair) => {
      const finest = size === 'full' && LINEAR_PAIRS.includes(pair) ? (ladder.finest ?? []) : [];
      return ladder[size].concat(finest).map((cells) => ({ pair, cells, h: 1 / cells }));
    });
}

/**
 * The tractions rise as √x from a transition, so the error on one mesh varies severalfold with that
 * point's place in its chord. Two coarse meshes thus show only 1/2, the order proven for P1 cones.
 * Constants approximate √x as h √log(1/h), which over the full range is near their proven 3/4.
 */
export function multiplierOrders(rows: readonly Measured[], size: StudySize): Check[] {
  return groupBy(rows, 'pair').map(([pair, own]) => {
    const full = pair.endsWith('P0') ? 0.75 : 0.8;
    const order = fittedSlope(own, 'h', 'lambda');
    return atLeast(`${pair} multiplier order`, order, size === 'full' ? full : 0.5);
  });
}

/** Lower bounds on the orders of each pair, by the degree of its displacement. */
export function orders(
  rows: readonly Measured[],
  least: { readonly P1: Partial<Errors>; readonly P2: Partial<Errors> },
): Check[] {
  return groupBy(rows, 'pair').flatMap(([pair, own]) =>
    Object.entries(pair.startsWith('P2') ? least.P2 : least.P1).map(([key, bound]) => {
      const norm = key as keyof Errors;
      return atLeast(`${pair} ${NAMES[norm]} order`, fittedSlope(own, 'h', norm), bound);
    }),
  );
}

/** Showing that a matrix is singular takes several factorisations, so a quick run does it once. */
export function plainRefinements(size: StudySize, ladder: Ladder): Refinement[] {
  return refinements(PAIRS, size, ladder).filter(
    ({ pair, cells }) => size === 'full' || pair !== 'P1/P1' || cells === ladder.quick[0],
  );
}

export function isSingular(rows: readonly (Refinement & Outcome)[], pair: Pair): Check {
  const own = rowsWhere(rows, { pair });
  const name = `control, ${pair}: the system is singular on every mesh`;
  return holds(name, own.length > 0 && own.every(({ singular }) => singular));
}

/** The geometric mean, over the meshes, of a pair's multiplier error over the stabilised one. */
export function isNoisy(
  rows: readonly (Measured & { readonly stabilised?: number })[],
  pair: Pair,
): Check {
  const own = rowsWhere(rows, { pair });
  const product = own.reduce(
    (all, { lambda = Number.NaN, stabilised = Number.NaN }) => (all * lambda) / stabilised,
    1,
  );
  const name = `control, ${pair}: multiplier error over the stabilised one`;
  return atLeast(name, product ** (1 / own.length), 2);
}

export function convergencePlots(title: string, rows: readonly Measured[]): Plot[] {
  const solved = rows.filter(({ h1 }) => h1 !== undefined);
  const slopes = { h1: [1, 2], lambda: [1], l2: [2] };
  return (['h1', 'lambda', 'l2'] as const).map((norm) => ({
    title,
    xLabel: 'h',
    yLabel: `${NAMES[norm]} error`,
    series: seriesBy(solved, 'h', norm, 'pair'),
    slopes: slopes[norm],
  }));
}

export function sweepPlot<R extends Partial<Errors> & { readonly gamma: number }>(
  title: string,
  rows: readonly R[],
  norm: keyof Errors,
  by?: keyof R,
): Plot {
  const series = seriesBy(rows, 'gamma', norm, by);
  return { title, xLabel: 'gamma', yLabel: `${NAMES[norm]} error`, series };
}

/** Tractions along the crack, from rows with a column `x`. */
export function profilePlot<R extends { readonly x: number }>(
  title: string,
  rows: readonly R[],
  columns: readonly (keyof R)[],
): Plot {
  const series = columns.flatMap((name) => seriesBy(rows, 'x', name));
  return { title, xLabel: 'x', yLabel: 'traction', xScale: 'linear', yScale: 'linear', series };
}
