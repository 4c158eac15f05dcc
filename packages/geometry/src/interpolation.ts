// From a function's values to the Bernstein coefficients of its interpolant.

import { memoised } from '@cutfem/expressions';
import { binomial, elevate, product } from './bernstein.js';

/** Row i has the Bernstein coefficients of the Lagrange polynomial of node i. */
function lagrangeRows(nodes: readonly number[]): number[][] {
  return nodes.map((own, i) =>
    nodes.reduce(
      (row, other, j) =>
        j === i ? row : product(row, [-other / (own - other), (1 - other) / (own - other)]),
      [1],
    ),
  );
}

const evenRows = memoised((degree: number) =>
  lagrangeRows(Array.from({ length: degree + 1 }, (_, i) => i / degree)),
);

/** The polynomial with these values at evenly spaced points of [0, 1], ends included. */
export function interpolateEvenly(values: readonly number[]): number[] {
  const degree = values.length - 1;
  const rows = evenRows(degree);
  const inner = (j: number): number =>
    values.reduce((sum, value, i) => sum + (value - values[0]) * rows[i][j], 0) + values[0];
  return values.map((value, j) => (j === 0 || j === degree ? value : inner(j)));
}

/** Past this degree the Bernstein form magnifies rounding more than a thousandfold. */
export const FIT_DEGREE = 10;

const LAST = FIT_DEGREE + 2;

/** The Chebyshev points at which a function is sampled for a fit, with two to spare for its error. */
export const FIT_NODES: readonly number[] = Array.from(
  { length: LAST + 1 },
  (_, i) => Math.sin((Math.PI * i) / (2 * LAST)) ** 2,
);

/** Row k gives the coefficient of Tₖ(2t − 1) from the values at {@link FIT_NODES}. */
export const TO_CHEBYSHEV: Float64Array = Float64Array.from(
  FIT_NODES.flatMap((_, k) =>
    FIT_NODES.map((__, i) => {
      const halves = Number(i % LAST === 0) + Number(k % LAST === 0);
      return (2 * Math.cos((Math.PI * k * (LAST - i)) / LAST)) / (LAST * 2 ** halves);
    }),
  ),
);

/** Row j gives Bernstein coefficient j from a Chebyshev series that ends at this degree. */
export const fromChebyshev = memoised((degree: number): Float64Array => {
  const columns = Array.from({ length: degree + 1 }, (_, k) => {
    const own = Array.from(
      { length: k + 1 },
      (__, j) => ((-1) ** (k - j) * binomial(2 * k, 2 * j)) / binomial(k, j),
    );
    return elevate(own, degree);
  });
  return Float64Array.from(columns.flatMap((_, j) => columns.map((own) => own[j])));
});
