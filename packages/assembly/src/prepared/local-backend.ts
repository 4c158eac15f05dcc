import { formatPoint, SolveError } from '@cutfem/expressions';
import {
  expanded,
  type Inverse,
  type LinearOptions,
  type LinearSolution,
  LinearSolver,
  SingularMatrixError,
  type SolverName,
  type SparseMatrix,
  StencilMatrix,
  type SystemMatrix,
  suitsMultigrid,
  UNDIVIDED,
} from '@cutfem/solvers';
import type { WeakForm } from '../language/form.js';
import { FloatingMotions, floatingPieces } from '../null-space/floating.js';
import { NullSpace } from '../null-space/null-space.js';
import { blockAt } from '../system/unknowns.js';
import type { Backend, Progress } from './backend.js';
import { coordinatesOf, layoutsOf } from './layouts.js';
import { sliverShifts } from './slivers.js';

export interface LocalOptions {
  readonly solver: SolverName;
  readonly tolerance: number;
  /** Whether a matrix is expected to serve many loads. */
  readonly isReused: boolean;
  readonly onProgress: Progress;
}

const ITERATIVE: readonly SolverName[] = ['multigrid', 'cg', 'minres', 'gmres'];
const MIN_STENCIL_ROWS = 5000;
/** A matrix that has served this many loads is taken to be one that will serve many more. */
const REUSED_LOADS = 2;
/** Each floating motion is a further load. More than this many repay a factorisation. */
const FEW_MOTIONS = 6;

/** Our own linear solvers, on one process. */
export class LocalBackend implements Backend {
  readonly partition = UNDIVIDED;
  readonly count: number;
  private readonly solver = new LinearSolver();
  private readonly layouts: ReturnType<typeof layoutsOf>;
  private nullSpace: NullSpace | undefined;
  private current:
    | {
        matrix: SystemMatrix;
        mustBeDefinite: boolean;
        isReused: boolean;
        loads: number;
        isShifted?: boolean;
        floating?: FloatingMotions;
      }
    | undefined;
  /** Made at the first solve with the current matrix. */
  private inverse: Inverse | undefined;
  private stage = '';

  constructor(
    private readonly form: WeakForm,
    private readonly options: LocalOptions,
  ) {
    this.count = form.size;
    this.layouts = layoutsOf(form);
  }

  /** Only multigrid can use a matrix whose repeated rows are not stored. */
  get takesStencils(): boolean {
    const { blocks, size, constraints } = this.form.unknowns;
    const { name, space } = blocks[0].field;
    const isPlain = !constraints && !space.domain.mesh.tree && !this.form.field(name).unstabilised;
    return isPlain && size >= MIN_STENCIL_ROWS && this.usesMultigrid(this.options.isReused);
  }

  private usesMultigrid(isReused: boolean): boolean {
    const { solver } = this.options;
    const { domain, degree } = this.form.unknowns.blocks[0].field.space;
    const isChosen =
      solver === 'auto'
        ? suitsMultigrid(this.form.size, domain.dim, degree, isReused)
        : ITERATIVE.includes(solver);
    return isChosen && !!this.layouts.layout;
  }

  findModes(matrix: SystemMatrix, rhs?: Float64Array): void {
    const nullSpace = new NullSpace(this.form, matrix, rhs);
    this.nullSpace = nullSpace.isEmpty ? undefined : nullSpace;
  }

  setUp(given: SystemMatrix, mustBeDefinite = false): void {
    let matrix = given;
    let springs: Map<number, number> | undefined;
    if (this.nullSpace) {
      matrix = expanded(given);
      springs = this.nullSpace.springsFor(matrix);
      matrix.addToDiagonal(springs);
    }
    // Only then is the matrix that of the form's terms alone.
    const { form } = this;
    const isPlain = form.isLinear && !Object.values(form.fields).some(({ bounds }) => bounds);
    const pieces = isPlain ? floatingPieces(form, matrix) : [];
    let floating: FloatingMotions | undefined;
    if (pieces.length > 0) {
      matrix = expanded(matrix);
      floating = new FloatingMotions(form, matrix, pieces, springs);
    }
    // If the last matrix served too few loads, this one is not expected to repay a factorisation
    // either.
    const isReused =
      (this.options.isReused && (this.current?.loads ?? REUSED_LOADS) >= REUSED_LOADS) ||
      (floating?.count ?? 0) > FEW_MOTIONS;
    this.current = { matrix, mustBeDefinite, isReused, loads: 0, floating };
    this.inverse = undefined;
  }

