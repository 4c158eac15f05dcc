// From the curves that a user gives to simple, closed loops with the region on their left.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Point } from '../shape.js';
import { type Bezier, distance } from './bezier.js';
import type { Curve } from './curve.js';
import { distanceTo, nearestOn } from './intersection.js';
import { closeGaps, loopArea, Outline } from './outline.js';
import { meetings } from './overlay.js';

/** Ends this near, as a share of the loop's size, are one point. */
const JOIN_TOLERANCE = 1e-7;

function reversed(pieces: readonly Bezier[]): Bezier[] {
  return pieces.map((piece) => piece.reversed()).reverse();
}

/** The curves in the given order, each turned to follow the one before. */
function joined(curves: readonly Curve[], label: string): Bezier[] {
  const all = curves.flatMap(({ pieces }) => pieces);
  if (all.length === 0) throw new InputError(`${label} has no curves.`);
  const [x0, y0, x1, y1] = new Outline([all]).bounds;
  const reach = JOIN_TOLERANCE * Math.hypot(x1 - x0, y1 - y0);
  const endsOf = (pieces: readonly Bezier[]): Point[] => [
    pieces[0].start,
    pieces[pieces.length - 1].end,
  ];
  const gapTo = (point: Point, { pieces }: Curve): number[] =>
    endsOf(pieces).map((end) => distance(point, end));

  const [first, second = first] = curves;
  const [fromStart, fromEnd] = endsOf(first.pieces).map((end) => Math.min(...gapTo(end, second)));
  const loop = fromStart < fromEnd - reach ? reversed(first.pieces) : [...first.pieces];
  const open = (from: Point, to: Point, what: string): InputError =>
    new InputError(
      `${label} is open: ${what} is ${Number(distance(from, to).toPrecision(3))} away, between ${formatPoint(from)} and ${formatPoint(to)}.`,
    );
  for (const [k, curve] of curves.entries()) {
    if (k === 0) continue;
    const { end } = loop[loop.length - 1];
    const [ahead, behind] = gapTo(end, curve);
    const pieces = ahead <= Math.max(reach, behind) ? curve.pieces : reversed(curve.pieces);
    if (distance(end, pieces[0].start) > reach) throw open(end, pieces[0].start, `curve ${k}`);
    for (const piece of pieces) loop.push(piece);
  }
  const [start, end] = endsOf(loop);
  if (distance(start, end) > reach) throw open(end, start, 'its start');
  const kept = loop.filter((piece) => piece.size > 1e-6 * reach);
  if (kept.length === 0) throw new InputError(`${label} is only the point ${formatPoint(start)}.`);
  return closeGaps(kept);
}

/** Parts of a curve that each advance along their chord, and so cannot cross themselves. */
function simpleParts(curve: Bezier, depth = 0): Bezier[] {
  const { points, start, end } = curve;
  const advances = points
    .slice(1)
    .every(
      ([x, y], j) =>
        (x - points[j][0]) * (end[0] - start[0]) + (y - points[j][1]) * (end[1] - start[1]) >= 0,
    );
  if ((advances && distance(start, end) > 0) || depth === 8) return [curve];
  return curve.halves().flatMap((half) => simpleParts(half, depth + 1));
}

/** Whether two runs of curves that meet at a point pass through each other there. */
function crossAt(point: Point, first: Point[], second: Point[]): boolean {
  const angle = ([x, y]: Point): number => Math.atan2(y - point[1], x - point[0]);
  const [low, high] = first.map(angle).sort((a, b) => a - b);
  const [a, b] = second.map((other) => angle(other) > low && angle(other) < high);
  return a !== b;
}

/** The two points at which a loop leaves a small circle round one of its own, on curve k. */
function wayOut(
  loop: readonly Bezier[],
  k: number,
  point: Point,
  t: number,
  radius: number,
): Point[] {
  return [1, -1].map((step) => {
    const at = (s: number): Point => {
      const whole = Math.floor(s);
      return loop[((whole % loop.length) + loop.length) % loop.length].at(s - whole);
    };
    let [near, far] = [0, 1e-12];
    while (far < loop.length && distance(at(k + t + step * far), point) < radius)
      [near, far] = [far, 2 * far];
    for (let i = 0; i < 50; i++) {
      const middle = (near + far) / 2;
      if (distance(at(k + t + step * middle), point) < radius) near = middle;
      else far = middle;
    }
    return at(k + t + step * far);
  });
}

/** Loops may touch at points, but not cross or run together. */
function checkSimple(loops: readonly Bezier[][], tolerance: number): void {
  const parts = loops.map((loop) => loop.flatMap((curve) => simpleParts(curve)));
  const places = new Map(
    parts.flatMap((loop, l) => loop.map((curve, k) => [curve, { l, k }] as const)),
  );
  const outline = new Outline(parts);
  for (const [a, { l, k }] of places) {
    for (const b of outline.near(a.bounds, tolerance)) {
      const other = places.get(b) as { l: number; k: number };
      if (other.l < l || (other.l === l && other.k <= k)) continue;
      const { points, overlaps } = meetings(a, b, tolerance);
      const { length } = parts[l];
      const joints =
        other.l !== l
          ? []
          : [
              ...(other.k === k + 1 ? [a.end] : []),
              ...(other.k === k + length - 1 ? [a.start] : []),
            ];
      const radius = 1e-3 * Math.min(a.size, b.size);
      const isFault = (point: Point): boolean =>
        !joints.some((joint) => distance(joint, point) < radius) &&
        crossAt(
          point,
          wayOut(parts[l], k, point, nearestOn(a, point), radius),
          wayOut(parts[other.l], other.k, point, nearestOn(b, point), radius),
        );
      const fault = overlaps ? points[0] : points.find(isFault);
      if (!fault) continue;
      const verb = overlaps ? 'runs along' : 'crosses';
      const [what, mend] =
        l === other.l
          ? ['itself', '']
          : [`loop ${other.l}`, ' To combine regions, use union or subtract.'];
      throw new InputError(`Loop ${l} ${verb} ${what} at ${formatPoint(fault)}.${mend}`);
    }
  }
}

/** The tolerance for points that are one, up to the rounding of these curves' coordinates. */
export function toleranceOf({ bounds }: Outline): number {
  return 1e-13 * Math.max(...bounds.map(Math.abs));
}

/** A loop within an odd number of others is a hole. */
export function orientedLoops(given: readonly (readonly Curve[])[]): Bezier[][] {
  const loops = given.map((curves, l) => joined(curves, `Loop ${l}`));
  const tolerance = toleranceOf(new Outline(loops));
  checkSimple(loops, tolerance);
  const anticlockwise = loops.map((loop) => (loopArea(loop) > 0 ? loop : reversed(loop)));
  const all = new Outline(anticlockwise);
  return anticlockwise.map((loop) => {
    const own = new Set(loop);
    const isClear = ([x, y]: Point): boolean =>
      all
        .near([x, y, x, y], tolerance)
        .every((curve) => own.has(curve) || distanceTo(curve, [x, y]) > tolerance);
    const point = [0.47, 0.13, 0.88].map((t) => loop[0].at(t)).find(isClear) ?? loop[0].start;
    const depth = all.winding(point) - new Outline([loop]).winding(point);
    return depth % 2 === 0 ? loop : reversed(loop);
  });
}
