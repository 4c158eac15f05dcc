// What the driver needs of a linear solver: ours on one process, or the host's on several ranks.

import type { Partition, SolverReport, SystemMatrix } from '@cutfem/solvers';

/** Solves a form's linear systems modulo the constants and rigid motions that they leave free. */
export interface Backend {
  readonly partition: Partition;
  /** The number of unknowns, of all ranks. */
  readonly count: number;
  /** Whether it takes a matrix without its repeated rows. */
  readonly takesStencils: boolean;
  /** 1 for each coefficient whose equation this rank needs. Absent if it needs all. */
  readonly rows?: Uint8Array;
  /** Finds what a matrix leaves free. That holds for later matrices too, until it is called again. `rhs` is a linear form's load. */
  findModes(matrix: SystemMatrix, rhs?: Float64Array): void;
  /**
   * Takes a new matrix, to whose diagonal it may add. With `mustBeDefinite`, a solve fails as
   * `indefinite` if it is not positive definite.
   */
  setUp(matrix: SystemMatrix, mustBeDefinite?: boolean): void;
  /** `stage` is what progress messages call it. It may overwrite `rhs`. */
  solve(rhs: Float64Array, stage: string): SolverReport & { readonly x: Float64Array };
  /** Cancels the net load on each free mode by a uniform one. */
  removeUniformLoads(rhs: Float64Array): void;
  /**
   * Gives a solution zero mean in its free modes. Returns those, as vectors of unknowns, and the
   * largest share of a load that was cancelled. Too large a share is an error.
   */
  settle(x: Float64Array): { modes: Float64Array[]; imbalance: number };
  /** Frees what no garbage collector sees. */
  release(): void;
}

export type Progress = (message: string) => void;
