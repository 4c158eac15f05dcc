// Weights on a tensor Gauss grid that reproduce a cut cell's Bernstein moments, which come from the
// coefficients of its boundary (Antolin and Hirschler, "Quadrature-free immersed isogeometric analysis").

import { InputError, memoised } from '@cutfem/expressions';
import {
  BernsteinPolynomial,
  type Bezier,
  bernstein,
  fitNets,
  MAX_MOMENT_DEGREE,
  mapOfCurve,
  mapOfNet,
  Patch,
  type PolynomialMap,
  planarMoments,
  pointOn,
  type Sheet,
  solidMoments,
  type Table,
  transformed,
} from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import {
  AXES,
  compose,
  difference,
  dot,
  type Frame,
  frameOf,
  invert,
  mapPoint,
  type Vector,
} from '../frame.js';
import { gaussRule } from '../gauss.js';
import type { Prism } from '../solids/sheet-tile.js';
import type { AddPoint, NamedRule, RuleRequest } from './named-rule.js';

/** By dimension: how closely polynomials follow the boundary, where no `degree` is given. */
const DIGITS: Readonly<Record<number, number>> = { 2: 14, 3: 9 };

/**
 * From Bernstein moments to Legendre's, and from those to weights. Apart, the two steps leave the
 * magnified rounding in the high Legendre modes, of which an integrand has little.
 */
const changesOfBasis = memoised((n: number): number[][][] => {
  const { points, weights } = gaussRule(n + 1);
  const toLegendre = Array.from(points, (_, k) => {
    const own = Array.from(
      { length: k + 1 },
      (__, j) => (-1) ** (k - j) * bernstein.binomial(k, j),
    );
    return bernstein.elevate(own, n);
  });
  const toWeights = Array.from(points, (t, q) => {
    const legendre = [1, 2 * t - 1];
    for (let k = 2; k <= n; k++)
      legendre.push(((2 * k - 1) * (2 * t - 1) * legendre[k - 1] - (k - 1) * legendre[k - 2]) / k);
    return legendre.map((value, k) => (2 * k + 1) * weights[q] * value);
  });
  return [toLegendre, toWeights];
});

/** The degree of the moments in each variable. */
function momentDegree({ order, options, cell }: RuleRequest): number {
  const { dim } = cell.reference;
  const [degree, most] = [options.points ? options.points - 1 : order, MAX_MOMENT_DEGREE[dim]];
  if (degree <= most) return degree;
  throw new InputError(
    `${options.name} reaches order ${most}, or ${most + 1} points, in ${dim}D, not order ${degree}. Use more cells or another rule.`,
  );
}

/** Coordinates along some axes of a cell. */
class Chart {
  /** Negative for left-handed axes, in which the moments are negative too. */
  readonly volume: number;
  /** The rounding of each coordinate. */
  readonly noises: number[];
  private readonly rows: Vector[];

  constructor(
    readonly frame: Frame,
    private readonly request: RuleRequest,
  ) {
    const { cell } = request;
    const inverse = new Float64Array(9);
    this.volume = invert(frame, cell.reference.dim, inverse);
    this.rows = AXES.slice(0, cell.reference.dim).map((_, j) => [
      ...inverse.subarray(3 * j, 3 * j + 3),
    ]);
    const rounding = 4 * Number.EPSILON * Math.max(...cell.vertices.map(Math.abs));
    this.noises = this.rows.map((row) => rounding * Math.hypot(...row));
  }

  readonly local = ([x, y, z = 0]: Vector): Vector => {
    const offset = difference([x, y, z], this.frame);
    return this.rows.map((row) => dot(row, offset));
  };

  /** The sup-norm error that a fit may have in each coordinate. */
  get tolerances(): number[] {
    const { options, cell } = this.request;
    const digits = (options.digits as number | undefined) ?? DIGITS[cell.reference.dim];
    return this.noises.map((noise) => Math.max(4 * noise, 10 ** -digits));
  }

