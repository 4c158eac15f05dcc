// Booleans of regions: split every curve where another meets it, and keep the stretches that have
// the result on one side only.

import { InputError } from '@cutfem/expressions';
import type { Point } from '../shape.js';
import { type Bezier, distance, overlap } from './bezier.js';
import { distanceTo, intersections, liesAlong, nearestOn } from './intersection.js';
import { chain, closeGaps, type Outline } from './outline.js';

export function splitCurve(
  curve: Bezier,
  parameters: readonly number[],
  tolerance: number,
): Bezier[] {
  const stops = [0];
  for (const t of parameters.toSorted((a, b) => a - b)) {
    const isApart = (other: number): boolean =>
      curve.part(Math.min(t, other), Math.max(t, other)).size > 4 * tolerance;
    if (t > 0 && t < 1 && isApart(stops[stops.length - 1]) && isApart(1)) stops.push(t);
  }
  return stops.map((from, k) => curve.part(from, stops[k + 1] ?? 1));
}

/** Split at the other's ends, so that each stretch runs along the other for all of its length or none. */
function splitAtEnds(curve: Bezier, other: Bezier, tolerance: number): Bezier[] {
  const stops = [other.start, other.end].flatMap((end) => {
    if (!overlap(curve.bounds, [end[0], end[1], end[0], end[1]], tolerance)) return [];
    const t = nearestOn(curve, end);
    return distance(curve.at(t), end) <= tolerance ? t : [];
  });
  return splitCurve(curve, stops, tolerance);
}

/** The points where two curves meet, with the ends of any stretch that they share. */
export function meetings(
  a: Bezier,
  b: Bezier,
  tolerance: number,
): { points: Point[]; overlaps: boolean } {
  const points: Point[] = [];
  let overlaps = false;
  for (const p of splitAtEnds(a, b, tolerance)) {
    for (const q of splitAtEnds(b, a, tolerance)) {
      if (!overlap(p.bounds, q.bounds, tolerance)) continue;
      if (liesAlong(p, q, tolerance) || liesAlong(q, p, tolerance)) {
        overlaps = true;
        points.push(p.start, p.end);
      } else points.push(...intersections(p, q, tolerance).map(([s]) => p.at(s)));
    }
  }
  return { points, overlaps };
}

/** Whether another region lies on the left of a stretch, and on its right. */
function sidesIn(stretch: Bezier, other: Outline, tolerance: number): [boolean, boolean] {
  const near = other.near(stretch.bounds, tolerance);
  // The point that is farthest from the other's curves, since they may touch this one.
  const samples = [0.47, 0.13, 0.88].map((t) => {
    const point = stretch.at(t);
    const gaps = near.map((curve) => distanceTo(curve, point));
    const gap = Math.min(...gaps);
    return { t, point, gap, curve: near[gaps.indexOf(gap)] };
  });
  const { t, point, gap, curve } = samples.reduce((a, b) => (b.gap > a.gap ? b : a));
  if (gap > tolerance) {
    const isInside = other.winding(point) !== 0;
    return [isInside, isInside];
  }
  const [own, theirs] = [stretch.tangentAt(t), curve.tangentAt(nearestOn(curve, point))];
  const isAligned = own[0] * theirs[0] + own[1] * theirs[1] > 0;
  return [isAligned, !isAligned];
}

/** The loops of the region in which `holds` is true of being inside each. Regions lie left of their curves. */
export function overlay(
  outlines: readonly [Outline, Outline],
  holds: (inFirst: boolean, inSecond: boolean) => boolean,
  tolerance: number,
): Bezier[][] {
  const stops = outlines.map(() => new Map<Bezier, number[]>());
  for (const a of outlines[0].loops.flat()) {
    for (const b of outlines[1].near(a.bounds, tolerance)) {
      const { points } = meetings(a, b, tolerance);
      for (const [k, curve] of [a, b].entries())
        stops[k].set(curve, [
          ...(stops[k].get(curve) ?? []),
          ...points.map((point) => nearestOn(curve, point)),
        ]);
    }
  }
  const kept = outlines.flatMap(({ loops }, k) =>
    loops
      .flat()
      .flatMap((curve) => splitCurve(curve, stops[k].get(curve) ?? [], tolerance))
      .flatMap((stretch) => {
        const [left, right] = sidesIn(stretch, outlines[1 - k], tolerance);
        // A stretch that both have is taken from the first.
        if (k === 1 && left !== right) return [];
        const [onLeft, onRight] =
          k === 0
            ? [holds(true, left), holds(false, right)]
            : [holds(left, true), holds(right, false)];
        return onLeft === onRight ? [] : onLeft ? stretch : stretch.reversed();
      }),
  );
  const reach = 1e6 * tolerance;
  return chain(kept, reach).map((loop) => {
    if (distance(loop[0].start, loop[loop.length - 1].end) <= reach) return closeGaps(loop);
    throw new InputError(
      `The shapes could not be combined: their curves nearly coincide at (${loop[0].start.join(', ')}). Make them meet exactly, or cross clearly.`,
    );
  });
}
