import { formatPoint, InputError, SolveError } from '@cutfem/expressions';
import {
  type Bounds,
  type Cluster,
  checkSolverName,
  expanded,
  forJob,
  type LinearSolution,
  lead,
  newton,
  SingularMatrixError,
  type SolverName,
  type SolverReport,
  type SparseMatrix,
  StencilMatrix,
  type SystemMatrix,
  solveBounded,
  solveLinear,
  suitsMultigrid,
} from '@cutfem/solvers';
import { distributedAnswer } from '../distributed/index.js';
import { NotFiniteError } from '../evaluation/evaluator.js';
import { Field, interpolate } from '../fields/field.js';
import type { WeakForm } from '../language/form.js';
import type { Value } from '../language/scope.js';
import { NullSpace } from '../null-space/null-space.js';
import { Assembler } from '../system/assembler.js';
import { atUnknowns } from '../system/unknowns.js';
import type { Answer } from './answer.js';
import { boundsOf } from './bounds.js';
import { coordinatesOf, layoutsOf } from './layouts.js';
import { shiftSlivers } from './slivers.js';

/** The options of {@link solve}. */
export interface SolveOptions {
  /**
   * The solver of each linear system. Default `auto`, which chooses from the system's size and
   * structure.
   */
  readonly solver?: SolverName;
  /** The relative residual that an iterative solver must reach. The default is 1e-11, and 1e-13 from degree 3. */
  readonly tolerance?: number;
  /** Where Newton's method starts, by field. Default zero. */
  readonly initial?: Readonly<Record<string, Value>>;
  /**
   * The most Newton steps, or active-set steps if there are bounds, before it fails. Default 50.
   */
  readonly maxNewtonSteps?: number;
  /** @internal For a domain that is divided among ranks. */
  readonly cluster?: Cluster;
  /** Called with a short message at each stage and each iteration. */
  readonly onProgress?: (message: string) => void;
}

/** How a solution was found. */
export interface SolveReport {
  /** The number of unknowns. */
  readonly dofs: number;
  /** The solver of the last linear system, with its iterations and residual. */
  readonly solver: SolverReport;
  /**
   * For a nonlinear form, the residual's norm at the start and after each Newton step. With bounds,
   * the number of unsettled ones instead.
   */
  readonly newtonResiduals?: readonly number[];
  /** How many constants or rigid motions were left free, and set to zero mean. */
  readonly nullity: number;
  /** The net load on a free piece, as a share of its total, that a uniform load cancelled. */
  readonly imbalance: number;
  /** Wall time in the linear solver, and in all the rest. */
  readonly seconds: { readonly assemble: number; readonly solve: number };
}

/** What {@link solve} returns: each field under its name, and a `report`. */
export type Solution<Name extends string = string> = Readonly<Record<Name, Field>> & {
  readonly report: SolveReport;
};

const ITERATIVE: readonly SolverName[] = ['multigrid', 'cg', 'minres', 'gmres'];
const MIN_STENCIL_ROWS = 5000;

function toleranceOf(form: WeakForm, { tolerance }: SolveOptions): number {
  return tolerance ?? (form.unknowns.blocks[0].field.space.degree > 2 ? 1e-13 : 1e-11);
}

/** Runs the linear solves of one form, and times them. */
class LinearSolves {
  last: SolverReport = { name: 'none', iterations: 0, residual: 0 };
  seconds = 0;
  private readonly layouts: ReturnType<typeof layoutsOf>;

  constructor(
    private readonly form: WeakForm,
    private readonly options: SolveOptions,
  ) {
    this.layouts = layoutsOf(form);
  }

  get mayUseMultigrid(): boolean {
    const { solver = 'auto' } = this.options;
    const { domain, degree } = this.form.unknowns.blocks[0].field.space;
    const isChosen =
      solver === 'auto'
        ? suitsMultigrid(this.form.size, domain.dim, degree)
        : ITERATIVE.includes(solver);
    return isChosen && !!this.layouts.layout;
  }

