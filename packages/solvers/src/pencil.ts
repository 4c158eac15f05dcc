// Eigenvalues of one symmetric matrix against a Gram matrix: the constants of continuity and of
// inf-sup stability.

import { InputError, SolveError } from '@cutfem/expressions';
import type { Coordinates } from './direct/dissection.js';
import { NotPositiveDefiniteError, SingularMatrixError } from './direct/errors.js';
import { type Factorisation, factorise } from './direct/factorisation.js';
import { SparseMatrix } from './matrix.js';
import { largestOfTridiagonal, type SpectrumOptions } from './spectrum.js';
import { axpy, dot, genericVector, norm, type Operator, scale } from './vectors.js';

export interface Eigenpair {
  readonly value: number;
  /** Of length 1 in the Gram matrix's norm. */
  readonly vector: Float64Array;
}

const MAX_STEPS = 1000;
/** Of the residual, against the eigenvalue. The eigenvalue's own error is about its square. */
const TOLERANCE = 1e-5;
/** Of β²: makes a saddle-point matrix regular if it has spurious modes. */
const SHIFT = 1e-10;

function imageOf(operator: Operator, x: Float64Array): Float64Array {
  const y = new Float64Array(operator.rows);
  operator.apply(x, y);
  return y;
}

/** The top eigenvector of a tridiagonal matrix, by inverse iteration from just above its eigenvalue. */
function topOfTridiagonal(diagonal: number[], beside: number[]): Eigenpair {
  const value = largestOfTridiagonal(diagonal, beside);
  const shift = value + 1e-10 * Math.max(...diagonal.map(Math.abs), ...beside, 1e-100);
  const pivots: number[] = [];
  for (const [i, entry] of diagonal.entries())
    pivots.push(shift - entry - (i > 0 ? beside[i - 1] ** 2 / pivots[i - 1] : 0));
  const vector = new Float64Array(diagonal.length).fill(1);
  for (let sweep = 0; sweep < 3; sweep++) {
    for (let i = 1; i < vector.length; i++)
      vector[i] += (beside[i - 1] * vector[i - 1]) / pivots[i - 1];
    for (let i = vector.length - 1; i >= 0; i--)
      vector[i] = (vector[i] + (beside[i] ?? 0) * (vector[i + 1] ?? 0)) / pivots[i];
    scale(1 / norm(vector), vector);
  }
  return { value, vector };
}

/** Lanczos, for a map that is self-adjoint in the Gram matrix's product. It keeps its vectors orthogonal. */
function topEigenpair(
  map: (x: Float64Array) => Float64Array,
  gram: SparseMatrix,
  start: Float64Array,
): Eigenpair {
  const lengthOf = (x: Float64Array): number => Math.sqrt(Math.max(0, dot(x, imageOf(gram, x))));
  const basis = [start];
  scale(1 / lengthOf(start), start);
  const diagonal: number[] = [];
  const beside: number[] = [];
  for (let step = 0; step < MAX_STEPS; step++) {
    const next = map(basis[step]);
    for (let pass = 0; pass < 2; pass++) {
      const weighted = imageOf(gram, next);
      if (pass === 0) diagonal.push(dot(weighted, basis[step]));
      for (const earlier of basis) axpy(-dot(weighted, earlier), earlier, next);
    }
    const length = lengthOf(next);
    const { value, vector: weights } = topOfTridiagonal(diagonal, beside);
    if (length * Math.abs(weights[step]) <= TOLERANCE * Math.abs(value) || step + 1 === gram.rows) {
      const vector = new Float64Array(gram.rows);
      for (const [k, own] of basis.entries()) axpy(weights[k], own, vector);
      return { value, vector };
    }
    beside.push(length);
    scale(1 / length, next);
    basis.push(next);
  }
  throw new SolveError(`The eigenvalue iteration did not converge in ${MAX_STEPS} steps.`);
}

/** A vector in which every function weighs about the same, however small its support. */
function evenStart(gram: SparseMatrix): Float64Array {
  const diagonal = gram.diagonal();
  return genericVector(gram.rows).map((entry, i) => entry / Math.sqrt(diagonal[i]));
}

function inverseOfGram(gram: SparseMatrix, name: string, options: SpectrumOptions): Factorisation {
  const fault = (what: string): InputError => new InputError(`${name} is not ${what}.`);
  if (!gram.isSymmetric()) throw fault('symmetric');
  try {
    if (gram.diagonal().every((entry) => entry > 0))
      return factorise(gram, { ...options, kind: 'cholesky' });
  } catch (error) {
    if (!(error instanceof NotPositiveDefiniteError || error instanceof SingularMatrixError))
      throw error;
  }
  throw fault('positive definite to working precision');
}

