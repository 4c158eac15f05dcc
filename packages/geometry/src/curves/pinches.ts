// Parts of a region that touch only at a point are not joined. A loop that passes such a point twice
// is opened there, and each edge goes on to the one that bounds the same wedge of the region.

import { entryOf } from '../memo.js';
import type { Point } from '../shape.js';
import { type Bezier, distance, overlap } from './bezier.js';
import { distanceTo, nearestOn } from './intersection.js';
import { closeGaps } from './outline.js';
import { meetings, splitCurve } from './overlay.js';

/** Past this many edges in a cell, loops stay as they are. */
const MAX_EDGES = 200;

/** The direction in which a curve has left its start when it is a short way off. Unlike its tangent, that tells tangent curves apart. */
function bearingOf(curve: Bezier, radius: number): number {
  let [near, far] = [0, 0.5];
  for (let i = 0; i < 50; i++) {
    const middle = (near + far) / 2;
    if (distance(curve.at(middle), curve.start) < radius) near = middle;
    else far = middle;
  }
  const [x, y] = curve.at(far);
  return Math.atan2(y - curve.start[1], x - curve.start[0]);
}

/** Of the edges that leave the end of another, the first that is met clockwise from it, and so within the region. */
function sharpestLeft(edge: Bezier, leaving: readonly Bezier[]): Bezier {
  const radius = Math.min(edge.size, ...leaving.map(({ size }) => size)) / 8;
  const back = bearingOf(edge.reversed(), radius);
  const turns = leaving.map((own) => (back - bearingOf(own, radius) + 2 * Math.PI) % (2 * Math.PI));
  return leaving[turns.indexOf(Math.min(...turns))];
}

/** A point that two curves share, unless they run together. */
function touchOf(a: Bezier, b: Bezier, tolerance: number): Point | undefined {
  if (distanceTo(b, a.start) <= tolerance) return a.start;
  if (distanceTo(a, b.start) <= tolerance) return b.start;
  const { points, overlaps } = meetings(a, b, tolerance);
  return overlaps ? undefined : points[0];
}

/** For each edge, the points at which one that does not follow or precede it touches it. */
function touchesOf(loops: readonly Bezier[][], tolerance: number): Map<Bezier, Point[]> {
  const all = loops.flatMap((loop) =>
    loop.map((edge, k) => ({ edge, next: loop[(k + 1) % loop.length] })),
  );
  const touches = new Map<Bezier, Point[]>();
  for (const [k, a] of all.entries()) {
    for (const b of all.slice(0, k)) {
      if (
        a.next === b.edge ||
        b.next === a.edge ||
        !overlap(a.edge.bounds, b.edge.bounds, tolerance)
      )
        continue;
      const point = touchOf(a.edge, b.edge, tolerance);
      if (point) for (const { edge } of [a, b]) entryOf(touches, edge, () => []).push(point);
    }
  }
  return touches;
}

/** Loops in which no two wedges share a vertex. `inherit` is told of each edge that stands for some of an old one. */
export function unpinched(
  loops: Bezier[][],
  tolerance: number,
  inherit: (edge: Bezier, old: Bezier) => void,
): Bezier[][] {
  const count = loops.reduce((sum, { length }) => sum + length, 0);
  const touches = count > MAX_EDGES ? undefined : touchesOf(loops, tolerance);
  if (!touches?.size) return loops;
  const divided = loops.map((loop) =>
    loop.flatMap((old) => {
      const stops = touches.get(old)?.map((point) => nearestOn(old, point));
      const parts = stops ? splitCurve(old, stops, tolerance) : [old];
      for (const part of parts) inherit(part, old);
      return parts;
    }),
  );
  const edges = divided.flat();
  const following = new Map<Bezier, Bezier>();
  for (const edge of edges) {
    const leaving = edges.filter(({ start }) => distance(start, edge.end) <= 8 * tolerance);
    following.set(edge, leaving.length > 1 ? sharpestLeft(edge, leaving) : leaving[0]);
  }
  // Edges as short as rounding can confuse the order round a point.
  if (new Set(following.values()).size < edges.length) return loops;
  const left = new Set(edges);
  return edges.flatMap((first) => {
    const loop: Bezier[] = [];
    for (let edge = first; left.delete(edge); edge = following.get(edge) as Bezier) loop.push(edge);
    const closed = closeGaps(loop);
    for (const [k, edge] of closed.entries()) inherit(edge, loop[k]);
    return loop.length > 0 ? [closed] : [];
  });
}
