// The sides of a solid's tiles, as curves.

import { space } from '@cutfem/geometry';
import { positionOn, type Tile } from '../tiles/tile.js';

/** The four sides of a surface tile. Each has the tile's normal, and a rule of one point. */
export function sidesOf(tile: Tile): Tile[] {
  return [0, 1, 2, 3].map((k) => ({
    dim: 1,
    counts: () => [1],
    evaluate(t, _, __, out) {
      const { jet } = out;
      if (k < 2) tile.evaluate(t, k, 0, out);
      else {
        tile.evaluate(k - 2, t, 0, out);
        jet.copyWithin(3, 6, 9);
      }
      jet.fill(0, 6);
      out.density = Math.hypot(jet[3], jet[4], jet[5]);
    },
  }));
}

/** The sides along which some tiles pass through a plane. Two that coincide are an edge that only touches it. */
export function rimIn(tiles: readonly Tile[], plane: space.Plane, noise: number): Tile[] {
  const all = tiles.flatMap(sidesOf).flatMap((side) => {
    const points = [0, 0.5, 1].map((t) => positionOn(side, [t, 0, 0]));
    const liesThere = points.every((point) => space.depthIn(plane, point) <= noise);
    return liesThere && space.gap(points[0], points[1]) > noise ? { side, middle: points[1] } : [];
  });
  return all
    .filter((own) =>
      all.every((other) => other === own || space.gap(other.middle, own.middle) > noise),
    )
    .map(({ side }) => side);
}
