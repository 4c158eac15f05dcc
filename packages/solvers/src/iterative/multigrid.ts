import { factorise } from '../direct/factorisation.js';
import { NotPositiveDefiniteError } from '../direct/multifrontal.js';
import type { SparseMatrix } from '../matrix.js';
import { axpy, type Operator } from '../vectors.js';
import { coarsen, galerkinProduct, type LatticeLayout } from './coarsening.js';
import { cutSmoother } from './cut-smoother.js';

/** A level this small is solved directly. */
const COARSEST = 2000;

/**
 * Coarse functions can be linearly dependent where the domain is thin. A slightly heavier diagonal
 * keeps the coarse matrix definite, and changes nothing that a preconditioner needs.
 */
function strengthenDiagonal(matrix: SparseMatrix): void {
  for (let i = 0; i < matrix.rows; i++) matrix.values[matrix.find(i, i)] *= 1 + 1e-12;
}

/** One V-cycle of geometric multigrid with Galerkin coarse matrices, as a preconditioner. */
export function multigrid(matrix: SparseMatrix, layout: LatticeLayout): Operator {
  const { rows } = matrix;
  const coarser = rows > COARSEST ? coarsen(layout) : undefined;
  if (!coarser || coarser.prolongation.columns >= rows) {
    return factorise(matrix, { coordinates: layout.positions, allowSingular: true });
  }
  const [b, x, inverseDiagonal] = matrix.sweepVectors;
  inverseDiagonal.set(matrix.diagonal().map((entry) => 1 / entry));
  if (!inverseDiagonal.every((entry) => entry > 0 && entry < Infinity)) {
    throw new NotPositiveDefiniteError();
  }
  const { prolongation } = coarser;
  const coarseMatrix = galerkinProduct(matrix, prolongation);
  strengthenDiagonal(coarseMatrix);
  const coarseCycle = multigrid(coarseMatrix, coarser.layout);
  const smoothCut = cutSmoother(matrix, layout);
  const coarseB = new Float64Array(prolongation.columns);
  const coarseX = new Float64Array(prolongation.columns);
  return {
    rows,
    apply(input, output) {
      b.set(input);
      matrix.run('sweepForward', b, x, inverseDiagonal);
      smoothCut(b, x, true);
      matrix.apply(x, output);
      for (let i = 0; i < rows; i++) output[i] = b[i] - output[i];
      prolongation.applyTransposed(output, coarseB);
      coarseCycle.apply(coarseB, coarseX);
      prolongation.apply(coarseX, output);
      axpy(1, output, x);
      smoothCut(b, x, false);
      matrix.run('sweepBackward', b, x, inverseDiagonal);
      output.set(x);
    },
  };
}
