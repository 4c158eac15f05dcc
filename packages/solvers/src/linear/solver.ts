// Chooses a solver for a matrix, sets it up once, and solves for any number of loads.

import { checkOptions, InputError, once, SolveError } from '@cutfem/expressions';
import { checkSquareAndFinite, Factoriser } from '../direct/factorisation.js';
import type { FactorKind } from '../direct/front.js';
import { dualCg } from '../iterative/dual.js';
import { DEFAULT_TOLERANCE } from '../iterative/krylov.js';
import { checkMatrix, type SparseMatrix } from '../matrix.js';
import { expanded, StencilMatrix, type SystemMatrix } from '../stencil-matrix.js';
import { refinedInverse } from './direct.js';
import { incompleteInverse, iterativeInverse } from './iterative.js';
import {
  checkSolverName,
  type Inverse,
  type LinearOptions,
  type LinearSolution,
} from './options.js';

/** `auto` turns from multigrid to a direct solver after this many iterations. */
const AUTO_ITERATIONS = 300;
/** The same for incomplete LU, whose iterations grow with the grid. */
const INCOMPLETE_ITERATIONS = 1500;
/** Past these sizes, in 2D and in 3D, incomplete LU is worth a try before the full factors. */
const INCOMPLETE_ROWS = [1_000_000, 15_000];

/**
 * Up to these sizes, in 2D and in 3D, a matrix that serves many loads is factorised: that costs a
 * few solves by multigrid and at most a few gigabytes, and each further load then costs little.
 */
const REUSED_DIRECT_ROWS = [1_000_000, 100_000];

const isWorthFactors = (rows: number, dim: number): boolean => rows <= REUSED_DIRECT_ROWS[dim - 2];

/** The sizes past which multigrid is the faster for one load, as measured on Poisson and elasticity. */
export function suitsMultigrid(
  rows: number,
  dim: number,
  degree: number,
  isReused = false,
): boolean {
  const [lowOrder, highOrder] = dim === 3 ? [5000, 40_000] : [60_000, 160_000];
  return rows > (degree > 2 ? highOrder : lowOrder) && !(isReused && isWorthFactors(rows, dim));
}

function suitsIteration({ rows }: SystemMatrix, options: LinearOptions): boolean {
  const layout = options.layout?.();
  if (layout) return suitsMultigrid(rows, layout.spacing.length, layout.degree, options.isReused);
  if (!options.saddlePoint) return false;
  const dim = options.coordinates?.().length ?? 3;
  return rows > (dim === 3 ? 8000 : 500_000) && !(options.isReused && isWorthFactors(rows, dim));
}

/** Gives up as soon as the residual falls too slowly to reach the tolerance in `limit` iterations. */
function impatient(options: LinearOptions, limit: number): LinearOptions {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = limit } = options;
  const onIteration = (iteration: number, residual: number): void => {
    options.onIteration?.(iteration, residual);
    const share = iteration / maxIterations;
    // The first few iterations say little about the rate.
    if (share < 0.05 || residual <= tolerance ** share) return;
    throw new SolveError(
      `GMRES stalled: the relative residual is ${residual.toExponential(1)} after ${iteration} iterations.`,
    );
  };
  return { ...options, maxIterations, onIteration };
}

/** Iterates until that fails once, and takes the other solver from then on. */
function withFallback(iterative: () => Inverse, other: () => Inverse): Inverse {
  let iterate: (() => Inverse) | undefined = once(iterative);
  const fallback = once(other);
  return (b, tolerance) => {
    if (!iterate) return fallback()(b, tolerance);
    try {
      return iterate()(b, tolerance);
    } catch (failure) {
      if (!(failure instanceof SolveError)) throw failure;
      iterate = undefined;
      try {
        return fallback()(b, tolerance);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new SolveError(
          `The iterative solver failed. ${failure.message} ${error.message}`,
          failure.failure,
        );
      }
    }
  };
}

/** Checks each load, and scales one whose squares would underflow or overflow in a norm. */
function guarded(inverse: Inverse, rows: number): Inverse {
  return (b, tolerance) => {
    let largest = b?.length === rows ? 0 : Number.NaN;
    for (let i = 0; i < rows && largest < Infinity; i++)
      largest = Math.max(largest, Math.abs(b[i]));
    if (!(largest < Infinity))
      throw new InputError(`The right-hand side must be ${rows} finite numbers.`);
    if (largest === 0 || (largest > 1e-50 && largest < 1e50)) return inverse(b, tolerance);
    // A power of two rounds nothing.
    const unit = 2 ** Math.round(Math.log2(largest));
    const scaled = inverse(
      b.map((value) => value / unit),
      tolerance,
    );
    return { ...scaled, x: scaled.x.map((value) => value * unit) };
  };
}

