// A map's inverse on a box, by Newton's method.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Point } from '../level-set.js';
import { cross, dot, gap, minus } from '../solids/vectors.js';
import type { GridMap, Ranges } from './grid-map.js';
import { RadialMap } from './radial-map.js';

const UP: Point = [0, 0, 1];

/** Each axis's knots, or else its two ends. */
export function breaksOf(map: GridMap, box: Ranges): Ranges {
  return map.knots ?? box;
}

/** Points spread over every span of a box, sides included. */
function latticeOf(breaks: Ranges): Point[] {
  return breaks.reduce<Point[]>(
    (points, own) => {
      const steps = Math.max(2, Math.ceil((breaks.length === 2 ? 24 : 10) / (own.length - 1)));
      const inSpans = own
        .slice(1)
        .flatMap((to, k) =>
          Array.from({ length: steps }, (_, i) => to - ((to - own[k]) * i) / steps),
        );
      return points.flatMap((point) => [own[0], ...inSpans].map((x) => [...point, x]));
    },
    [[]],
  );
}

/** 1 if a map keeps its orientation on a box, and −1 if it mirrors. One that folds is refused. */
export function orientationOf(map: GridMap, breaks: Ranges, complaint = 'The map'): number {
  let orientation = 0;
  for (const point of latticeOf(breaks)) {
    const [x, a, b, c = UP] = map.jetAt(point);
    const turn = map.spaceDim > map.dim ? Math.hypot(...cross(a, b)) : dot(cross(a, b), c);
    if (!Number.isFinite(dot(x, x)) || turn * orientation < 0)
      throw new InputError(
        `${complaint} ${turn ? 'folds over' : 'is not finite'} at ${formatPoint(point)} of the grid.`,
      );
    orientation ||= Math.sign(turn) || 0;
  }
  if (orientation === 0)
    throw new InputError(`${complaint} has no volume: its derivative is singular everywhere.`);
  return orientation;
}

export class Inversion {
  private samples: { point: Point; image: Point }[] | undefined;
  private last: Point | undefined;

  constructor(
    private readonly map: GridMap,
    private readonly breaks: Ranges,
  ) {}

  /** The point of the box, or just beyond it, with this image; `undefined` if there is none. */
  at(given: Point): Point | undefined {
    const { map } = this;
    if (map instanceof RadialMap) return map.invert(given);
    const target = [given[0], given[1], given[2] ?? 0];
    const found = this.last && this.from(this.last, target);
    if (found) return found;
    this.samples ??= latticeOf(this.breaks).map((point) => ({ point, image: map.jetAt(point)[0] }));
    const starts = this.samples
      .toSorted((a, b) => gap(a.image, target) - gap(b.image, target))
      .slice(0, 4);
    return starts.reduce<Point | undefined>(
      (own, { point }) => own ?? this.from(point, target),
      undefined,
    );
  }

  private from(start: Point, target: Point): Point | undefined {
    let point = start;
    for (let i = 0; i < 30; i++) {
      const [x, a, b, c = UP] = this.map.jetAt(point);
      const [miss, turn] = [minus(target, x), dot(cross(a, b), c)];
      const steps = [cross(b, c), cross(c, a), cross(a, b)].map((row) => dot(row, miss) / turn);
      let change = 0;
      point = this.breaks.map((own, axis) => {
        const [low, high] = [own[0], own[own.length - 1]];
        const margin = (high - low) / 50;
        change = Math.max(change, Math.abs(steps[axis]) / (high - low));
        return Math.min(high + margin, Math.max(low - margin, point[axis] + steps[axis]));
      });
      // Convergence is quadratic, so a step this small leaves only rounding.
      if (change < 1e-10) {
        this.last = point;
        return point;
      }
    }
    return undefined;
  }
}
