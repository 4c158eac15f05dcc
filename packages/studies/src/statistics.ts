// Too few values, or any that is unusable, give NaN, which fails every check.
import { column } from './rows.js';

function logarithms<R>(rows: readonly R[], name: keyof R): number[] {
  const usable = (value: number): boolean => value > 0 && value < Infinity;
  return column(rows, name).map((value) => (usable(value) ? Math.log(value) : Number.NaN));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The greatest factor by which any of some ratios is above 1 or below it. */
export function largestFactor(ratios: readonly number[]): number {
  return Math.max(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
}

/** The least value of a column among the rows whose `error` is within a bound. Infinity if none is. */
export function leastToReach<R>(
  rows: readonly R[],
  name: keyof R,
  error: keyof R,
  bound: number,
): number {
  const errors = column(rows, error);
  return Math.min(...column(rows, name).filter((_, k) => errors[k] <= bound));
}

/**
 * The least-squares slope of log y against log x: the order of convergence when `x` is the cell
 * size. NaN unless all values are positive and `x` varies.
 */
export function fittedSlope<R>(rows: readonly R[], x: keyof R, y: keyof R): number {
  const u = logarithms(rows, x);
  const v = logarithms(rows, y);
  if (new Set(u).size < 2) return Number.NaN;
  const [uMean, vMean] = [mean(u), mean(v)];
  const covariance = sum(u.map((_, i) => (u[i] - uMean) * (v[i] - vMean)));
  return covariance / sum(u.map((value) => (value - uMean) ** 2));
}

/** The slope of log y against log x from each row to the next. */
export function observedOrders<R>(rows: readonly R[], x: keyof R, y: keyof R): number[] {
  return rows.slice(1).map((row, i) => fittedSlope([rows[i], row], x, y));
}

/** The greatest value over the least. NaN unless there are two or more, all positive. */
export function spread(values: readonly number[]): number {
  if (values.length < 2 || !values.every((value) => value > 0)) return Number.NaN;
  return values.reduce((a, b) => Math.max(a, b)) / values.reduce((a, b) => Math.min(a, b));
}

/** The middle value, or the mean of the middle two. NaN if there is none or any is not finite. */
export function median(values: readonly number[]): number {
  if (values.length === 0 || !values.every(Number.isFinite)) return Number.NaN;
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
