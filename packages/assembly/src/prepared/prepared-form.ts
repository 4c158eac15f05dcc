import { checkOptions, InputError } from '@cutfem/expressions';
import {
  type Cluster,
  checkSolverName,
  type Pool,
  type SolverName,
  type SolverReport,
  type Team,
} from '@cutfem/solvers';
import { DistributedBackend } from '../distributed/backend.js';
import { Field } from '../fields/field.js';
import { checkForm, type WeakForm } from '../language/form.js';
import type { Value } from '../language/scope.js';
import { atUnknowns } from '../system/unknowns.js';
import type { Backend } from './backend.js';
import { boundsOf, hasBounds } from './bounds.js';
import { Driver, type Machinery, type Run } from './driver.js';
import { KeptSystem } from './kept-system.js';
import { LocalBackend } from './local-backend.js';
import { energyOf } from './minimiser.js';

/** The options of {@link solve} and {@link prepare}. */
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
  /** @internal Keeps the factors of a form that is solved once, for the adjoint problems of its estimates. */
  readonly keepsFactors?: boolean;
  /** @internal For a domain that is divided among ranks. */
  readonly cluster?: Cluster;
  /** @internal The threads that run the same program. Default: those of the first field's domain. */
  readonly team?: Team;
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
   * For a nonlinear form, the residual's norm at the start and after each Newton step. For a
   * linear form with bounds, the number of unsettled ones instead.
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

/** A solution as plain data, which the thread that found it can pass to the others. */
interface Answer extends Omit<SolveReport, 'nullity' | 'seconds'> {
  readonly x: Float64Array;
  /** The free modes, as vectors of unknowns. */
  readonly modes: readonly Float64Array[];
  readonly solveSeconds: number;
}

/**
 * A form that is solved many times, from {@link prepare}. It keeps its rules, kernels, pattern,
 * matrices and factors, and each solve redoes only what a changed parameter or field touches.
 */
export class PreparedForm<Name extends string = string> {
  /**
   * What is kept between solves. It is made anew if the form gets further terms, or is built again.
   */
  private machinery: Machinery & {
    readonly unknowns: WeakForm['unknowns'];
    readonly termCount: number;
  };
  /** The unknowns that the last solve found. */
  private last: Float64Array | undefined;

  /** @internal Use {@link prepare}. `isReused` is false for a form that is solved once. */
  constructor(
    /** The form that was prepared. */
    readonly form: WeakForm<Name>,
    private readonly options: SolveOptions,
    private readonly isReused: boolean,
  ) {
    checkSolverName(options.solver ?? 'auto');
    for (const name of Object.keys(options.initial ?? {})) form.field(name);
    if (form.terms.length === 0) throw new InputError('The form has no terms.');
    form.refresh(!isReused);
    this.machinery = this.newMachinery();
  }

  private newMachinery(): PreparedForm['machinery'] {
    const { form, isReused } = this;
    const { solver = 'auto', cluster, onProgress = () => {} } = this.options;
    const { unknowns, terms, isLinear } = form;
    const tolerance =
      this.options.tolerance ?? (unknowns.blocks[0].field.space.degree > 2 ? 1e-13 : 1e-11);
    const hasOneMatrix = isLinear && !hasBounds(form);
    const backend: Backend = cluster
      ? new DistributedBackend(form, cluster, tolerance, onProgress)
      : new LocalBackend(form, {
          solver,
          tolerance,
          isReused: isReused && hasOneMatrix,
          onProgress,
        });
    const skipsRepeats = hasOneMatrix && backend.takesStencils && !terms.some(({ kept }) => kept);
    // A nonlinear form must not be evaluated far out in a rank's halo, where it has no values.
    const rows = isLinear ? undefined : backend.rows;
    const system = new KeptSystem(form, { isReused, skipsRepeats, rows });
    const energy = cluster ? undefined : energyOf(form);
    return { form, system, backend, energy, unknowns, termCount: terms.length };
  }

  /**
   * Solves the form with its data as they now are. Newton's method starts from `initial`, or else
   * from the last solution.
   */
  async solve(options: Pick<SolveOptions, 'initial'> = {}): Promise<Solution<Name>> {
    checkOptions("a prepared form's solve", options, ['initial']);
    const { form } = this;
    const start = performance.now();
    form.refresh(this.isReused);
    const { unknowns, termCount } = this.machinery;
    if (unknowns !== form.unknowns || termCount !== form.terms.length)
      this.machinery = this.newMachinery();
    if (this.last?.length !== form.size) this.last = undefined;
    this.options.onProgress?.(`assembling ${form.size} unknowns`);

    const given = options.initial ?? (this.last ? undefined : this.options.initial);
    const isGiven = given !== undefined && Object.keys(given).length > 0 && !form.isLinear;
    const initial = isGiven ? form.unknownsOf(given as Record<Name, Value>) : undefined;
    const run = {
      bounds: boundsOf(form),
      initial,
      last: this.last,
      maxSteps: this.options.maxNewtonSteps,
    };
    const team = this.options.team ?? form.unknowns.blocks[0].field.space.domain.team;
    const answer = team.lead((pool) => this.answer(run, pool), [this.machinery.system.job]);
    if (this.isReused && !form.isLinear) this.last = answer.x.slice();
    return this.solutionFrom(answer, start);
  }

