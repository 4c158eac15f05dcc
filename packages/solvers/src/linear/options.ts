import { InputError, suggestion } from '@cutfem/expressions';
import type { Coordinates } from '../direct/dissection.js';
import type { LatticeLayout } from '../iterative/coarsening.js';
import type { DualLayout } from '../iterative/dual.js';
import type { SaddlePointLayout } from '../iterative/saddle-point.js';

export const SOLVER_NAMES = [
  'auto',
  'direct',
  'cholesky',
  'ldlt',
  'lu',
  'multigrid',
  'cg',
  'jacobi-cg',
  'minres',
  'gmres',
  'petsc',
  'dual-cg',
] as const;

/**
 * `direct` picks one of the three factorisations. `multigrid` is CG, or GMRES for a nonsymmetric
 * matrix. `cg`, `minres` and `gmres` use multigrid where it applies, and else the diagonal,
 * which `jacobi-cg` always uses. `dual-cg` iterates on a form's multipliers, and factorises the rest.
 */
export type SolverName = (typeof SOLVER_NAMES)[number];

/** How a linear system is solved. */
export interface LinearOptions {
  /** Default `auto`: multigrid for a large matrix that suits it, and else a direct solver. */
  readonly solver?: SolverName;
  /** The relative residual that an iterative solver must reach. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 1000 with multigrid, and 20000 without. `auto` leaves multigrid after 300, or sooner if it stalls on a nonsymmetric matrix. */
  readonly maxIterations?: number;
  /** The unknowns' positions, one array per axis, for ordering a direct solver. */
  readonly coordinates?: () => Coordinates;
  /** @internal Present when multigrid applies. */
  readonly layout?: () => LatticeLayout;
  /** @internal Present instead for a velocity and a pressure. */
  readonly saddlePoint?: () => SaddlePointLayout;
  /** @internal Present when the last unknowns are multipliers. */
  readonly dual?: () => DualLayout;
  /** @internal Says that the matrix will serve many loads, so that `auto` factorises a larger one. */
  readonly isReused?: boolean;
  /** Called after each iteration, with its number and an estimate of the relative residual. */
  readonly onIteration?: (iteration: number, residual: number) => void;
}

/** How a linear system was solved. */
export interface SolverReport {
  /** The solver that was used, with any preconditioner. */
  readonly name: string;
  /** 0 for a direct solver. */
  readonly iterations: number;
  /** ‖b − Ax‖ / ‖b‖ */
  readonly residual: number;
}

/** The checked answer of `solveLinear`. */
export interface LinearSolution extends SolverReport {
  /** The solution. */
  readonly x: Float64Array;
}

export function checkSolverName(name: string): asserts name is SolverName {
  if (SOLVER_NAMES.includes(name as SolverName)) return;
  const known = `The solvers are ${SOLVER_NAMES.join(', ')}.`;
  throw new InputError(`Unknown solver "${name}".${suggestion(name, SOLVER_NAMES)} ${known}`, {
    subject: 'solver',
  });
}

/** A solver that is set up for one matrix. It throws rather than return an unconverged answer. With `tolerance`, an iterative one stops there. */
export type Inverse = (b: Float64Array, tolerance?: number) => LinearSolution;
