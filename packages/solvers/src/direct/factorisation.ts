import { InputError } from '@cutfem/expressions';
import type { Arena } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { genericVector, norm, type Operator, scale } from '../vectors.js';
import { analyse, type Coordinates } from './dissection.js';
import type { FactorKind } from './front.js';
import {
  type FrontFactors,
  Multifrontal,
  NotPositiveDefiniteError,
  SingularMatrixError,
} from './multifrontal.js';
import { equilibrate, type Scaling } from './scaling.js';

export interface FactoriseOptions {
  /** By default, Cholesky where it applies, else LDLᵀ for a symmetric matrix, else LU. */
  readonly kind?: FactorKind;
  /** The unknowns' positions, one array per axis. They give a better ordering. */
  readonly coordinates?: Coordinates;
  /** Accepts a matrix that is singular to working precision, as for measuring its condition. */
  readonly allowSingular?: boolean;
}

/** An equilibrated matrix whose inverse is larger than this is singular to working precision. */
const SINGULAR_GROWTH = 2e14;

/** The factors of a sparse matrix. As an operator, it is the matrix's inverse. */
export class Factorisation implements Operator {
  readonly rows: number;
  private readonly arena: Arena;
  private readonly fronts: readonly FrontFactors[];
  private readonly work: number;
  private readonly partial: Float64Array;

  /** @internal Use {@link factorise}. */
  constructor(
    readonly kind: FactorKind,
    factors: Multifrontal,
    private readonly scaling: Scaling,
  ) {
    this.rows = scaling.rows.length;
    this.arena = factors.arena;
    this.fronts = factors.fronts;
    this.work = this.arena.allocate(8 * this.rows) / 8;
    this.partial = new Float64Array(this.rows);
  }

  /** x = A⁻¹ b */
  apply(b: Float64Array, x: Float64Array): void {
    this.solve(b, x, this.scaling.rows, this.scaling.columns, false);
  }

  /** x = A⁻ᵀ b */
  applyTransposed(b: Float64Array, x: Float64Array): void {
    this.solve(b, x, this.scaling.columns, this.scaling.rows, true);
  }

  /** @internal Rounding hides a zero pivot, but inverse iteration finds the null vector. */
  refuseIfSingular(): void {
    const x = genericVector(this.rows);
    for (const transposed of [true, false]) {
      this.partial.set(x);
      this.substitute(x, transposed);
      const growth = norm(x);
      if (!(growth < SINGULAR_GROWTH)) {
        const freest = x.reduce((best, v, i) => (Math.abs(v) > Math.abs(x[best]) ? i : best), 0);
        throw new SingularMatrixError(freest);
      }
      scale(1 / growth, x);
    }
  }

  private solve(
    b: Float64Array,
    x: Float64Array,
    before: Float64Array,
    after: Float64Array,
    transposed: boolean,
  ): void {
    for (let i = 0; i < this.rows; i++) this.partial[i] = b[i] * before[i];
    this.substitute(x, transposed);
    for (let i = 0; i < this.rows; i++) x[i] *= after[i];
  }

  /** Solves the scaled system whose right-hand side is in `partial`. */
  private substitute(x: Float64Array, transposed: boolean): void {
    const { partial, work } = this;
    const { doubles: memory, kernels } = this.arena;
    for (const front of this.fronts) {
      const rows = transposed ? front.columns : front.rows;
      for (let k = 0; k < rows.length; k++) memory[work + k] = partial[rows[k]];
      const factor = transposed ? front.upper : front.lower;
      kernels.forwardSolve(rows.length, front.diagonal.length, factor, 8 * work);
      divideByPivots(front, memory, work);
      for (let k = 0; k < rows.length; k++) partial[rows[k]] = memory[work + k];
    }
    for (let f = this.fronts.length - 1; f >= 0; f--) {
      const front = this.fronts[f];
      const rows = transposed ? front.columns : front.rows;
      const columns = transposed ? front.rows : front.columns;
      const pivots = front.diagonal.length;
      for (let k = 0; k < pivots; k++) memory[work + k] = partial[rows[k]];
      for (let k = pivots; k < columns.length; k++) memory[work + k] = x[columns[k]];
      kernels.backwardSolve(rows.length, pivots, transposed ? front.lower : front.upper, 8 * work);
      for (let k = 0; k < pivots; k++) x[columns[k]] = memory[work + k];
    }
  }
}

function divideByPivots(
  { diagonal, coupling }: FrontFactors,
  memory: Float64Array,
  at: number,
): void {
  for (let k = 0; k < diagonal.length; k++) {
    const b = coupling[k];
    if (b === 0) {
      memory[at + k] /= diagonal[k];
      continue;
    }
    const determinant = diagonal[k] * diagonal[k + 1] - b * b;
    const first = memory[at + k];
    const second = memory[at + k + 1];
    memory[at + k] = (diagonal[k + 1] * first - b * second) / determinant;
    memory[at + k + 1] = (diagonal[k] * second - b * first) / determinant;
    k++;
  }
}

export function checkSquareAndFinite(matrix: SparseMatrix): void {
  if (matrix.rows !== matrix.columns) {
    throw new InputError(`The matrix is ${matrix.rows}×${matrix.columns}, and not square.`);
  }
  const sums = matrix.absoluteRowSums();
  for (let i = 0; i < sums.length; i++) {
    if (sums[i] < Infinity) continue;
    const bad = matrix.values.find((value) => !Number.isFinite(value));
    if (bad !== undefined) throw new InputError(`The matrix holds ${bad}.`);
    return;
  }
}

/** Factorises a sparse matrix by the multifrontal method. A singular matrix is an error. */
export function factorise(matrix: SparseMatrix, options: FactoriseOptions = {}): Factorisation {
  checkSquareAndFinite(matrix);
  const symmetric = options.kind !== 'lu' && matrix.isSymmetric();
  if (options.kind && options.kind !== 'lu' && !symmetric) {
    throw new InputError(`The solver "${options.kind}" needs a symmetric matrix. Use "lu".`);
  }
  const graph = symmetric ? [matrix] : [matrix, matrix.transpose()];
  const analysis = analyse(graph, options.coordinates);
  const attempt = (kind: FactorKind): Factorisation => {
    const scaling = equilibrate(matrix, symmetric, kind === 'cholesky' ? 0 : 20);
    const result = new Factorisation(
      kind,
      new Multifrontal(graph, kind, analysis, scaling),
      scaling,
    );
    if (!options.allowSingular) result.refuseIfSingular();
    return result;
  };
  if (options.kind || !symmetric) return attempt(options.kind ?? 'lu');
  try {
    if (matrix.diagonal().every((entry) => entry > 0)) return attempt('cholesky');
  } catch (error) {
    if (!(error instanceof NotPositiveDefiniteError)) throw error;
  }
  return attempt('ldlt');
}
