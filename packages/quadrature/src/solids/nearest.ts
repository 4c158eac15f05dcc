// Distances from points to tiles. Finding a tile's nearest point is dear, so a box round it is asked first.

import { distanceToSheet, newJet, pointOn, type Sheet, space } from '@cutfem/geometry';
import type { Vector } from '../frame.js';
import type { SheetTile } from './sheet-tile.js';

/** A sheet lies between two heights along a unit vector. */
interface Slab {
  readonly axis: Vector;
  readonly low: number;
  readonly high: number;
}

const STATIONS = [0, 0.25, 0.5, 0.75, 1];
const boxes = new WeakMap<Sheet, Slab[]>();

/** Three slabs at right angles round a gentle sheet, which follow its tangent plane. */
function boxOf(sheet: Sheet): Slab[] {
  const jet = newJet();
  sheet.evaluate(0.5, 0.5, jet);
  const [byS, byT] = [jet.slice(3, 6), jet.slice(6, 9)];
  const tangent = space.unit(space.length(byS) > space.length(byT) ? byS : byT);
  const across = space.unit(space.cross(space.cross(byS, byT), tangent));
  const points = STATIONS.map((s) => STATIONS.map((t) => pointOn(sheet, s, t)));
  return [tangent, across, space.cross(tangent, across)].map((axis) => {
    const heights = points.map((row) => row.map((point) => space.dot(point, axis)));
    // Between samples a smooth function strays by an eighth of its second difference along each parameter.
    let bow = 0;
    for (const [i, row] of heights.entries()) {
      for (let j = 1; j + 1 < row.length; j++) {
        const alongT = row[j - 1] - 2 * row[j] + row[j + 1];
        const alongS = heights[j - 1][i] - 2 * heights[j][i] + heights[j + 1][i];
        bow = Math.max(bow, Math.abs(alongT), Math.abs(alongS));
      }
    }
    const all = heights.flat();
    return { axis, low: Math.min(...all) - bow, high: Math.max(...all) + bow };
  });
}

/** No more than the distance from a point to a tile. */
function leastDistance({ sheet }: SheetTile, point: Vector): number {
  const box = boxes.get(sheet) ?? boxOf(sheet);
  boxes.set(sheet, box);
  let squares = 0;
  for (const { axis, low, high } of box) {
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
