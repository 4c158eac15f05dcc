// Sections 4.3 and 5.2.2: with surfaces and curves of degree p and an integrand of degree 2p, the
// last polynomial has degree 6p²(2p + 1) − 1.

import {
  BernsteinPolynomial,
  bernstein,
  integratePolynomial,
  line,
  Net,
  nurbs,
  type Point,
  patch,
  region,
  type Solid,
  solid,
} from '@cutfem/geometry';
import { gauss } from '@cutfem/quadrature';
import { atMost, holds, within } from '../checks.js';
import { defineStudy } from '../runner.js';

/** Values in [−1, 1] with no pattern, so that no polynomial has a lower degree than it is written in. */
const scatter = (k: number): number => Math.sin(1 + 7.3 * k * k);

/** A block of degree p in each parameter, whose top is two faces that meet on a curve of degree p. */
function splitBlock(p: number): { top: Point[][]; block: Solid } {
  const steps = Array.from({ length: p + 1 }, (_, i) => i);
  const top = steps.map((i) =>
    steps.map((j) =>
      [0.1 + (0.8 * i) / p, 0.1 + (0.8 * j) / p, 0.7].map(
        (x, axis) => x + (0.08 / p) * scatter(3 * (i * (p + 1) + j) + axis),
      ),
    ),
  );
  const base = top.map((row) => row.map((point) => point.with(2, 0)));
  const rimsOf = (net: Point[][]): Point[][] => [
    net[0],
    net[p],
    ...[0, p].map((j) => net.map((row) => row[j])),
  ];
  const others = [
    patch({ points: base, degree: p }),
    ...rimsOf(top).map((rim, k) => patch({ points: [rim, rimsOf(base)[k]], degree: [1, p] })),
  ];
  const stations = steps.map((j) => [0.5 + 0.2 * scatter(j + 1), (j / p) ** 1.1]);
  const seam = nurbs({ points: stations, degree: p });
  const halves = [0, 1].map((u) => {
    const trim = region([seam, line(stations[p], [u, 1], [u, 0], stations[0])]);
    return patch({ points: top, degree: p, trim });
  });
  return { top, block: solid(...halves, ...others) };
}

/** The integral of a product of one polynomial in each coordinate under a patch, by an exact Gauss rule. */
function byGauss(top: Point[][], factor: readonly number[]): number {
  const net = Net.of(top);
  const { points, weights } = gauss(Math.ceil((3 * net.m * factor.length) / 2));
  const upward = gauss(factor.length);
  const [at, byU, byV] = [0, 1, 2].map(() => [0, 0, 0]);
  const value = (t: number): number => bernstein.valueAt(factor, t);
  let sum = 0;
  for (const [i, u] of points.entries()) {
    for (const [j, v] of points.entries()) {
      net.evaluate(u, v, at, byU, byV);
      const column = upward.points.reduce(
        (own, t, k) => own + upward.weights[k] * value(t * at[2]),
        0,
      );
      const area = weights[i] * weights[j] * (byU[0] * byV[1] - byU[1] * byV[0]);
      sum += area * at[2] * column * value(at[0]) * value(at[1]);
    }
  }
  return sum;
}

/** Whether 1·1 = 1 at a degree, by a product that divides by its binomials as they are. */
function plainProductHolds(degree: number): boolean {
  const raised = bernstein.elevate([1, 1], degree);
  return raised.every((coefficient) => Math.abs(coefficient - 1) < 1e-10);
}

const DEGREES = [17, 119, 377, 863, 1649];

export const degreeGrowth = defineStudy({
  id: 'quadrature-free/degree-growth',
  title: 'The degree of the last polynomial, and the rounding in its integral',
  cases: (size) => (size === 'quick' ? [1, 2, 3, 4] : [1, 2, 3, 4, 5]).map((p) => ({ p })),
  measure({ p }) {
    const { top, block } = splitBlock(p);
    const factor = Array.from({ length: 2 * p + 1 }, (_, k) => 1 + 0.9 * scatter(k));
    const coefficients = factor.flatMap((a) => factor.flatMap((b) => factor.map((c) => a * b * c)));
    const integrand = new BernsteinPolynomial([2 * p, 2 * p, 2 * p], coefficients);
    const start = performance.now();
    const { value, degree } = integratePolynomial(block, integrand);
    const seconds = (performance.now() - start) / 1000;
    const error = Math.abs(value / byGauss(top, factor) - 1);
    return { degree, error, plainBinomials: plainProductHolds(degree), seconds };
  },
  checks: (rows) =>
    rows.flatMap(({ p, degree, error, plainBinomials }) => [
      within(`p = ${p}: degree`, degree, DEGREES[p - 1], { absolute: 0 }),
      atMost(`p = ${p}: relative difference from Gauss`, error, 1e-13),
      holds(
        `p = ${p}: plain binomials ${p < 5 ? 'suffice' : 'overflow'}`,
        plainBinomials === p < 5,
      ),
    ]),
});
