import { type Bezier, bernstein, distance, newCurveJet, type Point } from '@cutfem/geometry';
import type { Tile } from '../tiles/tile.js';

/** How fast a polynomial's higher Taylor coefficients fall, from degree `lowest`, beside `scale`. */
function decayOf(c: readonly number[], scale: number, lowest: number): number {
  let differences = c;
  let decay = 0;
  for (let k = 1; k < c.length; k++) {
    differences = differences.slice(1).map((value, j) => value - differences[j]);
    const size =
      (bernstein.binomial(c.length - 1, k) * Math.max(...differences.map(Math.abs))) / scale;
    if (k >= lowest && size > 1e-13 * 2 ** k)
      decay = Math.max(decay, size ** (1 / (k + 1 - lowest)));
  }
  return decay;
}

/** 0 for a straight line at even speed. Its inverse is about the distance to a singularity, in lengths of the curve. */
function bendOf(curve: Bezier): number {
  const { points, start, end, w } = curve;
  if (curve.degree === 1 && w[0] === w[1]) return 0;
  // A tiny curve's coordinates are mostly rounding, which is no curvature.
  const length = Math.max(distance(start, end), 1e-2 * curve.size, 1e-9 * Math.hypot(...start));
  const offsets = [0, 1].map((axis) => points.map((point) => point[axis] - start[axis]));
  return Math.max(...offsets.map((c) => decayOf(c, length, 2)), decayOf(w, Math.min(...w), 1));
}

const MAX_BEND = 0.25;

/** Gauss points that integrate to rounding, given those that would do on a straight line. */
export function pointsFor(straight: number, bend: number, digits = 14): number {
  if (bend === 0) return straight;
  const alone = digits / (2 * Math.log10(2 / Math.min(bend, 2 * MAX_BEND)));
  return Math.ceil(Math.max(straight + 0.7 * alone, alone));
}

/** A curve that is nearly straight. */
export interface Gentle {
  readonly curve: Bezier;
  readonly bend: number;
}

/** A polynomial that must stay one tile, however it bends. */
export function wholeCurve(curve: Bezier): Gentle {
  return { curve, bend: bendOf(curve) };
}

export function gentleParts(curve: Bezier, depth = 0): Gentle[] {
  const bend = bendOf(curve);
  if (bend <= MAX_BEND || depth === 10) return [{ curve, bend }];
  return curve.halves().flatMap((half) => gentleParts(half, depth + 1));
}

/** A curve as part of a boundary, with the region on its left. */
export function edgeTile({ curve, bend }: Gentle, part: number): Tile {
  const jet = newCurveJet();
  return {
    dim: 1,
    part,
    counts: (order) => [pointsFor(Math.ceil((order + 1) / 2), bend)],
    evaluate(t, _, __, out) {
      curve.evaluate(t, jet);
      out.jet.fill(0);
      [out.jet[0], out.jet[1], out.jet[3], out.jet[4]] = jet;
      out.density = Math.hypot(jet[2], jet[3]);
      out.normal[0] = jet[3] / out.density;
      out.normal[1] = -jet[2] / out.density;
      out.normal[2] = 0;
    },
  };
}

/** T(t, s) = seed + s·(C(t) − seed). Its density is signed. */
export function fanTile({ curve, bend }: Gentle, [x0, y0]: Point): Tile {
  const jet = newCurveJet();
  return {
    dim: 2,
    counts: (order) => [pointsFor(Math.ceil((order + 1) / 2), bend), Math.ceil((order + 2) / 2)],
    evaluate(t, s, _, out) {
      curve.evaluate(t, jet);
      const [x, y] = [jet[0] - x0, jet[1] - y0];
      out.jet.fill(0);
      out.jet[0] = x0 + s * x;
      out.jet[1] = y0 + s * y;
      out.jet[3] = s * jet[2];
      out.jet[4] = s * jet[3];
      out.jet[6] = x;
      out.jet[7] = y;
      out.density = s * (x * jet[3] - y * jet[2]);
    },
  };
}
