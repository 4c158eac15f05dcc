// What a solve to a tolerance is asked for, and what it reports.

import type { Numbers } from '@cutfem/assembly';
import type { ProblemResult, RunOptions, SolvedProblem } from '../analyses/run.js';

/** How far a solve goes for its tolerance, and how it reports on the way. */
export interface AdaptiveOptions extends RunOptions {
  /** The most unknowns that a grid may have. Default 2,000,000 in 2D and 500,000 in 3D. */
  readonly maxUnknowns?: number;
  /** Once it is aborted, no further grid is solved, and the last one's answer is returned. */
  readonly signal?: { readonly aborted: boolean };
  /** Called with the answer of each grid that will be refined further. */
  readonly onProvisional?: (solved: RefinedProblem) => void | Promise<void>;
}

/** How well one output is known on the last grid. For a vector or a matrix, errors are Euclidean norms. */
export interface OutputEstimate {
  /** The estimated absolute error. */
  readonly error: number;
  /** The same, divided by the output's size. */
  readonly relativeError: number;
  /**
   * `zero`: it cannot be told from zero, and so has no relative error. `unfinished`: the grid reached its
   * limit first. `diverging`: it is singular, as a stress is at a re-entrant corner.
   */
  readonly status: 'converged' | 'zero' | 'unfinished' | 'diverging';
  /** Where a diverging output is singular, if that is known. */
  readonly singularAt?: readonly number[];
}

/** One of the grids that were solved. */
export interface GridResult {
  /** The cells along its longest side, before any are halved. */
  readonly cells: number;
  /** How often its smallest cells have been halved. */
  readonly levels: number;
  /** The number of unknowns. */
  readonly dofs: number;
  /** The outputs by name. */
  readonly outputs: Readonly<Record<string, Numbers>>;
}

/**
 * Plain data: what `cutfem solve --json` prints. The members of {@link ProblemResult} describe the last
 * grid, but `seconds` are of all.
 */
export interface RefinedResult extends ProblemResult {
  /** The relative tolerance that was aimed at. */
  readonly tolerance: number;
  /** Whether every output is `converged` or `zero`. */
  readonly converged: boolean;
  /** The error estimate of each output, and of the factors [kI, kII] of each crack tip. With neither, that of the `energy`. */
  readonly estimates: Readonly<Record<string, OutputEstimate>>;
  /** Every grid that was solved. */
  readonly grids: readonly GridResult[];
}

/** A problem's result with its estimates, and the objects behind it. */
export interface RefinedProblem extends SolvedProblem {
  /** The numbers. */
  readonly result: RefinedResult;
}

export const entriesOf = (value: Numbers): number[] => ([value] as number[][][]).flat(4);
export const sizeOf = (value: Numbers): number => Math.hypot(...entriesOf(value));

export function estimated(
  error: number,
  size: number,
  status: OutputEstimate['status'],
): OutputEstimate {
  return { error, relativeError: error === 0 ? 0 : error / size, status };
}
