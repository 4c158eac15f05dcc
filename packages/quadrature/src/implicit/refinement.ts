// Subdivides a region until its zero sets are graphs of gentle height functions.

import { leaf, negate } from '@cutfem/geometry';
import { AXES, ORIGIN, type Vector } from '../frame.js';
import type { HeightDirection, ReferenceCell } from '../reference.js';
import type { LocalFunction } from './local-function.js';
import type { Region } from './region.js';

/** The largest {@link bend} at which a zero set is integrated as a graph. */
export const MAX_BEND = 1.2;

/**
 * How much the gradient varies over the region, beside the least slope along a vector. Its inverse
 * is about the distance to a vertical tangent in region widths, which sets how fast Gauss rules
 * converge.
 */
export function bend(f: LocalFunction, vector: Vector): number {
  if (!f.source) return 0;
  const leastSlope = f.leastSlope(vector);
  return leastSlope > 0 ? f.variation / leastSlope : Infinity;
}

/** The direction in which a function is steepest for certain. */
export function steepest(f: LocalFunction, cell: ReferenceCell): HeightDirection {
  let best = cell.directions[0];
  let bestSlope = -Infinity;
  for (const direction of cell.directions) {
    const least = f.leastSlope(direction.vector);
    if (least > bestSlope) [best, bestSlope] = [direction, least];
  }
  return best;
}

export function leastBend(f: LocalFunction, cell: ReferenceCell): number {
  return bend(f, steepest(f, cell).vector);
}

/** The largest bend among the functions that change along a vector. */
export function commonBend({ functions }: Region, vector: Vector): number {
  let worst = 0;
  for (const f of functions)
    if (!f.isConstantAlong(vector)) worst = Math.max(worst, bend(f, vector));
  return worst;
}

/** The edge direction that suits all functions best. Among equals, the one that crosses them most steeply. */
export function commonDirection(region: Region): HeightDirection {
  const { functions, cell } = region;
  if (functions.length === 1) return steepest(functions[0], cell);
  let best = cell.directions[0];
  let bestScore = Infinity;
  for (const direction of cell.directions) {
    const crossed = functions.filter((f) => !f.isConstantAlong(direction.vector)).length;
    const score = Math.min(commonBend(region, direction.vector), 1e6) + 1e-3 / (1 + crossed);
    if (score < bestScore) [best, bestScore] = [direction, score];
  }
  return best;
}

/** A direction between the edges, for surfaces that meet so that every edge is tangent to one. */
export function obliqueDirection(region: Region): Vector {
  const steps = [-1, -0.45, 0, 0.45, 1];
  const { dim } = region.cell;
  let best = AXES[0];
  let bestBend = Infinity;
  for (const a of steps) {
    for (const b of steps) {
      for (const c of dim === 3 ? steps : [0]) {
        const vector = [a, b, c];
        if (Math.max(...vector) !== 1) continue;
        const own = commonBend(region, vector);
        if (own < bestBend) [best, bestBend] = [vector, own];
      }
    }
  }
  return best;
}

/** The direction in which the gradients vary most; failing that, the longest. */
function directionToSplit({ cell, functions, frame }: Region): HeightDirection {
  const curved = functions.filter((f) => f.source);
  const length = ({ vector: v }: HeightDirection): number =>
    Math.hypot(
      ...ORIGIN.map((_, i) => frame[3 + i] * v[0] + frame[6 + i] * v[1] + frame[9 + i] * v[2]),
    );
  const bends = curved.map((f) => leastBend(f, cell));
  const worst = curved[bends.indexOf(Math.max(...bends))];
  let scores = cell.directions.map(({ vector }) => (worst ? worst.slopeRadius(vector) : 0));
  // Beside a pole, splits along it would only multiply the regions that it spoils.
  const least = cell.simplex ? Number.MIN_VALUE : Infinity;
  if (scores.includes(Infinity))
    scores = cell.directions.map((d, k) => (scores[k] >= least ? length(d) : 0));
  if (!scores.some((score) => score > 0)) scores = cell.directions.map(length);
  return cell.directions[scores.indexOf(Math.max(...scores))];
}

/** Where Newton's method, from a point, meets the zero set. */
function project(f: LocalFunction, start: Vector): Vector {
  const { slope } = f;
  let point = start;
  for (let i = 0; i < 8; i++) {
    const step = f.at(point) / (slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2);
    point = point.map((t, k) => t - step * slope[k]);
    if (Math.abs(step) * Math.hypot(slope[0], slope[1], slope[2]) < 1e-9) break;
  }
  return point;
}

const PROBES: readonly Vector[] = [
  [0.13, 0.21, 0.55],
  [0.61, 0.17, 0.12],
  [0.19, 0.58, 0.2],
  [0.3, 0.37, 0.07],
];

