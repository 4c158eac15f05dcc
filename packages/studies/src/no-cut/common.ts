// Checks and plots that several of the studies share.

import type { Plot } from '@cutfem/reports';
import { atLeast, type Check } from '../checks.js';
import { column, groupBy, seriesBy } from '../rows.js';
import { fittedSlope, spread } from '../statistics.js';
import type { Errors } from './flower.js';

type Refined = Errors & { readonly h: number };

/** By default, the optimal orders 1 and 2 of P₁, less a tenth. */
export function orders(rows: readonly Refined[], label = '', h1 = 0.9, l2 = 1.8): Check[] {
  return [
    atLeast(`${label} H1 order`.trim(), fittedSlope(rows, 'h', 'h1'), h1),
    atLeast(`${label} L2 order`.trim(), fittedSlope(rows, 'h', 'l2'), l2),
  ];
}

/** The checks of each mesh in a sweep. `label` starts their names. */
export function onEachMesh<R extends { readonly cells: number }>(
  rows: readonly R[],
  checks: (own: R[], label: string) => Check[],
): Check[] {
  return groupBy(rows, 'cells').flatMap(([cells, own]) => checks(own, `N = ${cells}:`));
}

/** The spread of a column on each mesh of a sweep, from the coarsest. */
export function spreadsOf<R extends { readonly cells: number }>(
  rows: readonly R[],
  name: keyof R,
): number[] {
  return groupBy(rows, 'cells').map(([, own]) => spread(column(own, name)));
}

/** Row by row. */
export function ratios<R>(rows: readonly R[], top: keyof R, bottom: keyof R): number[] {
  const divisors = column(rows, bottom);
  return column(rows, top).map((value, i) => value / divisors[i]);
}

export function convergencePlot(title: string, rows: readonly Refined[]): Plot {
  const series = [...seriesBy(rows, 'h', 'h1'), ...seriesBy(rows, 'h', 'l2')];
  return { title, xLabel: 'h', yLabel: 'relative error', series, slopes: [1, 2] };
}

/** Some columns against the angle, with a curve for each column and mesh. */
export function sweepPlot<R extends { readonly cells: number; readonly angle: number }>(
  title: string,
  rows: readonly R[],
  names: readonly (keyof R & string)[],
): Plot {
  const series = names.flatMap((name) =>
    groupBy(rows, 'cells').map(([cells, own]) => ({
      label: `${name}, N = ${cells}`,
      x: column(own, 'angle'),
      y: column(own, name),
    })),
  );
  return { title, xLabel: 'angle', yLabel: 'relative error', xScale: 'linear', series };
}
