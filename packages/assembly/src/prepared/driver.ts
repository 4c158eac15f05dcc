// The one way in which a form is solved: Newton's method, of which a linear form needs a single step.
// With bounds, each step solves its linear problem within them, by an active-set iteration.

import { InputError, SolveError } from '@cutfem/expressions';
import {
  axpy,
  type Bounds,
  type NonlinearSystem,
  newton,
  type Pool,
  type SolverReport,
  type SparseMatrix,
  solveBounded,
} from '@cutfem/solvers';
import { NotFiniteError } from '../evaluation/evaluator.js';
import type { WeakForm } from '../language/form.js';
import type { Backend } from './backend.js';
import { clamp, removeReactions } from './bounds.js';
import { dirichletMeans } from './dirichlet-means.js';
import type { KeptSystem } from './kept-system.js';
import { coordinatesOf } from './layouts.js';
import { isQuadraticEnergy, Minimiser } from './minimiser.js';

/** What stays the same from one solve of a form to the next. */
export interface Machinery {
  readonly form: WeakForm;
  readonly system: KeptSystem;
  readonly backend: Backend;
  /** Present if the form is to be minimised. */
  readonly energy?: (x: Float64Array) => number;
}

export interface Run {
  readonly pool: Pool;
  readonly bounds: Bounds | undefined;
  /** Where Newton's method starts. Absent if the user has given nothing. */
  readonly initial: Float64Array | undefined;
  /** The last solution of a prepared form. */
  readonly last: Float64Array | undefined;
  readonly maxSteps: number | undefined;
}

/**
 * The size of a nudge: as a share of the root mean square of the unknowns, and as an absolute size
 * if all are zero.
 */
const [RELATIVE_NUDGE, NUDGE_FROM_ZERO] = [1e-3, 1e-2];
/** The Jacobian is tried at the point itself, close by, and then further off. */
const NUDGE_FACTORS = [0, 1, 100];

/**
 * The unknowns plus a small positive function with a constant, oblique gradient. Many forms are
 * degenerate exactly where a field or its gradient is zero, as the p-Laplacian is, and not near that.
 */
function nudged({ form, backend }: Machinery, x: Float64Array, factor = 1): Float64Array {
  const mean = Math.sqrt(backend.partition.dot(x, x) / backend.count);
  const size = factor * (RELATIVE_NUDGE * mean || NUDGE_FROM_ZERO);
  const axes = coordinatesOf(form);
  const moved = x.slice();
  for (const { field, start, size: count, coefficients } of form.unknowns.blocks) {
    const { perNode, domain } = field.space;
    for (let k = 0; k < count; k++) {
      const component = (coefficients?.[k] ?? k) % perNode;
      const slope = domain.mesh.box.reduce((sum, [low, high], axis) => {
        const share = (axes[axis][start + k] - low) / (high - low) || 0;
        return sum + share / (1 + axis + component);
      }, 0);
      moved[start + k] += size * (1 + slope);
    }
  }
  return moved;
}

/** One solve of a form. */
export class Driver implements NonlinearSystem {
  readonly isLinear: boolean;
  readonly energy: Minimiser | undefined;
  /** The report of the last linear solve. */
  solver: SolverReport = { name: 'none', iterations: 0, residual: 0 };
  /** The time in the linear solver. */
  seconds = 0;
  /** For a linear form with bounds: how many there are, and how many were violated after each step. */
  private violations: readonly number[] | undefined;
  /** Minus the residual at each point that Newton's method still holds. */
  private readonly rhsAt = new WeakMap<Float64Array, Float64Array>();
  private linearMatrix: SparseMatrix | undefined;
  private start: Float64Array;
  private hasModes = false;
  private stage: string;

  constructor(
    private readonly machinery: Machinery,
    private readonly run: Run,
  ) {
    const { form, energy, backend } = machinery;
    this.isLinear = form.isLinear;
    this.stage = `solving for ${backend.count} unknowns`;
    this.start = new Float64Array(form.size);
    this.energy =
      energy && !run.bounds
        ? new Minimiser(energy, {
            at: (x) => this.withJacobian(x, (matrix) => matrix),
            inverseOf: (matrix) => {
              backend.setUp(matrix, true);
              return (rhs) => this.solveLinear(rhs, this.stage);
            },
          })
        : undefined;
  }

