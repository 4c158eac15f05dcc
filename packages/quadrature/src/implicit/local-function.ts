import type { BoxFunction, PointFunction } from '@cutfem/expressions';
import { compose, type Frame, type Vector, zeroFrame } from '../frame.js';
import type { ReferenceCell } from '../reference.js';

/** A smooth function in coordinates of its own. */
export interface Source {
  /** Writes the value and the three derivatives. */
  readonly evaluate: PointFunction;
  /** Writes the two ends of each. Without it, bounds are estimated from samples. */
  readonly bound?: BoxFunction;
  /** The value below which rounding hides its sign, given its gradient. */
  noise(gx: number, gy: number, gz: number): number;
}

/** The gradient, in local coordinates, at the last point where a local function was evaluated. */
export const slope: Float64Array = new Float64Array(3);

const sample = new Float64Array(4);
const ends = new Float64Array(8);
const boxLow = new Float64Array(3);
const boxHigh = new Float64Array(3);
const GENERIC_POINT: Vector = [0.1372, 0.2849, 0.4183];

/**
 * A function seen from the reference coordinates of one region. An affine one has no source: its
 * value and gradient are kept in local coordinates, so that slivers lose no precision.
 */
export class LocalFunction {
  /** A bit for each leaf and face on whose meeting it vanishes; 0 if unknown. */
  surfaces = 0;
  /** Set by {@link analyse}: bounds on the region, and the value below which the sign is lost. */
  low = Number.NaN;
  high = Number.NaN;
  noise = 0;
  /** The source's gradient on the region: three midpoints, then three radii. */
  private readonly spread: number[] = [-0, 0, 0, 0, 0, 0];
  private analysed = false;
  /** On the line being integrated, it is `startsNegative` before `root` and the opposite after. */
  root = Infinity;
  startsNegative = false;

  /** For an affine function, the first row of `frame` holds its value and gradient. */
  constructor(
    readonly source: Source | undefined,
    readonly frame: Frame,
  ) {}

  static affine(value: number, gradient: Vector, noise: number): LocalFunction {
    const frame = zeroFrame();
    frame[0] = value;
    for (let j = 0; j < gradient.length; j++) frame[3 + 3 * j] = gradient[j];
    const f = new LocalFunction(undefined, frame);
    f.noise = noise;
    return f;
  }

  /** The same function on a part or a face of the region. */
  on(inner: Frame, surfaces = 0): LocalFunction {
    const f = new LocalFunction(this.source, compose(this.frame, inner));
    f.noise = this.noise;
    f.surfaces = this.surfaces && this.surfaces | surfaces;
    return f;
  }

  /** The same function, bounds included, after a symmetry of the region. */
  turned(symmetry: Frame): LocalFunction {
    const f = this.on(symmetry);
    for (let k = 0; k < 6; k++) f.spread[k] = this.spread[k];
    f.low = this.low;
    f.high = this.high;
    f.analysed = this.analysed;
    return f;
  }

  /** The value at a point. The gradient is left in {@link slope}. */
  value(a: number, b: number, c: number): number {
    const f = this.frame;
    const x = f[0] + f[3] * a + f[6] * b + f[9] * c;
    if (!this.source) {
      slope[0] = f[3];
      slope[1] = f[6];
      slope[2] = f[9];
      return x;
    }
    const y = f[1] + f[4] * a + f[7] * b + f[10] * c;
    const z = f[2] + f[5] * a + f[8] * b + f[11] * c;
    this.source.evaluate(x, y, z, sample);
    slope[0] = sample[1] * f[3] + sample[2] * f[4] + sample[3] * f[5];
    slope[1] = sample[1] * f[6] + sample[2] * f[7] + sample[3] * f[8];
    slope[2] = sample[1] * f[9] + sample[2] * f[10] + sample[3] * f[11];
    return sample[0];
  }

  at(point: Vector): number {
    return this.value(point[0], point[1], point[2]);
  }

