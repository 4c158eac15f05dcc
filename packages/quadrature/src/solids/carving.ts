// A solid's part of a cell as tetrahedra, for drawing, where its prisms overlap: the cell is divided
// by the planes of flat facets that follow the boundary, and the parts within the solid are kept.

import { pointOn, space } from '@cutfem/geometry';
import { difference, dot, type Vector } from '../frame.js';
import type { SheetTile } from './sheet-tile.js';

type Polygon = readonly Vector[];

/** Tiles of less than this share of the largest one's area do not show. */
const VISIBLE = 1e-4;

function facetsOf({ sheet, bends }: SheetTile, resolution: number): Polygon[] {
  const [rows, columns] = bends.map((bend) =>
    Math.max(1, Math.min(resolution, Math.ceil(6 * bend))),
  );
  return Array.from({ length: rows * columns }, (_, k) => {
    const [i, j] = [Math.floor(k / columns), k % columns];
    return [
      [i, j],
      [i + 1, j],
      [i + 1, j + 1],
      [i, j + 1],
    ].map(([s, t]) => pointOn(sheet, s / rows, t / columns));
  });
}

/** The part of a convex polyhedron at a positive depth. */
function clipped(faces: readonly Polygon[], plane: space.Plane, noise: number): Polygon[] {
  const kept = faces
    .map((face) => space.clipPolygon(face, plane, noise))
    .filter(({ length }) => length > 2);
  const rim = kept.flat().filter((point) => Math.abs(space.depthIn(plane, point)) <= noise);
  const centre = space.mean(rim);
  const [first] = rim.map((point) => difference(point, centre));
  const angle = (point: Vector): number => {
    const offset = difference(point, centre);
    return Math.atan2(dot(space.cross(first, offset), plane.normal), dot(first, offset));
  };
  const distinct = rim.filter(
    (point, k) => rim.findIndex((other) => space.gap(point, other) <= noise) === k,
  );
  return [...kept, distinct.sort((a, b) => angle(a) - angle(b))];
}

export function carve(
  cell: readonly Polygon[],
  tiles: readonly SheetTile[],
  resolution: number,
  holds: (point: Vector) => boolean,
): Vector[][] {
  const noise = 1e-7 * space.diagonal(space.extentOf(cell.flat()));
  const divide = (
    faces: readonly Polygon[],
    facets: readonly { corners: Polygon; plane: space.Plane }[],
  ): Vector[][] => {
    const corners = faces.flat();
    const divides = (plane: space.Plane): boolean =>
      [plane, space.reversed(plane)].every((side) =>
        corners.some((x) => space.depthIn(side, x) > 4 * noise),
      );
    const [first, ...rest] = facets.filter(({ plane }) => divides(plane));
    if (!first) {
      if (!holds(space.mean(corners))) return [];
      const [apex] = corners;
      return faces
        .filter((face) => !face.includes(apex))
        .flatMap((face) => face.slice(2).map((corner, k) => [apex, face[0], face[k + 1], corner]));
    }
    return [first.plane, space.reversed(first.plane)].flatMap((side) => {
      const within = rest.map(({ corners: own, plane }) => ({
        corners: space.clipPolygon(own, side, noise),
        plane,
      }));
      return divide(
        clipped(faces, side, noise),
        within.filter((facet) => facet.corners.length > 2),
      );
    });
  };
  const sorted = tiles.toSorted((a, b) => b.area - a.area);
  const facets = sorted
    .filter(({ area }) => area > VISIBLE * sorted[0].area)
    .flatMap((tile) => facetsOf(tile, resolution))
    .map((corners) => {
      const [a, b, c, d] = corners;
      return {
        corners,
        plane: space.planeThrough(
          space.mean(corners),
          space.cross(difference(c, a), difference(d, b)),
        ),
      };
    });
  return divide(cell, facets);
}
