import type { Vector } from '../frame.js';
import { densityRange } from './signs.js';
import { addTileRule, positionOn, type Tile, withPoints } from './tile.js';

/** One of the cells into which a rule divides a solid: a map from the unit cube. */
export interface IntegrationCell {
  /** Of its Jacobian, which takes both signs in a `folded` cell. */
  readonly sign: 'positive' | 'negative' | 'folded';
  /** The integral of its Jacobian. */
  readonly volume: number;
  /** The image of a point of the unit cube. */
  at(u: number, v: number, w: number): Vector;
}

/** Enough for the volume of a whole face's pyramid, to rounding. */
const POINTS = 20;

/** A Jacobian within `rounding` of zero has no sign. */
export function describeTile(tile: Tile, rounding: number): IntegrationCell {
  const [least, greatest] = densityRange(tile);
  const otherwise = greatest > rounding ? 'folded' : 'negative';
  return {
    sign: least >= -rounding ? 'positive' : otherwise,
    get volume() {
      let sum = 0;
      addTileRule(withPoints(tile, POINTS), 0, (_, weight) => {
        sum += weight;
      });
      return sum;
    },
    at: (u, v, w) => positionOn(tile, [u, v, w]),
  };
}
