// Linear complementarity with bounds: (A x − b)ᵢ is zero where xᵢ is free, at least zero at its
// lower bound, and at most zero at its upper one. The semismooth Newton method on
// x = clamp(x − r(Ax − b)) comes down to choosing the unknowns that are held, and solving for the rest.
// Against cycling it falls back on changing one at a time, as in Júdice and Pires, "A block principal
// pivoting algorithm for large-scale strictly monotone linear complementarity problems".

import { SolveError } from '@cutfem/expressions';
import type { SparseMatrix } from './matrix.js';
import { type Partition, UNDIVIDED } from './parallel/partition.js';

export interface Bounds {
  readonly unknowns: Int32Array;
  /** For each of those. They may be infinite. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface BoundedResult {
  readonly x: Float64Array;
  /** How many conditions were violated after each step. The last is 0. */
  readonly violations: readonly number[];
}

/** Steps that may pass without fewer violations, before single changes take over. */
const PATIENCE = 4;
/** A violation below this share of its terms is rounding. */
const TOLERANCE = 1e-10;

/** −1 at the lower bound, 1 at the upper, and 0 if free. */
type Holds = Int8Array;

/** Replaces the equations of the held unknowns, and keeps a symmetric matrix so. */
function hold(matrix: SparseMatrix, rhs: Float64Array, bounds: Bounds, holds: Holds): void {
  const { rowStart, columnIndex, values } = matrix;
  const held = [...holds.keys()].filter((k) => holds[k] !== 0);
  const sizes = matrix.absoluteRowSums();
  const boundOf = (k: number): number => (holds[k] < 0 ? bounds.lower : bounds.upper)[k];
  for (const k of held) {
    const row = bounds.unknowns[k];
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const mirror = matrix.find(columnIndex[at], row);
      rhs[columnIndex[at]] -= values[mirror] * boundOf(k);
      values[mirror] = 0;
      values[at] = 0;
    }
  }
  for (const k of held) {
    const row = bounds.unknowns[k];
    values[matrix.find(row, row)] = sizes[row] || 1;
    rhs[row] = (sizes[row] || 1) * boundOf(k);
  }
}

/** How each unknown should be held, given the solution with the present holds. */
function wantedHolds(
  matrix: SparseMatrix,
  b: Float64Array,
  x: Float64Array,
  bounds: Bounds,
  holds: Holds,
  partition: Partition,
): Holds {
  const { rowStart, columnIndex, values } = matrix;
  const largest = bounds.unknowns.reduce((most, row) => Math.max(most, Math.abs(x[row])), 0);
  return holds.map((own, k) => {
    const row = bounds.unknowns[k];
    const [lower, upper] = [bounds.lower[k], bounds.upper[k]];
    if (lower === upper || !partition.owns(row)) return own;
    if (own === 0)
      return (
        Number(x[row] > upper + TOLERANCE * largest) - Number(x[row] < lower - TOLERANCE * largest)
      );
    let [residual, size] = [-b[row], Math.abs(b[row])];
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      residual += values[at] * x[columnIndex[at]];
      size += Math.abs(values[at] * x[columnIndex[at]]);
    }
    return own * residual > TOLERANCE * size ? 0 : own;
  });
}

/** Each rank decides for its own unknowns, and learns of its neighbours'. */
function agreed(holds: Holds, { unknowns }: Bounds, rows: number, partition: Partition): Holds {
  const own = new Float64Array(rows);
  for (const [k, row] of unknowns.entries()) own[row] = holds[k];
  const all = partition.synchronised(own);
  return holds.map((_, k) => all[unknowns[k]]);
}

/**
 * `solve` gets a right-hand side, and finds the matrix changed in place. The matrix is restored
 * afterwards. Its pattern must be symmetric.
 */
export function solveBounded(
  matrix: SparseMatrix,
  b: Float64Array,
  bounds: Bounds,
  solve: (rhs: Float64Array, step: number) => Float64Array,
  maxSteps = 50,
  partition = UNDIVIDED,
): BoundedResult {
  const original = matrix.values.slice();
  let holds: Holds = Int8Array.from(bounds.lower, (lower, k) => -Number(lower === bounds.upper[k]));
  const violations: number[] = [];
  let [fewest, patience] = [Infinity, PATIENCE];
  while (violations.length < maxSteps) {
    const rhs = b.slice();
    hold(matrix, rhs, bounds, holds);
    let x: Float64Array;
    try {
      x = solve(rhs, violations.length + 1);
    } finally {
      matrix.values.set(original);
    }
    const wanted = wantedHolds(matrix, b, x, bounds, holds, partition);
    const changes = [...holds.keys()].filter((k) => wanted[k] !== holds[k]);
    const [count] = partition.sum(Float64Array.of(changes.length));
    violations.push(count);
    if (count === 0) {
      for (const [k, row] of bounds.unknowns.entries())
        x[row] = Math.min(Math.max(x[row], bounds.lower[k]), bounds.upper[k]);
      return { x, violations };
    }
    patience = count < fewest ? PATIENCE : patience - 1;
    fewest = Math.min(fewest, count);
    for (const k of patience >= 0 ? changes : changes.slice(0, 1)) holds[k] = wanted[k];
    holds = agreed(holds, bounds, matrix.rows, partition);
  }
  throw new SolveError(
    `The contact conditions or other bounds did not converge: ${violations.at(-1)} of ${holds.length} are still ` +
      `violated after ${maxSteps} semismooth Newton step${maxSteps === 1 ? '' : 's'}. Allow more steps, or check that the form is stable.`,
  );
}
