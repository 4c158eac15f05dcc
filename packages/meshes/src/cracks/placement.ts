// Where cracks lie in a mesh and a shape: their tips, and the facets near each cell.

import { faultOf } from '@cutfem/expressions';
import { Crack, crackAlong, type Facet, type Point, space } from '@cutfem/geometry';
import { Cell, type Cutter, mapPoint } from '@cutfem/quadrature';
import type { Mesh } from '../background/mesh.js';
import { probeTolerance } from '../background/mesh.js';
import { sizeOf } from './polytope.js';

const { along, depthIn, dot, gap, minus, unit } = space;

/** An end of a polyline inside the domain. */
export interface CrackTip {
  /** Its crack's place in the list. */
  readonly crack: number;
  /** Its position. */
  readonly at: Point;
  /** The unit vector along which the crack would grow. */
  readonly direction: Point;
  /** The crack's points, from the tip back. */
  readonly path: readonly Point[];
}

export interface PlacedFacet extends Facet {
  readonly crack: number;
  /** Its number among the facets of its crack. */
  readonly place: number;
  readonly extent: space.Extent;
}

/**
 * An end on the boundary or on another crack is extended this many tolerances past it, so that no
 * thin bridge of material is left.
 */
const OVERSHOOT = 20;

/**
 * A crack's point that is within this share of a cell from a face is moved onto it. Otherwise
 * rounding could not tell the crack from the face along all of its length.
 */
const SNAP = 1e-7;

/** Moves a point onto the faces of the mesh that it nearly lies on. */
function snapped(mesh: Mesh, given: Point): Point {
  const { reference, lattice, dim } = mesh;
  const point = given.map((x, i) => {
    const reach = i < dim && lattice && !mesh.axes ? SNAP * lattice.spacing[i] : 0;
    return (reach > 0 ? lattice?.planes[i].find((plane) => Math.abs(plane - x) < reach) : x) ?? x;
  });
  const cell = new Cell(reference);
  for (const index of reference.simplex ? mesh.cellsNear(point, 0) : []) {
    mesh.load(index, cell);
    const t = cell.pullBack(point).slice(0, dim);
    const weights = [t.reduce((rest, own) => rest - own, 1), ...t];
    if (Math.abs(Math.min(...weights)) >= SNAP) continue;
    const kept = weights.map((weight) => (weight < SNAP ? 0 : weight));
    const total = kept.reduce((a, b) => a + b);
    return mapPoint(
      cell.frame,
      [1, 2, 3].map((v) => (kept[v] ?? 0) / total),
    );
  }
  return point;
}

export function snapToMesh(mesh: Mesh, { dim, facets }: Crack): Crack {
  const polygons = facets.map(({ corners }) => corners.map((corner) => snapped(mesh, corner)));
  const kept = polygons.filter((polygon) => sizeOf(polygon) > 0);
  return new Crack(dim, kept.length > 0 ? kept : facets.map(({ corners }) => corners));
}

export function distanceToSegment(point: Point, [a, b]: readonly Point[]): number {
  const edge = minus(b, a);
  const share = Math.min(1, Math.max(0, dot(minus(point, a), edge) / dot(edge, edge)));
  return gap(point, along(a, share, edge));
}

/** Whether a point is in the mesh, and not certainly outside the shape. */
export function holdsPoint(mesh: Mesh, cutter: Cutter, point: Point): boolean {
  const cell = new Cell(mesh.reference);
  const isIn = (index: number): boolean => {
    mesh.load(index, cell);
    return mesh.reference.distanceOutside(cell.pullBack(point)) <= 1e-9;
  };
  const ends = Float64Array.of(point[0], point[1], point[2] ?? 0);
  return mesh.cellsNear(point, 0).some(isIn) && cutter.within(ends, ends.slice()) !== false;
}

/** The tips of some polylines, and the same cracks with the ends that are no tips extended. */
export function findTips(
  mesh: Mesh,
  cutter: Cutter,
  given: readonly Crack[],
): { cracks: Crack[]; tips: CrackTip[] } {
  const tolerance = probeTolerance(mesh);
  const isTip = (end: Point, own: Facet): boolean =>
    isInside(end) &&
    given.every(({ facets }) =>
      facets.every((facet) => facet === own || distanceToSegment(end, facet.corners) > tolerance),
    );
  // An end that two polylines share is neither a tip nor extended, since they already meet there.
  const ends = given.map(({ path }) => [path[0], path[path.length - 1]]);
  const isShared = (end: Point, crack: number): boolean =>
    ends.some((own, k) => k !== crack && own.some((other) => gap(end, other) < 1e-9 * tolerance));
  const isInside = (end: Point): boolean =>
    Array.from({ length: 8 }, (_, k) => (k * Math.PI) / 4).every((angle) =>
      holdsPoint(mesh, cutter, along(end, tolerance, [Math.cos(angle), Math.sin(angle), 0])),
    );
  const tips: CrackTip[] = [];
  const cracks = given.map(({ path, facets }, crack) => {
    if (path.every((point) => gap(point, path[0]) <= tolerance))
      throw faultOf(
        `cracks[${crack}]`,
        `has next to zero length: its points are within ${tolerance.toPrecision(2)} of each other, and count as one in a box of this size.`,
      );
    const [first, last] = [path, path.toReversed()].map((points, k) => {
      const [at, before] = points;
      const direction = unit(minus(at, before));
      if (isShared(at, crack) && isInside(at)) return at;
      if (!isTip(at, facets.at(-k) as Facet)) return along(at, OVERSHOOT * tolerance, direction);
      tips.push({ crack, at, direction, path: points });
      return at;
    });
    return crackAlong([first, ...path.slice(1, -1), last]);
  });
  return { cracks, tips };
}

/**
 * Poses as a shape with no inside, so that a mesh's `classify` visits just the cells near some
 * facets.
 */
class FacetSearch implements Cutter {
  constructor(
    readonly facets: readonly PlacedFacet[],
    private readonly margin: number,
    readonly cut: Cutter['cut'],
  ) {}

  within(low: Float64Array, high: Float64Array): false | FacetSearch {
    const box = space.widened([...low, ...high], this.margin);
    const middle = [0, 1, 2].map((i) => (box[i] + box[3 + i]) / 2);
    const near = this.facets.filter(({ extent, plane }) => {
      const reach = plane.normal.reduce(
        (sum, n, i) => sum + Math.abs(n) * (box[3 + i] - middle[i]),
        0,
      );
      return space.touch(extent, box) && Math.abs(depthIn(plane, middle)) <= reach;
    });
    return near.length > 0 && new FacetSearch(near, this.margin, this.cut);
  }
}

/** For each cell near a crack, a list that holds at least the facets within `margin` of it. */
export function facetsByCell(
  mesh: Mesh,
  cracks: readonly Crack[],
  margin: number,
  allOfSpace: Cutter,
): Map<number, readonly PlacedFacet[]> {
  const facets = cracks.flatMap((own, crack) =>
    own.facets.map((facet, place) => ({
      ...facet,
      crack,
      place,
      extent: space.extentOf(facet.corners),
    })),
  );
  const found = new Map<number, readonly PlacedFacet[]>();
  const search = new FacetSearch(facets, margin, (cell) => allOfSpace.cut(cell));
  mesh.classify(search, (cell, state) => found.set(cell, (state as FacetSearch).facets));
  return found;
}
