// The part of a patch between two graphs, and how a further function narrows it.

import { derivative, signChanges, valueAt } from '../bernstein.js';
import { type Level, valueIn } from './bound.js';
import { fitSurface } from './fit.js';
import { collapse, newEntries } from './net.js';
import { type Patch, project } from './patch.js';
import type { Sheet } from './sheet.js';

/** A strip along one value of s: the range of v, and the patch's coefficients in v. Slopes are by u. */
interface Line {
  s: number;
  low: number;
  high: number;
  lowSlope: number;
  highSlope: number;
  readonly values: number[];
  readonly slopes: number[];
}

/** from ≤ u ≤ to, and below(u) ≤ v ≤ above(u). A graph that is left out is the square's side. */
export class Strip implements Sheet {
  /** That of the last evaluation, since rules go through a strip line by line. */
  private line: Line | undefined;

  constructor(
    readonly patch: Patch,
    readonly from = 0,
    readonly to = 1,
    readonly below?: Level,
    readonly above?: Level,
  ) {}

  /** The same set as an exact patch, if its sides are the patch's own lines. */
  get rectangle(): Patch | undefined {
    const { patch, from, to, below, above } = this;
    if (below || above) return undefined;
    return from === 0 && to === 1 ? patch : patch.with(patch.net.part(from, to, 0, 1));
  }

  evaluate(s: number, t: number, out: number[]): void {
    const value = newEntries();
    const byS = newEntries();
    const byT = newEntries();
    this.load(s, t, value, byS, byT);
    project(value, byS, byT, out);
  }

  /** As patches, within a tolerance. `scale` bounds the coordinates. */
  toPatches(tolerance: number, scale: number): Patch[] {
    const { rectangle } = this;
    if (rectangle) return [rectangle];
    const [value, byS, byT] = [0, 1, 2].map(newEntries);
    const sample = (s: number, t: number): number[] => {
      this.load(s, t, value, byS, byT);
      return value;
    };
    return fitSurface(sample, tolerance, scale).map((net) => this.patch.with(net));
  }

  private lineAt(s: number): Line {
    if (this.line?.s === s) return this.line;
    const { patch, from, to, below, above } = this;
    const { m, n, c } = patch.net;
    const size = 4 * (n + 1);
    this.line ??= {
      s,
      low: 0.5,
      high: 0.5,
      lowSlope: 0.5,
      highSlope: 0.5,
      values: c.slice(0, size),
      slopes: c.slice(0, size),
    };
    const { line } = this;
    const u = from + s * (to - from);
    line.s = s;
    line.low = below ? below.at(u) : 0;
    line.lowSlope = below ? below.slope : 0;
    line.high = Math.max(line.low, above ? above.at(u) : 1);
    line.highSlope = above ? above.slope : 0;
    collapse(c, m, size, u, line.values, line.slopes);
    return line;
  }

  /** Writes the homogeneous coordinates and their two derivatives. */
  private load(s: number, t: number, value: number[], byS: number[], byT: number[]): void {
    const { patch, from, to } = this;
    const { low, high, lowSlope, highSlope, values, slopes } = this.lineAt(s);
    const height = high - low;
    const drift = lowSlope + t * (highSlope - lowSlope);
    // The mixed derivative is not wanted, and the next call overwrites it.
    collapse(slopes, patch.net.n, 4, low + t * height, byS, byT);
    collapse(values, patch.net.n, 4, low + t * height, value, byT);
    for (let k = 0; k < 4; k++) {
      byS[k] = (byS[k] + drift * byT[k]) * (to - from);
      byT[k] *= height;
    }
  }
}

/** The root of a monotone function whose ends are clear of the noise, by the Illinois method. */
function crossing(f: (u: number) => number, from: number, to: number, noise: number): number[] {
  let [a, b, first, second] = [from, to, f(from), f(to)];
  if (!(Math.min(first, second) < -noise && Math.max(first, second) > noise)) return [];
  for (let i = 0; i < 60 && Math.abs(second) > noise / 256 && Math.abs(b - a) > 1e-15; i++) {
    const u = b - (second * (b - a)) / (second - first);
    const own = f(u);
    if (own < 0 === second < 0) first /= 2;
    else [a, first] = [b, second];
    [b, second] = [u, own];
  }
  return [b];
}

/** Where a polynomial changes sign, or comes to touch zero. */
function zerosOf(c: readonly number[], noise: number): number[] {
  const near = 100 * noise;
  if (c.every((own) => own > near) || c.every((own) => own < -near)) return [];
  const touches = signChanges(derivative(c), noise).filter((u) => Math.abs(valueAt(c, u)) <= near);
  return [...signChanges(c, noise), ...touches];
}

/**
 * The parts of a strip on which a function is positive. It must be monotone or constant in v, and
 * meet each of the strip's graphs once at most. `rise` is the sign of its slope in v.
 */
export function narrowed(strip: Strip, level: Level, rise: number, noise: number): Strip[] {
  const { patch, from, to, below, above } = strip;
  const { f } = level;
  const sides = rise === 0 ? [undefined] : [below, above];
  const valueOn = (side: number, u: number): number => valueIn(f, u, sides[side]?.at(u) ?? side);
  const stops = [from, to];
  for (const [side, graph] of sides.entries()) {
    const found = graph
      ? crossing((u) => valueOn(side, u), from, to, noise)
      : zerosOf(f.edge(side), noise);
    for (const u of found) if (u > from && u < to) stops.push(u);
  }
  stops.sort((a, b) => a - b);
  const parts: Strip[] = [];
  for (let k = 1; k < stops.length; k++) {
    const [start, end] = [stops[k - 1], stops[k]];
    const middle = start + 0.47 * (end - start);
    const [low, high] = [valueOn(0, middle), valueOn(sides.length - 1, middle)];
    if (end === start || Math.max(low, high) <= 0) continue;
    if (Math.min(low, high) >= 0) parts.push(new Strip(patch, start, end, below, above));
    else
      parts.push(new Strip(patch, start, end, rise > 0 ? level : below, rise > 0 ? above : level));
  }
  return parts;
}
