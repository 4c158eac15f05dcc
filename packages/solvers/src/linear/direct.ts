import { SolveError } from '@cutfem/expressions';
import type { Factorisation } from '../direct/factorisation.js';
import { roundingResidual } from '../iterative/krylov.js';
import type { SparseMatrix } from '../matrix.js';
import { axpy, norm, residual } from '../vectors.js';
import type { Inverse } from './options.js';

const MAX_REFINEMENTS = 6;

/** Solves with a matrix's factors, and mends by iterative refinement what threshold pivoting loses. */
export function refinedInverse(matrix: SparseMatrix, factors: Factorisation): Inverse {
  const rowSizes = matrix.absoluteRowSums();
  const [r, correction] = [0, 1].map(() => new Float64Array(matrix.rows));
  return (b) => {
    const x = new Float64Array(b.length);
    const size = norm(b);
    let [left, rounding] = [size, 0];
    r.set(b);
    for (let step = 0; step < MAX_REFINEMENTS && left > rounding / 8; step++) {
      factors.apply(r, correction);
      axpy(1, correction, x);
      const before = left;
      left = residual(matrix, x, b, r);
      rounding = roundingResidual(rowSizes, x);
      if (step > 0 && left > before / 2) break;
    }
    if (left <= Math.max(1e-10 * size, Math.min(100 * rounding, 1e-2 * size)))
      return { x, name: factors.kind, iterations: 0, residual: size === 0 ? 0 : left / size };
    throw new SolveError(
      `The matrix is nearly singular: the relative residual stays at ${(left / size).toExponential(1)}.`,
      'singular',
    );
  };
}