const refusal = (message: string): InputError => new InputError(message, { subject: 'solver' });

/** The solver of a sequence of matrices, such as Newton's. It keeps the ordering of their pattern. */
export class LinearSolver {
  private readonly factoriser = new Factoriser();

  /** Factorises a matrix or builds its preconditioner. The result is valid while the matrix keeps its values. */
  setUp(matrix: SystemMatrix, options: LinearOptions): Inverse {
    checkSolverName(options.solver ?? 'auto');
    checkSquareAndFinite(matrix instanceof StencilMatrix ? matrix.stored : matrix);
    return guarded(this.inverseOf(matrix, options), matrix.rows);
  }

  private inverseOf(matrix: SystemMatrix, options: LinearOptions): Inverse {
    const { solver = 'auto', tolerance, maxIterations, onIteration } = options;
    switch (solver) {
      case 'petsc':
        throw refusal('The solver "petsc" belongs to the command "cutfem solve".');
      case 'direct':
        return this.direct(matrix, options);
      case 'cholesky':
      case 'ldlt':
      case 'lu':
        return this.direct(matrix, options, solver);
      case 'cg':
      case 'minres':
      case 'gmres':
        return iterativeInverse(matrix, options, solver);
      case 'jacobi-cg':
        return iterativeInverse(matrix, { ...options, layout: undefined }, 'cg');
      case 'dual-cg': {
        if (!options.dual) {
          throw refusal(
            'The solver "dual-cg" needs a form whose last fields are multipliers, as with the method "glued-multiplier". Use "direct".',
          );
        }
        const solve = dualCg(expanded(matrix), options.dual(), options.coordinates?.());
        return (b) => ({ ...solve(b, { tolerance, maxIterations, onIteration }), name: solver });
      }
      case 'multigrid':
        if (options.layout || options.saddlePoint) return iterativeInverse(matrix, options);
        throw refusal(
          'Multigrid needs a form with one continuous field, or a continuous velocity and a pressure. Use "direct".',
        );
      case 'auto':
        return this.automatic(matrix, options);
    }
  }

  private automatic(matrix: SystemMatrix, options: LinearOptions): Inverse {
    const direct = (): Inverse => this.direct(matrix, options);
    if (!suitsIteration(matrix, options)) return direct();
    const dim = options.layout?.().spacing.length;
    if (!dim || matrix.isSymmetric()) {
      const { maxIterations = AUTO_ITERATIONS } = options;
      return withFallback(() => iterativeInverse(matrix, { ...options, maxIterations }), direct);
    }
    // Multigrid fails where convection dominates, which its first iterations show.
    const incomplete = (): Inverse =>
      incompleteInverse(expanded(matrix), impatient(options, INCOMPLETE_ITERATIONS));
    return withFallback(
      () => iterativeInverse(matrix, impatient(options, AUTO_ITERATIONS), 'gmres'),
      matrix.rows > INCOMPLETE_ROWS[dim - 2] ? () => withFallback(incomplete, direct) : direct,
    );
  }

  private direct(given: SystemMatrix, options: LinearOptions, kind?: FactorKind): Inverse {
    const matrix = expanded(given);
    const coordinates = options.coordinates?.();
    return refinedInverse(matrix, this.factoriser.factorise(matrix, { kind, coordinates }));
  }
}

/** Solves A x = b and checks the residual. It throws rather than return an unconverged answer. */
export function solveLinear(
  matrix: SparseMatrix,
  b: Float64Array,
  options: LinearOptions = {},
): LinearSolution {
  checkMatrix(matrix);
  checkOptions('solveLinear', options as PublicOptions, [
    'solver',
    'tolerance',
    'maxIterations',
    'coordinates',
    'onIteration',
  ]);
  return new LinearSolver().setUp(matrix, options)(b);
}

type PublicOptions = Omit<LinearOptions, 'layout' | 'saddlePoint' | 'dual' | 'isReused'>;
