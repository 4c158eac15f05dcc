// The connected pieces of a solid's part of a cell. In a column, tiles that touch form shells, and
// two shells bound one piece if a line passes from one to the other within the solid.

import { entryOf, hitsAlong, pointOn, space } from '@cutfem/geometry';
import { difference, dot, type Vector } from '../frame.js';
import type { CellBoundary } from './cell-boundary.js';
import type { Column } from './column.js';
import { nearestTile } from './nearest.js';
import { type Connections, Piece } from './piece.js';
import type { SheetTile } from './sheet-tile.js';
import { joinShells } from './shells.js';

/** Tiles nearer than this share of a cell touch, as do those across a gap of the solid's own. */
const TOUCHING = 1e-5;
/** Past this many tiles in a column, its part of the solid is taken as one piece. */
const MAX_TILES = 2000;
const SPOTS = [
  [0.47, 0.41],
  [0.23, 0.68],
  [0.79, 0.27],
  [0.61, 0.83],
];

class Groups<T> {
  private readonly parents = new Map<T, T>();

  rootOf(item: T): T {
    let root = item;
    while (this.parents.has(root)) root = this.parents.get(root) as T;
    if (root !== item) this.parents.set(item, root);
    return root;
  }

  join(a: T, b: T): void {
    if (this.rootOf(a) !== this.rootOf(b)) this.parents.set(this.rootOf(a), this.rootOf(b));
  }
}

/** Joins tiles into shells, which end at some `walls`. */
function joinTouching(
  groups: Groups<SheetTile | 'end'>,
  tiles: readonly SheetTile[],
  { cell, clipper }: CellBoundary,
  walls: readonly space.Plane[],
): void {
  const reach = Math.max(TOUCHING * cell.size, 2 * clipper.shell.flaws.gap);
  joinShells(groups, tiles, reach, (points) =>
    walls.some((plane) =>
      points.every((point) => Math.abs(space.depthIn(plane, point)) <= 64 * clipper.noise),
    ),
  );
}

/** The parts of a solid in one column. Each is known by one of its tiles. */
class Components implements Connections {
  /** False if a line could not be followed. */
  isCertain = true;
  private readonly groups = new Groups<SheetTile | 'end'>();
  private readonly tiles: readonly SheetTile[];

  constructor(
    private readonly boundary: CellBoundary,
    readonly column: Column,
  ) {
    this.tiles = [...boundary.inner, ...column.tiles];
    if (this.tiles.length > MAX_TILES) {
      this.isCertain = false;
      return;
    }
    joinTouching(this.groups, this.tiles, boundary, [
      boundary.planes[column.way.floor],
      ...column.sides,
    ]);
    const bySize = this.tiles.toSorted((a, b) => a.area - b.area);
    const largest = new Map(bySize.map((tile) => [this.groups.rootOf(tile), tile]));
    // Shells divide the column as a tree does, so lines from its end meet every pair that bound one part.
    for (const { sheet } of largest.values()) {
      const met = this.walk((s, t) => pointOn(sheet, s, t), 1e4 * boundary.clipper.noise);
      this.isCertain &&= !!met?.length;
      let entered: SheetTile | 'end' = 'end';
      for (const { tile, isLeaving } of met ?? []) {
        if (isLeaving) this.groups.join(entered, tile);
        entered = tile;
      }
    }
  }

  rootOf(item: SheetTile | 'end'): SheetTile | 'end' {
    return this.groups.rootOf(item);
  }

  /** The part that holds a point of the cell, if the solid does. */
  rootAt(point: Vector): SheetTile | 'end' | undefined {
    const met = this.walk(() => point, 0);
    const last = met?.at(-1);
    if (last) return last.isLeaving ? undefined : this.rootOf(last.tile);
    return met && this.column.endsInside(this.boundary.inner) ? this.rootOf('end') : undefined;
  }

  /** The tiles on a line from the column's end to a point, and a margin past it. Several are tried. */
  private walk(
    targetAt: (s: number, t: number) => Vector,
    margin: number,
  ): { tile: SheetTile; isLeaving: boolean }[] | undefined {
    const { shell, noise } = this.boundary.clipper;
    for (const [s, t] of SPOTS) {
      const [start, end] = [this.column.endAt(t / 2, s / 2), targetAt(s, t)];
      const direction = space.unit(difference(end, start));
      const hits = hitsAlong(
        shell.tree,
        start,
        direction,
        0,
        space.gap(start, end) + margin,
        noise,
      );
      if (!hits || hits.some(({ isDoubtful }) => isDoubtful)) continue;
      const met = hits.map(({ patch, point, normal }) => {
        const own = this.tiles.filter(({ source }) => source === patch);
        return {
          tile: nearestTile(own, point).tile as SheetTile,
          isLeaving: dot(normal, direction) > 0,
        };
      });
      if (met.every(({ tile }) => tile)) return met;
    }
    return undefined;
  }
}

/** None if the part is one piece, or cannot be proved more. */
export function piecesOf(boundary: CellBoundary, walls: readonly number[]): Piece[] {
  if (boundary.inner.length > MAX_TILES) return [];
  // One connected sheet has the solid on one side only.
  const sheets = new Groups<SheetTile | 'end'>();
  joinTouching(sheets, boundary.inner, boundary, boundary.planes);
  if (new Set(boundary.inner.map((tile) => sheets.rootOf(tile))).size < 2) return [];
  const known = new Map<Column, Components>();
  const componentsOf = (column: Column): Components =>
    entryOf(known, column, () => new Components(boundary, column));
  const groupsIn = (columns: readonly Column[]): SheetTile[][] => {
    const groups = new Groups<SheetTile | 'end'>();
    for (const components of columns.map(componentsOf)) {
      const firsts = new Map<SheetTile | 'end', SheetTile>();
      for (const tile of boundary.inner) {
        const root = components.isCertain ? components.rootOf(tile) : 'end';
        groups.join(tile, firsts.get(root) ?? tile);
        firsts.set(root, tile);
      }
    }
    const roots = new Set(boundary.inner.map((tile) => groups.rootOf(tile)));
    return [...roots].map((root) => boundary.inner.filter((tile) => groups.rootOf(tile) === root));
  };
  const [first, ...others] = boundary.shortest(boundary.ways);
  if (groupsIn([first]).length < 2) return [];
  const needed = [first, ...walls.map((face) => boundary.columnThrough(face))];
  const pieces = groupsIn(needed).map((inner) => new Piece(inner, componentsOf, first));
  // A piece is closed, so its volume is the same in any column that keeps it apart.
  const volumes = pieces.map((piece) => piece.volumeIn(first, boundary.inner));
  const confirms = (column: Column): boolean =>
    groupsIn([...needed, column]).length === pieces.length &&
    pieces.every(
      (piece, k) =>
        Math.abs(piece.volumeIn(column, boundary.inner) - volumes[k]) < 1e-5 * boundary.cell.volume,
    );
  return pieces.length > 1 && others.some(confirms) ? pieces : [];
}
