// A cell as the planes of cracks divide it. Its *atoms* are the parts that each piece of the shape
// has in each of its polytopes; those that meet past no crack make up one element.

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
  readonly leaf: number;
  readonly other: number;
  /** Out of the first. */
  readonly normal: Point;
  /** Its parts that lie on cracks, and those that join the two. */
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
  readonly leaves: readonly Polytope[];
  /** By atom, its element's place among the cell's; −1 if it is empty. */
  parts: number[];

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
    this.leaves = divide(this.whole, facets, noise);
    this.parts = Array.from({ length: this.leaves.length * this.pieceCount }, (_, atom) => atom);
  }

  get pieceCount(): number {
    return Math.max(1, this.pieces.length);
  }

  /** The atom of a polytope at a physical point. */
  atomAt(leaf: number, point: Point): number {
    const gaps = this.pieces.map((piece) => piece.distanceTo(this.cell.pullBack(point)));
    return leaf * this.pieceCount + Math.max(0, gaps.indexOf(Math.min(...gaps)));
  }

  /** Those within the cell, each once; or those through one of its faces to the next cell. */
  portals(next: DividedCell = this, cellFace = -1): Portal[] {
    const found: Portal[] = [];
    for (const [leaf, polytope] of this.leaves.entries()) {
      for (const { corners, plane } of polytope.filter((face) => face.cellFace === cellFace)) {
        for (const [other, beyond] of next.leaves.entries()) {
          if (next === this && other <= leaf) continue;
          const shared = clipAll(corners, planesOf(beyond), this.noise);
          if (shared.length === 0) continue;
          found.push({ leaf, other, normal: space.reversed(plane).normal, ...this.sort(shared) });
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
    // In 3D nothing opens a front within a cell, so it is rounded to the nearer side and not always back.
    const left = open.reduce((sum, polygon) => sum + sizeOf(polygon), 0);
    return { cracked, open: portal.length > 2 && left < sizeOf(portal) / 2 ? [] : open };
  }

  /**
   * Visits a rule, in physical points, on what the shape has of a polygon on a polytope's face.
   * With `boundaryOnly`, on the shape's own boundary there.
   */
  visitPolygon(
    leaf: number,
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
      const cone = isCut ? simplexCell([centreOf(this.leaves[leaf]), ...base]) : undefined;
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

  /** Some points of a polygon that have the shape on both sides, if any have. */
  pointsWithin(leaf: number, polygon: Polygon): Point[] {
    if (!this.isBounded) return [space.mean(polygon)];
    const points: Point[] = [];
    let [reached, boundary] = [0, 0];
    this.visitPolygon(leaf, polygon, 1, (point, weight) => {
      points.push(point);
      reached += weight;
    });
    const addBoundary = (_: Point, weight: number): void => {
      boundary += weight;
    };
    this.visitPolygon(leaf, polygon, 1, addBoundary, { boundaryOnly: true });
    return reached > boundary * (1 + 1e-6) + 1e-13 * sizeOf(polygon) ? points : [];
  }

  /** Whether the shape has all of a polygon. */
  holdsAll(leaf: number, polygon: Polygon): boolean {
    let reached = 0;
    this.visitPolygon(leaf, polygon, 1, (_, weight) => {
      reached += weight;
    });
    return reached >= (1 - 1e-10) * sizeOf(polygon);
  }

  /** The pairs of atoms, here and in the next cell, that a polygon of a portal has on its two sides. */
  atomsAcross({ leaf, other }: Portal, polygon: Polygon, next: DividedCell): [number, number][] {
    const pairs = new Map<string, [number, number]>();
    for (const point of this.pointsWithin(leaf, polygon)) {
      const pair: [number, number] = [this.atomAt(leaf, point), next.atomAt(other, point)];
      pairs.set(pair.join(), pair);
    }
    return [...pairs.values()];
  }

  /** The atoms of each element. */
  connectedAtoms(): number[][] {
    let groups = this.parts.map((_, atom) => atom);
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