  run(matrix: SystemMatrix, rhs: Float64Array, stage: string): Float64Array {
    const { form, options } = this;
    if (form.size === 0) return rhs;
    const start = performance.now();
    options.onProgress?.(stage);
    let solution: LinearSolution;
    try {
      solution = solveLinear(matrix, rhs, {
        solver: options.solver,
        tolerance: toleranceOf(form, options),
        ...this.layouts,
        onIteration: (k, residual) =>
          options.onProgress?.(`${stage}: iteration ${k}, residual ${residual.toExponential(1)}`),
      });
    } catch (error) {
      throw error instanceof SingularMatrixError ? singular(form, error.unknown) : error;
    }
    this.seconds += (performance.now() - start) / 1000;
    const { x, ...report } = solution;
    this.last = report;
    return x;
  }

  runOrShift(matrix: SparseMatrix, rhs: Float64Array, stage: string): Float64Array {
    try {
      return this.run(matrix, rhs, stage);
    } catch (error) {
      if (!(error instanceof SolveError && shiftSlivers(this.form, matrix))) throw error;
    }
    const x = this.run(matrix, rhs, stage);
    this.last = { ...this.last, name: `${this.last.name}, shifted` };
    return x;
  }
}

function singular(form: WeakForm, unknown: number): SolveError {
  const { blocks } = form.unknowns;
  const { name } = (blocks.findLast(({ start }) => start <= unknown) ?? blocks[0]).field;
  const position = coordinatesOf(form).map((axis) => axis[unknown]);
  const place = Number.isNaN(position[0]) ? '' : ` near ${formatPoint(position)}`;
  const guess = form.isLinear ? '' : " Newton's method may also need another initial guess.";
  return new SolveError(
    `The matrix is singular: the form does not determine "${name}"${place}. A boundary condition, a ghost penalty ` +
      `or a constraint may be missing, or the spaces may not be a stable pair.${guess}`,
    'singular',
  );
}

/** A form's unknowns, and the last system on the way to them. */
interface Outcome {
  readonly x: Float64Array;
  readonly residuals?: readonly number[];
  readonly last?: { readonly matrix: SparseMatrix; readonly nullSpace: NullSpace };
}

/** Multigrid needs no row that repeats another. */
function suitsStencils(form: WeakForm, linear: LinearSolves): boolean {
  const { blocks, size, coefficientCount } = form.unknowns;
  const isPlain =
    size === coefficientCount &&
    form.stores.size === 0 &&
    !form.field(blocks[0].field.name).unstabilised;
  return isPlain && size >= MIN_STENCIL_ROWS && linear.mayUseMultigrid;
}

function solveAtOnce(form: WeakForm, assembler: Assembler, linear: LinearSolves): Outcome {
  const stage = `solving for ${form.size} unknowns`;
  const { matrix: given, rhs } = suitsStencils(form, linear)
    ? assembler.stencilSystem()
    : assembler.system();
  const nullSpace = new NullSpace(form, given);
  if (nullSpace.isEmpty && given instanceof StencilMatrix)
    return { x: linear.run(given, rhs, stage) };
  const matrix = expanded(given);
  const x = nullSpace.solve(matrix, rhs, (load) => linear.runOrShift(matrix, load, stage));
  return { x, last: { matrix, nullSpace } };
}

function solveWithin(
  bounds: Bounds,
  form: WeakForm,
  assembler: Assembler,
  linear: LinearSolves,
  options: SolveOptions,
): Outcome {
  const { matrix, rhs } = assembler.system();
  const nullSpace = new NullSpace(form, matrix);
  const step = (held: Float64Array, number: number): Float64Array => {
    try {
      return nullSpace.solve(matrix, held, (load) =>
        linear.run(matrix, load, `semismooth Newton step ${number}`),
      );
    } catch (error) {
      if (number === 1 || !(error instanceof SolveError)) throw error;
      throw new SolveError(
        `The contact conditions or other bounds did not converge: at step ${number} they leave some part free to move. ${error.message}`,
        error.failure,
      );
    }
  };
  const { x, violations } = solveBounded(matrix, rhs, bounds, step, options.maxNewtonSteps);
  return { x, residuals: [bounds.unknowns.length, ...violations], last: { matrix, nullSpace } };
}

