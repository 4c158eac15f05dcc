// The rules of an element of a divided cell. Its polytopes are tiled by simplices, and the shape
// cuts each of those as a cell of its own, so cracks work with every kind of geometry.

import { type Point, space } from '@cutfem/geometry';
import {
  addPolygonNear,
  between,
  type Cell,
  type CellCut,
  type Facet,
  facetsOnFace,
  mapPoint,
  Rule,
  type Splits,
  type Vector,
} from '@cutfem/quadrature';
import { type DividedCell, pointOf, simplexCell } from './divided-cell.js';
import { centreOf, outlineOf, type Polytope, simplicesOf, split } from './polytope.js';

const { depthIn, gap, minus, planeThrough } = space;

/** The fewest Gauss points in each interval of a rule near a tip. */
export const TIP_POINTS = 6;
/** A drawn corner moves this share of the way into its tile, to be on its own side of a crack. */
const INSET = 1e-7;

interface Tile {
  readonly polytope: number;
  readonly cell: Cell;
}

export class DividedCut implements CellCut {
  readonly facing = undefined;
  resolved = true;
  private readonly ownPolytopes: number[];
  private readonly tiles: Tile[];

  /** `tips` are those near the cell. */
  constructor(
    private readonly divided: DividedCell,
    private readonly atoms: readonly number[],
    private readonly tips: readonly Point[],
  ) {
    const { polytopes, pieceCount, noise } = divided;
    this.ownPolytopes = [...new Set(atoms.map((atom) => Math.floor(atom / pieceCount)))];
    this.tiles = this.ownPolytopes.flatMap((polytope) =>
      simplicesOf(polytopes[polytope], noise).map((corners) => ({
        polytope,
        cell: simplexCell(corners),
      })),
    );
  }

  /** Whether the element has all of the cell's polytopes, so that no crack divides the cell. */
  get isWhole(): boolean {
    return this.ownPolytopes.length === this.divided.polytopes.length;
  }

  /**
   * The shape's own cut of the cell, if it covers the same set as this element and no enrichment
   * jumps within it.
   */
  private get undivided(): CellCut | undefined {
    const { cell, cutter, polytopes, pieces } = this.divided;
    if (!this.isWhole || (polytopes.length > 1 && cell.reference.dim === 2)) return undefined;
    if (pieces.length === 0) return cutter.cut(cell);
    return polytopes.length === 1 ? pieces[this.atoms[0]] : undefined;
  }

  private holds(polytope: number, point: Point): boolean {
    return (
      this.divided.pieces.length === 0 || this.atoms.includes(this.divided.atomAt(polytope, point))
    );
  }

  private push(point: Point, weight: number, out: Rule): void {
    const { cell } = this.divided;
    const [a, b, c] = cell.pullBack(point);
    out.push(cell.reference.identity, a, b, c, weight);
  }

  /** Appends what `fill` makes on a tile. */
  private addTile(
    { polytope, cell }: Tile,
    out: Rule,
    fill: (cut: CellCut, local: Rule) => void,
  ): void {
    const cut = this.divided.cutter.cut(cell);
    const local = out.curvatures ? new Rule().withCurvatures() : new Rule();
    fill(cut, local);
    this.resolved &&= cut.resolved;
    const { normals, parts, weights, curvatures } = local;
    for (let q = 0; q < local.count; q++) {
      const point = mapPoint(cell.frame, pointOf(local, q));
      if (!this.holds(polytope, point)) continue;
      this.push(point, weights[q], out);
      out.setNormal(
        out.count - 1,
        normals[3 * q],
        normals[3 * q + 1],
        normals[3 * q + 2],
        parts[q],
      );
      if (curvatures)
        out.curvatures?.set(curvatures.subarray(9 * q, 9 * q + 9), 9 * (out.count - 1));
    }
  }

  volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void {
    const { tips, divided } = this;
    const undivided = tips.length === 0 && this.undivided;
    if (undivided) undivided.volume(order, out, splits, singularity);
    else if (tips.length > 0 && !splits && !singularity && !this.isCutByShape)
      this.addRoundTips(order, out);
    else {
      const { size } = divided.cell;
      for (const tile of this.tiles) {
        const { centre } = tile.cell;
        const [tip] = tips.toSorted((a, b) => gap(a, centre) - gap(b, centre));
        const focus =
          singularity ?? (order > 0 && tip && gap(tip, centre) < 2 * size ? tip : undefined);
        this.addTile(tile, out, (cut, local) => cut.volume(order, local, splits, focus));
      }
    }
  }

