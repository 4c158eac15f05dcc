// Convex polytopes, as the planes of cracks divide a cell. A "polygon" is flat, convex, and of one
// dimension less than the cell: in 2D it is a segment.

import { type Facet, type Point, space } from '@cutfem/geometry';
import type { Cell } from '@cutfem/quadrature';

const { cross, depthIn, dot, gap, length, minus, reversed, unit } = space;

export type Polygon = readonly Point[];

export interface PolytopeFace {
  readonly corners: Polygon;
  /** The face's plane, oriented so that points of the polytope have a positive depth. */
  readonly plane: space.Plane;
  /** The face of the cell that it lies on, or −1. */
  readonly cellFace: number;
}

export type Polytope = readonly PolytopeFace[];

/** The part of a polygon at a positive depth in a plane. Depths within `noise` count as zero. */
export function clip(polygon: Polygon, plane: space.Plane, noise: number): Polygon {
  const kept = space.clipPolygon(polygon, plane, noise);
  if (polygon.length > 2 || kept.length <= 2) return kept;
  // A segment is clipped as a polygon with two edges, so its crossing comes twice. One copy is
  // dropped.
  return kept.slice(0, 2).some((point) => polygon.includes(point))
    ? kept.slice(0, 2)
    : kept.slice(1);
}

export function clipAll(polygon: Polygon, planes: readonly space.Plane[], noise: number): Polygon {
  return planes.reduce(
    (rest, plane) => (rest.length > 0 ? clip(rest, plane, noise) : rest),
    polygon,
  );
}

export const planesOf = (polytope: Polytope): space.Plane[] => polytope.map(({ plane }) => plane);

export const centreOf = (polytope: Polytope): Point =>
  space.mean(polytope.flatMap(({ corners }) => corners));

/** A polygon as simplices: itself if it is a segment, and else a fan of triangles. */
export function fanOf(polygon: Polygon): Polygon[] {
  if (polygon.length <= 2) return polygon.length === 2 ? [polygon] : [];
  return polygon.slice(2).map((corner, k) => [polygon[0], polygon[k + 1], corner]);
}

/** A polygon's length or area. */
export function sizeOf(polygon: Polygon): number {
  return fanOf(polygon).reduce(
    (sum, [a, b, c]) => sum + (c ? length(cross(minus(b, a), minus(c, a))) / 2 : gap(a, b)),
    0,
  );
}

/** Simplices that fill a polytope. All have its first corner as their apex. */
export function simplicesOf(polytope: Polytope, noise: number): Polygon[] {
  const [apex] = polytope[0].corners;
  return polytope
    .filter(({ plane }) => depthIn(plane, apex) > noise)
    .flatMap(({ corners }) => fanOf(corners))
    .filter((base) => sizeOf(base) > noise * (base[2] ? gap(base[0], base[1]) : 1))
    .map((base) => [apex, ...base]);
}

/** Points of a plane, in order round their middle. */
function inTurn(points: readonly Point[], normal: Point): Point[] {
  const middle = space.mean(points);
  const first = unit(minus(points[0], middle));
  const second = cross(normal, first);
  const angleOf = (point: Point): number =>
    Math.atan2(dot(minus(point, middle), second), dot(minus(point, middle), first));
  return points.toSorted((a, b) => angleOf(a) - angleOf(b));
}

/** The corners of a polytope in the plane, in order. */
export function outlineOf(polytope: Polytope, noise: number): Point[] {
  return inTurn(
    distinct(
      polytope.flatMap(({ corners }) => corners),
      noise,
    ),
    [0, 0, 1],
  );
}

function distinct(points: readonly Point[], noise: number): Point[] {
  return points.filter((point, k) => points.findIndex((other) => gap(point, other) <= noise) === k);
}

export function polytopeOf(cell: Cell): Polytope {
  return cell.reference.faces.map(({ vertices }, cellFace) => {
    const points = vertices.map((v) => cell.vertex(v));
    const plane = reversed(space.planeThrough(points[0], cell.faceGeometry(cellFace).normal));
    // A box's vertices are numbered in binary order, so two are exchanged to go round the face.
    const corners = points.length === 4 ? [points[0], points[1], points[3], points[2]] : points;
    return { corners, plane, cellFace };
  });
}

/**
 * A polytope's halves on the two sides of a plane, or itself if the plane does not pass through it.
 */
export function split(polytope: Polytope, plane: space.Plane, noise: number): Polytope[] {
  const depths = polytope.flatMap(({ corners }) => corners.map((corner) => depthIn(plane, corner)));
  if (Math.min(...depths) >= -noise || Math.max(...depths) <= noise) return [polytope];
  const dim = polytope[0].corners.length > 2 ? 3 : 2;
  const halves = [plane, reversed(plane)].map((own) =>
    polytope
      .map((face) => ({ ...face, corners: clip(face.corners, own, noise) }))
      .filter(({ corners }) => corners.length >= dim),
  );
  const onPlane = halves[0]
    .flatMap(({ corners }) => corners)
    .filter((corner) => Math.abs(depthIn(plane, corner)) <= noise);
  const section = distinct(onPlane, noise / 10);
  if (section.length < dim) return [polytope];
  const corners = dim === 3 ? inTurn(section, plane.normal) : farthestPair(section);
  return halves.map((faces, k) => [
    ...faces,
    { corners, plane: k ? reversed(plane) : plane, cellFace: -1 },
  ]);
}

function farthestPair(points: readonly Point[]): Point[] {
  const farthestFrom = (from: Point): Point =>
    points.reduce((a, b) => (gap(b, from) > gap(a, from) ? b : a));
  const end = farthestFrom(points[0]);
  return [farthestFrom(end), end];
}

/**
 * Divides a polytope by the plane of each facet in turn. Only the polytopes that the facet itself
 * passes through are split.
 */
export function divide(whole: Polytope, facets: readonly Facet[], noise: number): Polytope[] {
  return facets.reduce(
    (polytopes, { corners, plane }) =>
      polytopes.flatMap((polytope) =>
        clipAll(corners, planesOf(polytope), noise).length > 0
          ? split(polytope, plane, noise)
          : [polytope],
      ),
    [whole],
  );
}

/** The part of a polygon that lies on a facet, and the rest. */
export function cover(
  polygon: Polygon,
  { plane, rims }: Facet,
  noise: number,
): { covered: Polygon; rest: Polygon[] } {
  const covered = clipAll(polygon, rims, noise);
  const isOn = covered.every((corner) => Math.abs(depthIn(plane, corner)) <= 2 * noise);
  if (covered.length === 0 || !isOn) return { covered: [], rest: [polygon] };
  const rest: Polygon[] = [];
  let inside = polygon;
  for (const rim of rims) {
    if (inside.every((corner) => depthIn(rim, corner) >= -noise)) continue;
    rest.push(clip(inside, reversed(rim), noise));
    inside = clip(inside, rim, noise);
  }
  return { covered, rest };
}
