// A cell that the planes of cracks divide into convex polytopes. An *atom* is what one piece of the
// shape has of one polytope. Atoms that meet, with no crack between them, make up one element.

import { type Point, space } from '@cutfem/geometry';
import {
  addGaussRule,
  Cell,
  type CellCut,
  type Cutter,
  mapPoint,
  ReferenceCell,
  Rule,
  type Splits,
  simplexFrame,
} from '@cutfem/quadrature';
import type { PlacedFacet } from './placement.js';
import {
  centreOf,
  clipAll,
  cover,
  divide,
  fanOf,
  type Polygon,
  type Polytope,
  planesOf,
  polytopeOf,
  sizeOf,
} from './polytope.js';

/** Where a polytope meets another, which may be in the next cell. */
export interface Portal {
  readonly polytope: number;
  readonly other: number;
  /** The unit normal that leaves the first polytope. */
  readonly normal: Point;
  /** The polygons of it that lie on cracks, and the open ones that join the two polytopes. */
  readonly cracked: readonly { readonly facet: PlacedFacet; readonly polygon: Polygon }[];
  readonly open: readonly Polygon[];
}

export function simplexCell(corners: Polygon): Cell {
  const cell = new Cell(ReferenceCell.of(corners.length - 1, true));
  cell.vertices.set(corners.flat());
  cell.update();
  return cell;
}

export function pointOf({ points }: Rule, q: number): Point {
  return [points[3 * q], points[3 * q + 1], points[3 * q + 2]];
}

export class DividedCell {
  readonly whole: Polytope;
  readonly polytopes: readonly Polytope[];
  /** By atom, its element's place among the cell's; −1 if it is empty. */
  placeOfAtom: number[];

  /**
   * `cutter` is the shape's, if `isBounded`, and else that of all space. `pieces` are the shape's
   * in the cell, if it has several.
   */
  constructor(
    readonly cell: Cell,
    readonly cutter: Cutter,
    readonly isBounded: boolean,
    readonly pieces: readonly CellCut[],
    readonly facets: readonly PlacedFacet[],
    readonly noise: number,
  ) {
    this.whole = polytopeOf(cell);
    this.polytopes = divide(this.whole, facets, noise);
    this.placeOfAtom = Array.from(
      { length: this.polytopes.length * this.pieceCount },
      (_, atom) => atom,
    );
  }

  get pieceCount(): number {
    return Math.max(1, this.pieces.length);
  }

  /** The atom of a polytope at a physical point. */
  atomAt(polytope: number, point: Point): number {
    const gaps = this.pieces.map((piece) => piece.distanceTo(this.cell.pullBack(point)));
    return polytope * this.pieceCount + Math.max(0, gaps.indexOf(Math.min(...gaps)));
  }

  /**
   * The portals between the cell's own polytopes, each once. Given the next cell and the face
   * towards it, the portals through that face instead.
   */
  portals(next: DividedCell = this, cellFace = -1): Portal[] {
    const found: Portal[] = [];
    for (const [polytope, faces] of this.polytopes.entries()) {
      for (const { corners, plane } of faces.filter((face) => face.cellFace === cellFace)) {
        for (const [other, beyond] of next.polytopes.entries()) {
          if (next === this && other <= polytope) continue;
          const shared = clipAll(corners, planesOf(beyond), this.noise);
          if (shared.length === 0) continue;
          found.push({
            polytope,
            other,
            normal: space.reversed(plane).normal,
            ...this.sort(shared),
          });
        }
      }
    }
    return found;
  }

  private sort(portal: Polygon): Pick<Portal, 'cracked' | 'open'> {
    const cracked: Portal['cracked'][number][] = [];
    let open = [portal];
    for (const facet of this.facets) {
      open = open.flatMap((polygon) => {
        const { covered, rest } = cover(polygon, facet, this.noise);
        if (covered.length > 0) cracked.push({ facet, polygon: covered });
        return rest;
      });
    }
    // In 3D no enrichment lets a crack end within a cell. So a portal that is more than half
    // cracked counts as closed, which rounds the front to the nearer side and does not always
    // shorten the crack.
    const left = open.reduce((sum, polygon) => sum + sizeOf(polygon), 0);
    return { cracked, open: portal.length > 2 && left < sizeOf(portal) / 2 ? [] : open };
  }

