import type { BoxFunction, PointFunction } from '@cutfem/expressions';
import { compose, type Frame, type Vector, zeroFrame } from '../frame.js';
import type { ReferenceCell } from '../reference.js';

/** A smooth function in coordinates of its own. */
export interface Source {
  /** Writes the value and the three derivatives. */
  readonly evaluate: PointFunction;
  /** Writes the two ends of each. Without it, bounds are estimated from samples. */
  readonly bound?: BoxFunction;
  /**
   * For a source without bounds: how far to trust the samples taken since the last call. Their
   * gradients may be off by this much; `undefined` means that it has no meaning on their `region`.
   */
  doubt?(region?: Frame, dim?: number): number | undefined;
  /** Whether its zero set may run a hair away from a whole side of the region, which bounds cannot tell. */
  readonly mayHug?: boolean;
  /** The value below which rounding hides its sign, given its gradient. */
  noise(gx: number, gy: number, gz: number): number;
}

/** What a source reads and writes. The functions that see one source share these. */
class Buffers {
  /** The value and the gradient at the last point. */
  readonly sample = new Float64Array(4);
  /** For a source with bounds: a box, and the two ends of the value and of each derivative on it. */
  box: { low: Float64Array; high: Float64Array; ends: Float64Array } | undefined;
}

const NO_GRADIENTS: readonly number[] = [];
const GENERIC_POINT: Vector = [0.1372, 0.2849, 0.4183];

/**
 * A function seen from the reference coordinates of one region. An affine one has no source: its
 * value and gradient are kept in local coordinates, so that slivers lose no precision.
 */
export class LocalFunction {
  /** A bit for each leaf and face on whose meeting it vanishes; 0 if unknown. */
  surfaces = 0;
  /** The gradient, in local coordinates, at the last point where it was evaluated. */
  readonly slope: number[] = [-0, 0, 0];
  /** Set by {@link analyse}: bounds on the region, and the value below which the sign is lost. */
  low = Number.NaN;
  high = Number.NaN;
  noise = 0;
  /** The most noise on the regions round this one: at a critical point its own is too low. */
  outerNoise = 0;
  /** The source's gradient on the region: three midpoints, then three radii. */
  private readonly spread: number[] = [-0, 0, 0, 0, 0, 0];
  /** The source's gradient at the centre and at each vertex. */
  private gradients: readonly number[] = NO_GRADIENTS;
  /** About how much its derivative along an edge changes over the region. */
  variation = 0;
  private analysed = false;
  /** On the line being integrated, it is `startsNegative` before `root` and the opposite after. */
  root = Infinity;
  startsNegative = false;

  /** For an affine function, the first row of `frame` holds its value and gradient. */
  constructor(
    readonly source: Source | undefined,
    readonly frame: Frame,
    private readonly buffers: Buffers | undefined = source && new Buffers(),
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
    const f = new LocalFunction(this.source, compose(this.frame, inner), this.buffers);
    f.noise = this.noise;
    f.outerNoise = Math.max(this.outerNoise, this.noise);
    f.surfaces = this.surfaces && this.surfaces | surfaces;
    return f;
  }

  /** The same function, bounds included, after a symmetry of the region. */
  turned(symmetry: Frame): LocalFunction {
    const f = this.on(symmetry);
    for (let k = 0; k < 6; k++) f.spread[k] = this.spread[k];
    f.low = this.low;
    f.high = this.high;
    f.gradients = this.gradients;
    f.variation = this.variation;
    f.analysed = this.analysed;
    return f;
  }