/** The greatest λ in A x = λ G x, for a symmetric A and a positive definite G. */
export function largestEigenpair(
  matrix: SparseMatrix,
  gram: SparseMatrix,
  options: SpectrumOptions = {},
): Eigenpair {
  if (matrix.rows !== gram.rows || !matrix.isSymmetric())
    throw new InputError(`The matrix must be symmetric, with ${gram.rows} rows.`);
  const inverse = inverseOfGram(gram, 'The Gram matrix', options);
  return topEigenpair((x) => imageOf(inverse, imageOf(matrix, x)), gram, evenStart(gram));
}

/** A coupling B with a row for each pressure, and the Gram matrices K and M of the two norms. */
export interface SaddlePoint {
  readonly coupling: SparseMatrix;
  readonly velocityGram: SparseMatrix;
  readonly pressureGram: SparseMatrix;
  /** Only pressures whose products with these vanish are taken. */
  readonly constraints: readonly Float64Array[];
  /** Of the velocities and then the pressures. */
  readonly coordinates: Coordinates;
}

/** [K Bᵀ 0; B −shift·M C; 0 Cᵀ 0], with each pressure multiplied by its entry of `units`. */
function bordered(system: SaddlePoint, units: Float64Array, shift: number): SparseMatrix {
  const { coupling, velocityGram, pressureGram, constraints } = system;
  const transposed = coupling.transpose();
  const [first, end] = [velocityGram.rows, velocityGram.rows + pressureGram.rows];
  const size = end + constraints.length;
  const unitOf = (i: number): number => (i < first || i >= end ? 1 : units[i - first]);
  return SparseMatrix.fromRows(size, size, (i, row) => {
    const add = (j: number, value: number): void => {
      if (value !== 0) row.add(j, value * unitOf(i) * unitOf(j));
    };
    const copy = (block: SparseMatrix, own: number, start: number, factor = 1): void => {
      for (let k = block.rowStart[own]; k < block.rowStart[own + 1]; k++)
        add(start + block.columnIndex[k], factor * block.values[k]);
    };
    if (i < first) {
      copy(velocityGram, i, 0);
      copy(transposed, i, first);
    } else if (i < end) {
      copy(coupling, i - first, 0);
      copy(pressureGram, i - first, first, -shift);
      for (const [c, constraint] of constraints.entries()) add(end + c, constraint[i - first]);
    } else for (const [j, value] of constraints[i - end].entries()) add(first + j, value);
  });
}

/** β, the root of the least λ in B K⁻¹ Bᵀ q = λ M q, with its pressure q. */
export function leastSingularPair(system: SaddlePoint): Eigenpair {
  const { coupling, velocityGram, pressureGram, constraints, coordinates } = system;
  const [first, count] = [velocityGram.rows, pressureGram.rows];
  const velocityInverse = inverseOfGram(velocityGram, 'The norm of the velocity', {
    coordinates: coordinates.map((axis) => axis.subarray(0, first)),
  });
  inverseOfGram(pressureGram, 'The norm of the pressure', {
    coordinates: coordinates.map((axis) => axis.subarray(first)),
  });
  const supremum = (q: Float64Array): number => {
    const load = new Float64Array(first);
    coupling.applyTransposed(q, load);
    return Math.sqrt(dot(load, imageOf(velocityInverse, load)) / dot(q, imageOf(pressureGram, q)));
  };

  const units = pressureGram.diagonal().map((entry) => 1 / Math.sqrt(entry));
  const nowhere = constraints.map(() => Number.NaN);
  const options = {
    coordinates: coordinates.map((axis) => Float64Array.from([...axis, ...nowhere])),
  };
  let inverse: Factorisation;
  try {
    inverse = factorise(bordered(system, units, 0), options);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    const shift = SHIFT * (supremum(evenStart(pressureGram)) ** 2 || 1);
    inverse = factorise(bordered(system, units, shift), { ...options, allowSingular: true });
  }
  const invert = (q: Float64Array): Float64Array => {
    const load = new Float64Array(inverse.rows);
    load.set(
      imageOf(pressureGram, q).map((entry, i) => -entry * units[i]),
      first,
    );
    return imageOf(inverse, load)
      .slice(first, first + count)
      .map((entry, i) => entry * units[i]);
  };
  // One more step damps what is left of the other modes, and the quotient then has β, not β², to rounding.
  const vector = invert(topEigenpair(invert, pressureGram, invert(evenStart(pressureGram))).vector);
  scale(1 / Math.sqrt(dot(vector, imageOf(pressureGram, vector))), vector);
  return { value: supremum(vector), vector };
}
