// Clips a region to a convex polygon. No decision rests on another: curves are kept where they are
// inside the polygon, and the polygon's sides where they are inside the region. So a curve along a
// side, through a corner or tangent to a side is no special case.

import * as bernstein from '../bernstein.js';
import type { Point } from '../shape.js';
import { type Bezier, segment } from './bezier.js';
import { chain, loopArea, Outline } from './outline.js';
import { unpinched } from './pinches.js';

/** A connected part of the clipped region. */
export interface CurvedPolygon {
  /** The outer loop, and then any holes. The part lies to their left. */
  readonly loops: readonly (readonly Bezier[])[];
}

export interface Clipped {
  readonly polygons: readonly CurvedPolygon[];
  /** The side of the polygon that an edge lies on, if any. */
  readonly sides: ReadonlyMap<Bezier, number>;
  /** The edges that are not the region's boundary, but close its parts along the sides. */
  readonly closing: ReadonlySet<Bezier>;
}

class Side {
  readonly length: number;
  private readonly along: Point;
  /** The points at which curves meet it, and the stretches of it that they cover. */
  readonly stops: Point[] = [];
  readonly covered: [number, number][] = [];

  constructor(
    readonly start: Point,
    readonly end: Point,
  ) {
    this.length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    this.along = [(end[0] - start[0]) / this.length, (end[1] - start[1]) / this.length];
  }

  /** Positive inside the polygon. */
  depth([x, y]: Point): number {
    return this.along[0] * (y - this.start[1]) - this.along[1] * (x - this.start[0]);
  }

  /** The nearest point of its line. */
  foot(point: Point): Point {
    const depth = this.depth(point);
    return [point[0] + depth * this.along[1], point[1] - depth * this.along[0]];
  }

  /** The distance along it. */
  place([x, y]: Point): number {
    return this.along[0] * (x - this.start[0]) + this.along[1] * (y - this.start[1]);
  }
}

/** A curve, split where it crosses the line of a side. Nothing, if it is clear of the polygon. */
function stretchesOf(curve: Bezier, sides: readonly Side[], noise: number): Bezier[] {
  const { points, w } = curve;
  const depths = sides.map((side) => points.map((point) => side.depth(point)));
  if (depths.some((own) => own.every((depth) => depth < -noise))) return [];
  const scaledNoise = noise * Math.max(...w);
  const crossings = depths.flatMap((own) =>
    bernstein.signChanges(
      own.map((depth, j) => depth * w[j]),
      scaledNoise,
    ),
  );
  const stops = [0, ...crossings.sort((a, b) => a - b), 1];
  return stops.slice(1).flatMap((to, k) => (to > stops[k] ? curve.part(stops[k], to) : []));
}

/** A stretch that stays within this many times the noise of a side grazes it. */
const GRAZING = 64;

/**
 * A stretch that grazes a side has its points within rounding put on it. It then runs along the
 * side, or leaves a sliver with a true area, and the cells on both sides agree on which.
 */
function settled(stretch: Bezier, sides: readonly Side[], noise: number): Bezier {
  const { points } = stretch;
  const isWithin = (side: Side, point: Point, reach: number): boolean =>
    Math.abs(side.depth(point)) <= reach;
  const side = sides.find((own) => points.every((point) => isWithin(own, point, GRAZING * noise)));
  if (!side || points.every((point) => side.depth(point) === 0)) return stretch;
  return stretch.mapped((point) => (isWithin(side, point, noise) ? side.foot(point) : point));
}

/** The side that a stretch runs along, or −1. Nothing, if it is outside the closed polygon. */
function sideAlong(
  { points, w }: Bezier,
  sides: readonly Side[],
  noise: number,
): number | undefined {
  const depths = sides.map((side) => points.map((point) => side.depth(point)));
  const along = depths.findIndex((own) => own.every((depth) => Math.abs(depth) <= noise));
  // A stretch may touch a side, so its farthest sample decides.
  const isInside = (own: readonly number[], side: number): boolean => {
    if (side === along || own.every((depth) => depth > 0)) return true;
    const numerator = own.map((depth, j) => depth * w[j]);
    const values = [0.47, 0.05, 0.95].map((t) => bernstein.valueAt(numerator, t));
    return Math.max(...values) > -Math.min(...values);
  };
  return depths.every(isInside) ? along : undefined;
}

