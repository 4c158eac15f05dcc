// Polynomial nets that match a smooth function of the unit square, to a tolerance.

import { chebyshevSeries, FIT_DEGREE, FIT_NODES, fromChebyshev } from '../interpolation.js';
import { Net } from './net.js';

/** The entries at a point. */
export type Sampler = (u: number, v: number) => readonly number[];

const transposed = (rows: readonly (readonly number[])[]): number[][] =>
  rows[0].map((_, j) => rows.map((row) => row[j]));

/** Applies a change of basis along both axes. */
function alongBoth(rows: number[][], change: (line: readonly number[]) => number[]): number[][] {
  return transposed(transposed(rows.map(change)).map(change));
}

export interface Fit {
  readonly net: Net;
  /** The error along each axis, over the tolerance. */
  readonly excess: readonly [number, number];
}

/** One net, of the least degrees that meet each entry's tolerance. */
export function fitNet(sample: Sampler, tolerances: readonly number[]): Fit {
  const samples = FIT_NODES.map((u) => FIT_NODES.map((v) => sample(u, v)));
  const degrees = [1, 1];
  const excess: [number, number] = [0, 0];
  const series = tolerances.map((given, k) => {
    const values = samples.map((row) => row.map((entries) => entries[k]));
    const tolerance = Math.max(
      given,
      8 * Number.EPSILON * Math.max(...values.flat().map(Math.abs)),
    );
    return alongBoth(values, chebyshevSeries).map((row, i) =>
      row.map((term, j) => {
        const size = Math.abs(term) / tolerance;
        // Small terms are rounding, which the Bernstein form would magnify.
        if (size <= 0.25 && i + j > 0) return 0;
        for (const [axis, degree] of [i, j].entries()) {
          if (degree <= FIT_DEGREE) degrees[axis] = Math.max(degrees[axis], degree);
          else excess[axis] = Math.max(excess[axis], size || Infinity);
        }
        return term;
      }),
    );
  });
  const entries = series.map((rows) =>
    alongBoth(
      rows.slice(0, degrees[0] + 1).map((row) => row.slice(0, degrees[1] + 1)),
      fromChebyshev,
    ),
  );
  const net = Net.of(
    entries[0].map((row, i) => row.map((_, j) => entries.map((own) => own[i][j]))),
  );
  return { net, excess };
}

const MAX_DEPTH = 40;
/** An error that halving no longer lowers is the function's own rounding, up to this many tolerances. */
const MAX_ROUNDING = 1e6;

/** Nets that tile the square. */
export function fitNets(
  sample: Sampler,
  tolerances: readonly number[],
  depth = 0,
  before: Fit['excess'] = [Infinity, Infinity],
): Net[] {
  const { net, excess } = fitNet(sample, tolerances);
  const axis = excess[0] >= excess[1] ? 0 : 1;
  const isRounding = excess[axis] < MAX_ROUNDING && excess[axis] > before[axis] / 3;
  if (excess[axis] <= 1 || isRounding || depth === MAX_DEPTH) return [net];
  if (excess[axis] === Infinity) throw new RangeError('A function to be fitted is not finite.');
  const tried: Fit['excess'] = axis === 0 ? [excess[0], Infinity] : [Infinity, excess[1]];
  return [0, 1].flatMap((half) =>
    fitNets(
      (u, v) => (axis === 0 ? sample((half + u) / 2, v) : sample(u, (half + v) / 2)),
      tolerances,
      depth + 1,
      tried,
    ),
  );
}

/** Rational nets, from homogeneous coordinates, within `tolerance` in space. `scale` bounds the coordinates. */
export function fitSurface(sample: Sampler, tolerance: number, scale: number): Net[] {
  const weight = sample(0.5, 0.5)[3];
  return fitNets(
    (u, v) => sample(u, v).map((entry) => entry / weight),
    [tolerance, tolerance, tolerance, tolerance / scale],
  );
}
