import type { Vector } from '../frame.js';
import { addTileRule } from '../tiles/tile.js';
import type { Column } from './column.js';
import type { SheetTile } from './sheet-tile.js';

/** Which tiles of a column, and its end, bound the same piece: those with one root. */
export interface Connections {
  rootOf(item: SheetTile | 'end'): SheetTile | 'end';
  rootAt(point: Vector): SheetTile | 'end' | undefined;
}

/** One piece: its tiles in the cell, and a way to tell which others are its own. */
export class Piece {
  constructor(
    readonly inner: readonly SheetTile[],
    private readonly componentsOf: (column: Column) => Connections,
    /** The column for its volume. */
    readonly column: Column,
  ) {}

  owns(item: SheetTile | 'end', column: Column): boolean {
    const components = this.componentsOf(column);
    return this.inner.some((tile) => components.rootOf(tile) === components.rootOf(item));
  }

  holds(point: Vector): boolean {
    const root = this.componentsOf(this.column).rootAt(point);
    return root !== undefined && this.owns(root, this.column);
  }

  /** `allInner` has the tiles of every piece in the cell. */
  volumeIn(column: Column, allInner: readonly SheetTile[]): number {
    const above = column.tiles.filter((tile) => this.owns(tile, column));
    const ceiling = column.ceilingFrom(
      above,
      column.endsInside(allInner) && this.owns('end', column),
    );
    let volume = 0;
    for (const prism of column.prismsUnder([...this.inner, ...ceiling]))
      addTileRule(prism, 1, (_, weight) => {
        volume += weight;
      });
    return volume;
  }
}
