// Where two curves meet: by subdivision until they can cross only once, and then Newton's method.

import { derivative, product, signChanges } from '../bernstein.js';
import type { Point } from '../shape.js';
import { type Bezier, distance, overlap } from './bezier.js';

/** The parameter of a curve's point nearest to a given one. */
export function nearestOn(curve: Bezier, point: Point): number {
  // The numerator of (c − point)·c′.
  const slope = [curve.wx, curve.wy].map((c, axis) => {
    const offset = c.map((value, j) => value - point[axis] * curve.w[j]);
    const second = product(offset, derivative(curve.w));
    return product(
      offset,
      product(derivative(offset), curve.w).map((value, k) => value - second[k]),
    );
  });
  const candidates = [0, 1, ...signChanges(slope[0].map((value, k) => value + slope[1][k]))];
  const gap = (t: number): number => distance(curve.at(t), point);
  return candidates.reduce((best, t) => (gap(t) < gap(best) ? t : best));
}

export function distanceTo(curve: Bezier, point: Point): number {
  return distance(curve.at(nearestOn(curve, point)), point);
}

/** Whether all of a lies along b. */
export function liesAlong(a: Bezier, b: Bezier, tolerance: number): boolean {
  return [0.47, 0, 1, 0.21, 0.83].every((t) => distanceTo(b, a.at(t)) <= tolerance);
}

/** Whether b lies clear of the strip along a's chord that holds a. */
function missesStrip(a: Bezier, b: Bezier, tolerance: number): boolean {
  const { start, end } = a;
  const length = distance(start, end);
  const heights = ({ points }: Bezier): number[] =>
    points.map(
      ([x, y]) =>
        ((x - start[0]) * (end[1] - start[1]) - (y - start[1]) * (end[0] - start[0])) / length,
    );
  const [own, other] = [heights(a), heights(b)];
  return (
    Math.min(...other) > Math.max(...own) + tolerance ||
    Math.max(...other) < Math.min(...own) - tolerance
  );
}

/** The legs of the control polygon, between which all of the tangents lie. */
function legsOf({ points }: Bezier): Point[] {
  return points.slice(1).map(([x, y], j) => [x - points[j][0], y - points[j][1]]);
}

/** Whether no tangent of one is parallel to any of the other, so that they meet once at most. */
function areTransversal(a: Bezier, b: Bezier): boolean {
  const turns = legsOf(a).flatMap((p) =>
    legsOf(b).map((q) => (p[0] * q[1] - p[1] * q[0]) / (Math.hypot(...p) * Math.hypot(...q))),
  );
  return turns.every((turn) => turn > 1e-9) || turns.every((turn) => turn < -1e-9);
}

function newton(
  a: Bezier,
  b: Bezier,
  start: readonly number[],
  tolerance: number,
): number[] | undefined {
  const [p, q] = [new Float64Array(4), new Float64Array(4)];
  let [s, t] = start;
  for (let i = 0; i < 30; i++) {
    a.evaluate(s, p);
    b.evaluate(t, q);
    const turn = p[2] * q[3] - p[3] * q[2];
    const ds = ((q[0] - p[0]) * q[3] - (q[1] - p[1]) * q[2]) / turn;
    const dt = ((q[0] - p[0]) * p[3] - (q[1] - p[1]) * p[2]) / turn;
    [s, t] = [Math.min(1, Math.max(0, s + ds)), Math.min(1, Math.max(0, t + dt))];
    if (!(Math.abs(ds) + Math.abs(dt) > 1e-15)) break;
  }
  return distance(a.at(s), b.at(t)) <= tolerance ? [s, t] : undefined;
}

interface Stretch {
  readonly curve: Bezier;
  readonly from: number;
  readonly to: number;
}

function halvesOf({ curve, from, to }: Stretch): Stretch[] {
  const middle = (from + to) / 2;
  const [first, second] = curve.halves();
  return [
    { curve: first, from, to: middle },
    { curve: second, from: middle, to },
  ];
}

/** The parameters at which two curves meet. They must not run together. Where they touch, one point is given. */
export function intersections(a: Bezier, b: Bezier, tolerance: number): number[][] {
  const crossings: number[][] = [];
  const touches: number[][] = [];
  const pending: Stretch[][] = [[a, b].map((curve) => ({ curve, from: 0, to: 1 }))];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [p, q] = pair.map(({ curve }) => curve);
    if (!overlap(p.bounds, q.bounds, tolerance)) continue;
    if (missesStrip(p, q, tolerance) || missesStrip(q, p, tolerance)) continue;
    const isFlat = Math.max(p.bulge, q.bulge) <= tolerance;
    const middle = pair.map(({ from, to }) => (from + to) / 2);
    if (areTransversal(p, q)) {
      const root = newton(a, b, middle, tolerance);
      if (root) crossings.push(root);
      const isWithin = root?.every((t, k) => t >= pair[k].from - 1e-9 && t <= pair[k].to + 1e-9);
      if (isWithin || isFlat) continue;
    } else if (isFlat) {
      const t = nearestOn(b, a.at(middle[0]));
      if (distance(a.at(middle[0]), b.at(t)) <= 4 * tolerance) touches.push([middle[0], t]);
      continue;
    }
    const k = p.bulge >= q.bulge ? 0 : 1;
    pending.push(...halvesOf(pair[k]).map((half) => pair.with(k, half)));
  }
  // Within rounding, curves that touch run together for about the root of the tolerance.
  const together = 100 * Math.sqrt(tolerance * Math.max(a.size, b.size));
  const isNear = (first: number[], second: number[], reach: number): boolean =>
    distance(a.at(first[0]), a.at(second[0])) <= reach;
  const ends = [0, 1]
    .map((s) => [s, nearestOn(b, a.at(s))])
    .concat([0, 1].map((t) => [nearestOn(a, b.at(t)), t]));
  const found =
    touches.length + crossings.length === 0
      ? []
      : ends.filter(([s, t]) => distance(a.at(s), b.at(t)) <= tolerance);
  const isTouching = (root: number[]): boolean =>
    touches.some((touch) => isNear(root, touch, together));
  for (const root of [...touches, ...crossings]) {
    const reach = isTouching(root) ? together : 4 * tolerance;
    if (!found.some((known) => isNear(root, known, reach))) found.push(root);
  }
  return found;
}
