import type { Point } from '../../shape.js';
import { distance } from '../bezier.js';

/** Numbers points, so that one within a tolerance of an earlier one takes its number. */
export class Vertices {
  readonly points: Point[] = [];
  private readonly buckets = new Map<number, number[]>();

  constructor(readonly tolerance: number) {}

  numberOf(point: Point): number {
    const { tolerance, points, buckets } = this;
    // Cells are so wide that most searches stay in one.
    const cell = (value: number): number => Math.floor(value / (16 * tolerance) + 0.5);
    const key = (i: number, j: number): number => (Math.imul(i, 0x9e3779b1) + (j | 0)) & 0x3fffffff;
    const [x, y] = point;
    for (let i = cell(x - tolerance); i <= cell(x + tolerance); i++) {
      for (let j = cell(y - tolerance); j <= cell(y + tolerance); j++) {
        const known = buckets.get(key(i, j))?.find((k) => distance(points[k], point) <= tolerance);
        if (known !== undefined) return known;
      }
    }
    append(buckets, key(cell(x), cell(y)), points.length);
    return points.push(point) - 1;
  }
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