  /** The unknowns, and the residuals or violations on the way to them. */
  solve(): { x: Float64Array; history: readonly number[] | undefined } {
    const { bounds, maxSteps } = this.run;
    const { partition } = this.machinery.backend;
    if (!this.isLinear) this.chooseStart();
    const { x, residuals } = newton(this, this.start, { maxSteps, partition });
    if (bounds) clamp(x, bounds);
    return { x, history: this.isLinear ? this.violations : residuals };
  }

  /**
   * Takes the user's start, or the first of the others at which the residual is defined. With
   * log(u) it is not at zero, and after a change of the data it may not be at the last solution.
   */
  private chooseStart(): void {
    const { bounds, initial, last, pool } = this.run;
    const { form, system, backend } = this.machinery;
    const tryAt = (x: Float64Array): NotFiniteError | undefined => {
      if (bounds) clamp(x, bounds);
      this.start = x;
      return this.faultIn(() => this.rhsAt.set(x, system.rhsAt(x, pool)));
    };
    if (initial) {
      const fault = tryAt(initial.slice());
      if (fault) throw withAdvice(fault, "This is at the initial guess of Newton's method.");
      return;
    }
    if (last && !tryAt(last.slice())) return;
    const zero = new Float64Array(form.size);
    const fault = tryAt(zero);
    // From zero, an equation such as div(u ∇u) = 0 finds discrete solutions whose sign alternates.
    const means = dirichletMeans(form, backend.partition);
    if (means && (fault || this.isDegenerateAt(zero)) && !tryAt(means)) return;
    this.start = zero;
    if (fault && tryAt(nudged(this.machinery, zero)))
      throw withAdvice(
        fault,
        'Newton\'s method starts at or near zero: if the fields are the cause, give "initial".',
      );
  }

  /** Whether the Jacobian is undefined at x, or has a row of zeros. */
  private isDegenerateAt(x: Float64Array): boolean {
    const { system, backend } = this.machinery;
    let hasZeroRow = false;
    const fault = this.faultIn(() => {
      const sizes = system.jacobianAt(x, this.run.pool).absoluteRowSums();
      hasZeroRow = sizes.some((size, row) => size === 0 && backend.partition.owns(row));
    });
    return !!fault || backend.partition.sum(Float64Array.of(Number(hasZeroRow)))[0] > 0;
  }

  /**
   * Runs an assembly, and returns an error if an integrand is not finite on this rank or any other.
   * All ranks get one then, so that they go on in step.
   */
  private faultIn(assemble: () => void): NotFiniteError | undefined {
    let fault: NotFiniteError | undefined;
    try {
      assemble();
    } catch (error) {
      if (!(error instanceof NotFiniteError)) throw error;
      fault = error;
    }
    const [faults] = this.machinery.backend.partition.sum(Float64Array.of(fault ? 1 : 0));
    if (faults === 0) return undefined;
    return (
      fault ??
      new NotFiniteError("The integrand is NaN or infinite on another rank's cells.", {
        subject: 'form',
      })
    );
  }

  residual(x: Float64Array): Float64Array {
    const { form, system, backend } = this.machinery;
    const { pool, bounds } = this.run;
    if (this.isLinear) {
      const { matrix, isNew, rhs } = system.linear(pool);
      if (isNew) backend.findModes(matrix, bounds ? undefined : rhs);
      if (bounds) this.linearMatrix = matrix as SparseMatrix;
      else if (isNew) backend.setUp(matrix, isQuadraticEnergy(form) && matrix.isSymmetric());
      this.rhsAt.set(x, rhs);
      // The sign does not matter here, since a linear form takes one step, which reads its load
      // from `rhsAt`.
      return rhs;
    }
    // A residual of NaN tells the line search to shorten its step.
    if (!this.rhsAt.has(x) && this.faultIn(() => this.rhsAt.set(x, system.rhsAt(x, pool))))
      return new Float64Array(x.length).fill(Number.NaN);
    const r = (this.rhsAt.get(x) as Float64Array).map((value) => -value);
    backend.removeUniformLoads(r);
    if (bounds) removeReactions(r, x, bounds);
    return r;
  }

