// Tensor-product B-splines whose knots are the planes of a grid. On a cell they are combinations of
// Bernstein polynomials (Bézier extraction), and on an even grid most cells share the same ones.

import { bernstein, extract, type Span, spansOf } from '@cutfem/geometry';
import type { Domain, Lattice } from '@cutfem/meshes';
import { lobattoPoints, type Vector } from '@cutfem/quadrature';
import { type Arena, factorise, SparseMatrix } from '@cutfem/solvers';
import type { Derivative, ScalarBasis, Tabulator } from './basis.js';
import { type Factor, type Products, ProductTabulator } from './product-basis.js';

/** The splines on one interval. */
interface Interval {
  readonly number: number;
  /** Row i has the Bernstein coefficients of spline i. */
  readonly extraction: number[][];
  /** Each spline's Greville point, in the interval's own coordinate. */
  readonly anchors: number[];
  /** Row i gives spline i's coefficient from the values at the nodes. */
  collocation?: number[][];
}

/** The splines along one axis. */
export class SplineAxis {
  readonly count: number;
  /** On a closed axis, splines this many apart are the same one. */
  readonly period: number;
  readonly spans: readonly Span[];
  readonly intervals: readonly Interval[];
  readonly kinds: number;
  readonly nodes: readonly number[];

  /** `regularities` has one entry for each inner plane. With one for the `seam` too, the splines are periodic. */
  constructor(
    planes: Float64Array,
    readonly degree: number,
    regularities: readonly number[],
    seam = -1,
  ) {
    const inBox = [...planes].flatMap((plane, k) =>
      new Array<number>(degree - (regularities[k - 1] ?? seam)).fill(plane),
    );
    this.period = inBox.length - (degree - seam);
    // A periodic knot vector goes on past each end as it does after the other.
    const length = planes[planes.length - 1] - planes[0];
    const knots = Array.from({ length: inBox.length + 2 * (seam + 1) }, (_, k) => {
      const at = k - seam - 1;
      const turns = Math.floor(at / this.period);
      return inBox[at] ?? inBox[at - turns * this.period] + turns * length;
    });
    this.count = knots.length - degree - 1;
    this.spans = spansOf(knots, degree);
    this.nodes = lobattoPoints(degree);
    const known = new Map<string, Interval>();
    this.intervals = this.spans.map(({ first, from, to }) => {
      const local = knots
        .slice(first, first + 2 * degree + 2)
        .map((knot) => (knot - from) / (to - from));
      // On an even grid these are whole numbers but for rounding.
      const own = local.map((knot) =>
        Math.abs(knot - Math.round(knot)) < 1e-9 ? Math.round(knot) : knot,
      );
      const key = own.slice(1, -1).join();
      const unit = (i: number): number[] => this.nodes.map((_, j) => Number(i === j));
      const interval = known.get(key) ?? {
        number: known.size,
        extraction: this.nodes.map((_, i) => extract(own, { first: 0, from: 0, to: 1 }, unit(i))),
        anchors: this.nodes.map(
          (_, i) => own.slice(i + 1, i + degree + 1).reduce((a, b) => a + b) / degree,
        ),
      };
      known.set(key, interval);
      return interval;
    });
    this.kinds = known.size;
  }

  collocation(index: number): number[][] {
    const { nodes } = this;
    const interval = this.intervals[index];
    if (interval.collocation) return interval.collocation;
    const transposed = SparseMatrix.fromRows(nodes.length, nodes.length, (i, row) => {
      for (const [j, node] of nodes.entries())
        row.add(j, bernstein.valueAt(interval.extraction[i], node));
    });
    const inverse = factorise(transposed, { allowSingular: true });
    interval.collocation = nodes.map((_, i) => {
      const row = Float64Array.from(nodes, (__, j) => Number(i === j));
      inverse.apply(row.slice(), row);
      return [...row];
    });
    return interval.collocation;
  }
}

function bernsteinFactors(degree: number): Factor[] {
  return Array.from({ length: degree + 1 }, (_, j) => ({
    roots: Array.from({ length: degree }, (__, k) => Number(k >= j)),
    scale: (-1) ** (degree - j) * bernstein.binomial(degree, j),
  }));
}

export class SplineBasis implements ScalarBasis, Products {
  readonly size: number;
  readonly degree: number;
  readonly degrees: readonly number[];
  readonly nodes: readonly Vector[];
  readonly factors: readonly (readonly Factor[])[];
  readonly choices: readonly Vector[];
  private readonly box = new Int32Array(3);

  constructor(
    private readonly domain: Domain,
    readonly lattice: Lattice,
    readonly axes: readonly SplineAxis[],
  ) {
    this.degrees = axes.map(({ degree }) => degree);
    this.degree = Math.max(...this.degrees);
    const all = domain.mesh.reference
      .lattice(this.degree)
      .map((index) => index.slice(0, axes.length));
    this.choices = all.filter((index) => index.every((i, axis) => i <= axes[axis].degree));
    this.size = this.choices.length;
    this.nodes = this.choices.map((index) =>
      [0, 1, 2].map((axis) => axes[axis]?.nodes[index[axis]] ?? 0),
    );
    this.factors = axes.map(({ degree }) => bernsteinFactors(degree));
  }

  /** The indices of an element's box, in a buffer that is reused. */
  boxOf(element: number): Int32Array {
    this.lattice.boxOf(this.domain.cellOf(element), this.box);
    return this.box;
  }

  mixing(element: number, axis: number): number[][] {
    return this.axes[axis].intervals[this.boxOf(element)[axis]].extraction;
  }

  variantOf(element: number): number {
    const box = this.boxOf(element);
    return this.axes.reduce(
      (variant, { kinds, intervals }, axis) => variant * kinds + intervals[box[axis]].number,
      0,
    );
  }

  anchorsOf(element: number): readonly Vector[] {
    const box = this.boxOf(element);
    return this.choices.map((index) =>
      [0, 1, 2].map((axis) => this.axes[axis]?.intervals[box[axis]].anchors[index[axis]] ?? 0),
    );
  }

  fromNodal(element: number, values: ArrayLike<number>): number[] {
    const box = this.boxOf(element);
    let result = Array.from(values);
    let stride = 1;
    for (const [axis, own] of this.axes.entries()) {
      const matrix = own.collocation(box[axis]);
      const given = result;
      result = this.choices.map((index, k) =>
        matrix[index[axis]].reduce(
          (sum, entry, j) => sum + entry * given[k + (j - index[axis]) * stride],
          0,
        ),
      );
      stride *= own.degree + 1;
    }
    return result;
  }

  get polynomialDegree(): number {
    return this.degree;
  }

  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator {
    return new ProductTabulator(this, arena, derivatives, tables, capacity);
  }
}
