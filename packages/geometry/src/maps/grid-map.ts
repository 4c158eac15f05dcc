import {
  COORDINATES,
  compileKernel,
  constant,
  type Kernel,
  partial,
  type Scalar,
  substitute,
  type Variable,
} from '@cutfem/expressions';
import { leaf, mapLeaves } from '../csg.js';
import { Leaf } from '../decomposition.js';
import type { Point } from '../shape.js';

/** For each axis, ascending coordinates: its two ends, and any knots between. */
export type Ranges = readonly (readonly number[])[];

/** A part of the grid on which a map is one formula of the grid's coordinates. */
export class Zone {
  private readonly leaves = new Map<Leaf, Leaf>();

  constructor(
    readonly graph: readonly Scalar[],
    /** A function of the grid's coordinates with the sign of a smooth function of position. */
    private readonly compose?: (smooth: Leaf) => Scalar,
  ) {}

  substitute(formula: Scalar): Scalar {
    return substitute(formula, new Map(this.graph.map((own, i) => [COORDINATES[i].key, own])));
  }

  /** The same leaf in the grid's coordinates. The map's own branches are no kinks. */
  pull(given: Leaf): Leaf {
    const known = this.leaves.get(given);
    if (known) return known;
    const { cases, expression } = given;
    const own = cases || !this.compose ? this.substitute(expression) : this.compose(given);
    const pulled = new Leaf(
      own,
      cases && (() => mapLeaves(cases(), (part) => leaf(this.pull(part)))),
    );
    this.leaves.set(given, pulled);
    return pulled;
  }
}

/** A map's derivative: the grid axes along which it is taken. */
export type Axes = readonly number[];

const SINGLE: Float64Array = new Float64Array(0);

/** A map from the box of a grid to the space in which a problem is posed. */
export abstract class GridMap {
  /** For a spline: its distinct knots along each axis. */
  readonly knots?: Ranges;
  /** For a spline: how many derivatives are continuous at each inner knot of each axis. */
  readonly smoothness?: Ranges;
  /** Points of the grid at which its derivative is singular. */
  readonly corners: readonly Point[] = [];
  /** @internal The grid's coordinates as formulas of position, if there are any. */
  readonly inverseGraph?: readonly Scalar[];
  private readonly kernels = new Map<string, Kernel>();
  private only: Zone | undefined;

  /** @internal Use `formulaMap`, `nurbsMap`, `radialMap` or `surfaceMap`. */
  constructor(
    /** The grid's dimension. */
    readonly dim: number,
    /** @internal The position, as formulas of the grid's coordinates and of the `coefficients`. */
    readonly graph: readonly Scalar[],
    /** @internal Numbers that change from span to span. */
    readonly coefficients: readonly Variable[] = [],
  ) {}

  /** 3 for a surface, whose grid has 2. */
  get spaceDim(): number {
    return this.graph.length;
  }

  /** @internal The map into the space in which shapes are given: a surface's are in the plane of its parameters. */
  get ofShapes(): GridMap | undefined {
    return this.spaceDim === this.dim ? this : undefined;
  }

  /** @internal On the span that holds a point of the grid. */
  coefficientsAt(_point: Point): Float64Array {
    return SINGLE;
  }

  /** @internal The denominator that makes it a polynomial, on the span that holds `near`. */
  weightAt(_point: Point, _near: Point): number {
    return 1;
  }

  /** @internal */
  zoneAt(_point: Point): Zone {
    this.only ??= new Zone(this.graph);
    return this.only;
  }

  /** @internal The graph with a span's coefficients. */
  protected graphWith(values: Float64Array): Scalar[] {
    const known = new Map(this.coefficients.map(({ key }, k) => [key, constant(values[k])]));
    return this.graph.map((own) => substitute(own, known));
  }

  /**
   * @internal A function that writes derivatives at many points of one span: entry i of derivative
   * k at point q is `out[(k·spaceDim + i)·stride + q]`.
   */
  tabulator(
    derivatives: readonly Axes[],
  ): (
    points: readonly Float64Array[],
    near: Point,
    count: number,
    out: Float64Array,
    stride: number,
  ) => void {
    const key = derivatives.join(';');
    const inputs = [...COORDINATES, ...this.coefficients].map((variable, k) => ({
      variable,
      uniform: k > 2,
    }));
    const derived = (axes: Axes): Scalar[] =>
      this.graph.map((own) => axes.reduce((f, axis) => partial(f, COORDINATES[axis]), own));
    const kernel = this.kernels.get(key) ?? compileKernel(derivatives.flatMap(derived), inputs);
    this.kernels.set(key, kernel);
    const data = inputs.map((): Float64Array => new Float64Array(1));
    return (points, near, count, out, stride) => {
      const values = this.coefficientsAt(near);
      for (let i = 0; i < 3; i++) data[i] = points[i];
      for (let k = 0; k < values.length; k++) data[3 + k][0] = values[k];
      kernel(count, data, out, stride);
    };
  }

  /** @internal The position, and then its derivative along each axis. */
  get firstDerivatives(): Axes[] {
    return [[], ...Array.from({ length: this.dim }, (_, axis) => [axis])];
  }

  private single: ReturnType<GridMap['tabulator']> | undefined;
  private readonly input = [0, 1, 2].map(() => new Float64Array(1));
  private readonly output = new Float64Array(12);

  /** @internal The position at a point of the grid, and then the columns of the Jacobian. */
  jetAt(point: Point, near: Point = point): Point[] {
    const { input, output, spaceDim } = this;
    this.single ??= this.tabulator(this.firstDerivatives);
    for (let i = 0; i < this.dim; i++) input[i][0] = point[i];
    this.single(input, near, 1, output, 1);
    const jet: number[][] = [];
    for (let k = 0; k <= this.dim; k++)
      jet.push([
        output[k * spaceDim],
        output[k * spaceDim + 1],
        spaceDim > 2 ? output[k * spaceDim + 2] : 0,
      ]);
    return jet;
  }

  /** The position of a point of the grid. */
  at(point: Point): Point {
    return this.jetAt(point)[0].slice(0, this.spaceDim);
  }
}
