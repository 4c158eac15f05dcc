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
    element: number,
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
  /** The reference points whose values determine a function: one for each of the basis's. */
  readonly nodes: readonly Vector[];
  /** The coefficients that give these values at the nodes. Without it, they are the values. */
  fromNodal?(element: number, values: ArrayLike<number>): number[];
  /** The reference points whose coordinates are the coefficients of x, y and z. Without it, the nodes. */
  anchorsOf?(element: number): readonly Vector[];
  /** Elements with the same number have the same functions. Without it, all have. */
  variantOf?(element: number): number;
  /** `tables` are the addresses to fill, one per derivative; `capacity` is the most points at once. */
  tabulator(
    arena: Arena,
    derivatives: readonly Derivative[],
    tables: readonly number[],
    capacity: number,
  ): Tabulator;
}
