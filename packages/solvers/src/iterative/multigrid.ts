import { NotPositiveDefiniteError } from '../direct/errors.js';
import { factorise } from '../direct/factorisation.js';
import { StencilMatrix, type SystemMatrix } from '../stencil-matrix.js';
import { axpy, type Operator } from '../vectors.js';
import { blockSmoother } from './block-smoother.js';
import { coarsen, type LatticeLayout } from './coarsening.js';
import { coarseMatrix } from './galerkin.js';
import { gaussSeidel, vectorsOf } from './gauss-seidel.js';

/** A level this small is solved directly. */
const COARSEST = 2000;

/**
 * Coarse functions can be linearly dependent where the domain is thin. A slightly heavier diagonal
 * keeps the coarse matrix definite, and changes nothing that a preconditioner needs.
 */
function strengthenDiagonal({ stored, sources }: StencilMatrix): void {
  for (let i = 0; i < stored.rows; i++)
    if (sources[i] === i) stored.values[stored.find(i, i)] *= 1 + 1e-12;
}

/** Symmetric Gauss–Seidel, with a second sweep or with blocks near the boundary. Between its halves `correct` may improve x. */
function cycleOf(matrix: StencilMatrix, layout: LatticeLayout, correct?: () => void): Operator {
  const { x, b, scales, cutScales } = vectorsOf(matrix);
  const { nearCut, degree } = layout;
  const diagonal = matrix.diagonal();
  for (let i = 0; i < diagonal.length; i++) {
    const scale = 1 / diagonal[i];
    if (!(scale > 0 && scale < Infinity)) throw new NotPositiveDefiniteError();
    scales[i] = degree > 1 && nearCut[i] ? 0 : scale;
    if (degree === 1) cutScales[i] = nearCut[i] * scale;
  }
  const sweepWith = gaussSeidel(matrix);
  const smooth = sweepWith(scales);
  const smoothCut = degree === 1 ? sweepWith(cutScales) : blockSmoother(matrix, layout);
  return {
    rows: matrix.rows,
    apply(input, output) {
      b.set(input);
      x.fill(0);
      smooth(true);
      smoothCut(true);
      correct?.();
      smoothCut(false);
      smooth(false);
      output.set(x);
    },
  };
}

/** One V-cycle of geometric multigrid with Galerkin coarse matrices, as a preconditioner. */
export function multigrid(given: SystemMatrix, layout: LatticeLayout): Operator {
  const matrix = StencilMatrix.of(given);
  const { rows } = matrix;
  const coarser = rows > COARSEST ? coarsen(layout, matrix.stored.pool) : undefined;
  // A level of refinement that lies outside the domain removes no unknown, and is passed over.
  if (coarser && layout.hats && layout.degree === 1 && coarser.prolongation.columns >= rows)
    return multigrid(matrix, { ...layout, hats: coarser.layout.hats });
  if (!coarser || coarser.prolongation.columns >= rows) {
    return factorise(matrix.expanded(), { coordinates: layout.positions, allowSingular: true });
  }
  const { prolongation } = coarser;
  const restriction = prolongation.transpose();
  const coarse = coarseMatrix(matrix, layout, coarser.layout, prolongation, restriction);
  strengthenDiagonal(coarse);
  const coarseCycle = multigrid(coarse, coarser.layout);
  const coarseX = new Float64Array(prolongation.columns);
  const { x, b, work } = vectorsOf(matrix);
  return cycleOf(matrix, layout, () => {
    matrix.multiply(x, work, b);
    coarseCycle.apply(restriction.times(work), coarseX);
    axpy(1, prolongation.times(coarseX), x);
  });
}

/** A cycle with no coarse level, which is enough for a mass matrix. It has blocks at any degree. */
export function smoothing(matrix: SystemMatrix, layout: LatticeLayout): Operator {
  return cycleOf(StencilMatrix.of(matrix), {
    ...layout,
    degree: Math.max(layout.degree, 2),
    perCell: undefined,
  });
}
