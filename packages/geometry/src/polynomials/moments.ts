// All the Bernstein moments of a domain at once, from the coefficients of its boundary (Antolin and
// Hirschler, "Quadrature-free immersed isogeometric analysis", section 4). Coordinates are those in
// which the basis's box is the unit box.

import { memoised } from '@cutfem/expressions';
import type { Bezier } from '../curves/bezier.js';
import type { Point } from '../shape.js';
import type { Net } from '../solids/net.js';
import { movedNet } from '../solids/patch.js';
import { BernsteinPolynomial } from './bernstein-polynomial.js';
import {
  alongAxis,
  entryCount,
  filledTable,
  loweredMoments,
  pairing,
  productOf,
  type Table,
  transformed,
  weightedMoments,
} from './products.js';

/** A curve or a surface: one polynomial for each coordinate. */
export type PolynomialMap = readonly BernsteinPolynomial[];

/** A face of a solid. Its trimming curves have the parameters that count on their left. */
export interface PolynomialFace {
  readonly surface: PolynomialMap;
  readonly trim?: readonly PolynomialMap[];
}

/** For a curve whose weights are equal, after an affine map. */
export function mapOfCurve(curve: Bezier, move = (point: Point): Point => point): PolynomialMap {
  const points = curve.points.map(move);
  const along = (axis: number): number[] => points.map((point) => point[axis]);
  return [0, 1].map((axis) => new BernsteinPolynomial([curve.degree], along(axis)));
}

/** For a net whose weights are equal, after an affine map. */
export function mapOfNet(net: Net, move: (point: Point) => Point): PolynomialMap {
  const { m, n, c } = movedNet(net, move);
  const along = (axis: number): number[] =>
    Array.from({ length: c.length / 4 }, (_, k) => c[4 * k + axis] / c[4 * k + 3]);
  return [0, 1, 2].map((axis) => new BernsteinPolynomial([m, n], along(axis)));
}

/** ∂(x, y)/∂(u, v) */
export function jacobianOf(x: BernsteinPolynomial, y: BernsteinPolynomial): BernsteinPolynomial {
  const term = (axis: number): BernsteinPolynomial =>
    x.derivative(axis).times(y.derivative(1 - axis));
  return term(0).plus(term(1).scaled(-1));
}

export const isZero = ({ values }: Table): boolean => values.every((value) => value === 0);

const unitMoments = (degrees: readonly number[]): Table =>
  filledTable(degrees, 1 / entryCount(degrees));

/** From the moments of a flux to those of what it encloses, by ∫₀ᵗ Bᵢⁿ = Σ Bⱼⁿ⁺¹/(n + 1) over j > i. */
function enclosed(flux: Table, axis: number): Table {
  const n = flux.degrees[axis] - 1;
  return alongAxis(flux, axis, n, (line, out) => {
    for (let i = n, tail = 0; i >= 0; i--) {
      tail += line[i + 1];
      out[i] = tail / (n + 1);
    }
  });
}

/** ∫ Bᵢ(x) Bⱼ(y) over what lies left of closed curves. Those along x, or on x = 0, cost nothing. */
export function planarMoments(curves: readonly PolynomialMap[], [m, n]: readonly number[]): Table {
  const flux = filledTable([m + 1, n]);
  for (const [x, y] of curves) {
    const slope = y.derivative(0);
    if (isZero(slope) || isZero(x)) continue;
    const [across, up] = [x.basisAt(m + 1), y.basisAt(n)];
    const degree = across[0].degrees[0] + up[0].degrees[0] + slope.degrees[0];
    const dy = weightedMoments(unitMoments([degree]), slope);
    for (let j = 0; j <= n; j++) {
      const measure = weightedMoments(dy, up[j]);
      for (let i = 0; i <= m + 1; i++) flux.values[i * (n + 1) + j] += pairing(across[i], measure);
    }
  }
  return enclosed(flux, 0);
}