  /**
   * Visits a rule, in physical points, on what the shape has of a polygon on a polytope's face.
   * With `boundaryOnly`, on the shape's own boundary there.
   */
  visitPolygon(
    polytope: number,
    polygon: Polygon,
    order: number,
    visit: (point: Point, weight: number) => void,
    { splits, boundaryOnly = false }: { splits?: Splits; boundaryOnly?: boolean } = {},
  ): void {
    const scratch = new Rule();
    const isCut = this.isBounded || splits !== undefined;
    const reference = ReferenceCell.of(polygon.length > 2 ? 2 : 1, true);
    for (const base of fanOf(polygon)) {
      const size = sizeOf(base);
      if (size === 0) continue;
      const cone = isCut ? simplexCell([centreOf(this.polytopes[polytope]), ...base]) : undefined;
      if (cone) this.cutter.cut(cone).face(0, !boundaryOnly, order, scratch.clear(), splits);
      else
        addGaussRule(
          reference,
          order,
          simplexFrame(base),
          size / reference.volume,
          scratch.clear(),
        );
      const points = Array.from({ length: scratch.count }, (_, q) => pointOf(scratch, q));
      const weights = scratch.weights.slice(0, scratch.count);
      for (const [q, point] of points.entries())
        visit(cone ? mapPoint(cone.frame, point) : point, weights[q]);
    }
  }

  /** A segment within the shape, in parts that end at the splits. The weights of a split rule add up to those ends. */
  stretchesOf(polytope: number, segment: Polygon, splits: Splits): Polygon[] {
    const [start, end] = segment;
    const found: { along: number; weight: number }[] = [];
    const note = (point: Point, weight: number): void => {
      found.push({ along: space.gap(start, point), weight });
    };
    this.visitPolygon(polytope, segment, 1, note, { splits });
    const ends = [start];
    let reached = 0;
    for (const { weight } of found.sort((a, b) => a.along - b.along).slice(0, -1)) {
      reached += weight;
      ends.push(space.along(start, reached / space.gap(start, end), space.minus(end, start)));
    }
    return ends.map((own, k) => [own, ends[k + 1] ?? end]);
  }

  /** Some points of a polygon that have the shape on both sides, if any have. */
  pointsWithin(polytope: number, polygon: Polygon): Point[] {
    if (!this.isBounded) return [space.mean(polygon)];
    const points: Point[] = [];
    let [reached, boundary] = [0, 0];
    this.visitPolygon(polytope, polygon, 1, (point, weight) => {
      points.push(point);
      reached += weight;
    });
    const addBoundary = (_: Point, weight: number): void => {
      boundary += weight;
    };
    this.visitPolygon(polytope, polygon, 1, addBoundary, { boundaryOnly: true });
    return reached > boundary * (1 + 1e-6) + 1e-13 * sizeOf(polygon) ? points : [];
  }

  /** Whether the shape has all of a polygon. */
  holdsAll(polytope: number, polygon: Polygon): boolean {
    let reached = 0;
    this.visitPolygon(polytope, polygon, 1, (_, weight) => {
      reached += weight;
    });
    return reached >= (1 - 1e-10) * sizeOf(polygon);
  }

  /** The pairs of atoms, here and in the next cell, that a polygon of a portal has on its two sides. */
  atomsAcross(
    { polytope, other }: Portal,
    polygon: Polygon,
    next: DividedCell,
  ): [number, number][] {
    const pairs = new Map<string, [number, number]>();
    for (const point of this.pointsWithin(polytope, polygon)) {
      const pair: [number, number] = [this.atomAt(polytope, point), next.atomAt(other, point)];
      pairs.set(pair.join(), pair);
    }
    return [...pairs.values()];
  }

  /** The atoms of each element. */
  connectedAtoms(): number[][] {
    let groups = this.placeOfAtom.map((_, atom) => atom);
    for (const portal of this.portals()) {
      for (const [a, b] of portal.open.flatMap((open) => this.atomsAcross(portal, open, this))) {
        const [kept, lost] = [groups[a], groups[b]];
        groups = groups.map((own) => (own === lost ? kept : own));
      }
    }
    return [...new Set(groups)].map((group) =>
      [...groups.keys()].filter((atom) => groups[atom] === group),
    );
  }
}
