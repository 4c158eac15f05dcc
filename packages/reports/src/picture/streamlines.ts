// After Jobard and Lefer, "Creating evenly-spaced streamlines of arbitrary density". Lines are traced
// on the picture's own lattice, so they end where the painted domain does. Lengths are in samples.
import type { Drawing } from '../data.js';
import { sampleField, type View } from './raster.js';

export type Point = readonly [number, number];

/** Its points follow the flow, `STEP` apart. A closed line ends with its first point. */
export type Streamline = readonly Point[];

/** Below one sample, so that no step passes over a body that the picture shows. */
export const STEP = 0.8;
/** Slower than this share of the greatest speed, the fluid is taken to rest. */
const REST = 1e-5;
/** In spacings: how near a line may come to another, and how short it may be. */
const NEAREST = 0.5;
const SHORTEST = 1.5;
/** In spacings: a line that returns this near to its seed is closed. */
const CLOSING = 0.1;
/** In spacings: the room round a seed. A line along a wall would read as a gap in its outline. */
const CLEARANCE = 0.2;
/** Successive multiples of it spread evenly, which staggers the heads of neighbouring lines. */
const GOLDEN = 0.618034;

/** How far along the k-th line its arrowhead stands, as a share. */
export const headPhase = (k: number): number => 0.2 + 0.6 * ((k * GOLDEN) % 1);

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The flow's unit direction in the image, or `undefined` outside the domain and at rest. */
function directions(
  drawing: Drawing,
  velocity: Float64Array,
  view: View,
): (at: Point) => Point | undefined {
  const { width, height } = view;
  const scales = [width / (view.x[1] - view.x[0]), -height / (view.y[1] - view.y[0])];
  const inImage = velocity.map((value, i) =>
    Number.isFinite(value) ? value * scales[i % 2] : Number.NaN,
  );
  const greatest = inImage.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const [us, vs] = [0, 1].map((c) => {
    const values = new Float64Array(velocity.length / 2).map(
      (_, k) => inImage[2 * k + c] / greatest,
    );
    return sampleField(drawing, values, view);
  });
  return ([x, y]) => {
    const [i, j] = [Math.floor(x), Math.floor(y)];
    if (!(i >= 0 && j >= 0 && i + 1 < width && j + 1 < height)) return undefined;
    const [s, t, at] = [x - i, y - j, j * width + i];
    // A sample outside the domain is infinite, and makes the sum so, or NaN.
    const blend = (own: Float32Array): number =>
      (1 - t) * ((1 - s) * own[at] + s * own[at + 1]) +
      t * ((1 - s) * own[at + width] + s * own[at + width + 1]);
    const [u, v] = [blend(us), blend(vs)];
    const speed = Math.sqrt(u * u + v * v);
    return speed > REST && speed < Infinity ? [u / speed, v / speed] : undefined;
  };
}

/** Points in square bins, for finding those that are near. */
class Bins {
  private readonly bins = new Map<number, Point[]>();

  constructor(private readonly size: number) {}

  private keyOf([x, y]: Point, di = 0, dj = 0): number {
    return Math.floor(x / this.size) + di + 4096 * (Math.floor(y / this.size) + dj);
  }

  add(point: Point): void {
    const bin = this.bins.get(this.keyOf(point));
    if (bin) bin.push(point);
    else this.bins.set(this.keyOf(point), [point]);
  }

  /** The radius is at most the bins' size. */
  hasNear(point: Point, radius: number): boolean {
    const isNear = (other: Point): boolean =>
      (other[0] - point[0]) ** 2 + (other[1] - point[1]) ** 2 < radius ** 2;
    for (let dj = -1; dj <= 1; dj++) {
      for (let di = -1; di <= 1; di++)
        if (this.bins.get(this.keyOf(point, di, dj))?.some(isNear)) return true;
    }
    return false;
  }
}

class Tracer {
  readonly lines: Streamline[] = [];
  private readonly taken: Bins;

