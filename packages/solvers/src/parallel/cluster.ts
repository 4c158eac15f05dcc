// What a host supplies so that several processes, or ranks, can each hold a part of one problem.

import type { SolverReport } from '../linear/options.js';
import type { SparseMatrix } from '../matrix.js';

/** Every rank must make the same calls in the same order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Entry by entry, over all ranks. */
  sum(values: Float64Array): Float64Array;
  /** Gives another rank some numbers, and returns as many of its. Only those two call it. */
  exchange(peer: number, values: Float64Array): Float64Array;
}

/** One rank's rows of a matrix. Vectors have one entry for each of `owned`. */
export interface SystemPart {
  /** Over all of the rank's unknowns, some of which belong to its neighbours. */
  readonly matrix: SparseMatrix;
  /** Its own unknowns, ascending. Their numbers in the whole system are consecutive. */
  readonly owned: Int32Array;
  /** Each unknown's number in the whole system. */
  readonly numbers: Int32Array;
  readonly isSymmetric: boolean;
  /** In order, and together all of `owned`. */
  readonly fields: readonly FieldPart[];
  /** An orthonormal basis of what the system leaves free. */
  readonly nullSpace: readonly Float64Array[];
  readonly tolerance: number;
}

export interface FieldPart {
  readonly start: number;
  readonly size: number;
  /** The unknowns of a node, which are consecutive. */
  readonly blockSize: number;
  readonly isPressure: boolean;
  /** Its constants and rigid motions, orthonormal, with one entry for each of its own unknowns. */
  readonly rigidModes: readonly Float64Array[];
}

/** A matrix and its preconditioner, in the host's solver. */
export interface ClusterSolver {
  solve(rhs: Float64Array): Omit<SolverReport, 'residual'> & { readonly x: Float64Array };
  /** Frees the host's memory, which no garbage collector sees. */
  release(): void;
}

export interface Cluster extends Communicator {
  setUp(part: SystemPart): ClusterSolver;
}
