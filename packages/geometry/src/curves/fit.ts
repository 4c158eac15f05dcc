// Polynomial curves that follow a piecewise smooth one, to a tolerance.

import { FIT_DEGREE, FIT_NODES, fromChebyshev, TO_CHEBYSHEV } from '../interpolation.js';
import type { Point } from '../shape.js';
import { Bezier, distance } from './bezier.js';

const MAX_HALVINGS = 12;

function times(matrix: Float64Array, values: readonly number[]): number[] {
  return values.map((_, row) =>
    values.reduce((sum, value, k) => sum + matrix[row * values.length + k] * value, 0),
  );
}

/** `knots` are the ends of the range and, between them, the parameters at which it is best divided. */
export function fitCurve(
  at: (t: number) => Point,
  knots: readonly number[],
  tolerance: number,
  halvings = 0,
): Bezier[] {
  const [from, to] = [knots[0], knots[knots.length - 1]];
  const samples = FIT_NODES.map((node) => at(from + node * (to - from)));
  const series = [0, 1].map((axis) =>
    times(
      TO_CHEBYSHEV,
      samples.map((point) => point[axis]),
    ),
  );
  let degree = FIT_NODES.length - 1;
  for (let dropped = 0; degree > 1; degree--) {
    dropped += Math.hypot(series[0][degree], series[1][degree]);
    if (dropped > tolerance / 2) break;
  }
  const kept = Math.min(degree, FIT_DEGREE);
  const [x, y] = series.map((own) => times(fromChebyshev(kept), own.slice(0, kept + 1)));
  const curve = new Bezier(
    x,
    y,
    x.map(() => 1),
  ).between(samples[0], samples[samples.length - 1]);
  // A detail between two knots may pass between the samples.
  const follows = (knot: number): boolean =>
    distance(curve.at((knot - from) / (to - from)), at(knot)) <= 2 * tolerance;
  if ((degree <= FIT_DEGREE && knots.every(follows)) || halvings === MAX_HALVINGS) return [curve];
  const stops = knots.length > 2 ? knots : [from, (from + to) / 2, to];
  const middle = stops.length >> 1;
  return [stops.slice(0, middle + 1), stops.slice(middle)].flatMap((own) =>
    fitCurve(at, own, tolerance, halvings + Number(knots.length === 2)),
  );
}