  /**
   * Adds the rule for a boundary in these coordinates. The moments are those of the box round the
   * boundary, and round `floor` if the last coordinate has one: a sliver's would cancel in the cell's.
   */
  addRule(
    maps: readonly PolynomialMap[],
    momentsOf: (maps: PolynomialMap[]) => Table,
    add: AddPoint,
    floor?: number,
  ): void {
    const { noises } = this;
    const ends = noises.map((_, axis) => {
      const all = maps.flatMap((map) => map[axis].range);
      if (axis === noises.length - 1 && floor !== undefined) return [floor, Math.max(...all)];
      return [Math.min(...all), Math.max(...all)];
    });
    const sizes = ends.map(([low, high]) => high - low);
    if (!sizes.every((size) => size > 0)) return;
    const boxed = (own: BernsteinPolynomial, axis: number): BernsteinPolynomial =>
      own
        .reduced(noises[axis])
        .scaled(1, -ends[axis][0])
        .scaled(1 / sizes[axis]);
    const moments = momentsOf(maps.map((map) => map.map(boxed)));

    const [degree] = moments.degrees;
    const weights = changesOfBasis(degree).reduce(
      (table, rows) => sizes.reduce((own, _, axis) => transformed(own, axis, rows), table),
      moments,
    ).values;
    const box = frameOf(
      AXES.map((_, axis) => ends[axis]?.[0] ?? 0),
      sizes.map((size, axis) => AXES[axis].map((entry) => entry * size)),
    );
    const frame = compose(this.frame, box);
    const volume = sizes.reduce((a, b) => a * b, this.volume);
    const { points } = gaussRule(degree + 1);
    let q = 0;
    for (const a of points) {
      for (const b of points)
        for (const c of sizes.length === 3 ? points : [0])
          add(mapPoint(frame, [a, b, c]), volume * weights[q++]);
    }
  }

  /** Polynomials for a curve: itself, if it is one. */
  curves(curve: Bezier): PolynomialMap[] {
    if (curve.w.every((weight) => weight === curve.w[0])) return [mapOfCurve(curve, this.local)];
    return this.fitted((t) => curve.at(t)).map((map) =>
      map.map((own) => new BernsteinPolynomial([own.degrees[0]], own.fixed(1, 0).values)),
    );
  }

  /** Polynomials for a sheet: itself, if it is the `degree`'s or bilinear. */
  surfaces(sheet: Sheet): PolynomialMap[] {
    if (sheet instanceof Patch) {
      const { m, n, c } = sheet.net;
      const isBilinear = m + n === 2 && c.every((entry, k) => k % 4 < 3 || entry === c[3]);
      if (isBilinear || this.request.options.degree) return [mapOfNet(sheet.net, this.local)];
    }
    return this.fitted((s, t) => pointOn(sheet, s, t));
  }

  private fitted(position: (s: number, t: number) => Vector): PolynomialMap[] {
    const { tolerances } = this;
    return fitNets((s, t) => this.local(position(s, t)), tolerances).map(({ m, n, width, c }) =>
      tolerances.map(
        (_, axis) =>
          new BernsteinPolynomial(
            [m, n],
            c.filter((__, k) => k % width === axis),
          ),
      ),
    );
  }
}

/** Two edges of the cell's face on which a prism stands, and the edge along which it rises. */
function frameUnder({ up, rate, foot }: Prism, cell: Cell): Frame {
  const [origin, first, second] = cell.reference.vertices
    .map((_, v) => cell.vertex(v))
    .filter((vertex) => Math.abs(dot(rate, difference(vertex, foot))) < 0.5);
  return frameOf(origin, [difference(first, origin), difference(second, origin), up]);
}

export const divergenceMoments: NamedRule = {
  name: 'divergence-moments',
  maxOrder: MAX_MOMENT_DEGREE,
  settings: { digits: { range: [1, 14] } },

  planar({ loops }, request, add) {
    const degree = momentDegree(request);
    const chart = new Chart(request.cell.frame, request);
    const curves = loops.flat().flatMap((curve) => chart.curves(curve));
    chart.addRule(curves, (boxed) => planarMoments(boxed, [degree, degree]), add);
  },

  // The antiderivative is taken along the prisms, from their floor. Its flux then crosses only
  // their roofs, so five of a box's faces cancel and a gap between fitted faces costs only its size.
  solidPoints(polyhedron, request, add) {
    const degree = momentDegree(request);
    const prisms = polyhedron.prisms();
    if (prisms.length === 0) return;
    const chart = new Chart(frameUnder(prisms[0], request.cell), request);
    const roofs = prisms.flatMap(({ roof }) => chart.surfaces(roof.sheet));
    const momentsOf = (boxed: PolynomialMap[]): Table =>
      solidMoments(
        boxed.map((surface) => ({ surface })),
        degree,
      );
    chart.addRule(roofs, momentsOf, add, 0);
  },
};