  private answer(run: Omit<Run, 'pool'>, pool: Pool): Answer {
    const { system, backend } = this.machinery;
    const driver = new Driver(this.machinery, { ...run, pool });
    let isSolved = false;
    try {
      system.update();
      const { x, history } = driver.solve();
      const { modes, imbalance } = backend.settle(x);
      isSolved = true;
      return {
        dofs: backend.count,
        solver: driver.solver,
        newtonResiduals: history,
        imbalance,
        x: pool.share(x),
        modes: modes.map((mode) => pool.share(mode)),
        solveSeconds: driver.seconds,
      };
    } finally {
      // A failure may leave the matrix half made, and the next solve must not trust it.
      if (!isSolved) system.discardMatrix();
      else if (!this.isReused && !this.options.keepsFactors) backend.release();
    }
  }

  /**
   * @internal Solves the form transposed, and linearised at the coefficients `state`, for loads on the
   * coefficients. Each result has the coefficients, and what rounding does to that load's work on `state`.
   */
  adjoints(
    state: Float64Array,
    loads: readonly Float64Array[],
    tolerances: readonly number[],
  ): { z: Float64Array; rounding: number }[] {
    const { form, system, backend } = this.machinery;
    const { unknowns } = form;
    if (!(backend instanceof LocalBackend))
      throw new InputError('An error is not estimated on a domain that is divided among ranks.');
    const x = new Float64Array(form.size);
    for (const block of unknowns.blocks) {
      const { offset, space } = block.field;
      x.set(atUnknowns(block, state.subarray(offset, offset + space.size)), block.start);
    }
    const team = this.options.team ?? unknowns.blocks[0].field.space.domain.team;
    return team.lead(
      (pool) => {
        // The last matrix of a form with bounds is not its own.
        if (!backend.isSetUp || hasBounds(form)) {
          system.discardMatrix();
          system.update();
          const matrix = form.isLinear ? system.linear(pool).matrix : system.jacobianAt(x, pool);
          backend.findModes(matrix);
          backend.setUp(matrix);
        }
        const solved = backend.solveAdjoints(
          loads.map((load) => unknowns.reduceVector(load)),
          x,
          tolerances,
        );
        return solved.map(({ z, rounding }) => ({ z: pool.share(unknowns.prolong(z)), rounding }));
      },
      [system.job],
    );
  }

  private solutionFrom(
    { x, modes, solveSeconds, ...found }: Answer,
    start: number,
  ): Solution<Name> {
    const { form } = this;
    const { unknowns } = form;
    const gauges = unknowns.blocks.map(({ field }) => form.field(field.name).gauge);
    const free = modes.map((mode) => unknowns.prolong(mode));
    const modesByField = unknowns.blocks.map(({ field: { space, offset } }, k) => [
      ...free
        .map((mode) => mode.subarray(offset, offset + space.size))
        .filter((own) => own.some((value) => value !== 0))
        .map((own) => new Field(space, own)),
      ...(gauges[k]?.modes ?? []),
    ]);
    const report: SolveReport = {
      ...found,
      nullity: gauges.reduce((sum, gauge) => sum + (gauge?.modes.length ?? 0), modes.length),
      imbalance: Math.max(found.imbalance, ...gauges.map((gauge) => gauge?.imbalance ?? 0)),
      seconds: { assemble: (performance.now() - start) / 1000 - solveSeconds, solve: solveSeconds },
    };
    return { ...form.fieldsWith(unknowns.coefficientsAt(x), modesByField), report };
  }
}

function checkArguments(taker: string, form: WeakForm, options: SolveOptions): void {
  checkForm(form, taker);
  checkOptions(taker, options, [
    'solver',
    'tolerance',
    'initial',
    'maxNewtonSteps',
    'onProgress',
    'keepsFactors',
    'cluster',
    'team',
  ]);
  const { tolerance, maxNewtonSteps: steps } = options;
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1))
    throw new InputError(`A tolerance lies between 0 and 1, not at ${tolerance}.`);
  if (steps !== undefined && !(Number.isInteger(steps) && steps > 0))
    throw new InputError(`"maxNewtonSteps" must be a positive whole number, not ${steps}.`);
}

/**
 * Prepares a form to be solved many times, as its parameters or the fields among its data change.
 * Its first solve assembles and factorises.
 */
export async function prepare<Name extends string>(
  form: WeakForm<Name>,
  options: SolveOptions = {},
): Promise<PreparedForm<Name>> {
  checkArguments('prepare', form, options);
  return new PreparedForm(form, options, true);
}

/**
 * Solves a weak form: at once if it is linear, and else by Newton's method. Constants and rigid
 * motions that it leaves free are set to zero mean, if its loads balance.
 */
export async function solve<Name extends string>(
  form: WeakForm<Name>,
  options: SolveOptions = {},
): Promise<Solution<Name>> {
  checkArguments('solve', form, options);
  const start = performance.now();
  const solution = await new PreparedForm(form, options, false).solve();
  const { report } = solution;
  // Compiling the kernels is part of assembly.
  const assemble = (performance.now() - start) / 1000 - report.seconds.solve;
  return { ...solution, report: { ...report, seconds: { ...report.seconds, assemble } } };
}
