// The shape operators of level surfaces, curves and patches. Each is the gradient of the unit
// normal as a 3×3 matrix by rows, so that a ball of radius r has (I − n⊗n)/r.

import { COORDINATES, compilePoint, gradient, partial } from '@cutfem/expressions';
import type { Bezier } from './curves/bezier.js';
import { nearestOn } from './curves/intersection.js';
import type { Leaf } from './decomposition.js';
import type { Point } from './shape.js';
import { collapse, Net, newEntries } from './solids/net.js';
import { Patch } from './solids/patch.js';
import { descend, nearestOnSheet, newJet, pointOn } from './solids/sheet.js';
import { along, cross, dot, gap, length } from './solids/vectors.js';

/** The shape operator at a point of a surface. `normal` is its unit normal there, and fixes the sign. */
export type ShapeOperator = (point: Point, normal: Point) => readonly number[];

const AXES = [0, 1, 2];

const matrixOf = (entry: (i: number, j: number) => number): number[] =>
  AXES.flatMap((i) => AXES.map((j) => entry(i, j)));

/** P·∇²φ·P/(∇φ·n), where P projects on the tangent plane. */
export function leafShapeOperator(leaf: Leaf): ShapeOperator {
  const slopes = gradient(leaf.expression, 3);
  const evaluate = compilePoint(slopes.flatMap((own) => COORDINATES.map((x) => partial(own, x))));
  const hessian = new Float64Array(9);
  return (point, n) => {
    evaluate(point[0], point[1], point[2], hessian);
    const [, ...slope] = leaf.jetAt(point);
    const rows = AXES.map((i) => dot(Array.from(hessian.subarray(3 * i, 3 * i + 3)), n));
    const [across, rise] = [dot(rows, n), dot(slope, n)];
    return matrixOf(
      (i, j) =>
        (hessian[3 * i + j] - rows[i] * n[j] - n[i] * rows[j] + across * n[i] * n[j]) / rise,
    );
  };
}

/** The Bernstein coefficients of the derivatives of `size` polynomials, laid out as `collapse` reads them. */
function differences(c: readonly number[], degree: number, size: number): number[] {
  if (degree === 0) return c.map(() => 0);
  return c.slice(size).map((value, k) => degree * (value - c[k]));
}

/**
 * The normal part of the second derivative x_ab of a rational map x = X/w. By the quotient rule it is
 * (X_ab − x·w_ab)·n/w, because the other terms are tangent. `second` holds X_ab and then w_ab.
 */
function normalPart(second: Point, x: Point, weight: number, n: Point): number {
  return dot(along(second, -second[3], x), n) / weight;
}

/** −(c″·n)/|c′|⁴ times c′⊗c′, at the curve's nearest point. */
export function curveShapeOperator(curve: Bezier): ShapeOperator {
  const { wx, wy, w, degree } = curve;
  const c = w.flatMap((weight, j) => [wx[j], wy[j], 0, weight]);
  const slopes = differences(c, degree, 4);
  const [value, first, second] = [newEntries(), newEntries(), newEntries()];
  return (point, n) => {
    if (degree === 1) return matrixOf(() => 0);
    const t = nearestOn(curve, point.slice(0, 2));
    collapse(c, degree, 4, t, value, first);
    collapse(slopes, degree - 1, 4, t, first, second);
    const x = AXES.map((i) => value[i] / value[3]);
    const tangent = along(first, -first[3], x).map((entry) => entry / value[3]);
    const scale = -normalPart(second, x, value[3], n) / dot(tangent, tangent) ** 2;
    return matrixOf((i, j) => scale * tangent[i] * tangent[j]);
  };
}

/** A side of a patch may be collapsed to a pole, so the curvature is taken at least this far from such a side. */
const POLE_MARGIN = 1e-5;

/** −Σ (x_ab·n) aᵃ⊗aᵇ at the surface's nearest point, where aᵃ is the basis dual to its tangents. */
export function patchShapeOperator(net: Net): ShapeOperator {
  const patch = new Patch(net);
  const byFirst = ({ m, n, c }: Net): Net =>
    new Net(Math.max(m - 1, 0), n, 4, differences(c, m, 4 * (n + 1)));
  const transposed = ({ rows }: Net): Net =>
    Net.of(rows[0].map((_, j) => rows.map((row) => row[j])));
  const [byU, byV] = [byFirst(net), byFirst(transposed(net))];
  const [value, unused, uu, uv, vv] = Array.from({ length: 5 }, newEntries);
  const jet = newJet();
  const tolerance = 1e-11 * Math.max(...patch.extent.map(Math.abs));
  let last: Point = [0.5, 0.5];
  return (point, n) => {
    // A rule's points come in rows, so the last parameters are mostly a good start.
    last = descend(patch, point, last);
    if (gap(pointOn(patch, last[0], last[1]), point) > tolerance)
      last = nearestOnSheet(patch, point);
    let [u, v] = last;
    patch.evaluate(u, v, jet);
    const [speedU, speedV] = [length(jet.slice(3, 6)), length(jet.slice(6))];
    const inward = (t: number): number => Math.min(Math.max(t, POLE_MARGIN), 1 - POLE_MARGIN);
    if (speedU < POLE_MARGIN * speedV) v = inward(v);
    if (speedV < POLE_MARGIN * speedU) u = inward(u);
    patch.evaluate(u, v, jet);
    byU.evaluate(u, v, unused, uu, uv);
    byV.evaluate(v, u, unused, vv, value);
    net.evaluate(u, v, value, unused, unused);
    const [a, b] = [jet.slice(3, 6), jet.slice(6)];
    const across = cross(a, b);
    const area = Math.sign(dot(across, n)) * length(across);
    const normal = across.map((entry) => entry / area);
    const [p, q] = [cross(b, normal), cross(normal, a)];
    const [l, m, k] = [uu, uv, vv].map(
      (own) => -normalPart(own, jet, value[3], normal) / area ** 2,
    );
    return matrixOf((i, j) => l * p[i] * p[j] + m * (p[i] * q[j] + q[i] * p[j]) + k * q[i] * q[j]);
  };
}
