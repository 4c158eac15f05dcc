import type { CurvedPolygon } from '../curves/clip.js';
import type { Point } from '../shape.js';
import { Net, newEntries } from './net.js';
import type { Sheet } from './sheet.js';
import {
  cross,
  depthIn,
  dot,
  type Extent,
  gap,
  length,
  minus,
  type Plane,
  planeThrough,
  unit,
} from './vectors.js';

/** A part of a solid's boundary that lies on one rational Bézier surface. */
export interface Face {
  /** The coordinates times the weight, and then the weight. */
  readonly surface: Net;
  /** The part of the unit square that counts. By default all of it. */
  readonly trim?: CurvedPolygon;
  readonly name?: string;
  /** The simpler surface that it was cut from, if any. */
  readonly carrier?: Net;
}

/** The quotient rule: from homogeneous coordinates and their two derivatives to a sheet's jet. */
export function project(h: Point, hs: Point, ht: Point, out: number[]): void {
  const scale = 1 / h[3];
  for (let i = 0; i < 3; i++) {
    const x = h[i] * scale;
    out[i] = x;
    out[3 + i] = (hs[i] - x * hs[3]) * scale;
    out[6 + i] = (ht[i] - x * ht[3]) * scale;
  }
}

/** With its control points moved. An affine map moves the whole surface so. */
export function movedNet({ m, n, c }: Net, move: (point: Point) => Point): Net {
  const moved: number[] = [];
  for (let k = 0; k < c.length; k += 4) {
    const w = c[k + 3];
    const [x, y, z] = move([c[k] / w, c[k + 1] / w, c[k + 2] / w]);
    moved.push(x * w, y * w, z * w, w);
  }
  return new Net(m, n, 4, moved);
}

/** An untrimmed rational Bézier patch of a face. A side may be collapsed to a point. */
export class Patch implements Sheet {
  private knownRulings: Point[] | undefined;
  private knownPoints: Point[] | undefined;
  private knownPolygon: Point[] | undefined;
  private knownPlane: Plane | undefined;

  constructor(
    readonly net: Net,
    readonly face: Face = { surface: net },
  ) {}

  /** The triangles and quadrilaterals that make up a convex polygon. */
  static fill(corners: readonly Point[], face?: Face): Patch[] {
    const patches: Patch[] = [];
    for (let k = 1; k + 1 < corners.length; k += 2) {
      const own = [corners[0], corners[k + 2] ?? corners[0], corners[k], corners[k + 1]];
      const c: number[] = [];
      for (const [x, y, z] of own) c.push(x, y, z, 1);
      const patch = new Patch(new Net(1, 1, 4, c), face);
      patch.knownPoints = own;
      patches.push(patch);
    }
    return patches;
  }

  /** The control points, which enclose it. */
  get points(): Point[] {
    if (this.knownPoints) return this.knownPoints;
    const { c } = this.net;
    this.knownPoints = [];
    for (let k = 0; k < c.length; k += 4)
      this.knownPoints.push([c[k] / c[k + 3], c[k + 1] / c[k + 3], c[k + 2] / c[k + 3]]);
    return this.knownPoints;
  }

  get extent(): Extent {
    const { c } = this.net;
    const ends = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (let k = 0; k < c.length; k += 4) {
      for (let i = 0; i < 3; i++) {
        const x = c[k + i] / c[k + 3];
        if (x < ends[i]) ends[i] = x;
        if (x > ends[3 + i]) ends[3 + i] = x;
      }
    }
    return ends;
  }

  /** The least and the greatest depth of its control points in a plane. */
  depthsIn({ normal, offset }: Plane): [number, number] {
    const { c } = this.net;
    let [least, most] = [Infinity, -Infinity];
    for (let k = 0; k < c.length; k += 4) {
      const depth =
        (normal[0] * c[k] + normal[1] * c[k + 1] + normal[2] * c[k + 2]) / c[k + 3] - offset;
      if (depth < least) least = depth;
      if (depth > most) most = depth;
    }
    return [least, most];
  }

  /** A control point. */
  private point(k: number): Point {
    const { c } = this.net;
    const weight = c[4 * k + 3];
    return (
      this.knownPoints?.[k] ?? [c[4 * k] / weight, c[4 * k + 1] / weight, c[4 * k + 2] / weight]
    );
  }

  /** Anticlockwise, seen from outside. */
  get corners(): Point[] {
    const { m, n } = this.net;
    return [0, m * (n + 1), m * (n + 1) + n, n].map((k) => this.point(k));
  }

