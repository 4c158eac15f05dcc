// Rules for a crack's tip, where integrands are smooth functions of √r over r. With r = t² along each
// ray from the tip they are smooth in t, and the area's own r dr cancels the pole.

import { between, difference, dot, type Vector } from './frame.js';
import { gaussRule } from './gauss.js';

/** Adds a point, in the coordinates of the corners. */
export type PointAdder = (point: Vector, weight: number) => void;

/** Intervals shrink by this factor towards a singular point, until they are this short. */
const RATIO = 4;
const SHORTEST = 1e-4;
/** Along a ray they shrink thus far in any case, so that a small cut-off function is seen. */
const LONGEST_FIRST = 0.1;

const distance = (a: Vector, b: Vector): number => Math.hypot(...difference(a, b));

/** The share of the way from a to b that is nearest to a point. */
function footOn(a: Vector, b: Vector, point: Vector): number {
  const edge = difference(b, a);
  return Math.min(1, Math.max(0, dot(difference(point, a), edge) / dot(edge, edge) || 0));
}

/** A rule on (0, 1) for a singularity at this distance from 0. */
function gradedRule(
  apart: number,
  count: number,
  visit: (t: number, weight: number) => void,
): void {
  const { points, weights } = gaussRule(count);
  const first = apart < SHORTEST ? LONGEST_FIRST : Math.min(1, (RATIO - 1) * apart);
  for (let low = 0, high = first; low < 1; low = high, high = Math.min(1, RATIO * high)) {
    // The root of the distance runs evenly over each interval.
    const [from, to] = [Math.sqrt(apart + low), Math.sqrt(apart + high)];
    const span = (high - low) / (from + to);
    for (const [k, t] of points.entries())
      visit(low + span * t * (2 * from + span * t), 2 * span * (from + span * t) * weights[k]);
  }
}

/** `count` points go into each interval. */
export function addSegmentNear(
  a: Vector,
  b: Vector,
  tip: Vector,
  count: number,
  add: PointAdder,
): void {
  const foot = between(a, b, footOn(a, b, tip));
  for (const end of [a, b]) {
    const length = distance(foot, end);
    if (length <= 1e-14 * distance(a, b)) continue;
    gradedRule(distance(foot, tip) / length, count, (t, weight) =>
      add(between(foot, end, t), weight * length),
    );
  }
}

function twiceArea(a: Vector, b: Vector, c: Vector): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** For a convex polygon in the plane, as a fan from its point nearest to the tip. */
export function addPolygonNear(
  corners: readonly Vector[],
  tip: Vector,
  count: number,
  add: PointAdder,
): void {
  const edges = corners.map((corner, k) => [corner, corners[(k + 1) % corners.length]]);
  const turns = edges.map(([a, b]) => twiceArea(tip, a, b));
  const isInside = turns.every((turn) => turn >= 0) || turns.every((turn) => turn <= 0);
  const apex = isInside
    ? tip
    : edges
        .map(([a, b]) => between(a, b, footOn(a, b, tip)))
        .reduce((p, q) => (distance(q, tip) < distance(p, tip) ? q : p));
  const whole = Math.abs(turns.reduce((sum, turn) => sum + turn));
  for (const [a, b] of edges) {
    const twice = Math.abs(twiceArea(apex, a, b));
    if (twice <= 1e-13 * whole) continue;
    const height = twice / distance(a, b);
    addSegmentNear(a, b, tip, count, (end, along) =>
      gradedRule(distance(apex, tip) / distance(apex, end), count, (t, weight) =>
        add(between(apex, end, t), along * height * t * weight),
      ),
    );
  }
}
