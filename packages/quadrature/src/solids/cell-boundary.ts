import { space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { dot, type Vector } from '../frame.js';
import { type ClippedTile, type Clipper, planesOf, verticesOf } from './clipper.js';
import { Column, tiltOf, type Way, waysOf } from './column.js';
import type { Piece } from './piece.js';
import type { SheetTile } from './sheet-tile.js';

/** A column this tall runs along the boundary, and is taken only if no other will do. */
const TALL = 4;

interface Parts {
  readonly inner: readonly SheetTile[];
  readonly onFaces: readonly ClippedTile[];
}

/** A solid's boundary in one cell, and the columns over the cell, each made when first needed. */
export class CellBoundary {
  readonly planes: readonly space.Plane[];
  /** Its connected pieces, by the walls that they were found for. */
  readonly knownPieces = new Map<string, readonly Piece[]>();
  private knownParts: Parts | undefined;
  private readonly columns = new Map<Way, Column>();
  private knownWays: Way[] | undefined;
  private knownBest: Column | undefined;
  private knownState: boolean | undefined;

  constructor(
    readonly clipper: Clipper,
    readonly cell: Cell,
  ) {
    this.planes = planesOf(cell);
  }

  /** The boundary that passes through the cell's interior. */
  get inner(): readonly SheetTile[] {
    return this.parts.inner;
  }

  /** The boundary that lies on a face and has the solid on this side. */
  get onFaces(): readonly ClippedTile[] {
    return this.parts.onFaces;
  }

  get isClipped(): boolean {
    return this.knownParts !== undefined;
  }

  private get parts(): Parts {
    if (this.knownParts) return this.knownParts;
    const { clipper, planes } = this;
    const found = clipper.clip(this.cell, planes, verticesOf(this.cell));
    this.knownParts = {
      inner: found.filter(({ plane }) => plane < 0).map(({ tile }) => tile),
      onFaces: found.filter(
        ({ tile, plane }) => plane >= 0 && dot(tile.normals[0], planes[plane].normal) < 0,
      ),
    };
    return this.knownParts;
  }

  /** Roughly the normal, if bounds alone show that one flat sheet divides the cell. */
  get obviousFacing(): Vector | undefined {
    const { clipper, planes, cell } = this;
    const box = space.extentOf(verticesOf(cell));
    const fine = space.diagonal(box) / 2;
    const isWithin = (point: Vector): boolean =>
      planes.every((plane) => space.depthIn(plane, point) > 1e-3 * cell.size);
    let facing: Vector | undefined;
    let divides = false;
    const isBent = clipper.shell.tree.search(box, (node) => {
      if (!node.mayMeet(box)) return 'next';
      if (node.size > fine && !node.polygon) return 'deeper';
      facing ??= node.plane.normal;
      divides ||= node.patch.corners.some(isWithin);
      return node.high - node.low < node.size / 30 && dot(node.plane.normal, facing) > 0.95
        ? 'next'
        : 'stop';
    });
    return divides && !isBent ? facing : undefined;
  }

  /** For a cell with no boundary in it: whether it is in the solid. */
  get isFull(): boolean {
    this.knownState ??= this.clipper.shell.contains(this.cell.centre);
    return this.knownState;
  }

  /** Those on which least of the boundary looks down come first, and then those that it faces most. */
  get ways(): Way[] {
    if (this.knownWays) return this.knownWays;
    const merit = ({ up }: Way): number =>
      this.inner.reduce((sum, tile) => {
        const facing = (tile.area * dot(tile.normals[0], up)) / space.length(up);
        return sum + (tiltOf(tile, up) < 0 ? -Math.abs(facing) - 10 * tile.area : facing);
      }, 0);
    const scored = waysOf(this.cell).map((way) => ({ way, merit: merit(way) }));
    this.knownWays = scored.sort((a, b) => b.merit - a.merit).map(({ way }) => way);
    return this.knownWays;
  }

  columnAlong(way: Way): Column {
    const column = this.columns.get(way) ?? new Column(this.clipper, this.cell, this.planes, way);
    this.columns.set(way, column);
    return column;
  }

  /** The column for the volume: if it can be, a short one in which every weight is positive. */
  get best(): Column {
    if (this.knownBest) return this.knownBest;
    const isPositive = (tiles: readonly SheetTile[], { up }: Way): boolean =>
      tiles.every((tile) => tiltOf(tile, up) >= 0);
    const isShort = (way: Way): boolean => this.columnAlong(way).height < TALL;
    const way =
      this.ways.find(
        (own) =>
          isPositive(this.inner, own) &&
          isShort(own) &&
          isPositive(this.columnAlong(own).roofs, own),
      ) ??
      this.ways.find(
        (own) => isPositive(this.inner, own) && isPositive(this.columnAlong(own).roofs, own),
      ) ??
      this.ways.find(isShort);
    this.knownBest = way ? this.columnAlong(way) : this.shortest(this.ways)[0];
    return this.knownBest;
  }

  shortest(ways: readonly Way[]): Column[] {
    return ways.map((way) => this.columnAlong(way)).sort((a, b) => a.height - b.height);
  }

  columnThrough(face: number): Column {
    return this.shortest(this.ways.filter(({ ceiling }) => ceiling === face))[0];
  }
}
