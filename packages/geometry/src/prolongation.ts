// Carries cracks on until they leave a box, so that crack and prolongation together part it. After
// Bodart, Cayol, Court and Koko, "XFEM-based fictitious domain method for linear elasticity model with crack".

import { Crack, type Facet } from './crack.js';
import type { Box, Point } from './shape.js';
import { along, cross, depthIn, dot, gap, length, minus, unit } from './solids/vectors.js';

/** Of the box's farthest corner: a crack this near to one plane is flat, even to the cells that it divides. */
const FLAT = 2e-14;

/** @internal A cut that is no crack, and that a method must close again. Its normal continues its crack's. */
export class Prolongation extends Crack {
  constructor(
    /** Its crack's place in the list. */
    readonly of: number,
    dim: number,
    polygons: readonly (readonly Point[])[],
  ) {
    super(dim, polygons);
  }
}

/** A distance from a point at which the box is well behind. */
function reachFrom(point: Point, box: Box): number {
  return (
    1.1 * Math.hypot(...box.map((ends, i) => Math.max(...ends.map((x) => Math.abs(x - point[i])))))
  );
}

/** @internal The segment that carries a polyline on from one of its ends, in the sense of its path. */
export function rayFrom({ path }: Crack, end: Point, direction: Point, box: Box): Point[] {
  const far = along(end, reachFrom(end, box), direction);
  return gap(end, path[0]) < gap(end, path[path.length - 1]) ? [far, end] : [end, far];
}

function trianglesOf({ corners }: Facet): { area: number; centre: Point }[] {
  const [a] = corners;
  return corners.slice(2).map((c, k) => {
    const [first, second] = [minus(corners[k + 1], a), minus(c, a)];
    return {
      area: length(cross(first, second)) / 2,
      centre: along(along(a, 1 / 3, first), 1 / 3, second),
    };
  });
}

/** A surface's area, centroid and mean normal, and its largest facet. */
function momentsOf({ facets }: Crack): {
  area: number;
  centre: Point;
  normal: Point;
  largest: Facet;
} {
  let [area, most, largest] = [0, 0, facets[0]];
  let moment: Point = [0, 0, 0];
  let normal: Point = [0, 0, 0];
  for (const facet of facets) {
    for (const own of trianglesOf(facet)) {
      area += own.area;
      moment = along(moment, own.area, own.centre);
      normal = along(normal, own.area, facet.plane.normal);
      if (own.area > most) [most, largest] = [own.area, facet];
    }
  }
  // The normals cancel on a tube, or where the triangles are wound both ways.
  const mean = length(normal) > 0.1 * area ? unit(normal) : largest.plane.normal;
  return { area, centre: moment.map((x) => x / area), normal: mean, largest };
}

/** @internal One square in the plane of a flat crack, which it overlaps. A curved crack has none. */
export function planeAround(crack: Crack, box: Box): Point[][] | undefined {
  const { corners, plane } = momentsOf(crack).largest;
  const tolerance = FLAT * reachFrom([0, 0, 0], box);
  const isOnPlane = (corner: Point): boolean => Math.abs(depthIn(plane, corner)) <= tolerance;
  if (!crack.facets.every((facet) => facet.corners.every(isOnPlane))) return undefined;
  const first = unit(minus(corners[1], corners[0]));
  const second = cross(plane.normal, first);
  const reach = Math.SQRT2 * reachFrom(corners[0], box);
  return [
    [reach, -reach].flatMap((step) => [first, second].map((axis) => along(corners[0], step, axis))),
  ];
}

/** The edges that an odd number of facets have, each as a facet runs along it. */
function frontOf({ facets }: Crack): Point[][] {
  const edges = new Map<string, Point[]>();
  for (const { corners } of facets) {
    for (const [k, corner] of corners.entries()) {
      const edge = [corner, corners[(k + 1) % corners.length]];
      const key = edge.map(String).sort().join(' ');
      if (!edges.delete(key)) edges.set(key, edge);
    }
  }
  return [...edges.values()];
}

/**
 * @internal The cone over a crack's front, beyond that front. Its apex lies √area behind the
 * centroid. Whatever the crack's shape, the two have no edge within the box, and so they part it.
 */
export function coneBeyond(crack: Crack, box: Box): Point[][] {
  const { area, centre, normal } = momentsOf(crack);
  const apex = along(centre, -Math.sqrt(area), normal);
  const reach = reachFrom(apex, box);
  return frontOf(crack).flatMap(([a, b]) => {
    const [toA, direction] = [minus(a, apex), unit(minus(b, a))];
    const height = length(along(toA, -dot(toA, direction), direction));
    if (height >= reach || height < 1e-9 * reach) return [];
    const far = (point: Point): Point => along(apex, reach / height, minus(point, apex));
    return [[b, a, far(a), far(b)]];
  });
}
