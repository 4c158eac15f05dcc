import { InputError, SolveError, suggestion } from '@cutfem/expressions';
import type { Coordinates } from './direct/dissection.js';
import { checkSquareAndFinite, factorise } from './direct/factorisation.js';
import type { FactorKind } from './direct/front.js';
import type { LatticeLayout } from './iterative/coarsening.js';
import { type DualLayout, dualCg } from './iterative/dual.js';
import { cg, gmres, minres, roundingResidual } from './iterative/krylov.js';
import { multigrid } from './iterative/multigrid.js';
import { blockPreconditioner, type SaddlePointLayout } from './iterative/saddle-point.js';
import type { SparseMatrix } from './matrix.js';
import { expanded, StencilMatrix, type SystemMatrix } from './stencil-matrix.js';
import { axpy, norm, type Operator, residual } from './vectors.js';

/** A typical sum of magnitudes in a row whose diagonal is 1. */
const SCALED_ROW_SIZE = 4;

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
  /** Default 1000 with multigrid, and 20000 without. `auto` turns to a direct solver after 300. */
  readonly maxIterations?: number;
  /** The unknowns' positions, one array per axis, for ordering a direct solver. */
  readonly coordinates?: () => Coordinates;
  /** @internal Present when multigrid applies. */
  readonly layout?: () => LatticeLayout;
  /** @internal Present instead for a velocity and a pressure. */
  readonly saddlePoint?: () => SaddlePointLayout;
  /** @internal Present when the last unknowns are multipliers. */
  readonly dual?: () => DualLayout;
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
  throw new InputError(`Unknown solver "${name}".${suggestion(name, SOLVER_NAMES)} ${known}`);
}

function solveDirectly(
  given: SystemMatrix,
  b: Float64Array,
  options: LinearOptions,
  kind?: FactorKind,
): LinearSolution {
  const matrix = expanded(given);
  const inverse = factorise(matrix, { kind, coordinates: options.coordinates?.() });
  const rowSizes = matrix.absoluteRowSums();
  const x = new Float64Array(b.length);
  const correction = new Float64Array(b.length);
  const r = b.slice();
  const size = norm(b);
  let left = size;
  // Iterative refinement mends what threshold pivoting loses.
  for (let step = 0; step < 6 && left > roundingResidual(rowSizes, x) / 8; step++) {
    inverse.apply(r, correction);
    axpy(1, correction, x);
    const before = left;
    left = residual(matrix, x, b, r);
    if (step > 0 && left > before / 2) break;
  }
  if (left <= Math.max(1e-10 * size, Math.min(100 * roundingResidual(rowSizes, x), 1e-2 * size))) {
    return { x, name: inverse.kind, iterations: 0, residual: size === 0 ? 0 : left / size };
  }
  const relative = (left / size).toExponential(1);
  throw new SolveError(
    `The matrix is nearly singular: the relative residual stays at ${relative}.`,
    'singular',
  );
}

function jacobi(diagonal: Float64Array): Operator {
  return {
    rows: diagonal.length,
    apply(x, y) {
      for (let i = 0; i < x.length; i++) y[i] = x[i] / (Math.abs(diagonal[i]) || 1);
    },
  };
}

/** x ↦ s·A(s·x), entry by entry. */
function scaled(operator: Operator, scales: Float64Array): Operator {
  const input = new Float64Array(scales.length);
  return {
    rows: operator.rows,
    apply(x, y) {
      for (let i = 0; i < x.length; i++) input[i] = x[i] * scales[i];
      operator.apply(input, y);
      for (let i = 0; i < y.length; i++) y[i] *= scales[i];
    },
  };
}

/** The system is scaled, so that its residual does not depend on the units of the two fields. */
function solveSaddlePoint(
  matrix: SparseMatrix,
  b: Float64Array,
  options: LinearOptions,
  layout: SaddlePointLayout,
  method: 'minres' | 'gmres',
): LinearSolution {
  const { diagonal, triangular, sizes } = blockPreconditioner(matrix, layout);
  const roots = sizes.map(Math.sqrt);
  const scales = roots.map((root) => 1 / root);
  const result = { minres, gmres }[method](
    scaled(matrix, scales),
    b.map((value, i) => value * scales[i]),
    {
      ...options,
      preconditioner: scaled(method === 'minres' ? diagonal : triangular, roots),
      rowSizes: new Float64Array(b.length).fill(SCALED_ROW_SIZE),
    },
  );
  const x = result.x.map((value, i) => value * scales[i]);
  return { ...result, x, name: `${method} + block multigrid` };
}

