// Shapes with an explicit boundary are integrated tile by tile.

import { memoised } from '@cutfem/expressions';
import type { ShapeOperator } from '@cutfem/geometry';
import { ORIGIN, type Vector } from '../frame.js';
import { gaussRule } from '../gauss.js';
import { ReferenceCell } from '../reference.js';

/** A tile at one point. As a frame, `jet` is its tangent map in physical space. */
export class TilePoint {
  readonly jet: number[] = [-0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  /** The measure per unit of the parameters. It is negative where a volume folds over. */
  density = 0;
  /** On a surface: outward, of length 1. */
  readonly normal: number[] = [-0, 0, 0];
}

/** A smooth map from the unit interval, square or cube. */
export interface Tile {
  readonly dim: number;
  /** On a surface, the number of its named part. */
  readonly part?: number;
  /** The Gauss points along each parameter that integrate a physical polynomial of this total degree. */
  counts(order: number): readonly number[];
  evaluate(a: number, b: number, c: number, out: TilePoint): void;
  /** On a shape's own boundary: the curvature of the curve or the patch that it is cut from. */
  shapeOperator?(): ShapeOperator;
}

/** Takes a tile's point, and its weight. */
export type PointSink = (point: TilePoint, weight: number, tile: Tile) => void;

/** A tensor Gauss rule on a tile. */
export function addTileRule(tile: Tile, order: number, sink: PointSink): void {
  const counts = tile.counts(order);
  const [first, second, third] = [0, 1, 2].map((axis) => gaussRule(counts[axis] ?? 1));
  const point = new TilePoint();
  for (let i = 0; i < first.points.length; i++) {
    for (let j = 0; j < second.points.length; j++) {
      const weight = first.weights[i] * second.weights[j];
      for (let k = 0; k < third.points.length; k++) {
        tile.evaluate(first.points[i], second.points[j], third.points[k], point);
        if (point.density !== 0) sink(point, weight * third.weights[k] * point.density, tile);
      }
    }
  }
}

/** With this many Gauss points along each parameter, if a number is given. */
export function withPoints(tile: Tile, points: number | undefined): Tile {
  if (!points) return tile;
  const counts = new Array<number>(tile.dim).fill(points);
  return {
    dim: tile.dim,
    part: tile.part,
    counts: () => counts,
    evaluate: tile.evaluate.bind(tile),
  };
}

export function positionOn(tile: Tile, [a, b, c]: Vector): Vector {
  const point = new TilePoint();
  tile.evaluate(a, b, c, point);
  return point.jet.slice(0, 3);
}

/** The part of a tile over a box of its parameters. */
function subtile(tile: Tile, low: Vector, size: Vector): Tile {
  const scale = size.slice(0, tile.dim).reduce((a, b) => a * b);
  return {
    dim: tile.dim,
    part: tile.part,
    counts: (order) => tile.counts(order),
    evaluate(a, b, c, out) {
      tile.evaluate(low[0] + a * size[0], low[1] + b * size[1], low[2] + c * size[2], out);
      for (let k = 3; k < 12; k++) out.jet[k] *= size[((k / 3) | 0) - 1];
      out.density *= scale;
    },
  };
}

/** The innermost parts are this small beside the tile. */
const SMALLEST = 1e-10;

/** Parts of a tile that shrink geometrically towards a physical point. */
export function gradeTile(tile: Tile, target: Vector): Tile[] {
  const { vertices, centre, directions } = ReferenceCell.of(tile.dim, false);
  const gap = (a: Vector, b: Vector): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  const parts: Tile[] = [];
  const pending = [{ low: ORIGIN, size: [1, 1, 1] }];
  let smallest = 0;
  for (let box = pending.pop(); box; box = pending.pop()) {
    const { low, size } = box;
    const part = subtile(tile, low, size);
    const corners = vertices.map((vertex) => positionOn(part, vertex));
    const lengths = directions.map(({ to }) =>
      Math.max(...corners.map((corner, v) => gap(corner, corners[v ^ to]))),
    );
    const longest = Math.max(...lengths);
    smallest ||= Math.max(SMALLEST * longest, 1e3 * Number.EPSILON * Math.hypot(...target));
    if (longest < smallest || gap(positionOn(part, centre), target) > 1.5 * longest) {
      parts.push(part);
      continue;
    }
    const axis = lengths.indexOf(longest);
    const half = size.with(axis, size[axis] / 2);
    pending.push({ low, size: half }, { low: low.with(axis, low[axis] + half[axis]), size: half });
  }
  return parts;
}

const boxSimplices = memoised((dim: number) => ReferenceCell.of(dim, false).subdivide(1));

/** A volume tile as straight simplices, with this many steps along each parameter. They share their vertices, which `place` maps. */
export function tessellateTile(
  tile: Tile,
  steps: readonly number[],
  place: (point: Vector) => Vector = (own) => own,
): Vector[][] {
  const [rows, columns, layers = 0] = steps;
  const lattice: Vector[] = [];
  for (let i = 0; i <= rows; i++) {
    for (let j = 0; j <= columns; j++) {
      for (let k = 0; k <= layers; k++)
        lattice.push(place(positionOn(tile, [i / rows, j / columns, k / (layers || 1)])));
    }
  }
  const indexOf = ([i, j, k]: Vector): number => (i * (columns + 1) + j) * (layers + 1) + k;
  const pattern = boxSimplices(tile.dim).map((simplex) => simplex.map(indexOf));
  const simplices: Vector[][] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      for (let k = 0; k < (layers || 1); k++) {
        const first = indexOf([i, j, k]);
        for (const offsets of pattern) simplices.push(offsets.map((own) => lattice[first + own]));
      }
    }
  }
  return simplices;
}
