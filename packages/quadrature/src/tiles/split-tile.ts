// Rules on a tile that break where a condition changes, or keep to a level set. In the tile's parameters the conditions are
// level sets, so dimension reduction does the work.

import { type Csg, type Leaf, leaf, leavesOf, mapLeaves, prune } from '@cutfem/geometry';
import { Cell } from '../cell.js';
import { invert } from '../frame.js';
import { LocalFunction, type Source } from '../implicit/local-function.js';
import { Reduction } from '../implicit/reduction.js';
import { Region } from '../implicit/region.js';
import { ReferenceCell } from '../reference.js';
import { Rule } from '../rule.js';
import type { Splits } from '../splits.js';
import { ofNormal, varies } from './normal-conditions.js';
import { addTileRule, type PointSink, type Tile, TilePoint } from './tile.js';

/** The range of each entry of a tile's jet on a box of its parameters, and room to sample it. */
class JetRange {
  /** The last sample. */
  readonly point = new TilePoint();
  readonly least: number[] = [...this.point.jet];
  readonly most: number[] = [...this.point.jet];
  /** The first three entries, which are the coordinates. */
  readonly lowest = new Float64Array(3);
  readonly highest = new Float64Array(3);
}

/** Sets the range for a box of a tile's parameters, from samples. */
function findRange(
  tile: Tile,
  low: ArrayLike<number>,
  high: ArrayLike<number>,
  range: JetRange,
): void {
  const { point, least, most, lowest, highest } = range;
  least.fill(Infinity);
  most.fill(-Infinity);
  const steps = (axis: number): number => (axis < tile.dim && high[axis] > low[axis] ? 3 : 1);
  const at = (axis: number, step: number): number =>
    low[axis] + ((high[axis] - low[axis]) * step) / 2;
  for (let i = 0; i < steps(0); i++) {
    for (let j = 0; j < steps(1); j++) {
      for (let k = 0; k < steps(2); k++) {
        tile.evaluate(at(0, i), at(1, j), at(2, k), point);
        for (let entry = 0; entry < 12; entry++) {
          const value = point.jet[entry];
          if (value < least[entry]) least[entry] = value;
          if (value > most[entry]) most[entry] = value;
        }
      }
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
    lowest[i] = least[i];
    highest[i] = most[i];
  }
}

/** A slope may be infinite along an axis on which the tile takes no step. */
const times = (step: number, slope: number): number => (step === 0 ? 0 : step * slope);

/** A smooth function of position, seen from a tile's parameters. */
function pulledBack(leaf: Leaf, tile: Tile, noise: number): Source {
  const range = new JetRange();
  const { point, least, most, lowest, highest } = range;
  const sample = new Float64Array(8);
  return {
    noise: () => noise,
    mayHug: true,
    evaluate(a, b, c, out) {
      tile.evaluate(a, b, c, point);
      const { jet } = point;
      leaf.evaluate(jet[0], jet[1], jet[2], sample);
      out[0] = sample[0];
      for (let j = 1; j < 4; j++)
        out[j] = sample[1] * jet[3 * j] + sample[2] * jet[3 * j + 1] + sample[3] * jet[3 * j + 2];
    },
    bound(low, high, out) {
      findRange(tile, low, high, range);
      leaf.bound(lowest, highest, sample);
      out.fill(0);
      out[0] = sample[0];
      out[1] = sample[1];
      for (let j = 1; j <= tile.dim; j++) {
        for (let i = 0; i < 3; i++) {
          const a = times(least[3 * j + i], sample[2 + 2 * i]);
          const b = times(least[3 * j + i], sample[3 + 2 * i]);
          const c = times(most[3 * j + i], sample[2 + 2 * i]);
          const d = times(most[3 * j + i], sample[3 + 2 * i]);
          out[2 * j] += Math.min(a, b, c, d);
          out[2 * j + 1] += Math.max(a, b, c, d);
        }
      }
    },
  };
}

/** In a tile's parameters: the part that `within` selects, and the surfaces of `splits`. */
function regionOn(tile: Tile, splits: Splits | undefined, within: Csg<Leaf>): Region {
  const reference = ReferenceCell.of(tile.dim, false);
  const range = new JetRange();
  findRange(tile, [0, 0, 0], [1, 1, 1], range);
  const { point, lowest, highest } = range;
  const extent = Math.max(...lowest.map(Math.abs), ...highest.map(Math.abs));
  const local = (own: Leaf): LocalFunction => {
    const sample = own.jetAt(point.jet);
    const noise = 4 * Number.EPSILON * extent * Math.hypot(sample[1], sample[2], sample[3]);
    return new LocalFunction(
      pulledBack(own, tile, Number.isFinite(noise) ? noise : 0),
      reference.identity,
    );
  };
  const near = prune(within, lowest, highest, true);
  const leaves = leavesOf(near);
  const functions = leaves.map(local);
  const isSurface = tile.part !== undefined;
  const breaks = splits?.within(lowest, highest, isSurface ? [] : leaves).map(local) ?? [];
  for (const f of isSurface && splits ? splits.ofNormalAtPoints : []) {
    if (varies(f, tile))
      breaks.push(new LocalFunction(ofNormal(f, tile, extent), reference.identity));
  }
  const tree = mapLeaves(near, (own) => leaf(functions[leaves.indexOf(own)]));
  return new Region(reference, tree, breaks).pruned();
}

const degreeOn = (tile: Tile, order: number): number => 2 * Math.max(...tile.counts(order)) - 1;

/** A rule of an order on the part of a tile that is `within`, in pieces that straddle no surface of `splits`. */
export function addSplitTile(
  tile: Tile,
  order: number,
  splits: Splits | undefined,
  sink: PointSink,
  within: Csg<Leaf> = true,
): void {
  const region = splits || within !== true ? regionOn(tile, splits, within) : undefined;
  if (region?.tree === false) return;
  if (!region || region.functions.length === 0) {
    addTileRule(tile, order, sink);
    return;
  }
  const parameters = new Rule();
  new Reduction(Math.max(2, tile.dim)).volume(region, degreeOn(tile, order), parameters);
  const { points, weights, count } = parameters;
  const point = new TilePoint();
  for (let q = 0; q < count; q++) {
    tile.evaluate(points[3 * q], points[3 * q + 1], points[3 * q + 2], point);
    if (point.density !== 0) sink(point, weights[q] * point.density, tile);
  }
}

/** A rule on the boundary of `within`, where that passes through a volume tile. Its weights have the tile's sign. */
export function addSection(
  tile: Tile,
  order: number,
  splits: Splits | undefined,
  sink: PointSink,
  within: Csg<Leaf>,
): void {
  const region = regionOn(tile, splits, within);
  if (typeof region.tree === 'boolean') return;
  const unit = new Cell(region.cell);
  unit.vertices.set(region.cell.vertices.flat());
  unit.update();
  const parameters = new Rule();
  new Reduction(tile.dim).surface(region, unit, degreeOn(tile, order), parameters);
  const { points, weights, normals, count } = parameters;
  const point = new TilePoint();
  const inverse = new Float64Array(9);
  for (let q = 0, at = 0; q < count; q++, at += 3) {
    tile.evaluate(points[at], points[at + 1], points[at + 2], point);
    if (invert(point.jet, tile.dim, inverse) === 0) continue;
    // Nanson's formula.
    const normal = [0, 1, 2].map(
      (i) =>
        inverse[i] * normals[at] +
        inverse[3 + i] * normals[at + 1] +
        inverse[6 + i] * normals[at + 2],
    );
    const stretch = Math.hypot(...normal);
    for (let i = 0; i < 3; i++) point.normal[i] = normal[i] / stretch;
    sink(point, weights[q] * point.density * stretch, tile);
  }
}