  constructor(
    private readonly directionAt: (at: Point) => Point | undefined,
    private readonly spacing: number,
  ) {
    this.taken = new Bins(spacing);
  }

  /** The midpoint rule. A sharp turn is a source, a sink or a stagnation point, and ends the line. */
  private advance(from: Point, step: number): Point | undefined {
    const along = ([u, v]: Point, length: number): Point => [
      from[0] + length * u,
      from[1] + length * v,
    ];
    const first = this.directionAt(from);
    const middle = first && this.directionAt(along(first, step / 2));
    if (!first || !middle) return undefined;
    const next = along(middle, step);
    const last = this.directionAt(next);
    return last && first[0] * last[0] + first[1] * last[1] > 0.5 ? next : undefined;
  }

  /** One way from a seed. `own` gathers the line's points, once its head has left them behind. */
  private follow(seed: Point, step: number, own: Bins): Point[] {
    const { spacing, taken } = this;
    const lag = Math.ceil(spacing / STEP);
    const points = [seed];
    for (let next = this.advance(seed, step); next; next = this.advance(next, step)) {
      const hasLeft = points.length > lag;
      if (hasLeft && distance(next, seed) < Math.max(STEP, CLOSING * spacing))
        return [...points, seed];
      if (taken.hasNear(next, NEAREST * spacing) || own.hasNear(next, NEAREST * spacing)) break;
      // The points round the seed are left out, so that a loop can reach it.
      if (points.length > 2 * lag) own.add(points[points.length - lag]);
      points.push(next);
    }
    return points;
  }

  /** Adds the line through a seed, if there is room for one. */
  sow(seed: Point): void {
    const { spacing, taken } = this;
    if (!this.directionAt(seed) || taken.hasNear(seed, 0.98 * spacing)) return;
    const [x, y] = seed;
    const isClear = (gap: number): boolean =>
      !!this.directionAt([x + gap, y]) && !!this.directionAt([x, y + gap]);
    if (!isClear(CLEARANCE * spacing) || !isClear(-CLEARANCE * spacing)) return;
    const own = new Bins(spacing);
    const ahead = this.follow(seed, STEP, own);
    const isClosed = ahead.length > 1 && ahead.at(-1) === seed;
    const line = isClosed ? ahead : [...this.follow(seed, -STEP, own).slice(1).reverse(), ...ahead];
    if (line.length * STEP < SHORTEST * spacing) return;
    for (const point of line) taken.add(point);
    this.lines.push(line);
  }

  /** Seeds lines on both sides of one, a spacing away. */
  sowBeside(line: Streamline): void {
    const stride = Math.ceil(this.spacing / STEP / 3);
    for (let k = 0; k < line.length; k += stride) {
      const [x, y] = line[k];
      const [u, v] = this.directionAt(line[k]) ?? [0, 0];
      for (const offset of [this.spacing, -this.spacing])
        this.sow([x - offset * v, y + offset * u]);
    }
  }
}

/** The streamlines of a `velocity` at the drawing's points, about `spacing` samples apart. */
export function streamlines(
  drawing: Drawing,
  velocity: Float64Array,
  view: View,
  spacing: number,
): Streamline[] {
  const tracer = new Tracer(directions(drawing, velocity, view), spacing);
  // A lattice of seeds, from the middle outwards, reaches separate pieces and the eddies behind walls.
  const seeds: Point[] = [];
  for (let y = spacing / 4; y < view.height; y += spacing / 2)
    for (let x = spacing / 4; x < view.width; x += spacing / 2) seeds.push([x, y]);
  const middle: Point = [view.width / 2, view.height / 2];
  let done = 0;
  for (const seed of seeds.sort((a, b) => distance(a, middle) - distance(b, middle))) {
    tracer.sow(seed);
    while (done < tracer.lines.length) tracer.sowBeside(tracer.lines[done++]);
  }
  return tracer.lines;
}
