// Cracks, as flat convex facets: segments in the plane, and polygons in space.

import { checkKeys, checkOptions, formatPoint, InputError } from '@cutfem/expressions';
import { checkPositive, type Point } from './shape.js';
import {
  along,
  cross,
  gap,
  length,
  minus,
  type Plane,
  planeThrough,
  unit,
} from './solids/vectors.js';

export interface Facet {
  /** With three coordinates each. */
  readonly corners: readonly Point[];
  /** Its normal leaves the side `minus`. */
  readonly plane: Plane;
  /** The planes round it, with the facet at a positive depth. */
  readonly rims: readonly Plane[];
}

/** The form of a crack: one of `path`, `disc` and `surface`. */
export type CrackOptions =
  | {
      /** In 2D: two or more points, joined by straight segments. */
      readonly path: readonly Point[];
    }
  | {
      /** In 3D: a flat disc, for which a fine polygon of the same area stands. */
      readonly disc: { readonly centre: Point; readonly normal: Point; readonly radius: number };
    }
  | {
      /** In 3D: flat triangles, each given by three numbers of `points`, from 0. */
      readonly surface: {
        readonly points: readonly Point[];
        readonly triangles: readonly (readonly number[])[];
      };
    };

/** A disc stands as the regular polygon of its area, whose radius is within 5e-5 of its own. */
const DISC_SIDES = 256;
const MAX_FACETS = 200_000;

function facetThrough(corners: readonly Point[]): Facet {
  const [a, b, c] = corners;
  const first = minus(b, a);
  if (!c) {
    const rims = [planeThrough(a, first), planeThrough(b, minus(a, b))];
    return { corners, plane: planeThrough(a, [-first[1], first[0], 0]), rims };
  }
  const far = corners[Math.floor((2 * corners.length) / 3)];
  const plane = planeThrough(
    a,
    cross(minus(corners[Math.floor(corners.length / 3)], a), minus(far, a)),
  );
  const rims = corners.map((corner, k) =>
    planeThrough(corner, cross(plane.normal, minus(corners[(k + 1) % corners.length], corner))),
  );
  return { corners, plane, rims };
}

/** A curve or a surface across which a domain's functions may jump. Give it to `cut`. */
export class Crack {
  /** @internal */
  readonly facets: readonly Facet[];

  /** @internal Use {@link crack}. Each polygon is flat and convex. */
  constructor(
    /** The dimension of the space that it lies in: 2 for a polyline, and otherwise 3. */
    readonly dim: number,
    polygons: readonly (readonly Point[])[],
  ) {
    this.facets = polygons.map(facetThrough);
  }

  /** @internal In 2D, its points in order. */
  get path(): Point[] {
    return [this.facets[0].corners[0], ...this.facets.map(({ corners }) => corners[1])];
  }
}

/** @internal The crack along points in the plane, none the same as the last. */
export function crackAlong(path: readonly Point[]): Crack {
  return new Crack(
    2,
    path.slice(1).map((end, k) => [path[k], end]),
  );
}

function checkedPoint(point: Point, dim: number, what: string): Point {
  if (Array.isArray(point) && point.length === dim && point.every(Number.isFinite))
    return [point[0], point[1], point[2] ?? 0];
  throw new InputError(`${what} must be ${dim} finite numbers, not ${JSON.stringify(point)}.`);
}

function checkList(list: unknown, least: number, what: string): void {
  if (Array.isArray(list) && list.length >= least && list.length <= MAX_FACETS) return;
  throw new InputError(`A crack needs a list of ${least} to ${MAX_FACETS} ${what}.`);
}

function pathCrack(path: readonly Point[]): Crack {
  checkList(path, 2, 'points');
  const points = path.map((point, k) => checkedPoint(point, 2, `path[${k}]`));
  const isNew = (point: Point, k: number): boolean =>
    k === 0 || gap(point, points[k - 1]) > 1e-14 * length(point);
  const distinct = points.filter(isNew);
  if (distinct.length > 1) return crackAlong(distinct);
  throw new InputError(`The crack has zero length: all its points are ${formatPoint(path[0])}.`);
}

function discCrack(centre: Point, normal: Point, radius: number): Crack {
  const middle = checkedPoint(centre, 3, "A disc's centre");
  const axis = unit(checkedPoint(normal, 3, "A disc's normal"));
  if (length(axis) === 0) throw new InputError("A disc's normal must not be zero.");
  checkPositive(radius, "A disc's radius");
  const first = unit(cross(axis, Math.abs(axis[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  const second = cross(axis, first);
  const step = (2 * Math.PI) / DISC_SIDES;
  const reach = radius * Math.sqrt(step / Math.sin(step));
  const corners = Array.from({ length: DISC_SIDES }, (_, k) =>
    along(along(middle, reach * Math.cos(k * step), first), reach * Math.sin(k * step), second),
  );
  return new Crack(3, [corners]);
}

function surfaceCrack(points: readonly Point[], triangles: readonly (readonly number[])[]): Crack {
  checkList(points, 3, 'points');
  checkList(triangles, 1, 'triangles');
  const own = points.map((point, k) => checkedPoint(point, 3, `points[${k}]`));
  const polygons = triangles.map((triangle, k) => {
    if (Array.isArray(triangle) && triangle.length === 3 && triangle.every((i) => own[i]))
      return triangle.map((i) => own[i]);
    throw new InputError(
      `triangles[${k}] must be three numbers of points, from 0 to ${own.length - 1}, not ${JSON.stringify(triangle)}.`,
    );
  });
  const hasArea = ([a, b, c]: readonly Point[]): boolean =>
    length(cross(minus(b, a), minus(c, a))) > 1e-14 * gap(a, b) * gap(a, c);
  if (!polygons.some(hasArea)) throw new InputError('The crack has zero area.');
  return new Crack(3, polygons.filter(hasArea));
}

/**
 * A polyline in 2D, whose normal points to the left of its path. In 3D a disc, or triangles, whose
 * normals are on the side from which their points run anticlockwise.
 */
export function crack(options: CrackOptions): Crack {
  checkKeys('crack', options, ['path', 'disc', 'surface']);
  if (Object.values(options).filter((value) => value !== undefined).length === 1) {
    if ('path' in options && options.path) return pathCrack(options.path);
    if ('disc' in options && options.disc) {
      checkOptions("a crack's disc", options.disc, ['centre', 'normal', 'radius']);
      return discCrack(options.disc.centre, options.disc.normal, options.disc.radius);
    }
    if ('surface' in options && options.surface) {
      checkOptions("a crack's surface", options.surface, ['points', 'triangles']);
      return surfaceCrack(options.surface.points, options.surface.triangles);
    }
  }
  throw new InputError('A crack has one of "path", "disc" and "surface".');
}
