import { checkOptions, InputError } from '@cutfem/expressions';
import { checkMatrix, type SparseMatrix } from '../matrix.js';
import { genericVector, indexOfLargest, norm, type Operator, scale } from '../vectors.js';
import { type Analysis, analyse, type Coordinates } from './dissection.js';
import { NotPositiveDefiniteError, SingularMatrixError } from './errors.js';
import type { FactorKind } from './front.js';
import { type Factors, multifrontal } from './multifrontal.js';
import { equilibrate, type Scaling } from './scaling.js';

/** Options of `factorise`. */
export interface FactoriseOptions {
  /** By default, Cholesky where it applies, else LDLᵀ for a symmetric matrix, else LU. */
  readonly kind?: FactorKind;
  /** The unknowns' positions, one array per axis. They give a better ordering. */
  readonly coordinates?: Coordinates;
  /**
   * Accepts a matrix that is singular to working precision, as for measuring its condition. Default
   * false.
   */
  readonly allowSingular?: boolean;
}

/** An equilibrated matrix whose inverse is larger than this is singular to working precision. */
const SINGULAR_GROWTH = 2e14;

/** The factors of a sparse matrix. As an operator, it is the matrix's inverse. */
export class Factorisation implements Operator {
  /** The size of the matrix. */
  readonly rows: number;
  /** In the arena: the scaled system's right-hand side and solution, and room for one front's part. */
  private readonly b: Float64Array;
  private readonly x: Float64Array;
  private readonly work: Float64Array;

  /** @internal Use {@link factorise}. */
  constructor(
    /** The method that was used. */
    readonly kind: FactorKind,
    private readonly factors: Factors,
    private readonly scaling: Scaling,
  ) {
    this.rows = scaling.rows.length;
    const { rows } = this;
    const vectors = factors.arena.newDoubles(3 * rows);
    this.b = vectors.subarray(0, rows);
    this.x = vectors.subarray(rows, 2 * rows);
    this.work = vectors.subarray(2 * rows);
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
    const { x } = this;
    x.set(genericVector(this.rows));
    for (const transposed of [true, false]) {
      this.b.set(x);
      this.substitute(transposed);
      const growth = norm(x);
      if (!(growth < SINGULAR_GROWTH)) throw new SingularMatrixError(indexOfLargest(x));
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
    for (let i = 0; i < this.rows; i++) this.b[i] = b[i] * before[i];
    this.substitute(transposed);
    for (let i = 0; i < this.rows; i++) x[i] = this.x[i] * after[i];
  }

  private substitute(transposed: boolean): void {
    const { arena, fronts, records } = this.factors;
    const { b, x, work } = this;
    arena.kernels.substitute(
      fronts,
      records,
      Number(transposed),
      b.byteOffset,
      x.byteOffset,
      work.byteOffset,
    );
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

/** Factorises matrices one after another. While their pattern stays the same, so does its ordering. */
export class Factoriser {
  private known: { pattern: Int32Array; isSymmetric: boolean; analysis: Analysis } | undefined;

  factorise(matrix: SparseMatrix, options: FactoriseOptions): Factorisation {
    checkSquareAndFinite(matrix);
    const isSymmetric = options.kind !== 'lu' && matrix.isSymmetric();
    if (options.kind && options.kind !== 'lu' && !isSymmetric) {
      throw new InputError(`The solver "${options.kind}" needs a symmetric matrix. Use "lu".`, {
        subject: 'solver',
      });
    }
    const graph = isSymmetric ? [matrix] : [matrix, matrix.transpose()];
    const pattern = matrix.columnIndex;
    if (this.known?.pattern !== pattern || this.known.isSymmetric !== isSymmetric)
      this.known = { pattern, isSymmetric, analysis: analyse(graph, options.coordinates) };
    return factorsOf(graph, this.known.analysis, options);
  }
}

/** Factorises a sparse matrix by the multifrontal method. A singular matrix is an error. */
export function factorise(matrix: SparseMatrix, options: FactoriseOptions = {}): Factorisation {
  checkMatrix(matrix);
  checkOptions('factorise', options, ['kind', 'coordinates', 'allowSingular']);
  return new Factoriser().factorise(matrix, options);
}

/** `graph` is the matrix, followed by its transpose unless it is symmetric. */
function factorsOf(
  graph: readonly SparseMatrix[],
  analysis: Analysis,
  options: FactoriseOptions,
): Factorisation {
  const [matrix] = graph;
  const symmetric = graph.length === 1;
  const attempt = (kind: FactorKind): Factorisation => {
    const scaling = equilibrate(matrix, symmetric, kind === 'cholesky' ? 0 : 20);
    const result = new Factorisation(
      kind,
      multifrontal(graph, kind, analysis, scaling, matrix.pool),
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
