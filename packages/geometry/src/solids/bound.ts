// Polynomials on a patch's square whose zero sets trim it, and what their coefficients prove.

import { OFF_CENTRE, signChanges } from '../bernstein.js';
import { collapse, Net, newEntries } from './net.js';

/** 1 or −1 if the coefficients show one sign, to within the noise; otherwise 0. */
export function hullSign({ c }: Net, noise: number): number {
  let least = Infinity;
  let most = -Infinity;
  for (let k = 0; k < c.length; k++) {
    if (c[k] < least) least = c[k];
    if (c[k] > most) most = c[k];
  }
  return least >= -noise ? 1 : most <= noise ? -1 : 0;
}

/** The least and the greatest derivative by u, and then by v. */
export function slopeRanges({ m, n, c }: Net): number[] {
  const ranges = [Infinity, -Infinity, Infinity, -Infinity];
  for (let k = 0; k < c.length; k++) {
    const byU = k > n ? m * (c[k] - c[k - n - 1]) : Number.NaN;
    const byV = k % (n + 1) > 0 ? n * (c[k] - c[k - 1]) : Number.NaN;
    if (byU < ranges[0]) ranges[0] = byU;
    if (byU > ranges[1]) ranges[1] = byU;
    if (byV < ranges[2]) ranges[2] = byV;
    if (byV > ranges[3]) ranges[3] = byV;
  }
  return ranges;
}

/** The range of f_u·g_v − f_v·g_u, from their slopes' ranges. */
export function jacobianRange(f: readonly number[], g: readonly number[]): [number, number] {
  const first = [f[0] * g[2], f[0] * g[3], f[1] * g[2], f[1] * g[3]];
  const second = [f[2] * g[0], f[2] * g[1], f[3] * g[0], f[3] * g[1]];
  return [Math.min(...first) - Math.max(...second), Math.max(...first) - Math.min(...second)];
}

/** With each side on which it vanishes divided out. Its sign within the square is the same. */
export function deflated(f: Net, noise: number): Net {
  const { m, n, c } = f;
  const zeroCorners = [0, n, m * (n + 1), c.length - 1].filter((k) => Math.abs(c[k]) <= noise);
  if (zeroCorners.length < 2) return f;
  let own = f;
  for (let side = 0; side < 4; side++, own = own.turned()) {
    for (let k = 0; k < own.n && own.edge(0).every((value) => Math.abs(value) <= noise); k++)
      own = own.overV();
  }
  return own;
}

/** The parameter along which its gradient changes more. */
export function axisToSplit({ m, n, c }: Net, depth: number): number {
  let [alongU, alongV, twist] = [0, 0, 0];
  const row = n + 1;
  for (let k = 0; k < c.length; k++) {
    const [i, j] = [(k / row) | 0, k % row];
    if (i > 1)
      alongU = Math.max(alongU, m * (m - 1) * Math.abs(c[k] - 2 * c[k - row] + c[k - 2 * row]));
    if (j > 1) alongV = Math.max(alongV, n * (n - 1) * Math.abs(c[k] - 2 * c[k - 1] + c[k - 2]));
    if (i > 0 && j > 0)
      twist = Math.max(twist, m * n * Math.abs(c[k] - c[k - 1] - c[k - row] + c[k - row - 1]));
  }
  return Math.abs(alongU - alongV) < twist / 2 ? depth % 2 : Number(alongV > alongU);
}

export function halvesOf(net: Net, axis: number): [Net, Net] {
  return [net.between(axis, 0, OFF_CENTRE), net.between(axis, OFF_CENTRE, 1)];
}

/** Only a function that touches zero along a whole curve keeps so many parts in doubt. */
const MAX_WIDTH = 64;

/** 1 or −1 if it has that sign and at most touches zero, and 0 if it has both. */
export function searchSign(f: Net, noise: number): number {
  const seen = new Set<number>();
  let pending = [f];
  for (let depth = 0; pending.length > 0 && pending.length <= MAX_WIDTH && depth < 60; depth++) {
    for (const part of pending) {
      for (const own of [part, part.turned()]) {
        for (const edge of [own.edge(0), own.edge(1)]) {
          for (const end of [edge[0], edge[own.m]])
            if (Math.abs(end) > noise) seen.add(Math.sign(end));
          if (seen.size === 2 || signChanges(edge, noise).length > 0) return 0;
        }
      }
    }
    pending = pending
      .filter((part) => hullSign(part, noise) === 0)
      .flatMap((part) => halvesOf(part, axisToSplit(part, depth)));
  }
  return seen.has(-1) ? -1 : 1;
}

export function valueIn(f: Net, u: number, v: number): number {
  const value = newEntries();
  f.evaluate(u, v, value, newEntries(), newEntries());
  return value[0];
}

/** Where a function that is monotone in v vanishes, as a graph over u. */
export class Level {
  /** dv/du at the last point. */
  slope = 0;
  /** The coefficients in v at the last u, and their derivatives by u. */
  private readonly line: number[];
  private readonly lineSlope: number[];

  constructor(readonly f: Net) {
    this.line = f.c.slice(0, f.n + 1);
    this.lineSlope = this.line.slice();
  }

  /** The nearer end, if the line has no root. */
  at(u: number): number {
    const { m, n, c } = this.f;
    const { line, lineSlope } = this;
    const value = [-0];
    const byU = [-0];
    const byV = [-0];
    collapse(c, m, n + 1, u, line, lineSlope);
    let v = Math.min(1, Math.max(0, line[0] / (line[0] - line[n])));
    // Convergence is quadratic, so a step this small leaves only rounding.
    for (let i = 0, step = 1; i < 40 && Math.abs(step) > 1e-8; i++) {
      collapse(line, n, 1, v, value, byV);
      step = Math.min(1, Math.max(0, v - value[0] / byV[0])) - v;
      v += step;
    }
    collapse(lineSlope, n, 1, v, byU, value);
    this.slope = -byU[0] / byV[0];
    return v;
  }
}

/** Whether f has one sign wherever g vanishes, since f − λg has one everywhere. */
export function areApart(f: Net, g: Net, ratio: number): boolean {
  const rest = f.c.map((own, k) => own - ratio * g.c[k]);
  return hullSign(new Net(f.m, f.n, 1, rest), 0) !== 0;
}
