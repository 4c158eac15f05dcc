// Distances from points to tiles. Finding a tile's nearest point is dear, so a box round it is asked first.

import { distanceToSheet, space } from '@cutfem/geometry';
import type { Vector } from '../frame.js';
import type { SheetTile } from './sheet-tile.js';

/** No more than the distance from a point to a tile. */
function leastDistance({ slabs }: SheetTile, point: Vector): number {
  let squares = 0;
  for (const { axis, low, high } of slabs) {
    const height = space.dot(point, axis);
    squares += Math.max(0, low - height, height - high) ** 2;
  }
  return Math.sqrt(squares) || 0;
}

export function isWithinReach(tile: SheetTile, point: Vector, reach: number): boolean {
  return leastDistance(tile, point) <= reach && distanceToSheet(tile.sheet, point) <= reach;
}

/** The tile nearest to a point, if there are any, and its distance. */
export function nearestTile(
  tiles: readonly SheetTile[],
  point: Vector,
): { tile?: SheetTile; gap: number } {
  const candidates = tiles
    .map((tile) => ({ tile, least: leastDistance(tile, point) }))
    .sort((a, b) => a.least - b.least);
  let best: { tile?: SheetTile; gap: number } = { gap: Infinity };
  for (const { tile, least } of candidates) {
    if (least > best.gap) break;
    const gap = distanceToSheet(tile.sheet, point);
    if (gap < best.gap) best = { tile, gap };
  }
  return best;
}
