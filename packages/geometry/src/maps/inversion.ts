// A map's inverse on a box, by Newton's method.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Point } from '../shape.js';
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

/** 1 if a map keeps its orientation on a box, and −1 if it mirrors. One that folds or overlaps is refused. */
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
  const twice = map.spaceDim === map.dim && new Inversion(map, breaks).findOverlap();
  if (twice)
    throw new InputError(
      `${complaint} overlaps itself: ${twice.map((point) => formatPoint(point)).join(' and ')} of the grid have one image.`,
    );
  return orientation;
}

/** A preimage may lie beyond the box by this share of its side. */
const NEAR = 1 / 50;

/** How many points of a box's sides are tried for a second preimage. */
const OVERLAP_PROBES = 97;

/** The inverse of the matrix with these columns, by rows. */
function inverseRows([a, b, c = UP]: readonly Point[]): Point[] {
  const turn = dot(cross(a, b), c);
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) => row.map((entry) => entry / turn));
}

export class Inversion {
  private samples: { point: Point; image: Point }[] | undefined;
  private last: Point | undefined;

  constructor(
    private readonly map: GridMap,
    private readonly breaks: Ranges,
  ) {}

  /**
   * The point with this image, in the box or within `reach` of it, as a share of each side;
   * `undefined` if there is none.
   */
  at(given: Point, reach = NEAR): Point | undefined {
    const { map } = this;
    if (map instanceof RadialMap) return map.invert(given);
    const target = [given[0], given[1], given[2] ?? 0];
    const found = this.last && this.from(this.last, target, NEAR);
    if (found) return found;
    this.samples ??= latticeOf(this.breaks).map((point) => ({ point, image: map.jetAt(point)[0] }));
    const starts = this.samples
      .toSorted((a, b) => gap(a.image, target) - gap(b.image, target))
      .slice(0, 4);
    return starts.reduce<Point | undefined>(
      (own, { point }) => own ?? this.from(point, target, reach),
      undefined,
    );
  }

  /**
   * Two points with one image. A map that does not fold overlaps only by taking a point of the box's
   * sides to the image of an inner one. Sides that just meet, as in a full ring, are no overlap.
   */
  findOverlap(): Point[] | undefined {
    const { map, breaks } = this;
    const lengths = breaks.map((own) => own[own.length - 1] - own[0]);
    const isInner = (point: Point): boolean =>
      point.every((x, i) => Math.abs((x - breaks[i][0]) / lengths[i] - 0.5) < 0.5 - 1e-5);
    const samples = latticeOf(breaks).map((point) => {
      const [image, ...columns] = map.jetAt(point);
      return { point, image, rows: inverseRows(columns) };
    });
    const rim = samples.filter(({ point }) => !isInner(point));
    const count = Math.min(rim.length, OVERLAP_PROBES);
    for (let k = 0; k < count; k++) {
      const probe = rim[Math.floor((k * rim.length) / count)];
      // Newton's method starts from the distant sample whose first step is the shortest.
      let [start, shortest] = [probe.point, 0.25];
      for (const { point, image, rows } of samples) {
        const miss = minus(probe.image, image);
        let [step, apart] = [0, 0];
        for (let i = 0; i < map.dim; i++) {
          step = Math.max(step, Math.abs(dot(rows[i], miss)) / lengths[i]);
          apart = Math.max(apart, Math.abs(point[i] - probe.point[i]) / lengths[i]);
        }
        if (step < shortest && step < apart / 4) [start, shortest] = [point, step];
      }
      const found = start !== probe.point && this.from(start, probe.image, NEAR);
      if (found && isInner(found)) return [probe.point, found];
    }
    return undefined;
  }

  private from(start: Point, target: Point, reach: number): Point | undefined {
    let point = start;
    for (let i = 0; i < 30; i++) {
      const [x, ...columns] = this.map.jetAt(point);
      const miss = minus(target, x);
      const steps = inverseRows(columns).map((row) => dot(row, miss));
      let change = 0;
      point = this.breaks.map((own, axis) => {
        const [low, high] = [own[0], own[own.length - 1]];
        const margin = (high - low) * reach;
        change = Math.max(change, Math.abs(steps[axis]) / (high - low));
        return Math.min(high + margin, Math.max(low - margin, point[axis] + steps[axis]));
      });
      // Convergence is quadratic, so a step this small leaves only rounding.
      if (change < 1e-10) {
        if (reach === NEAR) this.last = point;
        return point;
      }
    }
    return undefined;
  }
}

/** Ends meet if they are apart, or overlap, by at most these shares of the way round. */
const [GAP, OVERLAP] = [1e-8, 1e-5];
const STATIONS = [0, 0.21, 0.47, 0.83, 1];

/** Whether a map takes the two sides of a box that lie across an axis to one place, point for point. */
export function endsMeet(map: GridMap, box: Ranges, axis: number): boolean {
  const [low, high] = box[axis];
  return STATIONS.every((s) =>
    STATIONS.every((t) => {
      const point = box.map(
        ([from, to], i) => from + (to - from) * (i === (axis + 1) % box.length ? s : t),
      );
      const [start, end] = [low, high].map((x) => map.jetAt(point.with(axis, x)));
      const [miss, tangent] = [minus(end[0], start[0]), start[1 + axis]];
      const share = dot(miss, tangent) > 0 ? OVERLAP : GAP;
      const rounding = 1e-13 * Math.hypot(...start[0], ...start[1 + ((axis + 1) % box.length)]);
      return Math.hypot(...miss) <= share * (high - low) * Math.hypot(...tangent) + rounding;
    }),
  );
}
