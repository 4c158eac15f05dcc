// Runs, checks and plots that the convergence studies share.

import type { Plot } from '@cutfem/reports';
import { atLeast, atMost, type Check } from '../checks.js';
import { remembered, unlessSingular } from '../measurements.js';
import { column, rowsWhere, seriesBy } from '../rows.js';
import type { StudySize } from '../runner.js';
import { fittedSlope, largestFactor } from '../statistics.js';
import { degreesOf, type Errors, errorsOf, type Variant } from './cylinder.js';

type Case = Variant & { readonly cells: number; readonly h: number };
type Outcome = Partial<Errors> & { readonly singular?: boolean };
export type Run = Case & Outcome;
type Norm = keyof Errors;

const NAMES: Record<Norm, string> = { l2: 'u in L2', h1: 'u in H1', pressure: 'p', force: 'force' };

export function refinements(variants: readonly Variant[], size: StudySize): Case[] {
  const counts = size === 'quick' ? [10, 20, 40] : [10, 20, 40, 80, 160];
  return variants.flatMap((variant) =>
    counts.map((cells) => ({ ...variant, cells, h: 1 / cells })),
  );
}

/** The studies compare methods with each other, and so repeat many runs. Only a singular one is marked. */
const outcomeOf = remembered(async (variant: Variant, cells: number): Promise<Outcome> => {
  const { singular, ...errors } = await unlessSingular(() => errorsOf(variant, cells));
  return singular ? { singular } : errors;
});

export function measure({ method, triple, cells }: Case): Promise<Outcome> {
  return outcomeOf({ method, triple }, cells);
}

export function labelOf({ method, triple }: Variant): string {
  return `${method} ${triple}`;
}

/**
 * Theorems 1 to 4 give the order k of the velocity's degree, and k + 1 in L² and for the force,
 * whose error is erratic. A P0 multiplier approximates λ only well enough for k = 3/2.
 */
export function orders(
  rows: readonly Run[],
  variant: Variant,
  norms: readonly Norm[] = ['l2', 'h1', 'pressure', 'force'],
): Check[] {
  const [degree, , multiplierDegree] = degreesOf(variant);
  const k = Math.min(degree, multiplierDegree + 1.5);
  const least = { l2: k + 0.7, h1: k - 0.2, pressure: k - 0.2, force: k + 0.5 };
  return norms.map((norm) =>
    atLeast(
      `${labelOf(variant)}: order of ${NAMES[norm]}`,
      fittedSlope(rowsWhere(rows, variant), 'h', norm),
      least[norm],
    ),
  );
}

/** One variant's error over another's, mesh by mesh. */
export function ratios(rows: readonly Run[], a: Variant, b: Variant, norm: Norm): number[] {
  const [above, below] = [a, b].map((variant) => column(rowsWhere(rows, variant), norm));
  return above.map((error, i) => error / below[i]);
}

/** On every mesh, the errors of u and p differ by no more than a factor. */
export function alike(
  rows: readonly Run[],
  a: Variant,
  b: Variant,
  factor: number,
  norms: readonly Norm[] = ['l2', 'h1', 'pressure'],
): Check {
  const all = norms.flatMap((norm) => ratios(rows, a, b, norm));
  return atMost(`${labelOf(a)}: largest factor from ${labelOf(b)}`, largestFactor(all), factor);
}

export function plotsOf(title: string, rows: readonly Run[]): Plot[] {
  const solved = rows.filter(({ singular }) => !singular);
  const labelled = solved.map((row) => ({ ...row, label: labelOf(row) }));
  const degrees = [...new Set(solved.map((row) => degreesOf(row)[0]))];
  return (['pressure', 'force', 'h1', 'l2'] as const).map((norm) => ({
    title,
    xLabel: 'h',
    yLabel: `error of ${NAMES[norm]}`,
    series: seriesBy(labelled, 'h', norm, 'label'),
    slopes: degrees.map((k) => (norm === 'l2' || norm === 'force' ? k + 1 : k)),
  }));
}
