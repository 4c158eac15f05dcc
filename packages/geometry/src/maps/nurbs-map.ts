import {
  add,
  COORDINATES,
  checkOptions,
  div,
  InputError,
  mul,
  type Scalar,
  sub,
  type Variable,
  variable,
} from '@cutfem/expressions';
import { binomial, valueAt } from '../bernstein.js';
import { checkWeights } from '../curves/curve.js';
import { type Span, spansOf } from '../knots.js';
import { type Point, pointOf } from '../shape.js';
import { extractLine, splineAxes } from '../solids/surface.js';
import { GridMap, type Ranges, Zone } from './grid-map.js';

type Nested<T> = readonly (T | Nested<T>)[];

/** The data of a B-spline or NURBS map. */
export interface NurbsMapOptions {
  /** `points[i][j]` for a plane region or a surface, and `points[i][j][k]` for a volume. */
  readonly points: Nested<Point>;
  /** For each parameter. Default: 3, or less if there are too few points. */
  readonly degree?: number | readonly number[];
  /** For each parameter. Default: evenly spaced on [0, 1], and clamped at both ends. */
  readonly knots?: Ranges;
  /** Positive, and laid out like the points. Default 1. */
  readonly weights?: Nested<number>;
}

const MAX_COEFFICIENTS = 125;

/** Horner's rule along each axis in turn, the last first. `terms` are about the middle of the span. */
function polynomial(
  terms: Scalar[],
  degrees: readonly number[],
  offsets: readonly Scalar[],
): Scalar {
  let rest = terms;
  for (let axis = degrees.length - 1; axis >= 0; axis--) {
    const size = degrees[axis] + 1;
    const lines = Array.from({ length: rest.length / size }, (_, k) =>
      rest.slice(k * size, (k + 1) * size),
    );
    rest = lines.map((line) => line.reduceRight((sum, term) => add(mul(sum, offsets[axis]), term)));
  }
  return rest[0];
}

/** From Bernstein coefficients on a span to Taylor coefficients about its middle. */
function taylorOf(c: readonly number[], { from, to }: Span): number[] {
  let differences = c;
  return c.map((_, k) => {
    const term = (binomial(c.length - 1, k) * valueAt(differences, 0.5)) / (to - from) ** k;
    const before = differences;
    differences = before.slice(1).map((value, j) => value - before[j]);
    return term;
  });
}

class NurbsMap extends GridMap {
  override readonly knots: Ranges;
  override readonly smoothness: Ranges;
  private readonly spans: Span[][];
  private readonly bySpan = new Map<number, { values: Float64Array; zone?: Zone }>();

  /** `net` has each point's coordinates times its weight, and then the weight, with the last index fastest. */
  constructor(
    private readonly axes: ReturnType<typeof splineAxes>,
    private readonly net: readonly number[],
    private readonly width: number,
  ) {
    const degrees = axes.map(({ degree }) => degree);
    const size = degrees.reduce((product, degree) => product * (degree + 1), 1);
    if (size > MAX_COEFFICIENTS)
      throw new InputError(
        `A map's degrees ${degrees.join(', ')} are too high: it may have ${MAX_COEFFICIENTS} points on a span.`,
      );
    const coefficients = Array.from(
      { length: axes.length + size * width },
      (_, k): Variable => ({ key: `map coefficient ${k}` }),
    );
    const offsets = axes.map((_, axis) =>
      sub(variable(COORDINATES[axis]), variable(coefficients[axis])),
    );
    const terms = coefficients.slice(axes.length).map(variable);
    const entries = Array.from({ length: width }, (_, i) =>
      polynomial(
        terms.filter((__, k) => k % width === i),
        degrees,
        offsets,
      ),
    );
    super(
      axes.length,
      entries.slice(0, -1).map((entry) => div(entry, entries[width - 1])),
      coefficients,
    );
    this.spans = axes.map(({ knots, degree }) => spansOf(knots, degree));
    this.knots = this.spans.map((own) => [own[0].from, ...own.map(({ to }) => to)]);
    this.smoothness = this.spans.map((own, axis) =>
      own.slice(1).map(({ first }, k) => degrees[axis] - first + own[k].first),
    );
  }