  solve(rhs: Float64Array, stage: string): LinearSolution {
    const { nullSpace, current } = this;
    if (!current || this.count === 0) return { x: rhs, name: 'none', iterations: 0, residual: 0 };
    this.stage = stage;
    this.options.onProgress(stage);
    if (current.loads++ === REUSED_LOADS && this.options.isReused && !current.isReused) {
      current.isReused = true;
      if (this.options.solver === 'auto') this.inverse = undefined;
    }
    let last: LinearSolution | undefined;
    const pinned = (load: Float64Array): Float64Array => {
      last = this.solveOrShift(load);
      return last.x;
    };
    const run = (load: Float64Array): Float64Array =>
      current.floating?.solve(load, pinned) ?? pinned(load);
    try {
      const x = nullSpace?.solve(current.matrix as SparseMatrix, rhs, run) ?? run(rhs);
      return { ...(last as LinearSolution), x };
    } catch (error) {
      throw error instanceof SingularMatrixError ? this.singular(error.unknown) : error;
    }
  }

  /** Whether it has a matrix, from the last solve. */
  get isSetUp(): boolean {
    return this.current !== undefined;
  }

  /**
   * Solves with the transpose of the last matrix. `rounding` is how much rounding in
   * the solution `x` of the matrix itself changes each load's work on it.
   */
  solveAdjoints(
    loads: readonly Float64Array[],
    x: Float64Array,
    tolerances: readonly number[],
  ): { z: Float64Array; rounding: number }[] {
    const current = this.current as NonNullable<LocalBackend['current']>;
    const { matrix } = current;
    const setUp = (own: SystemMatrix): Inverse =>
      this.solver.setUp(own, this.linearOptions(current));
    this.stage = 'estimating the errors';
    if (matrix.isSymmetric()) this.inverse ??= setUp(matrix);
    else this.inverse = undefined;
    const inverse = this.inverse ?? setUp(expanded(matrix).transpose());
    const rowSizes = matrix.absoluteRowSums();
    return loads.map((load, k) => {
      this.removeUniformLoads(load);
      const { x: z } = inverse(load, Math.max(tolerances[k], this.options.tolerance));
      this.nullSpace?.project(z);
      const squares = z.reduce((sum, own, i) => sum + (own * rowSizes[i] * x[i]) ** 2, 0);
      return { z, rounding: Number.EPSILON * Math.sqrt(squares) };
    });
  }

  /** A system that proves singular is tried once more, with a shift on the functions that only slivers hold. */
  private solveOrShift(rhs: Float64Array): LinearSolution {
    const current = this.current as NonNullable<LocalBackend['current']>;
    const { matrix } = current;
    try {
      this.inverse ??= this.solver.setUp(matrix, this.linearOptions(current));
      const solution = this.inverse(rhs);
      return current.isShifted ? { ...solution, name: `${solution.name}, shifted` } : solution;
    } catch (error) {
      const mayShift =
        error instanceof SolveError && !current.isShifted && !(matrix instanceof StencilMatrix);
      const shifts = mayShift ? sliverShifts(this.form, matrix) : undefined;
      if (!shifts?.size) throw error;
      (matrix as SparseMatrix).addToDiagonal(shifts);
      current.isShifted = true;
      this.inverse = undefined;
      return this.solveOrShift(rhs);
    }
  }

  private linearOptions({
    mustBeDefinite,
    isReused,
  }: {
    mustBeDefinite: boolean;
    isReused: boolean;
  }): LinearOptions {
    const { tolerance, onProgress } = this.options;
    let { solver } = this.options;
    if (mustBeDefinite && (solver === 'auto' || solver === 'direct'))
      solver = this.usesMultigrid(isReused) ? 'cg' : 'cholesky';
    return {
      ...this.layouts,
      solver,
      tolerance,
      isReused,
      onIteration: (k, residual) =>
        onProgress(`${this.stage}: iteration ${k}, residual ${residual.toExponential(1)}`),
    };
  }

  private singular(unknown: number): SolveError {
    const { form } = this;
    const { name } = blockAt(form.unknowns.blocks, unknown).field;
    const position = coordinatesOf(form).map((axis) => axis[unknown]);
    const place = Number.isNaN(position[0]) ? '' : ` near ${formatPoint(position)}`;
    const guess = form.isLinear ? '' : " Newton's method may also need another initial guess.";
    return new SolveError(
      `The matrix is singular: the form does not determine "${name}"${place}. A boundary condition, a ghost penalty ` +
        `or a constraint may be missing, or the spaces may not be a stable pair.${guess}`,
      'singular',
    );
  }

  removeUniformLoads(rhs: Float64Array): void {
    this.nullSpace?.removeUniformLoads(rhs);
  }

  settle(x: Float64Array): { modes: Float64Array[]; imbalance: number } {
    const { nullSpace, current } = this;
    if (!nullSpace || !current) return { modes: [], imbalance: 0 };
    const imbalance = nullSpace.imbalanceAt(current.matrix as SparseMatrix, x);
    nullSpace.project(x);
    return { modes: nullSpace.modes(), imbalance };
  }

  release(): void {
    this.inverse = undefined;
  }
}
