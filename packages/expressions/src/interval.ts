// Interval versions of the operations that are too long to inline in generated code. Each leaves
// its result in `range`. Bounds cover the part of the input where the operation is defined, and
// are NaN when there is none. They are not rounded outwards: callers allow for rounding.

import { besselI, besselJ, besselK, besselY, extremeValues } from './bessel.js';

export const range: Float64Array = new Float64Array(2);

function set(low: number, high: number): void {
  range[0] = low;
  range[1] = high;
}

function span(values: readonly number[]): void {
  set(Math.min(...values), Math.max(...values));
}

function increasing(f: (x: number) => number, from = -Infinity, to = Infinity) {
  return (a: number, b: number): void => {
    if (b < from || a > to) set(Number.NaN, Number.NaN);
    else set(f(Math.max(a, from)), f(Math.min(b, to)));
  };
}

/** A product in which 0·∞ is 0, as befits the end of an interval. */
function times(a: number, b: number): number {
  const product = a * b;
  return Number.isNaN(product) && !Number.isNaN(a + b) ? 0 : product;
}

function mul(a: number, b: number, c: number, d: number): void {
  const ac = times(a, c);
  const ad = times(a, d);
  const bc = times(b, c);
  const bd = times(b, d);
  set(Math.min(ac, ad, bc, bd), Math.max(ac, ad, bc, bd));
}

function div(a: number, b: number, c: number, d: number): void {
  if (c < 0 && d > 0) mul(a, b, -Infinity, Infinity);
  else mul(a, b, d === 0 ? -Infinity : 1 / d, c === 0 ? Infinity : 1 / c);
}

function abs(a: number, b: number): void {
  set(Math.max(a, -b, 0), Math.max(-a, b));
}

const log = increasing(Math.log, 0);

function pow(a: number, b: number, c: number, d: number): void {
  if (c !== d || !Number.isInteger(c)) {
    if (c === d && c > 0 && b >= 0) {
      set(Math.max(a, 0) ** c, b ** c);
      return;
    }
    // A negative base has a power, of either sign, where the exponent is whole.
    const isSigned = a < 0 && Math.ceil(c) <= d;
    if (isSigned) abs(a, b);
    else set(a, b);
    log(range[0], range[1]);
    mul(range[0], range[1], c, d);
    const most = Math.exp(range[1]);
    set(isSigned ? -most : Math.exp(range[0]), most);
    return;
  }
  if (c % 2 === 0) abs(a, b);
  else set(a, b);
  set(range[0] ** Math.abs(c), range[1] ** Math.abs(c));
  if (c < 0) div(1, 1, range[0], range[1]);
}

/** Whether [a, b] holds a point of `phase + k·period`. */
function passes(a: number, b: number, phase: number, period: number): boolean {
  return Math.ceil((a - phase) / period) <= Math.floor((b - phase) / period);
}

function wave(f: (x: number) => number, crest: number) {
  return (a: number, b: number): void => {
    const low = passes(a, b, crest + Math.PI, 2 * Math.PI) ? -1 : Math.min(f(a), f(b));
    set(low, passes(a, b, crest, 2 * Math.PI) ? 1 : Math.max(f(a), f(b)));
  };
}

/** The angle of [c, d] × [a, b], continued past π where the box straddles the negative x axis. */
function angle(a: number, b: number, c: number, d: number): void {
  if (a <= 0 && b >= 0 && c <= 0 && d >= 0) set(-Math.PI, Math.PI);
  else if (a <= 0 && b >= 0 && d < 0) set(Math.PI + Math.atan(b / d), Math.PI + Math.atan(a / d));
  else span([Math.atan2(a, c), Math.atan2(a, d), Math.atan2(b, c), Math.atan2(b, d)]);
}

export const INTERVAL_OPERATIONS: Record<string, (...ends: number[]) => void> = {
  mul,
  div,
  pow,
  abs,
  log,
  angle,
  sqrt: increasing(Math.sqrt, 0),
  cbrt: increasing(Math.cbrt),
  exp: increasing(Math.exp),
  asin: increasing(Math.asin, -1, 1),
  atan: increasing(Math.atan),
  sinh: increasing(Math.sinh),
  tanh: increasing(Math.tanh),
  asinh: increasing(Math.asinh),
  acosh: increasing(Math.acosh, 1),
  atanh: increasing(Math.atanh, -1, 1),
  floor: increasing(Math.floor),
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  acos(a, b) {
    set(Math.acos(Math.min(b, 1)), Math.acos(Math.max(a, -1)));
  },
  cosh(a, b) {
    abs(a, b);
    set(Math.cosh(range[0]), Math.cosh(range[1]));
  },
  tan(a, b) {
    if (passes(a, b, Math.PI / 2, Math.PI)) set(-Infinity, Infinity);
    else set(Math.tan(a), Math.tan(b));
  },
  besselJ(n, _, a, b) {
    // Jₙ(−x) = (−1)ⁿ Jₙ(x).
    const left = a < 0 ? extremeValues(besselJ, n, Math.max(-b, 0), -a) : [];
    const right = b < 0 ? [] : extremeValues(besselJ, n, Math.max(a, 0), b);
    span([...left.map((value) => (-1) ** n * value), ...right]);
  },
  besselY(n, _, a, b) {
    span(b < 0 ? [Number.NaN] : extremeValues(besselY, n, Math.max(a, 0), b));
  },
  besselI(n, _, a, b) {
    if (n % 2 === 0) abs(a, b);
    else set(a, b);
    set(besselI(n, range[0]), besselI(n, range[1]));
  },
  besselK(n, _, a, b) {
    span([besselK(n, b), besselK(n, Math.max(a, 0))]);
  },
  min: (a, b, c, d) => set(Math.min(a, c), Math.min(b, d)),
  max: (a, b, c, d) => set(Math.max(a, c), Math.max(b, d)),
  atan2(a, b, c, d) {
    if (a < 0 && b >= 0 && c < 0) set(-Math.PI, Math.PI);
    else angle(a, b, c, d);
  },
  less: (a, b, c, d) => set(b < c ? 1 : 0, a >= d ? 0 : 1),
  equal: (a, b, c, d) => set(a === d && b === c ? 1 : 0, b < c || a > d ? 0 : 1),
  select(low, high, a, b, c, d) {
    if (low > 0 || high < 0) set(a, b);
    else if (low === 0 && high === 0) set(c, d);
    else if (Number.isNaN(a) || Number.isNaN(c)) set(-Infinity, Infinity);
    else set(Math.min(a, c), Math.max(b, d));
  },
};