/** The stretches of a side that are inside the region, between the points where curves meet it. */
function closingEdges(side: Side, isInside: (point: Point) => boolean, noise: number): Bezier[] {
  const isBetween = (point: Point): boolean =>
    side.place(point) > 0 && side.place(point) < side.length;
  const inner = side.stops.filter(isBetween).sort((a, b) => side.place(a) - side.place(b));
  const stops = [side.start, ...inner, side.end];
  return stops.slice(1).flatMap((end, k) => {
    const edge = segment(stops[k], end);
    if (edge.size <= noise) return [];
    const middle = edge.at(0.47);
    const place = side.place(middle);
    if (side.covered.some(([a, b]) => (place - a) * (place - b) < 0)) return [];
    // A curve may touch the side at any one point.
    const votes = [middle, edge.at(0.19)].map(isInside);
    return (votes[0] === votes[1] ? votes[0] : isInside(edge.at(0.83))) ? edge : [];
  });
}

/** Each outer loop with the holes in it. Loops that enclose only rounding are dropped. */
function polygonsOf(loops: Bezier[][], noise: number): CurvedPolygon[] {
  const measured = loops
    .map((loop) => ({ loop, area: loopArea(loop) }))
    .filter(
      ({ loop, area }) => Math.abs(area) > (noise / 8) * Math.max(...loop.map(({ size }) => size)),
    )
    .sort((a, b) => a.area - b.area);
  const polygons = measured.filter(({ area }) => area > 0).map(({ loop }) => ({ loops: [loop] }));
  for (const { loop } of measured.filter(({ area }) => area < 0)) {
    const point = loop[0].at(0.47);
    const holder = polygons.find(({ loops: [outer] }) => new Outline([outer]).winding(point) !== 0);
    (holder ?? polygons.at(-1))?.loops.push(loop);
  }
  return polygons;
}

/** `corners` run anticlockwise, and side k leaves corner k. Lengths within `noise` are rounding. */
export function clip(outline: Outline, corners: readonly Point[], noise: number): Clipped {
  const sides = corners.map((corner, k) => new Side(corner, corners[(k + 1) % corners.length]));
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const bounds = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)] as const;
  const edges: Bezier[] = [];
  const sideOf = new Map<Bezier, number>();
  // With the slivers that settling adds or takes away.
  const outlines = [outline];
  for (const curve of outline.near(bounds, noise)) {
    for (const exact of stretchesOf(curve, sides, noise)) {
      const stretch = settled(exact, sides, noise);
      if (stretch !== exact) outlines.push(new Outline([[stretch, exact.reversed()]]));
      const along = sideAlong(stretch, sides, noise);
      if (along === undefined) continue;
      const ends = [stretch.start, stretch.end];
      for (const side of sides)
        for (const end of ends)
          if (Math.abs(side.depth(end)) <= 4 * noise) side.stops.push(side.foot(end));
      if (along >= 0) {
        const [from, to] = ends.map((end) => sides[along].place(end));
        sides[along].covered.push([from, to]);
        // Against the side's direction, the region is beyond it.
        if (to < from) continue;
        sideOf.set(stretch, along);
      }
      if (stretch.size > noise) edges.push(stretch);
    }
  }
  const isInside = (point: Point): boolean =>
    outlines.reduce((sum, own) => sum + own.winding(point), 0) !== 0;
  const closing = new Set<Bezier>();
  for (const [k, side] of sides.entries()) {
    for (const edge of closingEdges(side, isInside, noise)) {
      closing.add(edge);
      sideOf.set(edge, k);
    }
  }
  const loops = unpinched(chain([...edges, ...closing], Infinity), 4 * noise, (edge, old) => {
    if (sideOf.has(old)) sideOf.set(edge, sideOf.get(old) as number);
    if (closing.has(old)) closing.add(edge);
  });
  return { polygons: polygonsOf(loops, noise), sides: sideOf, closing };
}
