// Conjugate gradients on the Schur complement B A⁻¹ Bᵀ + C of the matrix [A Bᵀ; B −C], in the
// multipliers' own inner product.

import { InputError, SolveError } from '@cutfem/expressions';
import type { Coordinates } from '../direct/dissection.js';
import { NotPositiveDefiniteError, SingularMatrixError } from '../direct/errors.js';
import { factorise } from '../direct/factorisation.js';
import { SparseMatrix } from '../matrix.js';
import { axpy, norm, type Operator, residual } from '../vectors.js';
import { cg, type KrylovOptions, type KrylovResult } from './krylov.js';

/** The multipliers are the last unknowns, as many as their mass matrix has rows. */
export interface DualLayout {
  readonly mass: SparseMatrix;
}

/** The inverse of the leading block. Its uncoupled parts get factors that are uncoupled too. */
function primalInverse(matrix: SparseMatrix, size: number, coordinates?: Coordinates): Operator {
  const { rowStart, columnIndex, values } = matrix;
  const block = SparseMatrix.fromRows(
    size,
    size,
    (i, row) => {
      for (let k = rowStart[i]; k < rowStart[i + 1] && columnIndex[k] < size; k++)
        row.add(columnIndex[k], values[k]);
    },
    matrix.pool,
  );
  try {
    return factorise(block, {
      kind: 'cholesky',
      coordinates: coordinates?.map((axis) => axis.slice(0, size)),
    });
  } catch (error) {
    if (!(error instanceof NotPositiveDefiniteError || error instanceof SingularMatrixError))
      throw error;
    throw new SolveError(
      'The solver "dual-cg" needs a matrix that is positive definite without its multipliers. Some part ' +
        'may be held by them alone, or be in contact, or a stabilisation may be too strong. Use "direct".',
      'indefinite',
    );
  }
}

/** Factorises the leading block and the mass matrix, and returns a function that solves for a load. */
export function dualCg(
  matrix: SparseMatrix,
  { mass }: DualLayout,
  coordinates?: Coordinates,
): (b: Float64Array, options: KrylovOptions) => KrylovResult {
  if (!matrix.isSymmetric())
    throw new InputError('The solver "dual-cg" needs a symmetric matrix. Use "lu".', {
      subject: 'solver',
    });
  const size = matrix.rows - mass.rows;
  const inverse = primalInverse(matrix, size, coordinates);
  const [x, r, zero] = [0, 1, 2].map(() => new Float64Array(matrix.rows));
  const step = new Float64Array(size);

  /** Sets x to these multipliers with the primal unknowns that suit them, and r to its residual. */
  const complete = (multipliers: Float64Array, load: Float64Array, passes: number): number => {
    x.fill(0).set(multipliers, size);
    for (let pass = 0; pass < passes; pass++) {
      residual(matrix, x, load, r);
      inverse.apply(r.subarray(0, size), step);
      axpy(1, step, x.subarray(0, size));
    }
    return residual(matrix, x, load, r);
  };
  const schur: Operator = {
    rows: mass.rows,
    apply(multipliers, y) {
      complete(multipliers, zero, 1);
      y.set(r.subarray(size));
    },
  };

  const preconditioner = factorise(mass);
  return (b, options) => {
    complete(new Float64Array(mass.rows), b, 2);
    const gap = r.slice(size).map((value) => -value);
    const found = cg(schur, gap, { ...options, preconditioner });
    const left = complete(found.x, b, 2);
    return {
      x: x.slice(),
      iterations: found.iterations,
      residual: left === 0 ? 0 : left / norm(b),
    };
  };
}
