import { space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { dot } from '../frame.js';
import { type ClippedTile, type Clipper, planesOf, verticesOf } from './clipper.js';
import { Column, tiltOf, type Way, waysOf } from './column.js';
import type { SheetTile } from './sheet-tile.js';

/** A column this tall runs along the boundary, and is taken only if no other will do. */
const TALL = 4;

/** A solid's boundary in one cell, and the columns over the cell, each made when first needed. */
export class CellBoundary {
  readonly planes: readonly space.Plane[];
  /** The boundary that passes through the cell's interior. */
  readonly inner: SheetTile[] = [];
  /** The boundary that lies on a face and has the solid on this side. */
  readonly onFaces: ClippedTile[] = [];
  readonly resolved: boolean;
  private readonly columns = new Map<Way, Column>();
  private knownWays: Way[] | undefined;
  private knownBest: Column | undefined;
  private knownState: boolean | undefined;

  constructor(
    readonly clipper: Clipper,
    readonly cell: Cell,
  ) {
    const corners = verticesOf(cell);
    this.planes = planesOf(cell);
    clipper.slicer.resolved = true;
    for (const found of clipper.clip(
      this.planes,
      corners,
      space.diagonal(space.extentOf(corners)) / 2,
    )) {
      if (found.plane < 0) this.inner.push(found.tile);
      else if (dot(found.tile.normals[0], this.planes[found.plane].normal) < 0)
        this.onFaces.push(found);
    }
    this.resolved = clipper.slicer.resolved;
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
          isPositive(this.columnAlong(own).tiles, own),
      ) ??
      this.ways.find(
        (own) => isPositive(this.inner, own) && isPositive(this.columnAlong(own).tiles, own),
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