  override coefficientsAt(point: Point): Float64Array {
    return this.spanAt(point).values;
  }

  override weightAt(point: Point, near: Point): number {
    const values = this.coefficientsAt(near);
    let rest = Array.from(values.subarray(this.dim)).filter(
      (_, k) => k % this.width === this.width - 1,
    );
    for (let axis = this.dim - 1; axis >= 0; axis--) {
      const size = this.axes[axis].degree + 1;
      const lines = Array.from({ length: rest.length / size }, (_, k) =>
        rest.slice(k * size, (k + 1) * size),
      );
      rest = lines.map((line) =>
        line.reduceRight((sum, term) => sum * (point[axis] - values[axis]) + term),
      );
    }
    return rest[0];
  }

  override zoneAt(point: Point): Zone {
    const span = this.spanAt(point);
    span.zone ??= new Zone(this.graphWith(span.values));
    return span.zone;
  }

  /** Beyond its knots, the first and last spans go on. */
  private spanAt(point: Point): { values: Float64Array; zone?: Zone } {
    const indices = this.spans.map((own, axis) =>
      Math.max(
        0,
        own.findLastIndex(({ from }) => from <= point[axis]),
      ),
    );
    const key = indices.reduce((sum, index, axis) => sum * this.spans[axis].length + index, 0);
    const span = this.bySpan.get(key) ?? {
      values: this.extract(indices.map((index, axis) => this.spans[axis][index])),
    };
    this.bySpan.set(key, span);
    return span;
  }

  private extract(spans: readonly Span[]): Float64Array {
    const along = (block: readonly number[], axis: number): number[] => {
      if (axis === spans.length) return [...block];
      const { degree, knots } = this.axes[axis];
      const size = block.length / (knots.length - degree - 1);
      const { first } = spans[axis];
      const line = Array.from({ length: first + degree + 1 }, (_, i) =>
        i < first ? [] : along(block.slice(i * size, (i + 1) * size), axis + 1),
      );
      const bezier = extractLine(line, this.axes[axis], spans[axis]);
      const entries = bezier[0].map((_, k) =>
        taylorOf(
          bezier.map((own) => own[k]),
          spans[axis],
        ),
      );
      return bezier.flatMap((_, j) => entries.map((own) => own[j]));
    };
    return Float64Array.from([
      ...spans.map(({ from, to }) => (from + to) / 2),
      ...along(this.net, 0),
    ]);
  }
}

/** The lengths of nested lists, level by level, if all at a level have one. */
function countsOf(list: unknown): number[] | undefined {
  if (!Array.isArray(list)) return [];
  const [first, ...others] = list.map(countsOf);
  return first && others.every((own) => own?.join() === first.join())
    ? [list.length, ...first]
    : undefined;
}

/** A B-spline or NURBS map from its knots' box: to a plane region, a volume, or a surface in space. */
export function nurbsMap(options: NurbsMapOptions): GridMap {
  checkOptions('nurbsMap', options, ['points', 'degree', 'knots', 'weights']);
  const counts = countsOf(options.points) ?? [];
  const spaceDim = counts.pop() ?? 0;
  if (![2, 3].includes(counts.length) || spaceDim < counts.length || spaceDim > 3)
    throw new InputError(
      "A map's points are rows of equal length, or for a volume layers of such rows.",
    );
  const axes = splineAxes(counts, options);
  const points = (options.points as unknown[]).flat(counts.length - 1) as Point[];
  const weights = ((options.weights as unknown[] | undefined)?.flat(2) ??
    points.map(() => 1)) as number[];
  checkWeights(weights, points.length);
  const net = points.flatMap((point, k) =>
    [...pointOf(point, `Point ${k} of the map`), 1].map((x) => x * weights[k]),
  );
  return new NurbsMap(axes, net, spaceDim + 1);
}