  /** The value at a point. The gradient is left in {@link slope}. */
  value(a: number, b: number, c: number): number {
    const { frame: f, source, buffers, slope } = this;
    const x = f[0] + f[3] * a + f[6] * b + f[9] * c;
    if (!source || !buffers) {
      slope[0] = f[3];
      slope[1] = f[6];
      slope[2] = f[9];
      return x;
    }
    const y = f[1] + f[4] * a + f[7] * b + f[10] * c;
    const z = f[2] + f[5] * a + f[8] * b + f[11] * c;
    const { sample } = buffers;
    source.evaluate(x, y, z, sample);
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

  /** The least size of its derivative along a vector; at most 0 unless it is certainly monotone. */
  leastSlope(v: Vector): number {
    const certain = Math.abs(this.meanSlope(v)) - this.slopeRadius(v);
    if (!(certain > 0) || !this.source) return certain;
    const { least, most } = this.sampledSlopes(v);
    return Math.min(Math.abs(least), Math.abs(most));
  }

  /** The range of the sampled derivatives along a vector. */
  private sampledSlopes(v: Vector): { least: number; most: number } {
    const { frame: f, gradients } = this;
    const x = f[3] * v[0] + f[6] * v[1] + f[9] * v[2];
    const y = f[4] * v[0] + f[7] * v[1] + f[10] * v[2];
    const z = f[5] * v[0] + f[8] * v[1] + f[11] * v[2];
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < gradients.length; k += 3) {
      const derivative = gradients[k] * x + gradients[k + 1] * y + gradients[k + 2] * z;
      if (derivative < least) least = derivative;
      if (derivative > most) most = derivative;
    }
    return { least, most };
  }

  /** True if it is negative on the whole region, false if it is nowhere negative. */
  sign(cell: ReferenceCell): boolean | undefined {
    if (!this.analysed) this.analyse(cell);
    return this.low >= -this.noise ? false : this.high <= this.noise ? true : undefined;
  }

  private analyse(cell: ReferenceCell): void {
    this.analysed = true;
    const { source, buffers } = this;
    if (!source || !buffers) {
      this.spread[0] = 1;
      const values = cell.vertices.map((vertex) => this.at(vertex));
      this.low = Math.min(...values);
      this.high = Math.max(...values);
      return;
    }
    const { sample } = buffers;
    source.doubt?.();
    const centre = this.at(cell.centre);
    const noise = source.noise(sample[1], sample[2], sample[3]);
    this.noise = Number.isFinite(noise) ? noise : 0;
    const gradients = [sample[1], sample[2], sample[3]];
    this.gradients = gradients;
    if (source.bound) {
      this.boundByIntervals(cell, source.bound, buffers);
      if (!this.isRegular(centre)) this.allowForSingularity(source, sample, cell, centre);
      this.tighten(cell, centre);
      if (this.sign(cell) !== undefined) return;
    }
    const { least, most, defect } = this.sampleVertices(cell, centre, sample, gradients);
    if (source.doubt) {
      const doubt = source.doubt(this.frame, cell.dim);
      if (doubt === undefined) {
        this.low = this.high = centre;
        return;
      }
      this.boundBySamples(doubt);
      this.tighten(cell, centre);
    }
    const isMonotone = cell.directions.every(
      ({ vector }) => Math.abs(this.meanSlope(vector)) >= this.slopeRadius(vector),
    );
    const vanishes = Math.max(-least, most, Math.abs(centre)) <= 4 * this.noise;
    const hugs = source.mayHug && this.isFaint([least, most, centre, this.at(GENERIC_POINT)]);
    if (isMonotone || hugs) [this.low, this.high] = [least, most];
    else if (vanishes && Math.abs(this.at(GENERIC_POINT)) <= 4 * this.noise)
      this.low = this.high = 0;
    this.estimateVariation(cell, defect);
  }

  /** Whether samples are alike, and far smaller than its bounds. */
  private isFaint(samples: readonly number[]): boolean {
    const [first] = samples;
    return (
      Math.abs(first) < 1e-4 * (this.high - this.low) &&
      samples.every((own) => Math.abs(own / first - 1) < 0.8)
    );
  }

  private isRegular(centre: number): boolean {
    return Number.isFinite(centre + this.spread[3] + this.spread[4] + this.spread[5]);
  }

  /** The centre may be the singular point, or the function may be undefined on the whole region. */
  private allowForSingularity(
    source: Source,
    sample: Float64Array,
    cell: ReferenceCell,
    centre: number,
  ): void {
    this.at(GENERIC_POINT);
    const noise = source.noise(sample[1], sample[2], sample[3]);
    if (noise < this.noise) this.noise = noise;
    // The caller goes on to use the slope at the centre.
    this.at(cell.centre);
    // No subdivision would find a root. Cutters refuse a shape that depends on such a part.
    if (Number.isNaN(centre) && Number.isNaN(this.low)) this.low = this.high = 0;
  }

