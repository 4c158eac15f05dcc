// The curves that users draw. Each is a run of rational Bézier curves, so all of them are exact.

import { checkOptions, formatPoint, InputError } from '@cutfem/expressions';
import { checkKnots, clampedKnots, extract, spansOf } from '../knots.js';
import { checkPartName } from '../part-names.js';
import { checkPositive, type Point } from '../shape.js';
import { Bezier, distance, segment } from './bezier.js';

/** A curve in the plane. */
export class Curve {
  /** @internal Use {@link line}, {@link arc} or {@link nurbs}. */
  constructor(
    /** @internal */
    readonly pieces: readonly Bezier[],
  ) {}

  /** The same curve as a named part of a boundary, which a `where` condition can select. */
  named(name: string): Curve {
    return new Curve(this.pieces.map((piece) => piece.named(checkPartName(name))));
  }
}

export function checkPlanar(point: Point, what: string): Point {
  if (Array.isArray(point) && point.length === 2 && point.every(Number.isFinite)) return [...point];
  throw new InputError(`${what} must be two finite numbers, not ${JSON.stringify(point)}.`);
}

/** Products of a few lengths must neither overflow nor vanish. */
export function checkMagnitude(largest: number): void {
  if (largest >= 1e-50 && largest <= 1e50) return;
  throw new InputError(
    `A shape's largest coordinate is ${largest}, but must be from 1e-50 to 1e50. Choose other units.`,
  );
}

/** A line or a polygon from a list, which may be longer than the arguments of a call. */
export function polyline(points: readonly Point[], isClosed: boolean): Curve {
  if (isClosed && points.length < 3) throw new InputError('A polygon needs three or more points.');
  if (points.length < 2) throw new InputError('A line needs two or more points.');
  const own = points.map((point, k) => checkPlanar(point, `Point ${k} of a line`));
  if (isClosed) own.push(own[0]);
  return new Curve(own.slice(1).map((end, k) => segment(own[k], end)));
}

/** The straight segments through two or more points. */
export function line(...points: Point[]): Curve {
  return polyline(points, false);
}

/** The closed line through three or more points. */
export function polygon(...points: Point[]): Curve {
  return polyline(points, true);
}

/** The cosine and the sine, exactly 0 or ±1 at a multiple of a right angle. */
export function direction(angle: number): Point {
  return [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
}

/** Part of a circle or an ellipse between two angles, in radians. It runs clockwise if `to` is the lesser. */
export function arc(centre: Point, radius: number | Point, from: number, to: number): Curve {
  const [x, y] = checkPlanar(centre, 'A centre');
  const [a, b] =
    typeof radius === 'number' ? [radius, radius] : checkPlanar(radius, 'The half-axes');
  for (const length of [a, b]) checkPositive(length, 'A radius');
  const turn = Math.abs(to - from);
  if (!(turn > 0 && turn <= 2 * Math.PI + 1e-12))
    throw new InputError(
      `An arc turns through more than 0 and at most 2π, not from ${from} to ${to}.`,
    );
  const count = Math.ceil(turn / (Math.PI / 2) - 1e-9) || 1;
  const ends = Array.from({ length: count + 1 }, (_, k) =>
    direction(from + ((to - from) * k) / count),
  );
  const pieces = ends.slice(1).map((end, k) => {
    const start = ends[k];
    // The tangents meet at (start + end)/(1 + cos θ), and the weight there is cos(θ/2).
    const scale = 1 + start[0] * end[0] + start[1] * end[1];
    const corner = start.map((entry, i) => (entry + end[i]) / scale);
    const points = [start, corner, end].map(([c, s]) => [x + a * c, y + b * s]);
    return Bezier.through(points, [1, Math.sqrt(scale / 2), 1]);
  });
  return new Curve(pieces);
}

/** A circle, or with two half-axes an ellipse. */
export function circle(centre: Point, radius: number | Point): Curve {
  return arc(centre, radius, 0, 2 * Math.PI);
}

/** The circular arc from one point to another that passes through a third. */
export function arcThrough(start: Point, via: Point, end: Point): Curve {
  const [a, b, c] = [start, via, end].map((point, k) => checkPlanar(point, `Point ${k} of an arc`));
  const [p, q] = [b, c].map((point) => [point[0] - a[0], point[1] - a[1]]);
  const turn = 2 * (p[0] * q[1] - p[1] * q[0]);
  if (!(Math.abs(turn) > 1e-12 * distance(a, b) * distance(a, c)))
    throw new InputError(
      `No arc passes through ${[a, b, c].map((point) => formatPoint(point)).join(', ')}: they are in line.`,
    );
  const [pp, qq] = [p, q].map(([x, y]) => x * x + y * y);
  const centre = [a[0] + (q[1] * pp - p[1] * qq) / turn, a[1] + (p[0] * qq - q[0] * pp) / turn];
  const [from, to] = [a, c].map(([x, y]) => Math.atan2(y - centre[1], x - centre[0]));
  const sign = Math.sign(turn);
  const sweep = (sign * (to - from) + 2 * Math.PI) % (2 * Math.PI);
  const { pieces } = arc(centre, distance(centre, a), from, from + sign * sweep);
  const last = pieces.length - 1;
  return new Curve(
    pieces.map((own, k) => own.between(k === 0 ? a : own.start, k === last ? c : own.end)),
  );
}

/** The data of a B-spline or NURBS curve. */
export interface NurbsOptions {
  /** The control points, in the plane. */
  readonly points: readonly Point[];
  /** Default: 3, or less if there are too few points. */
  readonly degree?: number;
  /** As many as the points and the degree, plus one. Default: evenly spaced, and clamped at both ends. */
  readonly knots?: readonly number[];
  /** Positive. Default 1. */
  readonly weights?: readonly number[];
}

export function checkWeights(weights: readonly number[], count: number, what = 'weights'): void {
  if (!Array.isArray(weights))
    throw new InputError(`The weights are a list of numbers, not ${JSON.stringify(weights)}.`);
  if (weights.length !== count)
    throw new InputError(`${count} points need ${count} weights, not ${weights.length}.`);
  const bad = weights.findIndex((weight) => !(Number.isFinite(weight) && weight > 0));
  if (bad >= 0)
    throw new InputError(
      `Weights must be positive, but ${what}[${bad}] is ${Array.isArray(weights[bad]) ? 'a list' : weights[bad]}.`,
    );
}

/** A B-spline or NURBS curve. With as many points as its degree plus one, it is a Bézier curve. */
export function nurbs(options: NurbsOptions): Curve {
  checkOptions('nurbs', options, ['points', 'degree', 'knots', 'weights']);
  if (!Array.isArray(options.points))
    throw new InputError('A NURBS curve needs a list of "points".');
  const points = options.points.map((point, k) => checkPlanar(point, `points[${k}]`));
  const { degree = Math.max(1, Math.min(3, points.length - 1)), weights = points.map(() => 1) } =
    options;
  const { knots = clampedKnots(degree, points.length) } = options;
  checkKnots(knots, degree, points.length);
  checkWeights(weights, points.length);
  const { wx, wy } = Bezier.through(points, weights);
  const pieces = spansOf(knots, degree).map((span) => {
    const [x, y, w] = [wx, wy, weights].map((c) =>
      extract(knots, span, c.slice(span.first, span.first + degree + 1)),
    );
    return new Bezier(x, y, w);
  });
  return new Curve(pieces);
}