/** Row i has Bᵢⁿ(t) in powers of 2t − 1. Its entries add up to at most 2^(n/2) in size. */
const powerRows = memoised((n: number): number[][] => {
  const lower = n === 0 ? [] : powerRows(n - 1);
  const at = (i: number, k: number): number => lower[i]?.[k] ?? 0;
  return Array.from({ length: n + 1 }, (_, i) =>
    Array.from({ length: n + 1 }, (__, k) =>
      n === 0 ? 1 : (at(i, k) - at(i, k - 1) + at(i - 1, k) + at(i - 1, k - 1)) / 2,
    ),
  );
});

/**
 * ∫ Bᵢ(x) Bⱼ(y) Bₖ(z) · density over a face's parameters. Composing each moment would be slow.
 * Instead the powers xⁱyʲ about the box's centre are shared, each one small product from the last,
 * and the powers of z go into the measure, so that a moment is one dot product.
 */
export function faceMoments(
  { surface, trim }: PolynomialFace,
  density: BernsteinPolynomial,
  [l, m, n]: readonly number[],
): Table {
  const step = [0, 1].map((axis) => Math.max(surface[0].degrees[axis], surface[1].degrees[axis]));
  const [x, y] = [0, 1].map((axis) => surface[axis].scaled(2, -1).raised(step));
  const z = surface[2].scaled(2, -1);
  const top = step.map((own, axis) => (l + m) * own + n * z.degrees[axis] + density.degrees[axis]);
  const byHeight = [weightedMoments(trim ? planarMoments(trim, top) : unitMoments(top), density)];
  for (let k = 0; k < n; k++) byHeight.push(weightedMoments(byHeight[k], z));

  // Entry d holds the measures at the degree of xⁱyʲ with i + j = d.
  const measures: Table[][] = [];
  for (let d = l + m; d >= 0; d--) {
    const degrees = step.map((own) => d * own);
    measures[d] = (measures[d + 1] ?? byHeight).map((own) => loweredMoments(own, degrees));
  }
  const powers = filledTable([l, m, n]);
  let leading = filledTable([0, 0], 1);
  for (let i = 0, at = 0; i <= l; i++) {
    if (i > 0) leading = productOf([leading, x]);
    for (let j = 0, power = leading; j <= m; j++) {
      if (j > 0) power = productOf([power, y]);
      for (const measure of measures[i + j]) powers.values[at++] = pairing(power, measure);
    }
  }
  return [l, m, n].reduce((table, own, axis) => transformed(table, axis, powerRows(own)), powers);
}

/** The four sides of a surface's shadow on the xy plane, anticlockwise in its parameters. */
function rimOf([x, y]: PolynomialMap): PolynomialMap[] {
  const side = (axis: number, end: number): PolynomialMap =>
    [x, y].map((coordinate) => {
      const values = coordinate.fixed(axis, end).values;
      const own = axis === end ? values.reverse() : values;
      return new BernsteinPolynomial([own.length - 1], own).reduced(4 * Number.EPSILON);
    });
  return [side(1, 0), side(0, 1), side(1, 1), side(0, 0)];
}

/**
 * ∫ Bᵢ(x) Bⱼ(y) Bₖ(z) between z = 0 and faces, counted negatively under those that look down: for
 * closed faces, over what they enclose. Upright faces cost nothing, and level ones little.
 */
export function solidMoments(faces: readonly PolynomialFace[], degree: number): Table {
  const flux = filledTable([degree, degree, degree + 1]);
  for (const face of faces) {
    const [x, y, z] = face.surface;
    const upward = jacobianOf(x, y);
    if (isZero(z) || isZero(upward)) continue;
    if (z.values.length > 1 || face.trim) {
      const { values } = faceMoments(face, upward, flux.degrees);
      for (let k = 0; k < values.length; k++) flux.values[k] += values[k];
      continue;
    }
    const heights = z.basisAt(degree + 1).map(({ values }) => values[0]);
    let at = 0;
    for (const moment of planarMoments(rimOf(face.surface), [degree, degree]).values)
      for (const height of heights) flux.values[at++] += moment * height;
  }
  return enclosed(flux, 2);
}
