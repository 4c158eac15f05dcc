// Polynomial nets that match a smooth function of the unit square, to a tolerance.

import { FIT_DEGREE, FIT_NODES, fromChebyshev, TO_CHEBYSHEV } from '../interpolation.js';
import { Net } from './net.js';

/** The entries at a point, which may be in a buffer that is reused. */
export type Sampler = (u: number, v: number) => ArrayLike<number>;

const SIZE = FIT_NODES.length;

/** Multiplies the first `count` rows of a square table, whose rows are SIZE apart, by a matrix, and transposes it. */
function transform(
  table: Float64Array,
  count: number,
  matrix: Float64Array,
  spare: Float64Array,
): void {
  const size = Math.sqrt(matrix.length);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < size; k++) {
      let sum = 0;
      for (let j = size - 1; j >= 0; j--) sum += matrix[k * size + j] * table[row * SIZE + j];
      spare[k * SIZE + row] = sum;
    }
  }
  table.set(spare);
}

export interface Fit {
  readonly net: Net;
  /** The error along each axis, over the tolerance. */
  readonly excess: readonly [number, number];
}

/** One net, of the least degrees that meet each entry's tolerance. */
export function fitNet(sample: Sampler, tolerances: readonly number[]): Fit {
  const tables = tolerances.map(() => new Float64Array(SIZE * SIZE));
  for (let at = 0; at < SIZE * SIZE; at++) {
    const entries = sample(FIT_NODES[(at / SIZE) | 0], FIT_NODES[at % SIZE]);
    for (let k = 0; k < tables.length; k++) tables[k][at] = entries[k];
  }
  const spare = new Float64Array(SIZE * SIZE);
  let [m, n] = [1, 1];
  const excess: [number, number] = [0, 0];
  for (const [k, table] of tables.entries()) {
    const base = table[0];
    let tolerance = tolerances[k];
    for (let at = 0; at < table.length; at++) {
      tolerance = Math.max(tolerance, 8 * Number.EPSILON * Math.abs(table[at]));
      table[at] -= base;
    }
    transform(table, SIZE, TO_CHEBYSHEV, spare);
    transform(table, SIZE, TO_CHEBYSHEV, spare);
    table[0] += base;
    for (let at = 1; at < table.length; at++) {
      const size = Math.abs(table[at]) / tolerance;
      // Small terms are rounding, which the Bernstein form would magnify.
      if (size <= 0.25) {
        table[at] = 0;
        continue;
      }
      const [i, j] = [(at / SIZE) | 0, at % SIZE];
      if (i <= FIT_DEGREE) m = Math.max(m, i);
      else excess[0] = Math.max(excess[0], size || Infinity);
      if (j <= FIT_DEGREE) n = Math.max(n, j);
      else excess[1] = Math.max(excess[1], size || Infinity);
    }
  }
  for (const table of tables) {
    transform(table, m + 1, fromChebyshev(n), spare);
    transform(table, n + 1, fromChebyshev(m), spare);
  }
  const c: number[] = [];
  for (let i = 0; i <= m; i++) {
    for (let j = 0; j <= n; j++) for (const table of tables) c.push(table[i * SIZE + j]);
  }
  return { net: new Net(m, n, tables.length, c), excess };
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
  const tolerances = [tolerance, tolerance, tolerance, tolerance / scale].map(
    (own) => own * weight,
  );
  return fitNets(sample, tolerances).map(
    ({ m, n, c }) =>
      new Net(
        m,
        n,
        4,
        c.map((entry) => entry / weight),
      ),
  );
}
