import type { Cell, Vector } from '@cutfem/quadrature';
import type { Arena } from '@cutfem/solvers';

/** A partial derivative, as the physical axes along which it is taken; `[]` is the value. */
export type Derivative = readonly number[];

/**
 * Evaluates a basis at points of one cell. A table has a row for each function and a column for
 * each point, and lives in the caller's arena.
 */
export interface Tabulator {
  /**
   * Fills the table of each derivative for `count` reference points, from `points[3 * first]` on.
   * Rows are `ld` long. Cells with the same `shape` ≥ 0 are translates.
   */
  tabulate(
    cell: Cell,
    shape: number,
    points: Float64Array,
    first: number,
    count: number,
    ld: number,
  ): void;
}

/** The scalar functions on one cell. */
export interface Basis {
  readonly size: number;
  readonly degree: number;
  /** The reference point at which each function is 1 and the others are 0. */
  readonly nodes: readonly Vector[];
  /** `tables` are the addresses to fill, one per derivative; `capacity` is the most points at once. */
  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator;
}
