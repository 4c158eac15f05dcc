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

/** Symmetric Gauss–Seidel, with more work near the boundary. Between its halves `correct` may improve x. */
function cycleOf(
  matrix: SparseMatrix,
  layout: LatticeLayout,
  correct?: (b: Float64Array, x: Float64Array, work: Float64Array) => void,
): Operator {
  const [b, x, inverseDiagonal] = matrix.sweepVectors;
  inverseDiagonal.set(matrix.diagonal().map((entry) => 1 / entry));
  if (!inverseDiagonal.every((entry) => entry > 0 && entry < Infinity)) {
    throw new NotPositiveDefiniteError();
  }
  const smoothCut = cutSmoother(matrix, layout);
  return {
    rows: matrix.rows,
    apply(input, output) {
      b.set(input);
      matrix.run('sweepForward', b, x, inverseDiagonal);
      smoothCut(b, x, true);
      correct?.(b, x, output);
      smoothCut(b, x, false);
      matrix.run('sweepBackward', b, x, inverseDiagonal);
      output.set(x);
    },
  };
}

/** One V-cycle of geometric multigrid with Galerkin coarse matrices, as a preconditioner. */
export function multigrid(matrix: SparseMatrix, layout: LatticeLayout): Operator {
  const { rows } = matrix;
  const coarser = rows > COARSEST ? coarsen(layout) : undefined;
  if (!coarser || coarser.prolongation.columns >= rows) {
    return factorise(matrix, { coordinates: layout.positions, allowSingular: true });
  }
  const { prolongation } = coarser;
  const coarseMatrix = galerkinProduct(matrix, prolongation);
  strengthenDiagonal(coarseMatrix);
  const coarseCycle = multigrid(coarseMatrix, coarser.layout);
  const coarseB = new Float64Array(prolongation.columns);
  const coarseX = new Float64Array(prolongation.columns);
  return cycleOf(matrix, layout, (b, x, work) => {
    matrix.apply(x, work);
    for (let i = 0; i < rows; i++) work[i] = b[i] - work[i];
    prolongation.applyTransposed(work, coarseB);
    coarseCycle.apply(coarseB, coarseX);
    prolongation.apply(coarseX, work);
    axpy(1, work, x);
  });
}

/** A cycle with no coarse level, which is enough for a mass matrix. It has blocks at any degree. */
export function smoothing(matrix: SparseMatrix, layout: LatticeLayout): Operator {
  return cycleOf(matrix, { ...layout, degree: Math.max(layout.degree, 2) });
}