/** 1 or −1 if two gentle functions have one zero set to rounding, by their orientation; else 0. */
export function coincidence(f: LocalFunction, g: LocalFunction): number {
  let ratio = 0;
  for (const probe of PROBES) {
    const point = project(f, probe);
    const own = f.at(point);
    const [a, b, c] = f.slope;
    const other = g.at(point);
    ratio = (a * g.slope[0] + b * g.slope[1] + c * g.slope[2]) / (a * a + b * b + c * c);
    if (!(Math.abs(other - ratio * own) <= 16 * (g.noise + Math.abs(ratio) * f.noise))) return 0;
  }
  return Math.sign(ratio);
}

/** Makes one surface of leaves that agree to rounding. */
export function mergeCoincident(region: Region): Region {
  const { functions, cell } = region;
  if (functions.length < 2) return region;
  const gentle = functions.filter((f) => leastBend(f, cell) <= MAX_BEND);
  return region.replace((g) => {
    for (const f of gentle.slice(0, Math.max(0, gentle.indexOf(g)))) {
      const orientation = coincidence(f, g);
      if (orientation !== 0) return orientation > 0 ? leaf(f) : negate(leaf(f));
    }
    return leaf(g);
  });
}

/** Whether sign·f turns negative on a steepest descent from a point, kept within the unit box. */
function descendsPastZero(f: LocalFunction, sign: number, start: Vector, noise: number): boolean {
  const trial = 0.05;
  const { slope } = f;
  let point = start;
  for (let i = 0; i < 8; i++) {
    if (sign * f.at(point) < -noise) return true;
    const isBlocked = (x: number, step: number): boolean =>
      (x <= 0 && step < 0) || (x >= 1 && step > 0);
    const downhill = point.map((x, k) => (isBlocked(x, -sign * slope[k]) ? 0 : -sign * slope[k]));
    const size = Math.hypot(...downhill);
    if (size === 0) return false;
    const moved = (t: number): Vector => point.map((x, k) => x + (t * downhill[k]) / size);
    f.at(moved(trial));
    const rate = (sign * downhill.reduce((sum, step, k) => sum + step * slope[k], 0)) / size;
    const curvature = (rate + size) / trial;
    point = moved(curvature > size ? size / curvature : 1).map((x) => Math.min(1, Math.max(0, x)));
  }
  return sign * f.at(point) < -noise;
}

/**
 * The sign of a function that at most touches zero, as where two surfaces are tangent; `undefined`
 * if it crosses. Bounds could only tell this at the size of rounding.
 */
function signIfTouching(f: LocalFunction, cell: ReferenceCell): boolean | undefined {
  const noise = f.source?.bound ? 8 * f.outerNoise : f.noise;
  const starts = [cell.centre, ...cell.vertices];
  const values = starts.map((point) => f.at(point));
  const sign = Math.sign(values.reduce((a, b) => a + b));
  if (sign === 0 || !values.every((value) => sign * value >= -noise)) return undefined;
  return starts.some((start) => descendsPastZero(f, sign, start, noise)) ? undefined : sign < 0;
}

/** A search can miss what bounds would find, so functions with bounds wait for this many regions. */
const PATIENCE = 256;

function dropTouching(region: Region, count: number): Region {
  const { cell } = region;
  const isCritical = (f: LocalFunction): boolean =>
    cell.directions.every(({ vector }) => !(f.leastSlope(vector) > 0));
  const isSuspect = (f: LocalFunction): boolean =>
    !!f.source &&
    (!f.source.bound || (count > PATIENCE && isCritical(f))) &&
    leastBend(f, cell) > MAX_BEND;
  if (!region.functions.some(isSuspect)) return region;
  return region.replace((f) => (isSuspect(f) ? signIfTouching(f, cell) : undefined) ?? leaf(f));
}

/** How far subdivision may go: the number of bisections, and of regions in hand at once. */
export interface Budget {
  readonly depth: number;
  readonly width: number;
}

/**
 * Offers the pruned region to `accept`, and its halves in turn while it declines. When the budget
 * is spent, `accept` is told that it must take what it is given.
 */
export function refine(
  whole: Region,
  budget: Budget,
  accept: (region: Region, forced: boolean) => boolean,
): void {
  let pending = [whole];
  for (let depth = 0; pending.length > 0; depth++) {
    const forced = depth >= budget.depth || pending.length > budget.width;
    const next: Region[] = [];
    for (const candidate of pending) {
      const region =
        depth < 2 ? candidate.pruned() : dropTouching(candidate.pruned(), pending.length);
      if (region.tree === false || accept(region, forced)) continue;
      next.push(...region.bisect(directionToSplit(region)));
    }
    pending = next;
  }
}
