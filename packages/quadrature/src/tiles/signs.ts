import { type Tile, TilePoint } from './tile.js';

/** The sides themselves are left out, since a tile may be collapsed there. */
const STATIONS = [0.001, 0.08, 0.27, 0.5, 0.73, 0.92, 0.999];

/**
 * The least and the greatest density on a lattice of a tile's first two parameters. A prism or a
 * pyramid keeps its sign along the third.
 */
export function densityRange(tile: Tile): [least: number, greatest: number] {
  const point = new TilePoint();
  let [least, greatest] = [Infinity, -Infinity];
  for (const s of STATIONS) {
    for (const t of STATIONS) {
      tile.evaluate(s, t, 0.5, point);
      least = Math.min(least, point.density);
      greatest = Math.max(greatest, point.density);
    }
  }
  return [least, greatest];
}