  /** The mean value theorem gives bounds that tighten as the region shrinks. */
  private tighten(cell: ReferenceCell, centre: number): void {
    let reach = 0;
    for (const { vector } of cell.directions)
      reach += Math.abs(this.meanSlope(vector)) + this.slopeRadius(vector);
    reach /= cell.simplex ? cell.dim + 1 : 2;
    if (centre - reach > this.low) this.low = centre - reach;
    if (centre + reach < this.high) this.high = centre + reach;
  }

  /**
   * The extreme values at the vertices, and the worst error of the trapezoid rule from the centre to one.
   * The source's gradient at each, which it leaves in `sample`, joins `gradients`.
   */
  private sampleVertices(
    cell: ReferenceCell,
    centre: number,
    sample: Float64Array,
    gradients: number[],
  ): { least: number; most: number; defect: number } {
    const { slope } = this;
    const middle = cell.centre;
    const a = slope[0];
    const b = slope[1];
    const c = slope[2];
    const result = { least: Infinity, most: -Infinity, defect: 0 };
    for (const vertex of cell.vertices) {
      const value = this.at(vertex);
      gradients.push(sample[1], sample[2], sample[3]);
      const rise =
        (a + slope[0]) * (vertex[0] - middle[0]) +
        (b + slope[1]) * (vertex[1] - middle[1]) +
        (c + slope[2]) * (vertex[2] - middle[2]);
      result.least = Math.min(result.least, value);
      result.most = Math.max(result.most, value);
      result.defect = Math.max(result.defect, Math.abs(value - centre - rise / 2) - 4 * this.noise);
    }
    return result;
  }

  /**
   * Intervals overestimate, often tenfold, so the samples decide, unless something hides between
   * them: a bump makes the intervals far wider than they are, and a ripple defeats the trapezoid rule.
   */
  private estimateVariation(cell: ReferenceCell, defect: number): void {
    let sampled = 0;
    let certain = 0;
    let steepest = 0;
    for (const { vector } of cell.directions) {
      const { least, most } = this.sampledSlopes(vector);
      sampled = Math.max(sampled, most - least);
      steepest = Math.max(steepest, -least, most);
      certain = Math.max(certain, 2 * this.slopeRadius(vector));
    }
    const bump = certain > 100 * sampled ? 100 * certain : certain / 8;
    // The defect of a smooth function is about variation² / (25·slope).
    const ripple = Math.sqrt(10 * defect * steepest);
    const variation = Math.max(sampled, bump, ripple);
    this.variation = Number.isNaN(variation) ? Infinity : variation;
  }

  private boundByIntervals(cell: ReferenceCell, bound: BoxFunction, buffers: Buffers): void {
    buffers.box ??= {
      low: new Float64Array(3),
      high: new Float64Array(3),
      ends: new Float64Array(8),
    };
    const { low, high, ends } = buffers.box;
    const f = this.frame;
    for (let i = 0; i < 3; i++) {
      const a = f[3 + i];
      const b = f[6 + i];
      const c = f[9 + i];
      low[i] =
        f[i] +
        (cell.simplex ? Math.min(0, a, b, c) : Math.min(0, a) + Math.min(0, b) + Math.min(0, c));
      high[i] =
        f[i] +
        (cell.simplex ? Math.max(0, a, b, c) : Math.max(0, a) + Math.max(0, b) + Math.max(0, c));
    }
    bound(low, high, ends);
    this.low = ends[0];
    this.high = ends[1];
    for (let i = 0; i < 3; i++) this.setSpread(i, ends[2 + 2 * i], ends[3 + 2 * i], 1);
  }

  /** For functions that are built from nearly flat ones, whose gradient is extreme near the vertices. */
  private boundBySamples(doubt: number): void {
    this.low = -Infinity;
    this.high = Infinity;
    for (let i = 0; i < 3; i++) {
      const own = this.gradients.filter((_, k) => k % 3 === i);
      this.setSpread(i, Math.min(...own) - doubt, Math.max(...own) + doubt, 1.5);
    }
  }

  private setSpread(i: number, low: number, high: number, margin: number): void {
    const isBounded = Number.isFinite(high - low);
    this.spread[i] = isBounded ? (low + high) / 2 : 0;
    this.spread[3 + i] = isBounded ? (margin * (high - low)) / 2 : Infinity;
  }
}