  step(x: Float64Array, _: Float64Array, number: number): Float64Array {
    const { backend } = this.machinery;
    const { bounds } = this.run;
    const rhs = this.rhsAt.get(x) as Float64Array;
    if (this.isLinear) {
      if (!bounds) return this.solveAtOnce(rhs);
      return this.solveWithin(bounds, this.linearMatrix as SparseMatrix, x, rhs);
    }
    this.stage = `Newton step ${number}`;
    try {
      return this.withJacobian(x, (matrix) => {
        if (bounds) return this.solveWithin(bounds, matrix, x, rhs);
        if (this.energy) return this.energy.step(matrix, rhs);
        backend.setUp(matrix);
        return this.solveLinear(rhs.slice(), this.stage);
      });
    } catch (error) {
      if (number === 1 || !(error instanceof SolveError)) throw error;
      throw new SolveError(
        `Newton's method diverged at step ${number}. ${error.message}`,
        error.failure,
      );
    }
  }

  /** The solution of a linear form with no bounds. */
  private solveAtOnce(rhs: Float64Array): Float64Array {
    try {
      return this.solveLinear(rhs, this.stage);
    } catch (error) {
      const isIndefinite = error instanceof SolveError && error.failure === 'indefinite';
      if (!isIndefinite || !isQuadraticEnergy(this.machinery.form)) throw error;
      throw new SolveError(
        'The energy has no minimum: it is quadratic, and not positive definite. A load may be past its ' +
          'critical value, or a penalty too small. For the stationary point, use the solver "ldlt".',
        error.failure,
      );
    }
  }

  /** Uses the Jacobian at x. If that is undefined or singular, one from close by serves as well for a step. */
  private withJacobian<T>(x: Float64Array, use: (matrix: SparseMatrix) => T): T {
    const { system, backend } = this.machinery;
    const attempt = (at: Float64Array): T => {
      let matrix: SparseMatrix | undefined;
      const fault = this.faultIn(() => {
        matrix = system.jacobianAt(at, this.run.pool);
      });
      if (fault || !matrix) throw fault;
      if (!this.hasModes) backend.findModes(matrix);
      this.hasModes = true;
      return use(matrix);
    };
    let first: NotFiniteError | SolveError | undefined;
    for (const factor of NUDGE_FACTORS) {
      try {
        return attempt(factor === 0 ? x : nudged(this.machinery, x, factor));
      } catch (error) {
        if (!(error instanceof NotFiniteError || error instanceof SolveError)) throw error;
        first ??= error;
      }
    }
    if (!(first instanceof NotFiniteError)) throw first;
    throw withAdvice(
      first,
      'This is in the Jacobian of Newton\'s method: another "initial" guess may avoid it.',
    );
  }

  /** The step δ for which x + δ solves the linearised problem within the bounds. */
  private solveWithin(
    bounds: Bounds,
    matrix: SparseMatrix,
    x: Float64Array,
    rhs: Float64Array,
  ): Float64Array {
    const { backend } = this.machinery;
    const load = rhs.slice();
    axpy(1, matrix.times(x), load);
    const solveHeld = (held: Float64Array, number: number): Float64Array => {
      try {
        backend.setUp(matrix);
        return this.solveLinear(
          held,
          this.isLinear ? `semismooth Newton step ${number}` : this.stage,
        );
      } catch (error) {
        if (number === 1 || !(error instanceof SolveError)) throw error;
        throw new SolveError(
          `The contact conditions or other bounds did not converge: at step ${number} they leave some part free to move. ${error.message}`,
          error.failure,
        );
      }
    };
    const found = solveBounded(
      matrix,
      load,
      bounds,
      solveHeld,
      this.run.maxSteps,
      backend.partition,
    );
    const [count] = backend.partition.sum(
      Float64Array.of(bounds.unknowns.filter((row) => backend.partition.owns(row)).length),
    );
    this.violations = [count, ...found.violations];
    axpy(-1, x, found.x);
    return found.x;
  }

  private solveLinear(rhs: Float64Array, stage: string): Float64Array {
    const start = performance.now();
    try {
      const { x, ...report } = this.machinery.backend.solve(rhs, stage);
      this.solver = report;
      return x;
    } finally {
      this.seconds += (performance.now() - start) / 1000;
    }
  }
}

function withAdvice({ message, brief, subject }: InputError, advice: string): InputError {
  return new InputError(`${message} ${advice}`, { subject, brief: `${brief} ${advice}` });
}
