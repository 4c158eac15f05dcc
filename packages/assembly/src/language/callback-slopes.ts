// The gradient of a callback by finite differences, for the H¹ error against an exact solution that
// no formula gives. The callback may be undefined or wrong outside the domain, and may jump at an
// interface, so each point shrinks its step until its samples look smooth.

import { InputError, mul, type Scalar, sum, variable } from '@cutfem/expressions';
import { type GridMap, space } from '@cutfem/geometry';
import type { Measure, Site } from '@cutfem/meshes';
import type { Vector } from '@cutfem/quadrature';
import { MapJet } from './map-symbols.js';
import { type Callback, CallbackValue, PointValue } from './symbols.js';

/** Sample points, in steps, and sets of weights on them. */
interface Stencil {
  readonly nodes: readonly number[];
  /** The derivative at 0, to order 6. */
  readonly weights: readonly number[];
  /** Differences that are small only if the function is smooth between the samples. */
  readonly checks: readonly (readonly number[])[];
}

/** The second check is even. It shows a kink near the middle, which the odd differences average away. */
const CENTRAL: Stencil = {
  nodes: [-3, -2, -1, 0, 1, 2, 3],
  weights: [-1, 9, -45, 0, 45, -9, 1].map((weight) => weight / 60),
  checks: [
    [-1, 4, -5, 0, 5, -4, 1].map((weight) => weight / 60),
    [1, -6, 15, -20, 15, -6, 1].map((weight) => weight / 20),
  ],
};

/** One-sided samples start this many steps in, since rounding may put a point of the boundary outside. */
const OFFSET = 1e-6;

const ONE_SIDED: Stencil = {
  nodes: [0, 1, 2, 3, 4, 5, 6].map((node) => node + OFFSET),
  // The first derivative at the first node, less the offset times the second derivative.
  weights: [-147, 360, -450, 400, -225, 72, -10].map(
    (weight, k) => weight / 60 - (OFFSET * [812, -3132, 5265, -5080, 2970, -972, 137][k]) / 180,
  ),
  checks: [
    [-1, 5, -10, 10, -5, 1, 0].map((weight) => weight / 5),
    [1, -6, 15, -20, 15, -6, 1].map((weight) => weight / 6),
  ],
};

/** The first step, in cells, and the least, as a share of the largest coordinate. */
const FIRST_STEP = 1 / 32;
const LEAST_STEP = 1e-15;
/** The relative size of the checks at which a derivative is accepted. */
const TOLERANCE = 1e-10;

function sample(callback: Callback, point: Vector): number {
  try {
    return callback(point);
  } catch {
    // The point may lie outside the domain. A fault inside it is raised where the value itself is taken.
    return Number.NaN;
  }
}

/** The derivative at 0 of a function of one variable, or NaN if no step gives finite samples. */
function derivativeOf(
  f: (t: number) => number,
  stencil: Stencil,
  firstStep: number,
  extent: number,
): number {
  const gain = stencil.weights.reduce((total, weight) => total + Math.abs(weight), 0);
  let best = { slope: Number.NaN, error: Infinity };
  for (let step = firstStep; step > LEAST_STEP * extent; step /= 4) {
    const values = stencil.nodes.map((node) => f(node * step));
    const apply = (weights: readonly number[]): number =>
      weights.reduce((total, weight, k) => total + weight * (values[k] - values[3]), 0) / step;
    const slope = apply(stencil.weights);
    if (!Number.isFinite(slope)) continue;
    // An estimate far outside an earlier one's error shows the callback's own noise, as in single precision.
    if (Math.abs(slope - best.slope) > 100 * best.error) break;
    const error = Math.max(...stencil.checks.map((check) => Math.abs(apply(check))));
    const size = Math.max(...values.map(Math.abs)) + Math.abs(slope) * extent;
    if (error <= (TOLERANCE / extent + (gain * Number.EPSILON) / step) * size) return slope;
    if (error < best.error) best = { slope, error };
  }
  return best.slope;
}

/** One component of a callback's gradient. On a surface it is the tangential gradient, taken from behind `n`. */
class CallbackSlope extends PointValue {
  constructor(
    private readonly value: CallbackValue,
    private readonly axis: number,
    private readonly measure: Measure,
  ) {
    super(`${value.key} slope ${axis}`);
  }

  readonly derivative = (): Scalar => {
    throw new InputError(
      `"${this.value.name}" is a callback, which cannot be differentiated twice. Give it as a formula or a field.`,
    );
  };

  load(site: Site, first: number, count: number, out: Float64Array): void {
    const { domain, definition } = this.measure;
    const extent = Math.max(...domain.extent);
    // On a mapped grid, a cell's size is not a physical length.
    const step = (FIRST_STEP * site.cells[0].size * extent) / Math.max(...domain.mesh.extent);
    const unit = [0, 0, 0].with(this.axis, 1);
    for (let q = 0; q < count; q++) {
      const point = site.position(first + q);
      const along = (direction: Vector, stencil: Stencil): number => {
        const f = (t: number): number =>
          sample(this.value.callback, space.along(point, t, direction).slice(0, domain.spaceDim));
        return derivativeOf(f, stencil, step, extent);
      };
      if (!definition.hasNormal) {
        out[q] = along(unit, CENTRAL);
        continue;
      }
      // A tangent leaves the domain, so it is written as the difference of two directions that enter it.
      const inward = Array.from(
        site.rule.normals.subarray(3 * (first + q), 3 * (first + q + 1)),
        (x) => -x,
      );
      out[q] =
        along(space.along(unit, 1 - inward[this.axis], inward), ONE_SIDED) -
        along(inward, ONE_SIDED);
    }
  }
}

/** A callback's value, with a first derivative by finite differences at the points of a measure. */
export function differencedCallback(
  name: string,
  callback: Callback,
  measure: Measure,
): CallbackValue {
  const { map } = measure.domain.mesh;
  const slope = (axis: number): Scalar => variable(new CallbackSlope(value, axis, measure));
  // On a mapped surface, the coordinates' own derivatives project the gradient on it.
  const onSurface = (own: GridMap, axis: number): Scalar =>
    sum(own.graph.map((_, i) => mul(slope(i), new MapJet(own, i, []).derivative(axis))));
  const value: CallbackValue = new CallbackValue(name, callback, (axis) =>
    map && map.spaceDim > map.dim ? onSurface(map, axis) : slope(axis),
  );
  return value;
}
