import type { Point } from '../shape.js';

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const length = (a: Point): number => Math.sqrt(dot(a, a));
export const gap = (a: Point, b: Point): number => length(minus(a, b));

/** a + t·b */
export function along(a: Point, t: number, b: Point): Point {
  return [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];
}

export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Of length 1, or zero if it has no direction. */
export function unit(a: Point): Point {
  const size = length(a) || 1;
  return [a[0] / size, a[1] / size, a[2] / size];
}

export function mean(points: readonly Point[]): Point {
  return points.reduce((sum, point) => along(sum, 1 / points.length, point), [0, 0, 0]);
}

/** The depth of x is normal·x − offset, and the normal has length 1. */
export interface Plane {
  readonly normal: Point;
  readonly offset: number;
}

export function planeThrough(point: Point, direction: Point): Plane {
  const normal = unit(direction);
  return { normal, offset: dot(normal, point) };
}

export const depthIn = ({ normal, offset }: Plane, x: Point): number => dot(normal, x) - offset;

export function reversed({ normal, offset }: Plane): Plane {
  return { normal: normal.map((entry) => -entry), offset: -offset };
}

/** The part of a convex polygon at a positive depth. Depths within `noise` count as zero. */
export function clipPolygon(
  corners: readonly Point[],
  plane: Plane,
  noise: number,
): readonly Point[] {
  const depths = corners.map((corner) => depthIn(plane, corner));
  if (depths.every((depth) => depth >= -noise)) return corners;
  if (depths.every((depth) => depth <= noise)) return [];
  const kept: Point[] = [];
  for (const [k, corner] of corners.entries()) {
    const next = (k + 1) % corners.length;
    const [a, b] = [depths[k], depths[next]];
    if (a >= -noise) kept.push(corner);
    if (Math.min(a, b) < -noise && Math.max(a, b) > noise)
      kept.push(along(corner, a / (a - b), minus(corners[next], corner)));
  }
  return kept;
}

/** The three low coordinates, and then the three high ones. */
export type Extent = readonly number[];

export function extentOf(points: readonly Point[]): Extent {
  const ends = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let i = 0; i < 3; i++) {
      if (point[i] < ends[i]) ends[i] = point[i];
      if (point[i] > ends[3 + i]) ends[3 + i] = point[i];
    }
  }
  return ends;
}

export const diagonal = (e: Extent): number => length([e[3] - e[0], e[4] - e[1], e[5] - e[2]]);

export function widened(extent: Extent, margin: number): Extent {
  return extent.map((end, k) => (k < 3 ? end - margin : end + margin));
}

export function touch(a: Extent, b: Extent): boolean {
  return (
    a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5]
  );
}
