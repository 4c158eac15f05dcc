import { InputError } from '@cutfem/expressions';
import type { Frame } from './frame.js';
import { gaussRule } from './gauss.js';
import type { ReferenceCell } from './reference.js';

export const MAX_ORDER = 60;

export function checkOrder(order: number): void {
  if (!Number.isInteger(order) || order < 0 || order > MAX_ORDER) {
    throw new InputError(
      `A quadrature order is a whole number from 0 to ${MAX_ORDER}, not ${order}.`,
    );
  }
}

const MAX_POINTS = 2 ** 25;

/** A quadrature rule in a buffer that is refilled from cell to cell. */
export class Rule {
  /** The number of points. The arrays may be longer. */
  count = 0;
  /** Three reference coordinates per point. */
  points: Float64Array = new Float64Array(3 * 64);
  /** One for each point. On a site they are physical, and add up to its size. */
  weights: Float64Array = new Float64Array(64);
  /** On a surface, three components of the outward unit normal per point. */
  normals: Float64Array = new Float64Array(3 * 64);
  /** On a surface, the number of each point's named part, or −1. */
  parts: Float64Array = new Float64Array(64);
  /**
   * Present only when a form differentiates the normal: nine numbers per point, of which entry
   * 3i + j is ∂nᵢ/∂xⱼ. They stay NaN unless the cutter writes them.
   */
  curvatures: Float64Array | undefined = undefined;

  /** @internal */
  clear(): this {
    this.count = 0;
    this.curvatures?.fill(Number.NaN);
    return this;
  }

  /** @internal Asks those who fill it for the `curvatures` too. */
  withCurvatures(): this {
    this.curvatures = new Float64Array(9 * this.weights.length);
    return this.clear();
  }

  /** @internal Says that the points from `first` on lie on flat surfaces. */
  markFlat(first: number): void {
    this.curvatures?.fill(0, 9 * first, 9 * this.count);
  }

  /** Adds the point that a frame maps (a, b, c) to. A frame is an origin and then the images of three axes: twelve numbers. */
  push(frame: Frame, a: number, b: number, c: number, weight: number): void {
    if (this.count === this.weights.length) this.grow();
    const at = 3 * this.count;
    this.points[at] = frame[0] + frame[3] * a + frame[6] * b + frame[9] * c;
    this.points[at + 1] = frame[1] + frame[4] * a + frame[7] * b + frame[10] * c;
    this.points[at + 2] = frame[2] + frame[5] * a + frame[8] * b + frame[11] * c;
    this.weights[this.count++] = weight;
  }

  /** Sets a surface point's outward unit normal, and the number of its named part if it has one. */
  setNormal(q: number, x: number, y: number, z: number, part = -1): void {
    this.parts[q] = part;
    this.normals[3 * q] = x;
    this.normals[3 * q + 1] = y;
    this.normals[3 * q + 2] = z;
  }

  /** @internal Drops the points that a test rejects. */
  retain(accept: (q: number) => boolean): void {
    const { points, weights, normals, parts, curvatures } = this;
    let kept = 0;
    for (let q = 0; q < this.count; q++) {
      if (!accept(q)) continue;
      for (let i = 0; i < 3; i++) {
        points[3 * kept + i] = points[3 * q + i];
        normals[3 * kept + i] = normals[3 * q + i];
      }
      curvatures?.copyWithin(9 * kept, 9 * q, 9 * q + 9);
      parts[kept] = parts[q];
      weights[kept++] = weights[q];
    }
    curvatures?.fill(Number.NaN, 9 * kept);
    this.count = kept;
  }

  /** The sum of the weights. */
  get total(): number {
    let sum = 0;
    for (let q = 0; q < this.count; q++) sum += this.weights[q];
    return sum;
  }

  private grow(): void {
    if (this.count >= MAX_POINTS) {
      throw new InputError(
        `One cell needs over ${MAX_POINTS} quadrature points. Use more cells or a lower order.`,
      );
    }
    for (const name of ['points', 'weights', 'normals', 'parts'] as const) {
      const larger = new Float64Array(2 * this[name].length);
      larger.set(this[name]);
      this[name] = larger;
    }
    const { curvatures } = this;
    if (!curvatures) return;
    this.curvatures = new Float64Array(2 * curvatures.length).fill(Number.NaN);
    this.curvatures.set(curvatures);
  }
}

/**
 * Adds a Gauss rule on a reference cell, mapped by `frame` and with its weights times `scale`. It
 * is exact to `order` in each variable on a box, and in total on a simplex, which it collapses.
 */
export function addGaussRule(
  cell: ReferenceCell,
  order: number,
  frame: Frame,
  scale: number,
  out: Rule,
): void {
  const [first, second, third] = [0, 1, 2].map((axis) => {
    const jacobianDegree = cell.simplex ? cell.dim - 1 - axis : 0;
    return gaussRule(axis < cell.dim ? Math.ceil((order + 1 + jacobianDegree) / 2) : 1);
  });
  for (let i = 0; i < first.points.length; i++) {
    const a = first.points[i];
    const width = cell.simplex ? 1 - a : 1;
    for (let j = 0; j < second.points.length; j++) {
      const b = width * second.points[j];
      const height = cell.simplex && cell.dim === 3 ? width - b : 1;
      const weight = scale * first.weights[i] * width * second.weights[j] * height;
      for (let k = 0; k < third.points.length; k++) {
        out.push(frame, a, b, height * third.points[k], weight * third.weights[k]);
      }
    }
  }
}