function solveIteratively(
  matrix: SystemMatrix,
  b: Float64Array,
  options: LinearOptions,
  wanted?: 'cg' | 'minres' | 'gmres',
): LinearSolution {
  const isDefinite = !options.saddlePoint && !wanted && matrix.isSymmetric();
  const method = wanted ?? (isDefinite ? 'cg' : 'gmres');
  if (options.saddlePoint && method === 'cg') {
    throw new InputError(
      'CG needs a positive definite matrix, and that of a flow is indefinite. Use "gmres" or "direct".',
    );
  }
  if (wanted && wanted !== 'gmres' && !matrix.isSymmetric()) {
    throw new InputError(`The solver "${method}" needs a symmetric matrix. Use "gmres" or "lu".`);
  }
  if (options.saddlePoint && method !== 'cg')
    return solveSaddlePoint(expanded(matrix), b, options, options.saddlePoint(), method);
  const layout = options.layout?.();
  const preconditioner = layout ? multigrid(matrix, layout) : jacobi(matrix.diagonal());
  const result = { cg, minres, gmres }[method](matrix, b, {
    ...options,
    maxIterations: options.maxIterations ?? (layout ? 1000 : 20_000),
    preconditioner,
    rowSizes: matrix.absoluteRowSums(),
  });
  return { ...result, name: `${method} + ${layout ? 'multigrid' : 'jacobi'}` };
}

/** The sizes past which multigrid is the faster, as measured on Poisson and elasticity. */
export function suitsMultigrid(rows: number, dim: number, degree: number): boolean {
  const [lowOrder, highOrder] = dim === 3 ? [5000, 40_000] : [60_000, 160_000];
  return rows > (degree > 2 ? highOrder : lowOrder);
}

function suitsBlocks(matrix: Operator, dim = 3): boolean {
  return matrix.rows > (dim === 3 ? 8000 : 500_000);
}

/** Solves A x = b and checks the residual. It throws rather than return an unconverged answer. */
export function solveLinear(
  matrix: SystemMatrix,
  b: Float64Array,
  options: LinearOptions = {},
): LinearSolution {
  const { solver = 'auto' } = options;
  checkSolverName(solver);
  checkSquareAndFinite(matrix instanceof StencilMatrix ? matrix.stored : matrix);
  if (b.length !== matrix.rows || !b.every(Number.isFinite)) {
    throw new InputError(`The right-hand side must be ${matrix.rows} finite numbers.`);
  }
  // A power of two rounds nothing, and keeps the squares in norms from underflow and overflow.
  const unit =
    2 ** Math.round(Math.log2(b.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
  if (unit > 0 && (unit < 1e-50 || unit > 1e50)) {
    const scaled = solveLinear(
      matrix,
      b.map((value) => value / unit),
      options,
    );
    return { ...scaled, x: scaled.x.map((value) => value * unit) };
  }
  switch (solver) {
    case 'petsc':
      throw new InputError('The solver "petsc" belongs to the command "cutfem solve".');
    case 'direct':
      return solveDirectly(matrix, b, options);
    case 'cholesky':
    case 'ldlt':
    case 'lu':
      return solveDirectly(matrix, b, options, solver);
    case 'cg':
    case 'minres':
    case 'gmres':
      return solveIteratively(matrix, b, options, solver);
    case 'jacobi-cg':
      return solveIteratively(matrix, b, { ...options, layout: undefined }, 'cg');
    case 'dual-cg':
      if (options.dual)
        return {
          ...dualCg(expanded(matrix), b, options.dual(), options, options.coordinates?.()),
          name: solver,
        };
      throw new InputError(
        'The solver "dual-cg" needs a form whose last fields are multipliers, as with the method "glued-multiplier". Use "direct".',
      );
    case 'multigrid':
      if (options.layout || options.saddlePoint) return solveIteratively(matrix, b, options);
      throw new InputError(
        'Multigrid needs a form with one continuous field, or a continuous velocity and a pressure. Use "direct".',
      );
  }
  const layout = options.layout?.();
  const suits = layout
    ? suitsMultigrid(matrix.rows, layout.spacing.length, layout.degree)
    : options.saddlePoint && suitsBlocks(matrix, options.coordinates?.().length);
  if (!suits) return solveDirectly(matrix, b, options);
  try {
    const maxIterations = options.maxIterations ?? 300;
    return solveIteratively(matrix, b, { ...options, maxIterations });
  } catch (iterativeFailure) {
    if (!(iterativeFailure instanceof SolveError)) throw iterativeFailure;
    try {
      return solveDirectly(matrix, b, options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new SolveError(`Multigrid failed. ${iterativeFailure.message} ${error.message}`);
    }
  }
}
