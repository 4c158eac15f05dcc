// Conditions on the normal of a surface tile, as functions of its parameters.

import type { Source } from '../implicit/local-function.js';
import { ReferenceCell } from '../reference.js';
import { type Tile, TilePoint } from './tile.js';

/** In a tile's parameters: the step of differences, and how far from a collapsed side its normal is still known. */
const [STEP, MARGIN] = [1e-5, 1e-3];
/** A tile that is clipped from a fitted patch may have its normal wrong by this much. */
const NORMAL_ERROR = 1e-7;
const STATIONS = [0.02, 0.31, 0.63, 0.98];

type OfNormal = (position: readonly number[], normal: readonly number[]) => number;

/** Whether a function changes over a tile by more than errors in the normal would make it. */
export function varies(f: OfNormal, tile: Tile): boolean {
  const point = new TilePoint();
  const { jet, normal } = point;
  const values = STATIONS.flatMap((a) =>
    STATIONS.map((b) => {
      tile.evaluate(a, b, 0, point);
      return f(jet, normal);
    }),
  );
  const errors = normal.map((entry, i) =>
    Math.abs(f(jet, normal.with(i, entry + NORMAL_ERROR)) - f(jet, normal)),
  );
  return Math.max(...values) - Math.min(...values) > Math.max(...errors);
}

/**
 * A function of the position and the normal. The normal's derivatives are not at hand, so it is
 * differenced. Where a side of the tile shrinks to a point the normal is only rounding, which no
 * subdivision would resolve, so there the function is continued from just within.
 */
export function ofNormal(f: OfNormal, tile: Tile, extent: number): Source {
  const point = new TilePoint();
  const at = (a: number, b: number): number => {
    tile.evaluate(a, b, 0, point);
    return f(point.jet, point.normal);
  };
  const { vertices, centre } = ReferenceCell.of(tile.dim, false);
  const densities = [...vertices, centre].map(([a, b]) => {
    tile.evaluate(a, b, 0, point);
    return point.density;
  });
  const { jet, density } = point;
  const margin = Math.min(...densities) < density / 100 ? MARGIN : 0;
  const longest = Math.max(Math.hypot(jet[3], jet[4], jet[5]), Math.hypot(jet[6], jet[7], jet[8]));
  const width = (tile.dim > 1 ? density / longest : density) * (margin || 1);
  const noise = Math.max(1e-14, (4 * Number.EPSILON * extent) / width || 0);
  const inset = (t: number): number => (margin ? Math.min(1 - margin, Math.max(margin, t)) : t);
  return {
    noise: () => noise,
    doubt: () => noise / STEP,
    evaluate(s, t, _, out) {
      const [a, b] = [inset(s), tile.dim > 1 ? inset(t) : t];
      out[1] = (at(a + STEP, b) - at(a - STEP, b)) / (2 * STEP);
      out[2] = tile.dim > 1 ? (at(a, b + STEP) - at(a, b - STEP)) / (2 * STEP) : 0;
      out[3] = 0;
      out[0] = at(a, b) + out[1] * (s - a) + out[2] * (t - b);
    },
  };
}
