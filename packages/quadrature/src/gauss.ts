import { InputError, memoised } from '@cutfem/expressions';

/** A rule on [0, 1]. */
export interface LineRule {
  /** In ascending order. */
  readonly points: Float64Array;
  /** One for each point. They add up to 1. */
  readonly weights: Float64Array;
}

/** The Legendre polynomial of degree n and its derivative, inside (−1, 1). */
function legendre(n: number, x: number): [value: number, slope: number] {
  let before = 1;
  let value = x;
  for (let k = 2; k <= n; k++) {
    [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
  }
  return [value, (n * (x * value - before)) / (x * x - 1)];
}

function newtonRoot(start: number, step: (x: number) => number): number {
  let x = start;
  for (let i = 0, change = 1; i < 50 && Math.abs(change) > 1e-16; i++) {
    change = step(x);
    x -= change;
  }
  return x;
}

/** The Gauss–Legendre rule with n points. Its callers share it, and must not change it. */
export const gaussRule = memoised((n: number): LineRule => {
  const rule = { points: new Float64Array(n), weights: new Float64Array(n) };
  for (let i = 0; i < n; i++) {
    const root = newtonRoot(-Math.cos((Math.PI * (i + 0.75)) / (n + 0.5)), (x) => {
      const [value, slope] = legendre(n, x);
      return value / slope;
    });
    rule.points[i] = (1 + root) / 2;
    rule.weights[i] = 1 / ((1 - root * root) * legendre(n, root)[1] ** 2);
  }
  return rule;
});

/** The work grows as the square of the number of points. */
const MAX_GAUSS_POINTS = 10_000;

/** The Gauss–Legendre rule with n points, from 1 to 10,000. It is exact to degree 2n − 1. */
export function gauss(n: number): LineRule {
  if (!Number.isInteger(n) || n < 1 || n > MAX_GAUSS_POINTS)
    throw new InputError(`A Gauss rule has 1 to ${MAX_GAUSS_POINTS} points, not ${n}.`);
  const { points, weights } = gaussRule(n);
  return { points: points.slice(), weights: weights.slice() };
}

/** The degree + 1 Gauss–Lobatto points of [0, 1]. */
export function lobattoPoints(degree: number): number[] {
  return Array.from({ length: degree + 1 }, (_, i) => {
    if (i === 0 || i === degree || 2 * i === degree) return i / degree;
    const root = newtonRoot(-Math.cos((Math.PI * i) / degree), (x) => {
      const [value, slope] = legendre(degree, x);
      return (slope * (1 - x * x)) / (2 * x * slope - degree * (degree + 1) * value);
    });
    return (1 + root) / 2;
  });
}
