import {
  type Coefficients,
  derivative,
  elevate,
  product,
  restrict,
  signChanges,
} from '../bernstein.js';
import type { Point } from '../shape.js';

/** x0, y0, x1, y1 */
export type Bounds = readonly [number, number, number, number];

export function overlap(a: Bounds, b: Bounds, margin = 0): boolean {
  return (
    a[0] <= b[2] + margin && b[0] <= a[2] + margin && a[1] <= b[3] + margin && b[1] <= a[3] + margin
  );
}

export function enclose(a: Bounds, b: Bounds): Bounds {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** Room for a curve's point and tangent. The −0 makes the engine store the entries as doubles. */
export const newCurveJet = (): number[] => [-0, 0, 0, 0];

/** A rational Bézier curve in the plane, over [0, 1], with positive weights. */
export class Bezier {
  private knownBounds: Bounds | undefined;

  /** The control points' coordinates come multiplied by their weights. */
  constructor(
    readonly wx: Coefficients,
    readonly wy: Coefficients,
    readonly w: Coefficients,
    /** The part of the boundary that it belongs to. */
    readonly name?: string,
  ) {}

  static through(
    points: readonly Point[],
    weights: Coefficients = points.map(() => 1),
    name?: string,
  ): Bezier {
    const along = (axis: number): number[] => points.map((point, j) => point[axis] * weights[j]);
    return new Bezier(along(0), along(1), weights, name);
  }

  get degree(): number {
    return this.w.length - 1;
  }

  get points(): Point[] {
    return this.w.map((_, j) => this.point(j));
  }

  /** A control point. */
  point(j: number): Point {
    return [this.wx[j] / this.w[j], this.wy[j] / this.w[j]];
  }

  get start(): Point {
    return this.point(0);
  }

  get end(): Point {
    return this.point(this.degree);
  }

  /** Of the control points, which enclose the curve. */
  get bounds(): Bounds {
    if (this.knownBounds) return this.knownBounds;
    const [x, y] = [this.wx, this.wy].map((c) => c.map((value, j) => value / this.w[j]));
    this.knownBounds = [Math.min(...x), Math.min(...y), Math.max(...x), Math.max(...y)];
    return this.knownBounds;
  }

  /** A coordinate at its ends, and wherever that turns. */
  extremes(axis: number): number[] {
    const [c, w] = [axis === 0 ? this.wx : this.wy, this.w];
    const other = product(c, derivative(w));
    const turns = signChanges(product(derivative(c), w).map((own, j) => own - other[j]));
    return [this.start, this.end, ...turns.map((t) => this.at(t))].map((point) => point[axis]);
  }

  /** The diagonal of its bounds. */
  get size(): number {
    const [x0, y0, x1, y1] = this.bounds;
    return Math.hypot(x1 - x0, y1 - y0);
  }

  /** Writes x, y and their derivatives. */
  evaluate(t: number, out: number[] | Float64Array): void {
    const { wx, wy, w, degree } = this;
    // Horner's rule on the two polynomials of one degree less, between which the curve lies.
    let x0 = wx[0];
    let y0 = wy[0];
    let w0 = w[0];
    let x1 = wx[1];
    let y1 = wy[1];
    let w1 = w[1];
    const s = 1 - t;
    for (let j = 1, factor = 1; j < degree; j++) {
      factor *= (t * (degree - j)) / j;
      x0 = s * x0 + factor * wx[j];
      y0 = s * y0 + factor * wy[j];
      w0 = s * w0 + factor * w[j];
      x1 = s * x1 + factor * wx[j + 1];
      y1 = s * y1 + factor * wy[j + 1];
      w1 = s * w1 + factor * w[j + 1];
    }
    const weight = s * w0 + t * w1;
    out[0] = (s * x0 + t * x1) / weight;
    out[1] = (s * y0 + t * y1) / weight;
    out[2] = (degree * (x1 * w0 - x0 * w1)) / (weight * weight);
    out[3] = (degree * (y1 * w0 - y0 * w1)) / (weight * weight);
  }

  at(t: number): Point {
    const jet = newCurveJet();
    this.evaluate(t, jet);
    return [jet[0], jet[1]];
  }

  tangentAt(t: number): Point {
    const jet = newCurveJet();
    this.evaluate(t, jet);
    return [jet[2], jet[3]];
  }

  part(from: number, to: number): Bezier {
    return from === 0 && to === 1 ? this : this.with((c) => restrict(c, from, to));
  }

  halves(): [Bezier, Bezier] {
    return [this.part(0, 0.5), this.part(0.5, 1)];
  }

  reversed(): Bezier {
    return this.with((c) => c.toReversed());
  }

  elevated(degree: number): Bezier {
    return this.with((c) => elevate(c, degree));
  }

  named(name: string | undefined): Bezier {
    return new Bezier(this.wx, this.wy, this.w, name);
  }

  /** With its control points moved. An affine map moves the whole curve so. */
  mapped(move: (point: Point, j: number) => Point): Bezier {
    return Bezier.through(this.points.map(move), this.w, this.name);
  }

  /** With its ends moved to points beside them. */
  between(start: Point, end: Point): Bezier {
    return this.mapped((point, j) => (j === 0 ? start : j === this.degree ? end : point));
  }

  /** The same, by an affine map where one will do, so that no hook forms at an end. */
  stretched(start: Point, end: Point): Bezier {
    const [a, b] = [this.start, this.end];
    if (distance(a, start) + distance(b, end) === 0) return this;
    const chord = distance(a, b);
    const isOpen = chord > 0.1 * this.size;
    return this.mapped((point, j) => {
      if (j === 0 || j === this.degree) return j === 0 ? start : end;
      const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
      const share = isOpen ? along / chord ** 2 : Math.round(j / this.degree);
      return point.map((x, i) => x + (1 - share) * (start[i] - a[i]) + share * (end[i] - b[i]));
    });
  }

  /** How far its control points stray from its chord. */
  get bulge(): number {
    const { start, end } = this;
    const length = distance(start, end);
    if (length === 0) return this.size;
    const height = ([x, y]: Point): number =>
      Math.abs((x - start[0]) * (end[1] - start[1]) - (y - start[1]) * (end[0] - start[0])) /
      length;
    return Math.max(...this.points.map(height));
  }

  private with(change: (c: Coefficients) => Coefficients): Bezier {
    return new Bezier(change(this.wx), change(this.wy), change(this.w), this.name);
  }
}

export function segment(start: Point, end: Point): Bezier {
  return Bezier.through([start, end]);
}
