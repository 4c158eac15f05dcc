// Rules on a tile that break where a condition changes. In the tile's parameters the conditions are
// level sets, so dimension reduction does the work.

import type { Leaf } from '@cutfem/geometry';
import { LocalFunction, type Source } from '../implicit/local-function.js';
import { Reduction } from '../implicit/reduction.js';
import { Region } from '../implicit/region.js';
import { ReferenceCell } from '../reference.js';
import { Rule } from '../rule.js';
import type { Splits } from '../splits.js';
import { addTilePoint, addTileRule, type PointSink, type Tile, TilePoint } from './tile.js';

const point = new TilePoint();
const sample = new Float64Array(8);

/** The least and the greatest of each entry of a tile's jet on a box of its parameters, from samples. */
function rangeOn(
  tile: Tile,
  low: ArrayLike<number>,
  high: ArrayLike<number>,
): [Float64Array, Float64Array] {
  const least = new Float64Array(12).fill(Infinity);
  const most = new Float64Array(12).fill(-Infinity);
  for (const [i, j, k] of ReferenceCell.of(tile.dim, false).lattice(2)) {
    const at = (axis: number, step: number): number =>
      low[axis] + ((high[axis] - low[axis]) * step) / 2;
    tile.evaluate(at(0, i), at(1, j), at(2, k), point);
    for (const [entry, value] of point.jet.entries()) {
      least[entry] = Math.min(least[entry], value);
      most[entry] = Math.max(most[entry], value);
    }
  }
  // Tiles are gentle, so little hides between the samples: less than the slopes' change allows.
  for (let i = 0; i < 3; i++) {
    for (let axis = 0; axis < tile.dim; axis++) {
      const entry = 3 + 3 * axis + i;
      const change = (most[entry] - least[entry]) / 8;
      least[entry] -= change;
      most[entry] += change;
      least[i] -= change * (high[axis] - low[axis]);
      most[i] += change * (high[axis] - low[axis]);
    }
  }
  return [least, most];
}

/** A smooth function of position, seen from a tile's parameters. */
function pulledBack(leaf: Leaf, tile: Tile, noise: number): Source {
  return {
    noise: () => noise,
    evaluate(a, b, c, out) {
      tile.evaluate(a, b, c, point);
      const { jet } = point;
      leaf.evaluate(jet[0], jet[1], jet[2], sample);
      out[0] = sample[0];
      for (let j = 1; j < 4; j++)
        out[j] = sample[1] * jet[3 * j] + sample[2] * jet[3 * j + 1] + sample[3] * jet[3 * j + 2];
    },
    bound(low, high, out) {
      const [least, most] = rangeOn(tile, low, high);
      leaf.bound(least.subarray(0, 3), most.subarray(0, 3), sample);
      out.fill(0).set(sample.subarray(0, 2));
      for (let j = 1; j <= tile.dim; j++) {
        for (let i = 0; i < 3; i++) {
          const [slopes, steps] = [
            sample.subarray(2 + 2 * i, 4 + 2 * i),
            [least[3 * j + i], most[3 * j + i]],
          ];
          const products = steps.flatMap((step) =>
            Array.from(slopes, (slope) => (step === 0 ? 0 : step * slope)),
          );
          out[2 * j] += Math.min(...products);
          out[2 * j + 1] += Math.max(...products);
        }
      }
    },
  };
}

/** A function of the position and the normal. The normal's derivatives are not at hand, so it is differenced. */
function ofNormal(
  f: (position: readonly number[], normal: readonly number[]) => number,
  tile: Tile,
): Source {
  const step = 1e-6;
  const at = (a: number, b: number): number => {
    tile.evaluate(a, b, 0, point);
    return f(point.jet, point.normal);
  };
  return {
    noise: () => 1e-14,
    doubt: () => 1e-9,
    evaluate(a, b, _, out) {
      out[0] = at(a, b);
      out[1] = (at(a + step, b) - at(a - step, b)) / (2 * step);
      out[2] = tile.dim > 1 ? (at(a, b + step) - at(a, b - step)) / (2 * step) : 0;
      out[3] = 0;
    },
  };
}

const parameters = new Rule();

/** A rule of an order on a tile, in pieces that straddle no surface of `splits`. */
export function addSplitTile(
  tile: Tile,
  order: number,
  splits: Splits | undefined,
  sink: PointSink,
): void {
  if (!splits) {
    addTileRule(tile, order, sink);
    return;
  }
  const reference = ReferenceCell.of(tile.dim, false);
  const sources: Source[] = [];
  const [least, most] = rangeOn(tile, [0, 0, 0], [1, 1, 1]).map((ends) => ends.subarray(0, 3));
  const extent = Math.max(...least.map(Math.abs), ...most.map(Math.abs));
  for (const leaf of splits.within(least, most)) {
    leaf.evaluate(point.jet[0], point.jet[1], point.jet[2], sample);
    const noise = 4 * Number.EPSILON * extent * Math.hypot(sample[1], sample[2], sample[3]);
    sources.push(pulledBack(leaf, tile, Number.isFinite(noise) ? noise : 0));
  }
  if (tile.part !== undefined)
    sources.push(...splits.ofNormalAtPoints.map((f) => ofNormal(f, tile)));
  const breaks = sources.map((source) => new LocalFunction(source, reference.identity));
  const region = breaks.length > 0 ? new Region(reference, true, breaks).pruned() : undefined;
  if (!region || region.breaks.length === 0) {
    addTileRule(tile, order, sink);
    return;
  }
  new Reduction(Math.max(2, tile.dim)).volume(
    region,
    2 * Math.max(...tile.counts(order)) - 1,
    parameters.clear(),
  );
  const { points, weights, count } = parameters;
  for (let q = 0; q < count; q++)
    addTilePoint(tile, points[3 * q], points[3 * q + 1], points[3 * q + 2], weights[q], sink);
}