  /** The middle of the range of its derivative along a vector. */
  meanSlope(v: Vector): number {
    const { frame: f, spread } = this;
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      const step = f[3 + i] * v[0] + f[6 + i] * v[1] + f[9 + i] * v[2];
      if (step !== 0) sum += spread[i] * step;
    }
    return sum;
  }

  /** Half the width of that range. */
  slopeRadius(v: Vector): number {
    const { frame: f, spread } = this;
    let sum = 0;
    for (let i = 0; i < 3; i++) {
      const step = f[3 + i] * v[0] + f[6 + i] * v[1] + f[9 + i] * v[2];
      if (step !== 0) sum += spread[3 + i] * Math.abs(step);
    }
    return sum;
  }

  /** Whether it changes along a vector by no more than rounding. */
  isConstantAlong(v: Vector): boolean {
    return Math.abs(this.meanSlope(v)) + this.slopeRadius(v) <= this.noise / 4;
  }

  /** True if it is negative on the whole region, false if it is nowhere negative. */
  sign(cell: ReferenceCell): boolean | undefined {
    this.analyse(cell);
    return this.low >= -this.noise ? false : this.high <= this.noise ? true : undefined;
  }

  private analyse(cell: ReferenceCell): void {
    if (this.analysed) return;
    this.analysed = true;
    if (!this.source) {
      this.spread[0] = 1;
      this.boundAtVertices(cell);
      return;
    }
    const centre = this.at(cell.centre);
    const noise = this.source.noise(sample[1], sample[2], sample[3]);
    this.noise = Number.isFinite(noise) ? noise : 0;
    if (this.source.bound) this.boundByIntervals(cell, this.source.bound);
    else this.boundBySamples(cell);

    // The mean value theorem tightens the bounds as the region shrinks.
    let reach = 0;
    let isMonotone = true;
    for (const { vector } of cell.directions) {
      const mean = Math.abs(this.meanSlope(vector));
      const radius = this.slopeRadius(vector);
      reach += (mean + radius) / (cell.simplex ? cell.dim + 1 : 2);
      isMonotone &&= mean >= radius && radius < Infinity;
    }
    if (centre - reach > this.low) this.low = centre - reach;
    if (centre + reach < this.high) this.high = centre + reach;
    if (this.low >= -this.noise || this.high <= this.noise) return;
    if (isMonotone) this.boundAtVertices(cell);
    else if (Math.abs(centre) <= this.noise && this.vanishes(cell)) this.low = this.high = 0;
  }

  private vanishes(cell: ReferenceCell): boolean {
    return [GENERIC_POINT, ...cell.vertices].every(
      (point) => Math.abs(this.at(point)) <= 4 * this.noise,
    );
  }

  private boundAtVertices(cell: ReferenceCell): void {
    this.low = Infinity;
    this.high = -Infinity;
    for (const vertex of cell.vertices) {
      const value = this.at(vertex);
      this.low = Math.min(this.low, value);
      this.high = Math.max(this.high, value);
    }
  }

  private boundByIntervals(cell: ReferenceCell, bound: BoxFunction): void {
    const f = this.frame;
    for (let i = 0; i < 3; i++) {
      const a = f[3 + i];
      const b = f[6 + i];
      const c = f[9 + i];
      boxLow[i] =
        f[i] +
        (cell.simplex ? Math.min(0, a, b, c) : Math.min(0, a) + Math.min(0, b) + Math.min(0, c));
      boxHigh[i] =
        f[i] +
        (cell.simplex ? Math.max(0, a, b, c) : Math.max(0, a) + Math.max(0, b) + Math.max(0, c));
    }
    bound(boxLow, boxHigh, ends);
    this.low = ends[0];
    this.high = ends[1];
    for (let i = 0; i < 3; i++) this.setSpread(i, ends[2 + 2 * i], ends[3 + 2 * i], 1);
  }

  /** For functions that are built from nearly flat ones, whose gradient is extreme near the vertices. */
  private boundBySamples(cell: ReferenceCell): void {
    const low = [sample[1], sample[2], sample[3]];
    const high = [...low];
    for (const vertex of cell.vertices) {
      this.at(vertex);
      for (let i = 0; i < 3; i++) {
        low[i] = Math.min(low[i], sample[1 + i]);
        high[i] = Math.max(high[i], sample[1 + i]);
      }
    }
    this.low = -Infinity;
    this.high = Infinity;
    for (let i = 0; i < 3; i++) this.setSpread(i, low[i], high[i], 1.5);
  }

  private setSpread(i: number, low: number, high: number, margin: number): void {
    const isFinite = Number.isFinite(high - low);
    this.spread[i] = isFinite ? (low + high) / 2 : 0;
    this.spread[3 + i] = isFinite ? (margin * (high - low)) / 2 : Infinity;
  }
}
