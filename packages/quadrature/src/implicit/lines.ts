// Functions along lines parallel to the last axis of a region: their roots, and the functions that
// their roots define on the base.

import { bernstein } from '@cutfem/geometry';
import { AXES, compose, type Frame, frameOf, ORIGIN, type Vector } from '../frame.js';
import { ReferenceCell } from '../reference.js';
import { LocalFunction, type Source } from './local-function.js';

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
  from: number,
  to: number,
  first: number,
  last: number,
): number {
  let t = from + ((to - from) * first) / (first - last);
  if (!f.source) return t;
  let low = from;
  let high = to;
  if (!(t > low && t < high)) t = (low + high) / 2;
  for (let i = 0; i < 100; i++) {
    const value = valueOnLine(f, dim, a, b, t);
    if (value < 0 === first < 0) low = t;
    else high = t;
    const next = t - value / f.slope[dim - 1];
    if (next >= low && next <= high) {
      // Convergence is quadratic, so a step this small leaves only rounding.
      if (Math.abs(next - t) < 1e-8 || Math.abs(value) <= f.noise) return next;
      t = next;
    } else if (high - low < 1e-15 || Math.abs(value) <= f.noise) return t;
    else t = (low + high) / 2;
  }
  return t;
}

/** The root of a monotone function on a line lengthened by `margin`, or else the end nearest to one. */
export function nearestRoot(
  f: LocalFunction,
  cell: ReferenceCell,
  a: number,
  b: number,
  margin = 0,
): number {
  const { dim } = cell;
  const length = lineLength(cell, a, b);
  const first = valueOnLine(f, dim, a, b, 0);
  const last = valueOnLine(f, dim, a, b, length);
  if (first < 0 !== last < 0) return rootOnLine(f, dim, a, b, 0, length, first, last);
  const isAbove = last < 0 === f.slope[dim - 1] > 0;
  const end = isAbove ? length + margin : -margin;
  const beyond = margin === 0 ? Number.NaN : valueOnLine(f, dim, a, b, end);
  if (Number.isNaN(beyond)) return isAbove ? length : 0;
  if (beyond < 0 === last < 0) return end;
  return isAbove
    ? rootOnLine(f, dim, a, b, length, end, last, beyond)
    : rootOnLine(f, dim, a, b, end, 0, beyond, first);
}

/**
 * Sets `root` and `startsNegative` for one line. A curved function's root within rounding of an end
 * is no root; a plane's is kept, or the tip of a tiny corner would be lost.
 */
export function locateRoot(
  f: LocalFunction,
  dim: number,
  a: number,
  b: number,
  length: number,
): void {
  const first = valueOnLine(f, dim, a, b, 0);
  const last = valueOnLine(f, dim, a, b, length);
  const isClear = !f.source || Math.min(Math.abs(first), Math.abs(last)) > f.noise;
  const crosses = first < 0 !== last < 0 && isClear;
  f.root = crosses ? rootOnLine(f, dim, a, b, 0, length, first, last) : Infinity;
  f.startsNegative = (crosses || Math.abs(first) > Math.abs(last) ? first : last) < 0;
}

/** A gentle function stays monotone this far beyond its region, in region heights. */
const CONTINUATION = 0.5;

/**
 * The function on the base that is `other` where `pivot` vanishes. It follows the pivot's root some
 * way out of the region, so that it is smooth wherever it matters; further out, `other − ratio·pivot`
 * at the end of the line continues it.
 */
export function eliminate(
  other: LocalFunction,
  pivot: LocalFunction,
  cell: ReferenceCell,
): LocalFunction {
  const result = pivot.source ? onCurved(other, pivot, cell) : onPlane(other, pivot, cell);
  result.surfaces = other.surfaces && pivot.surfaces && other.surfaces | pivot.surfaces;
  return result;
}

function onPlane(
  other: LocalFunction,
  pivot: LocalFunction,
  { dim }: ReferenceCell,
): LocalFunction {
  const rise = pivot.frame[3 * dim];
  const baseAxes = AXES.slice(0, dim - 1);
  if (other.source) {
    const lifted = (point: Vector, k: number): Vector =>
      point.with(dim - 1, -pivot.frame[k] / rise);
    return other.on(
      frameOf(
        lifted(ORIGIN, 0),
        baseAxes.map((axis, j) => lifted(axis, 3 + 3 * j)),
      ),
    );
  }
  // Cross-multiplied, since either slope may be tiny.
  const [p, q] = [Math.abs(rise), Math.sign(rise) * other.frame[3 * dim]];
  const entry = (k: number): number => p * other.frame[k] - q * pivot.frame[k];
  return LocalFunction.affine(
    entry(0),
    baseAxes.map((_, j) => entry(3 + 3 * j)),
    p * other.noise + Math.abs(q) * pivot.noise,
  );
}

function onCurved(other: LocalFunction, pivot: LocalFunction, cell: ReferenceCell): LocalFunction {
  const { dim } = cell;
  const ratio = other.meanSlope(AXES[dim - 1]) / pivot.meanSlope(AXES[dim - 1]) || 0;
  // Whether any root met was within the region, and whether any was out of reach.
  let wasInside = false;
  let wasLost = false;
  const isMissed = (part: Frame): boolean => {
    const [below, above] = [cell.floor, cell.ceiling].map((face) =>
      pivot.on(compose(face, part)).sign(cell.base),
    );
    return below !== undefined && below === above;
  };
  const source: Source = {
    doubt(part, partDim) {
      const kink = wasLost ? (other.variation + Math.abs(ratio) * pivot.variation) / 2 : 0;
      // A side of the base may stand for all of it, so only the base's own parts are dismissed.
      const mayMiss = partDim === dim - 1 && !wasInside && !!pivot.source?.bound;
      wasInside = wasLost = false;
      return part && mayMiss && isMissed(part) ? undefined : kink;
    },
    noise: () => 4 * (other.noise + Math.abs(ratio) * pivot.noise),
    evaluate(a, b, _, out) {
      const length = lineLength(cell, a, b);
      let t = nearestRoot(pivot, cell, a, b, CONTINUATION);
      let isRoot = t > -CONTINUATION && t < length + CONTINUATION;
      if ((t < 0 || t > length) && Number.isNaN(valueOnLine(other, dim, a, b, t))) {
        t = t < 0 ? 0 : length;
        isRoot = false;
      }
      wasInside ||= t >= 0 && t <= length;
      wasLost ||= !isRoot;
      const excess = valueOnLine(pivot, dim, a, b, t);
      const pivotA = pivot.slope[0];
      const pivotB = pivot.slope[1];
      const rise = pivot.slope[dim - 1];
      const value = valueOnLine(other, dim, a, b, t);
      const { slope } = other;
      const own = isRoot ? slope[dim - 1] / rise : ratio;
      // On a simplex the upper end moves with the base point.
      const tilt = cell.simplex && t >= length ? slope[dim - 1] - own * rise : 0;
      out[0] = value - own * excess;
      out[1] = slope[0] - own * pivotA - tilt;
      out[2] = dim === 3 ? slope[1] - own * pivotB - tilt : 0;
      out[3] = 0;
    },
  };
  return new LocalFunction(source, cell.base.identity);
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
    // It may only touch zero here. Its sign is then lost, so a break keeps the Gauss points away.
    if (width < 1e-6 && width > 4e-7) roots.push(start);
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
export const SPLIT: number = bernstein.OFF_CENTRE;