function solveNonlinear(
  form: WeakForm,
  assembler: Assembler,
  linear: LinearSolves,
  options: SolveOptions,
): Outcome {
  const start = new Float64Array(form.size);
  for (const block of form.unknowns.blocks) {
    const { name, space } = block.field;
    const guess = options.initial?.[name];
    if (guess === undefined) continue;
    start.set(atUnknowns(block, interpolate(space, guess, form.data).coefficients), block.start);
  }
  let steps = 0;
  let last: Outcome['last'];
  const system = {
    residual(x: Float64Array): Float64Array {
      try {
        const rhs = assembler.rhs(x);
        last?.nullSpace.removeUniformLoads(rhs);
        return rhs.map((value) => -value);
      } catch (error) {
        // At the start the data are at fault; later, the step went too far.
        if (!(error instanceof NotFiniteError) || x === start) throw error;
        return new Float64Array(form.size).fill(Number.NaN);
      }
    },
    step(x: Float64Array): Float64Array {
      const { matrix, rhs } = assembler.system(x);
      last = { matrix, nullSpace: last?.nullSpace ?? new NullSpace(form, matrix) };
      const stage = `Newton step ${++steps}`;
      try {
        return last.nullSpace.solve(matrix, rhs, (load) => linear.run(matrix, load, stage));
      } catch (error) {
        if (steps === 1 || !(error instanceof SolveError)) throw error;
        throw new SolveError(
          `Newton's method diverged at step ${steps}. ${error.message}`,
          error.failure,
        );
      }
    },
  };
  return { ...newton(system, start, { maxSteps: options.maxNewtonSteps }), last };
}

function answer(
  form: WeakForm,
  assembler: Assembler,
  bounds: Bounds | undefined,
  options: SolveOptions,
): Answer {
  const linear = new LinearSolves(form, options);
  const find = form.isLinear ? solveAtOnce : solveNonlinear;
  const { x, residuals, last } = bounds
    ? solveWithin(bounds, form, assembler, linear, options)
    : find(form, assembler, linear, options);
  const imbalance = last?.nullSpace.imbalanceAt(last.matrix, x) ?? 0;
  last?.nullSpace.project(x);
  return {
    dofs: form.size,
    coefficients: forJob(form.unknowns.coefficientsAt(x)),
    modes: form.unknowns.blocks.map((block) => last?.nullSpace.modesOf(block).map(forJob) ?? []),
    sizes: assembler.sizes,
    solver: linear.last,
    newtonResiduals: residuals,
    imbalance,
    solveSeconds: linear.seconds,
  };
}

/**
 * Solves a weak form: at once if it is linear, and else by Newton's method. Constants and rigid
 * motions that it leaves free are set to zero mean, if its loads balance.
 */
export async function solve<Name extends string>(
  form: WeakForm<Name>,
  options: SolveOptions = {},
): Promise<Solution<Name>> {
  checkSolverName(options.solver ?? 'auto');
  for (const name of Object.keys(options.initial ?? {})) form.field(name);
  if (form.terms.length === 0) throw new InputError('The form has no terms.');
  const start = performance.now();
  options.onProgress?.(`assembling ${form.size} unknowns`);
  const bounds = boundsOf(form);
  const assembler = new Assembler(form, form.isLinear || !!bounds, true);
  const {
    coefficients,
    modes: free,
    sizes,
    solveSeconds,
    ...solved
  } = lead(
    () =>
      options.cluster
        ? distributedAnswer(form, assembler, options.cluster, toleranceOf(form, options))
        : answer(form, assembler, bounds, options),
    [assembler.job],
  );
  for (const [t, own] of sizes.entries()) if (own) form.terms[t].measure.learnSizes(own);

  let { imbalance } = solved;
  let nullity = 0;
  const fields = form.unknowns.blocks.map((block, k) => {
    const { name, space, offset } = block.field;
    const { gauge } = form.field(name);
    const modes = [...free[k].map((mode) => new Field(space, mode)), ...(gauge?.modes ?? [])];
    nullity += modes.length;
    imbalance = Math.max(imbalance, gauge?.imbalance ?? 0);
    return [name, new Field(space, coefficients.subarray(offset, offset + space.size), modes)];
  });
  const seconds = {
    assemble: (performance.now() - start) / 1000 - solveSeconds,
    solve: solveSeconds,
  };
  const report: SolveReport = {
    ...solved,
    nullity,
    imbalance,
    seconds,
  };
  const found = Object.fromEntries(fields);
  return { ...(form.recover?.(found) ?? found), report };
}