  /**
   * Whether the shape's boundary passes through the cell. `isBounded` does not settle that, since
   * it also holds for a full cell on a wall.
   */
  private get isCutByShape(): boolean {
    const { isBounded, cutter, cell } = this.divided;
    if (!isBounded) return false;
    const rule = new Rule();
    cutter.cut(cell).surface(0, rule);
    return rule.count > 0;
  }

  /**
   * Adds a rule that is graded towards each tip, on the part of the element that is nearer to that
   * tip than to any other.
   */
  private addRoundTips(order: number, out: Rule): void {
    const { polytopes, noise } = this.divided;
    const count = Math.max(TIP_POINTS, Math.ceil(order / 2) + 2);
    for (const tip of this.tips) {
      let nearest = this.ownPolytopes.map((polytope) => polytopes[polytope]);
      for (const other of this.tips.filter((each) => each !== tip)) {
        const plane = planeThrough(between(tip, other, 0.5), minus(tip, other));
        const isNearer = (own: Polytope): boolean => depthIn(plane, centreOf(own)) > 0;
        nearest = nearest.flatMap((own) => split(own, plane, noise)).filter(isNearer);
      }
      for (const own of nearest)
        addPolygonNear(outlineOf(own, noise / 10), tip, count, (point, weight) =>
          this.push(point, weight, out),
        );
    }
  }

  /**
   * The faces of a tile that lie on one face of the cell. With −1, those that lie inside the cell.
   */
  private facesOn({ cell }: Tile, cellFace: number): number[] {
    const { whole, noise } = this.divided;
    return [...cell.reference.faces.keys()].filter((face) => {
      const corners = cell.reference.faces[face].vertices.map((v) => cell.vertex(v));
      const liesOn = whole.findIndex(({ plane }) =>
        corners.every((x) => depthIn(plane, x) <= noise / 10),
      );
      return liesOn === cellFace;
    });
  }

  surface(order: number, out: Rule, splits?: Splits): void {
    if (!this.divided.isBounded) return;
    const { undivided } = this;
    if (undivided) undivided.surface(order, out, splits);
    for (const tile of undivided ? [] : this.tiles) {
      this.addTile(tile, out, (cut, local) => {
        cut.surface(order, local, splits);
        for (const face of this.facesOn(tile, -1)) cut.face(face, false, order, local, splits);
      });
    }
  }

  face(face: number, wall: boolean, order: number, out: Rule, splits?: Splits): void {
    if (!wall && !this.divided.isBounded) return;
    const { undivided } = this;
    if (undivided) undivided.face(face, wall, order, out, splits);
    for (const tile of undivided ? [] : this.tiles) {
      for (const own of this.facesOn(tile, face))
        this.addTile(tile, out, (cut, local) => cut.face(own, wall, order, local, splits));
    }
  }

  simplices(resolution: number): Vector[][] {
    const { cell: parent, cutter } = this.divided;
    return this.tiles.flatMap(({ polytope, cell }) =>
      cutter
        .cut(cell)
        .simplices(resolution)
        .map((simplex) =>
          simplex.map((t) => mapPoint(cell.frame, between(t, cell.reference.centre, INSET))),
        )
        .filter((simplex) => this.holds(polytope, space.mean(simplex)))
        .map((simplex) => simplex.map((point) => parent.pullBack(point))),
    );
  }

  facets(resolution: number): Facet[] {
    const { cutter } = this.divided;
    return this.tiles.flatMap(({ polytope, cell }) => {
      const cut = cutter.cut(cell);
      // The tiles' own faces are the crack's, or are hidden within the body.
      const simplices = cut.simplices(resolution);
      const faces = cell.reference.faces.flatMap((_, face) => facetsOnFace(cell, simplices, face));
      return [...cut.facets(resolution), ...faces]
        .map(({ corners, part }) => ({
          corners: corners.map(({ point, normal }) => ({
            point: between(point, cell.centre, INSET),
            normal,
          })),
          part,
        }))
        .filter(({ corners }) =>
          this.holds(polytope, space.mean(corners.map(({ point }) => point))),
        );
    });
  }

  pieces(): readonly CellCut[] {
    return [this];
  }

  contacts(face: number): Vector[] | undefined {
    return this.undivided?.contacts?.(face);
  }

  distanceTo(reference: Vector): number {
    const { cell, cutter, polytopes, pieces, pieceCount } = this.divided;
    const point = mapPoint(cell.frame, reference);
    const distances = this.atoms.map((atom) => {
      const outside = polytopes[Math.floor(atom / pieceCount)].map(
        ({ plane }) => -depthIn(plane, point),
      );
      const piece = pieces[atom % pieceCount] ?? cutter.cut(cell);
      return Math.max(piece.distanceTo(reference), ...outside);
    });
    return Math.min(...distances);
  }
}