  /** The unit vectors along which it is swept: none, or one for each parameter that runs straight and parallel. */
  private get rulings(): Point[] {
    if (this.knownRulings) return this.knownRulings;
    const { points } = this;
    const { m, n } = this.net;
    const sweeps = [
      ...(m === 1
        ? [points.slice(0, n + 1).map((point, j) => minus(points[n + 1 + j], point))]
        : []),
      ...(n === 1
        ? [Array.from({ length: m + 1 }, (_, i) => minus(points[2 * i + 1], points[2 * i]))]
        : []),
    ];
    this.knownRulings = sweeps.flatMap((steps) => {
      const longest = steps.reduce((a, b) => (length(b) > length(a) ? b : a));
      const isParallel = steps.every(
        (step) => length(cross(step, longest)) <= 1e-14 * dot(longest, longest),
      );
      return isParallel ? [unit(longest)] : [];
    });
    return this.knownRulings;
  }

  /** Whether it is swept along a unit vector, and so casts no shadow that way. */
  runsAlong(direction: Point): boolean {
    if (this.isTriangle) return Math.abs(dot(this.meanPlane.normal, direction)) < 1e-14;
    return this.rulings.some((ruling) => length(cross(ruling, direction)) < 1e-14);
  }

  /** The plane along both of its diagonals. */
  get meanPlane(): Plane {
    if (this.knownPlane) return this.knownPlane;
    if (this.isTriangle) {
      const a = this.point(0);
      return planeThrough(a, cross(minus(this.point(2), a), minus(this.point(3), a)));
    }
    const [a, b, c, d] = this.corners;
    this.knownPlane = planeThrough(a, cross(minus(c, a), minus(d, b)));
    return this.knownPlane;
  }

  liesIn(plane: Plane, tolerance: number): boolean {
    if (Math.abs(depthIn(plane, this.point(0))) > tolerance) return false;
    const [least, most] = this.depthsIn(plane);
    return least >= -tolerance && most <= tolerance;
  }

  /** Its distinct corners, if it is a flat, convex polygon. */
  polygon(noise: number): Point[] | undefined {
    if (this.isTriangle) return [this.point(0), this.point(2), this.point(3)];
    const { m, n } = this.net;
    if (m > 1 || n > 1 || this.knownPolygon) return this.knownPolygon;
    const { corners, meanPlane } = this;
    const distinct = corners.filter((corner, k) => gap(corner, corners[(k + 1) % 4]) > 0);
    const isConvex = distinct.every((corner, k) => {
      const [before, after] = [distinct.at(k - 1), distinct[(k + 1) % distinct.length]] as Point[];
      return dot(cross(minus(corner, before), minus(after, corner)), meanPlane.normal) >= 0;
    });
    if (distinct.length === 3 || (isConvex && this.liesIn(meanPlane, noise)))
      this.knownPolygon = distinct;
    return this.knownPolygon;
  }

  /** Whether it is of degree 1 each way, with no weights. */
  get isBilinear(): boolean {
    const { c } = this.net;
    return c.length === 16 && c[3] === 1 && c[7] === 1 && c[11] === 1 && c[15] === 1;
  }

  /** Whether it is bilinear, with the side u = 0 collapsed. Triangles come by the million, so they keep nothing that they can work out. */
  get isTriangle(): boolean {
    const { c } = this.net;
    return this.isBilinear && c[0] === c[4] && c[1] === c[5] && c[2] === c[6];
  }

  evaluate(u: number, v: number, out: number[]): void {
    if (this.isBilinear) {
      const { c } = this.net;
      for (let i = 0; i < 3; i++) {
        const first = c[4 + i] - c[i];
        const second = c[12 + i] - c[8 + i];
        const start = c[i] + v * first;
        out[3 + i] = c[8 + i] + v * second - start;
        out[6 + i] = first + u * (second - first);
        out[i] = start + u * out[3 + i];
      }
      return;
    }
    const value = newEntries();
    const byU = newEntries();
    const byV = newEntries();
    this.net.evaluate(u, v, value, byU, byV);
    project(value, byU, byV, out);
  }

  /** The depth in a plane, times the weight. */
  depthIn({ normal: [x, y, z], offset }: Plane): Net {
    const { m, n, c } = this.net;
    const depths: number[] = [];
    for (let k = 0; k < c.length; k += 4)
      depths.push(x * c[k] + y * c[k + 1] + z * c[k + 2] - offset * c[k + 3]);
    return new Net(m, n, 1, depths);
  }

  /** Another part of the same face. */
  with(net: Net): Patch {
    return new Patch(net, this.face);
  }

  /** 0 or 1: the parameter along which it is longer. */
  get longerAxis(): number {
    const { m, n } = this.net;
    const reach = (step: number, starts: readonly number[], count: number): number =>
      Math.max(
        ...starts.map((start) => {
          let sum = 0;
          for (let k = 0; k < count; k++)
            sum += gap(this.point(start + (k + 1) * step), this.point(start + k * step));
          return sum;
        }),
      );
    const rows = [0, m >> 1, m].map((i) => i * (n + 1));
    return reach(n + 1, [0, n >> 1, n], m) >= reach(1, rows, n) ? 0 : 1;
  }
}
