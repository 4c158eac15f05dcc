// A value that is missing, NaN or infinite fails every numeric check: it is the mark of a broken
// measurement, and an infinite slope or ratio would otherwise pass any lower bound.
import { checkKeys, InputError } from '@cutfem/expressions';

/** One thing that a study must show, and whether it does. */
export interface Check {
  /** What is checked, such as `L2 order`. */
  readonly name: string;
  /** The requirement as it is printed, such as `>= 1.9`. */
  readonly expected: string;
  /** The value that was found, or `null` if it is missing. */
  readonly measured: number | string | boolean | null;
  /** Whether it meets the requirement. A number that is not finite never does. */
  readonly passed: boolean;
}

type Measurement = number | null | undefined;

/** Passes when `measured` is finite and no less than `bound`. */
export function atLeast(name: string, measured: Measurement, bound: number): Check {
  return inRange(name, `>= ${short(bound)}`, measured, bound, Number.MAX_VALUE);
}

/** Passes when `measured` is finite and no greater than `bound`. */
export function atMost(name: string, measured: Measurement, bound: number): Check {
  return inRange(name, `<= ${short(bound)}`, measured, -Number.MAX_VALUE, bound);
}

/** Passes when `low <= measured <= high`. */
export function between(name: string, measured: Measurement, low: number, high: number): Check {
  return inRange(name, `${short(low)} to ${short(high)}`, measured, low, high);
}

/** Passes when `measured` is near `target`; `{ relative: 0.2 }` allows 20% of the target. */
export function within(
  name: string,
  measured: Measurement,
  target: number,
  tolerance: { readonly absolute: number } | { readonly relative: number },
): Check {
  if (typeof tolerance === 'object') checkKeys('within', tolerance, ['absolute', 'relative']);
  if (typeof tolerance !== 'object' || Object.keys(tolerance).length !== 1) {
    throw new InputError(`Give the tolerance of "${name}" as { absolute } or { relative }.`);
  }
  const [radius, text] =
    'absolute' in tolerance
      ? [tolerance.absolute, short(tolerance.absolute)]
      : [tolerance.relative * Math.abs(target), `${short(100 * tolerance.relative)}%`];
  const centre = radius < 1e-5 * Math.abs(target) ? String(target) : short(target);
  return inRange(name, `${centre} ± ${text}`, measured, target - radius, target + radius);
}

/** Passes when the farthest of some ratios from 1 is within a share of it. */
export function nearOne(name: string, values: readonly number[], relative: number): Check {
  const farthest = Math.max(...values.map((value) => Math.abs(value - 1)));
  const value = values.find((own) => Math.abs(own - 1) === farthest);
  return within(name, value, 1, { relative });
}

/** Passes when `condition` is true. Prefer a numeric check, which shows its margin. */
export function holds(name: string, condition: boolean | null | undefined): Check {
  return { name, expected: 'true', measured: condition ?? null, passed: condition === true };
}

function inRange(
  name: string,
  expected: string,
  measured: Measurement,
  low: number,
  high: number,
): Check {
  // Bounds often come from other measurements, so they too may be broken.
  const finite = typeof measured === 'number' && [measured, low, high].every(Number.isFinite);
  const passed = finite && low <= measured && measured <= high;
  return { name, expected, measured: measured ?? null, passed };
}

function short(value: number): string {
  const rounded = Number(Number(value).toPrecision(6));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return plain ? String(rounded) : rounded.toExponential();
}
