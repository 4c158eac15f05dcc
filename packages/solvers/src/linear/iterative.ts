// A Krylov method with the preconditioner that suits a matrix's layout.

import { InputError } from '@cutfem/expressions';
import { incompleteLu } from '../iterative/incomplete-lu.js';
import { cg, DEFAULT_TOLERANCE, gmres, type KrylovOptions, minres } from '../iterative/krylov.js';
import { multigrid } from '../iterative/multigrid.js';
import { withProjection } from '../iterative/projection.js';
import { blockPreconditioner, type SaddlePointLayout } from '../iterative/saddle-point.js';
import type { SparseMatrix } from '../matrix.js';
import { expanded, type SystemMatrix } from '../stencil-matrix.js';
import type { Operator } from '../vectors.js';
import type { Inverse, LinearOptions, LinearSolution } from './options.js';

const KRYLOV = { cg, minres, gmres };

/** A typical sum of magnitudes in a row whose diagonal is 1. */
const SCALED_ROW_SIZE = 4;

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

/** One Krylov method for all loads. Those on a matrix that `isReused` start from the earlier solutions. */
function iteration(
  method: keyof typeof KRYLOV,
  operator: Operator,
  settings: KrylovOptions,
  isReused = false,
): (b: Float64Array, tolerance?: number) => Omit<LinearSolution, 'name'> {
  const solve = (b: Float64Array, tolerance = settings.tolerance): Omit<LinearSolution, 'name'> =>
    KRYLOV[method](operator, b, { ...settings, tolerance });
  return isReused
    ? withProjection(operator, settings.tolerance ?? DEFAULT_TOLERANCE, solve)
    : solve;
}

/** The system is scaled, so that its residual does not depend on the units of the two fields. */
function saddlePointInverse(
  matrix: SparseMatrix,
  { tolerance, maxIterations, onIteration, isReused }: LinearOptions,
  layout: SaddlePointLayout,
  method: 'minres' | 'gmres',
): Inverse {
  const { diagonal, triangular, sizes } = blockPreconditioner(matrix, layout);
  const roots = sizes.map(Math.sqrt);
  const scales = roots.map((root) => 1 / root);
  const rescaled = (vector: Float64Array): Float64Array =>
    vector.map((value, i) => value * scales[i]);
  const operator = scaled(matrix, scales);
  const options = {
    tolerance,
    maxIterations,
    onIteration,
    preconditioner: scaled(method === 'minres' ? diagonal : triangular, roots),
    rowSizes: new Float64Array(matrix.rows).fill(SCALED_ROW_SIZE),
  };
  const solve = iteration(method, operator, options, isReused);
  return (b, own) => {
    const result = solve(rescaled(b), own);
    return { ...result, x: rescaled(result.x), name: `${method} + block multigrid` };
  };
}

/** Without a `wanted` method, it is CG for a symmetric matrix of one field, and else GMRES. */
export function iterativeInverse(
  matrix: SystemMatrix,
  options: LinearOptions,
  wanted?: keyof typeof KRYLOV,
): Inverse {
  const { saddlePoint, tolerance, onIteration } = options;
  const method = wanted ?? (!saddlePoint && matrix.isSymmetric() ? 'cg' : 'gmres');
  if (saddlePoint && method === 'cg') {
    throw new InputError(
      'CG needs a positive definite matrix, and that of a flow is indefinite. Use "gmres" or "direct".',
      { subject: 'solver' },
    );
  }
  if (wanted && wanted !== 'gmres' && !matrix.isSymmetric()) {
    throw new InputError(`The solver "${method}" needs a symmetric matrix. Use "gmres" or "lu".`, {
      subject: 'solver',
    });
  }
  if (saddlePoint && method !== 'cg')
    return saddlePointInverse(expanded(matrix), options, saddlePoint(), method);
  const layout = options.layout?.();
  const settings = {
    tolerance,
    onIteration,
    maxIterations: options.maxIterations ?? (layout ? 1000 : 20_000),
    preconditioner: layout ? multigrid(matrix, layout) : jacobi(matrix.diagonal()),
    rowSizes: matrix.absoluteRowSums(),
  };
  const name = `${method} + ${layout ? 'multigrid' : 'jacobi'}`;
  const solve = iteration(method, matrix, settings, options.isReused);
  return (b, own) => ({ ...solve(b, own), name });
}

/** GMRES with incomplete LU factors, for a nonsymmetric matrix on which multigrid has failed. */
export function incompleteInverse(
  matrix: SparseMatrix,
  { tolerance, maxIterations, onIteration, isReused }: LinearOptions,
): Inverse {
  const settings = {
    tolerance,
    maxIterations,
    onIteration,
    preconditioner: incompleteLu(matrix),
    rowSizes: matrix.absoluteRowSums(),
  };
  const solve = iteration('gmres', matrix, settings, isReused);
  return (b, own) => ({ ...solve(b, own), name: 'gmres + ilu' });
}
