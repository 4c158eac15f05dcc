// A curve on which x and y are both monotone is the graph of a function over a diagonal, with slopes
// between −1 and 1. So the side that a point is on, and where two such curves cross, are well
// conditioned questions in one variable, even for curves that touch or nearly coincide.

import { derivative, product, signChanges } from '../../bernstein.js';
import type { Point } from '../../shape.js';
import type { Bezier, Bounds } from '../bezier.js';
import { newCurveJet } from '../bezier.js';

/** The parameters at which x or y turns back, in order and with 0 and 1. */
export function turningPoints(curve: Bezier): number[] {
  if (curve.degree === 1) return [0, 1];
  const { w, points } = curve;
  const turns = [0, 1].flatMap((axis) => {
    const steps = derivative(points.map((point) => point[axis]));
    if (steps.every((step) => step >= 0) || steps.every((step) => step <= 0)) return [];
    const offset = points.map((point, j) => (point[axis] - points[0][axis]) * w[j]);
    if (w.every((weight) => weight === w[0])) return signChanges(derivative(offset));
    const second = product(offset, derivative(w));
    return signChanges(product(derivative(offset), w).map((value, k) => value - second[k]));
  });
  return [0, ...turns.sort((a, b) => a - b), 1];
}

/** In its own axes, u grows along the curve and v to its left. Both are √2 times a length. */
export class Monotone {
  readonly bounds: Bounds;
  /** The signs of its steps in x and y. */
  readonly sx: number;
  readonly sy: number;
  /** The range of u. */
  readonly low: number;
  readonly high: number;

  /** Neighbours must agree on an end to the last digit, and a curve's own is a rounded quotient. */
  constructor(
    readonly curve: Bezier,
    readonly start: Point,
    readonly end: Point,
  ) {
    const [[x0, y0], [x1, y1]] = [start, end];
    this.bounds = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
    this.sx = x1 >= x0 ? 1 : -1;
    this.sy = y1 >= y0 ? 1 : -1;
    this.low = this.u(x0, y0);
    this.high = this.u(x1, y1);
  }

  u(x: number, y: number): number {
    return this.sx * x + this.sy * y;
  }

  v(x: number, y: number): number {
    return this.sx * y - this.sy * x;
  }

  /** Newton's method, kept in a bracket. Past an end, that end's. */
  parameterAt(u: number): number {
    const { curve, low, high } = this;
    if (u <= low) return 0;
    if (u >= high) return 1;
    const jet = newCurveJet();
    let before = 0;
    let after = 1;
    let t = (u - low) / (high - low);
    for (let i = 0; i < 80; i++) {
      curve.evaluate(t, jet);
      const excess = this.u(jet[0], jet[1]) - u;
      if (Math.abs(excess) <= 4e-16 * (Math.abs(jet[0]) + Math.abs(jet[1]) + high - low)) break;
      if (excess < 0) before = t;
      else after = t;
      const next = t - excess / this.u(jet[2], jet[3]);
      t = next > before && next < after ? next : (before + after) / 2;
    }
    return t;
  }

  /** How far a point is to its left, in v. */
  heightOf(point: Point): number {
    const x = point[0];
    const y = point[1];
    const jet = newCurveJet();
    this.curve.evaluate(this.parameterAt(this.u(x, y)), jet);
    return this.v(x - jet[0], y - jet[1]);
  }

  /** dv/du, which is the same whichever way the curve runs. */
  slopeAt(t: number): number {
    const jet = newCurveJet();
    // A curve may come to rest at an end.
    this.curve.evaluate(Math.min(1 - 1e-7, Math.max(1e-7, t)), jet);
    return Math.max(-1, Math.min(1, this.v(jet[2], jet[3]) / this.u(jet[2], jet[3]) || 0));
  }
}

/** The Illinois method, between two places at which the signs differ. */
function rootOf(f: (s: number) => number, from: number, to: number, noise: number): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  for (let i = 0; i < 100 && Math.abs(fb) > 1e-5 * noise; i++) {
    const c = b - (fb * (b - a)) / (fb - fa);
    if (c === b || Number.isNaN(c)) break;
    const fc = f(c);
    if (fc < 0 === fb < 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [c, fc];
  }
  return b;
}

/** The height of one curve over another, and its derivative, at a value of u. */
interface Station {
  readonly u: number;
  readonly gap: number;
  readonly slope: number;
}

/** Stations between which the gap is monotone, or keeps its sign, or is only noise. */
function stationsOf(
  at: (u: number) => Station,
  low: number,
  high: number,
  noise: number,
): Station[] {
  const stations = [at(low)];
  const refine = (first: Station, last: Station, depth: number): void => {
    const width = last.u - first.u;
    const middle = at(first.u + width / 2);
    // The Bernstein coefficients of Hermite's cubic, and a generous multiple of its error.
    const [a, d] = [first.gap, last.gap];
    const [b, c] = [a + (width * first.slope) / 3, d - (width * last.slope) / 3];
    const error =
      8 * Math.abs((a + 3 * b + 3 * c + d) / 8 - middle.gap) +
      2 * Math.abs(0.75 * (c + d - a - b) - width * middle.slope);
    const [least, most] = [Math.min(a, b, c, d) - error, Math.max(a, b, c, d) + error];
    const isSettled =
      least > -noise ||
      most < noise ||
      Math.min(b - a, c - b, d - c) > error ||
      Math.max(b - a, c - b, d - c) < -error ||
      (depth > 5 && error < noise && Math.max(most, -least) < 3 * noise);
    if ((isSettled && depth > 0) || width < 16 * noise || depth > 40 || stations.length > 1000) {
      stations.push(middle, last);
      return;
    }
    refine(first, middle, depth + 1);
    refine(middle, last, depth + 1);
  };
  refine(stations[0], at(high), 0);
  return stations;
}

/** Where one curve passes from more than `noise` on one side of the other to as far on the other. */
export function crossings(a: Monotone, b: Monotone, noise: number): Point[] {
  if (a.sx * a.sy !== b.sx * b.sy) {
    // One rises and one falls, so the height is monotone.
    const height = (t: number): number => b.heightOf(a.curve.at(t));
    const ends = [b.heightOf(a.start), b.heightOf(a.end)];
    if (Math.min(...ends) > -noise || Math.max(...ends) < noise) return [];
    const point = a.curve.at(rootOf(height, 0, 1, noise));
    const u = b.u(point[0], point[1]);
    return u > b.low && u < b.high ? [point] : [];
  }
  const sense = a.sx * b.sx;
  const low = Math.max(b.low, sense > 0 ? a.low : -a.high);
  const high = Math.min(b.high, sense > 0 ? a.high : -a.low);
  if (high - low <= noise) return [];
  const at = (u: number): Station => {
    const [s, t] = [a.parameterAt(sense * u), b.parameterAt(u)];
    const [p, q] = [a.curve.at(s), b.curve.at(t)];
    return { u, gap: b.v(p[0] - q[0], p[1] - q[1]), slope: a.slopeAt(s) - b.slopeAt(t) };
  };
  const areLines = a.curve.degree === 1 && b.curve.degree === 1;
  const stations = areLines ? [at(low), at(high)] : stationsOf(at, low, high, noise);
  const clear = stations.filter(({ gap }) => Math.abs(gap) > noise);
  return clear.slice(1).flatMap((next, k) => {
    if (next.gap < 0 === clear[k].gap < 0) return [];
    return [b.curve.at(b.parameterAt(rootOf((u) => at(u).gap, clear[k].u, next.u, noise)))];
  });
}
