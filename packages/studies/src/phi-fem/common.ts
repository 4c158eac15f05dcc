// Checks and plots that several of the studies share.

import type { Plot } from '@cutfem/reports';
import { atLeast, atMost, type Check } from '../checks.js';
import { onEachMesh, orders } from '../no-cut/common.js';
import type { Errors } from '../no-cut/flower.js';
import { column, groupBy, seriesBy } from '../rows.js';
import { fittedSlope, spread } from '../statistics.js';

type OnMesh = { readonly cells: number };
type Conditioned = { readonly h: number; readonly kappa: number };

/** The orders k and k + 1. Ω_h^i grows with refinement, and so the coarse slopes have no upper bound. */
export function optimal(rows: readonly (Errors & { h: number })[], k: number, label = ''): Check[] {
  return orders(rows, label, k - 0.15, k + 0.8);
}

/** The order of a column's largest value on each mesh. */
export function worstOrder<R extends OnMesh>(rows: readonly R[], name: keyof R): number {
  const worst = groupBy(rows, 'cells').map(([cells, own]) => ({
    h: 1 / Number(cells),
    value: Math.max(...column(own, name)),
  }));
  return fittedSlope(worst, 'h', 'value');
}

/** A small spread alone would pass a method that is equally wrong everywhere. */
export function worstConverges(rows: readonly (OnMesh & Errors)[]): Check[] {
  return [
    atLeast('order of the largest H1 error', worstOrder(rows, 'h1'), 0.85),
    // Theorem 2.1.
    atLeast('order of the largest L2 error', worstOrder(rows, 'l2'), 1.5),
  ];
}

export function spreadAtMost<R extends OnMesh>(
  rows: readonly R[],
  name: keyof R & string,
  bound: number,
): Check[] {
  return onEachMesh(rows, (own, label) => [
    atMost(`${label} spread of ${name}`, spread(column(own, name)), bound),
  ]);
}

/** Theorem 4.1. */
export function growsAsInverseSquare(rows: readonly Conditioned[]): Check {
  return atMost('exponent of the condition number', -fittedSlope(rows, 'h', 'kappa'), 2.3);
}

export function conditioningPlot(title: string, rows: readonly Conditioned[]): Plot {
  const series = seriesBy(rows, 'h', 'kappa');
  return { title, xLabel: 'h', yLabel: 'condition number', series, slopes: [-2] };
}
