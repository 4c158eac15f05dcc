// The Fejér rule for rational functions with known poles (Deckers, Van Deun and Bultheel).

import { InputError } from '@cutfem/expressions';
import { bernstein } from '@cutfem/geometry';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { gaussRule, type LineRule } from '../gauss.js';

export type Complex = readonly [re: number, im: number];

/** The roots of a polynomial in Bernstein form. One that was raised in degree has fewer than its degree. */
export function complexRoots(c: bernstein.Coefficients): Complex[] {
  const degree = c.length - 1;
  const size = Math.max(...c.map(Math.abs));
  // The coefficient of sᵏ is C(m, k) times the k-th forward difference.
  const monomial: number[] = [];
  let last = 0;
  for (let k = 0, differences = c; k <= degree; k++) {
    monomial.push(bernstein.binomial(degree, k) * differences[0]);
    if (Math.abs(differences[0]) > 1e-14 * 2 ** k * size) last = k;
    differences = differences.slice(1).map((value, j) => value - differences[j]);
  }
  if (last === 0) return [];
  const companion = Matrix.zeros(last, last);
  for (let k = 0; k < last; k++) {
    companion.set(k, last - 1, -monomial[k] / monomial[last]);
    if (k > 0) companion.set(k, k - 1, 1);
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues.map((re, k) => [re, imaginaryEigenvalues[k]]);
}

/** The β in the unit disc with (β + 1/β)/2 = a, where a is the pole as [from, to] maps to [−1, 1]. */
function inDisc([re, im]: Complex, from = 0, to = 1): Complex {
  const [a, b] = [(2 * re - from - to) / (to - from), (2 * im) / (to - from)];
  // √(a − 1)·√(a + 1) is the branch of √(a² − 1) that adds to a without cancellation.
  const modulus = Math.sqrt(Math.hypot(a - 1, b) * Math.hypot(a + 1, b));
  const angle = (Math.atan2(b, a - 1) + Math.atan2(b, a + 1)) / 2;
  const [x, y] = [a + modulus * Math.cos(angle), b + modulus * Math.sin(angle)];
  return [x / (x * x + y * y), -y / (x * x + y * y)];
}

/** The nodes (1 + cos θ)/2 where nθ + 2 Σ arg(1 − β e^(−iθ)) is an odd multiple of π/2, ascending. */
function nodesFor(poles: readonly Complex[], multiplicity: number, count: number): Float64Array {
  const betas = poles.map((pole) => inDisc(pole));
  const nodes = new Float64Array(count);
  let theta = 0;
  for (let q = 0; q < count; q++) {
    let [low, high] = [theta, Math.PI];
    // The phase increases, so Newton's method is kept in a bracket.
    for (let step = 0, change = 1; step < 100 && Math.abs(change) > 1e-14; step++) {
      const [cos, sin] = [Math.cos(theta), Math.sin(theta)];
      let excess = count * theta - (q + 0.5) * Math.PI;
      let slope = count;
      for (const [a, b] of betas) {
        const [re, im] = [1 - a * cos - b * sin, a * sin - b * cos];
        excess += 2 * multiplicity * Math.atan2(im, re);
        slope += 2 * multiplicity * (re / (re * re + im * im) - 1);
      }
      if (excess < 0) low = theta;
      else high = theta;
      const next = theta - excess / slope;
      change = (next >= low && next <= high && step < 30 ? next : (low + high) / 2) - theta;
      theta += change;
    }
    nodes[count - 1 - q] = Math.cos(theta / 2) ** 2;
  }
  return nodes;
}

/** Intervals that have every pole outside their Bernstein ellipse of parameter 3. */
function intervalsClearOf(poles: readonly Complex[], from = 0, to = 1): [number, number][] {
  const isClear = poles.every((pole) => Math.hypot(...inDisc(pole, from, to)) <= 1 / 3);
  if (isClear || to - from < 1e-12) return [[from, to]];
  const middle = (from + to) / 2;
  return [...intervalsClearOf(poles, from, middle), ...intervalsClearOf(poles, middle, to)];
}

/**
 * The rule on [0, 1] with `count` nodes that is exact for p(s)/w(s)^power, where p has degree less
 * than `count`, and w is positive and of degree less than `count / power`.
 */
export function rationalFejer(w: bernstein.Coefficients, power: number, count: number): LineRule {
  const poles = complexRoots(w);
  const points = nodesFor(poles, power, count);
  const largest = Math.max(...w);
  // Π (s − sⱼ)/w(s)^power without one node's factor. Each factor is scaled to keep it in range.
  const productAt = (s: number, skipped: number): number => {
    const scale = 4 * (bernstein.valueAt(w, s) / largest) ** (-power / count);
    let product = 1;
    for (let j = 0; j < count; j++) product *= j === skipped ? scale : scale * (s - points[j]);
    return product;
  };
  // A weight is the integral of its node's Lagrange function. As a product that is accurate
  // however the nodes cluster, which a solve for the moments is not.
  const integrals = new Float64Array(count);
  const fine = gaussRule(Math.ceil(1.25 * count) + 28);
  for (const [from, to] of intervalsClearOf(poles)) {
    for (const [k, t] of fine.points.entries()) {
      const s = from + t * (to - from);
      const weight = fine.weights[k] * (to - from);
      const whole = productAt(s, -1);
      for (let q = 0; q < count; q++)
        integrals[q] += weight * (s === points[q] ? productAt(s, q) : whole / (s - points[q]));
    }
  }
  const weights = integrals.map((integral, q) => integral / productAt(points[q], q));
  if (weights.every(Number.isFinite)) return { points, weights };
  throw new InputError(
    `A curve's weights, ${w.join(', ')}, are too uneven for a rational rule of ${count} nodes. Lower the order, or use green-spectral.`,
  );
}
