// Functions along lines parallel to the last axis of a region: their roots, and the functions that
// their roots define on the base.

import { AXES, frameOf } from '../frame.js';
import { ReferenceCell } from '../reference.js';
import { LocalFunction, type Source, slope } from './local-function.js';

/** The value at height t over the base point (a, b); in 2D, b is unused. */
export function valueOnLine(
  f: LocalFunction,
  dim: number,
  a: number,
  b: number,
  t: number,
): number {
  return dim === 3 ? f.value(a, b, t) : dim === 2 ? f.value(a, t, 0) : f.value(t, 0, 0);
}

/** The length of the line over a base point. */
export function lineLength({ simplex, dim }: ReferenceCell, a: number, b: number): number {
  return simplex ? Math.max(0, 1 - a - (dim === 3 ? b : 0)) : 1;
}

/** Newton's method, kept inside a bracket whose ends have values of opposite sign. */
export function rootOnLine(
  f: LocalFunction,
  dim: number,
  a: number,
  b: number,
  length: number,
  first: number,
  last: number,
): number {
  let t = (length * first) / (first - last);
  if (!f.source) return t;
  let low = 0;
  let high = length;
  if (!(t > low && t < high)) t = length / 2;
  for (let i = 0; i < 100; i++) {
    const value = valueOnLine(f, dim, a, b, t);
    if (value < 0 === first < 0) low = t;
    else high = t;
    const next = t - value / slope[dim - 1];
    if (next >= low && next <= high) {
      // Convergence is quadratic, so a step this small leaves only rounding.
      if (Math.abs(next - t) < 1e-8 || Math.abs(value) <= f.noise) return next;
      t = next;
    } else if (high - low < 1e-15 || Math.abs(value) <= f.noise) return t;
    else t = (low + high) / 2;
  }
  return t;
}

/** The root of a monotone function, or the end of the line that is nearest to one. */
export function nearestRoot(f: LocalFunction, cell: ReferenceCell, a: number, b: number): number {
  const length = lineLength(cell, a, b);
  const first = valueOnLine(f, cell.dim, a, b, 0);
  const last = valueOnLine(f, cell.dim, a, b, length);
  if (first < 0 !== last < 0) return rootOnLine(f, cell.dim, a, b, length, first, last);
  return Math.abs(first) <= Math.abs(last) ? 0 : length;
}

/** Sets `root` and `startsNegative` for one line. A root within rounding of an end is no root. */
export function locateRoot(
  f: LocalFunction,
  dim: number,
  a: number,
  b: number,
  length: number,
): void {
  const first = valueOnLine(f, dim, a, b, 0);
  const last = valueOnLine(f, dim, a, b, length);
  const crosses = first < 0 !== last < 0 && Math.min(Math.abs(first), Math.abs(last)) > f.noise;
  f.root = crosses ? rootOnLine(f, dim, a, b, length, first, last) : Infinity;
  f.startsNegative = (crosses || Math.abs(first) > Math.abs(last) ? first : last) < 0;
}

/**
 * The function on the base that is `other` where `pivot` vanishes. Where the pivot's root leaves
 * the region, `other − ratio·pivot` at the nearer end continues it.
 */
export function eliminate(
  other: LocalFunction,
  pivot: LocalFunction,
  cell: ReferenceCell,
): LocalFunction {
  const { dim } = cell;
  const up = AXES[dim - 1];
  const surfaces = other.surfaces && pivot.surfaces && other.surfaces | pivot.surfaces;
  const otherRise = other.meanSlope(up);
  const pivotRise = pivot.meanSlope(up);
  let result: LocalFunction;
  if (!other.source && !pivot.source) {
    // Cross-multiplied, since either slope may be tiny.
    const [p, q] = [Math.abs(pivotRise), Math.sign(pivotRise) * otherRise];
    const entry = (k: number): number => p * other.frame[k] - q * pivot.frame[k];
    const noise = p * other.noise + Math.abs(q) * pivot.noise;
    result = LocalFunction.affine(entry(0), [entry(3), entry(6)].slice(0, dim - 1), noise);
  } else {
    const ratio = otherRise / pivotRise || 0;
    const source: Source = {
      noise: () => 4 * (other.noise + Math.abs(ratio) * pivot.noise),
      evaluate(a, b, _, out) {
        const t = nearestRoot(pivot, cell, a, b);
        const length = lineLength(cell, a, b);
        const excess = valueOnLine(pivot, dim, a, b, t);
        const [pa, pb, rise] = [slope[0], slope[1], slope[dim - 1]];
        const value = valueOnLine(other, dim, a, b, t);
        const own = t > 0 && t < length ? slope[dim - 1] / rise : ratio;
        // On a simplex the upper end moves with the base point.
        const tilt = cell.simplex && t === length ? slope[dim - 1] - own * rise : 0;
        out[0] = value - own * excess;
        out[1] = slope[0] - own * pa - tilt;
        out[2] = dim === 3 ? slope[1] - own * pb - tilt : 0;
        out[3] = 0;
      },
    };
    result = new LocalFunction(source, cell.base.identity);
  }
  result.surfaces = surfaces;
  return result;
}

const SEGMENT = ReferenceCell.of(1, false);
const [ALONG] = AXES;
const MAX_INTERVALS = 2000;

/** Appends the roots of a function of one variable on (0, 1), found by bisecting until it is monotone. */
export function isolateRoots(whole: LocalFunction, roots: number[]): void {
  const pending = [{ f: whole, start: 0, width: 1 }];
  for (let i = 0; i < pending.length; i++) {
    const { f, start, width } = pending[i];
    if (f.sign(SEGMENT) !== undefined) continue;
    const isMonotone = Math.abs(f.meanSlope(ALONG)) > f.slopeRadius(ALONG);
    if (isMonotone || width < 1e-12 || pending.length > MAX_INTERVALS) {
      locateRoot(f, 1, 0, 0, 1);
      if (f.root < 1) roots.push(start + width * f.root);
      continue;
    }
    for (const [from, part] of [
      [0, SPLIT],
      [SPLIT, 1 - SPLIT],
    ]) {
      const half = f.on(frameOf([from, 0, 0], [[part, 0, 0]]));
      pending.push({ f: half, start: start + width * from, width: width * part });
    }
  }
}

/** Regions are split off centre, so that the new face does not fall on a surface of a symmetric shape. */
export const SPLIT = 0.4871352;
