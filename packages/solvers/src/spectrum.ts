import { checkOptions, InputError, SolveError } from '@cutfem/expressions';
import { NotPositiveDefiniteError, SingularMatrixError } from './direct/errors.js';
import { type FactoriseOptions, factorise } from './direct/factorisation.js';
import { checkMatrix, SparseMatrix } from './matrix.js';
import { checkNullVectors, pseudoInverse } from './pseudo-inverse.js';
import { axpy, dot, genericVector, norm, type Operator, scale } from './vectors.js';

/** The two ends of a spectrum. */
export interface Extremes {
  /** The least value. For eigenvalues that is the most negative, and not the nearest to zero. */
  readonly smallest: number;
  /** The greatest value. */
  readonly largest: number;
}

/** Options of the factorisation that finds the smallest value. */
export type SpectrumOptions = Pick<FactoriseOptions, 'coordinates'>;

const MAX_STEPS = 5000;

/** The largest eigenvalue of a tridiagonal matrix, by bisection on the signs of its pivots. */
export function largestOfTridiagonal(diagonal: number[], beside: number[]): number {
  let low = Math.max(...diagonal);
  let high = low + 2 * Math.max(0, ...beside);
  for (let step = 0; step < 60; step++) {
    const shift = (low + high) / 2;
    let pivot = shift - diagonal[0];
    for (let i = 1; i < diagonal.length && pivot > 0; i++) {
      pivot = shift - diagonal[i] - beside[i - 1] ** 2 / pivot;
    }
    if (pivot > 0) high = shift;
    else low = shift;
  }
  return low;
}

/** Lanczos. Lost orthogonality only repeats eigenvalues, so the extreme one needs no cure for it. */
function largestEigenvalue(operator: Operator): number {
  let previous: Float64Array = new Float64Array(operator.rows);
  let current = genericVector(operator.rows);
  let next: Float64Array = new Float64Array(operator.rows);
  const diagonal: number[] = [];
  const beside: number[] = [];
  let estimate = -Infinity;
  for (let step = 1; step <= MAX_STEPS; step++) {
    operator.apply(current, next);
    const size = norm(next);
    axpy(-(beside.at(-1) ?? 0), previous, next);
    diagonal.push(dot(next, current));
    axpy(-diagonal[step - 1], current, next);
    const length = norm(next);
    const exhausted = length <= 1e-14 * size;
    if (exhausted || step % 8 === 0) {
      const before = estimate;
      estimate = largestOfTridiagonal(diagonal, beside);
      if (exhausted || estimate - before <= 1e-8 * Math.abs(estimate) + 1e-15 * size)
        return estimate;
    }
    beside.push(length);
    scale(1 / length, next);
    [previous, current, next] = [current, next, previous];
  }
  throw new SolveError(`The eigenvalue iteration did not converge in ${MAX_STEPS} steps.`);
}

function largestSingularValue(a: Operator & Pick<SparseMatrix, 'applyTransposed'>): number {
  const image = new Float64Array(a.rows);
  const apply = (x: Float64Array, y: Float64Array): void => {
    a.apply(x, image);
    a.applyTransposed(image, y);
  };
  return Math.sqrt(largestEigenvalue({ rows: a.rows, apply }));
}

/** The least and the greatest eigenvalue of a symmetric matrix, with their signs. */
export function extremeEigenvalues(matrix: SparseMatrix, options: SpectrumOptions = {}): Extremes {
  checkMatrix(matrix);
  checkOptions('extremeEigenvalues', options, ['coordinates']);
  if (!matrix.isSymmetric()) {
    throw new InputError('The matrix is not symmetric. Ask for its singular values instead.');
  }
  const largest = largestEigenvalue(matrix);
  try {
    const inverse = factorise(matrix, { ...options, kind: 'cholesky', allowSingular: true });
    return { smallest: 1 / largestEigenvalue(inverse), largest };
  } catch (error) {
    if (!(error instanceof NotPositiveDefiniteError)) throw error;
  }
  const apply = (x: Float64Array, y: Float64Array): void => {
    matrix.apply(x, y);
    scale(-1, y);
  };
  return { smallest: -largestEigenvalue({ rows: matrix.rows, apply }), largest };
}

/** The least and the greatest singular value of a square matrix. */
export function extremeSingularValues(
  matrix: SparseMatrix,
  options: SpectrumOptions = {},
): Extremes {
  checkMatrix(matrix);
  checkOptions('extremeSingularValues', options, ['coordinates']);
  let smallest = 0;
  try {
    smallest = 1 / largestSingularValue(factorise(matrix, { ...options, allowSingular: true }));
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  return { smallest, largest: largestSingularValue(matrix) };
}

/** Options of `conditionNumber`. */
export interface ConditionOptions extends SpectrumOptions {
  /**
   * Whether to scale the rows and columns first, by the roots of the diagonal's magnitudes. Default
   * false.
   */
  readonly scaled?: boolean;
  /** A basis of a symmetric matrix's null space, such as the constants, to leave out. */
  readonly nullVectors?: readonly Float64Array[];
}

/** Entry (i, j) is divided by sizes i and j. */
export function dividedBy(matrix: SparseMatrix, sizes: Float64Array): SparseMatrix {
  const { rowStart, columnIndex, values } = matrix;
  return SparseMatrix.fromRows(matrix.rows, matrix.columns, (i, row) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      row.add(columnIndex[k], values[k] / (sizes[i] * sizes[columnIndex[k]]));
  });
}

/** κ₂, the ratio of the extreme singular values. Past about 1e16 it only says "singular". */
export function conditionNumber(matrix: SparseMatrix, options: ConditionOptions = {}): number {
  checkMatrix(matrix);
  checkOptions('conditionNumber', options, ['coordinates', 'scaled', 'nullVectors']);
  const { scaled, nullVectors = [], coordinates } = options;
  checkNullVectors(matrix, nullVectors);
  const sizes = matrix.diagonal().map((entry) => (scaled && Math.sqrt(Math.abs(entry))) || 1);
  const own = scaled ? dividedBy(matrix, sizes) : matrix;
  if (nullVectors.length === 0) {
    const { smallest, largest } = extremeSingularValues(own, { coordinates });
    return smallest === 0 ? Infinity : largest / smallest;
  }
  const modes = nullVectors.map((vector) => vector.map((entry, i) => entry * sizes[i]));
  try {
    const { rows, apply } = pseudoInverse(own, modes, { coordinates });
    return (
      largestSingularValue(own) * largestSingularValue({ rows, apply, applyTransposed: apply })
    );
  } catch (error) {
    if (error instanceof SingularMatrixError) return Infinity;
    throw error;
  }
}
