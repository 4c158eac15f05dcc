import type { SolverReport } from '@cutfem/solvers';

/** A form's solution as plain data, which the thread that found it can pass on. */
export interface Answer {
  readonly dofs: number;
  readonly coefficients: Float64Array;
  /** For each field, the coefficients of its free modes. */
  readonly modes: readonly (readonly Float64Array[])[];
  readonly solver: SolverReport;
  readonly newtonResiduals?: readonly number[];
  readonly imbalance: number;
  readonly solveSeconds: number;
  /** By term, the sizes of the sites that have rules of their own. */
  readonly sizes: readonly (Float64Array | undefined)[];
}
