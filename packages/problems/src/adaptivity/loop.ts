// Solve, estimate, mark and refine, until each output is within the tolerance or is seen not to get there.

import {
  type GoalErrors,
  goalErrors,
  hasVaryingData,
  type PreparedForm,
  quadratureError,
  SmallFeatures,
} from '@cutfem/assembly';
import { InputError, SolveError } from '@cutfem/expressions';
import { type Discretisation, type SolvedGrid, solveDiscretised } from '../analyses/run.js';
import type { Problem } from '../model/problem.js';
import { weightedGoals } from './goals.js';
import { onOwnGrid, onRefined, scaled } from './grids.js';
import type { Log } from './log.js';
import { refinedFor } from './marking.js';
import {
  type AdaptiveOptions,
  type OutputEstimate,
  type RefinedProblem,
  sizeOf,
} from './result.js';
import { Tracker } from './tracker.js';

/** Says that the residual of a form, or an output's derivative, cannot be found. */
export class NoResidualError extends Error {}

/** An output is looked for on grids of up to this many unknowns, in 2D and in 3D, before it is called zero. */
const SEARCHED = [2e4, 3e4];
/** Quadrature puts an output off by about this share of the energy's relative error: if the data are constant, and if they vary. */
const DATA_SHARES = [1e-3, 1.5e-2];
/** An iterative solver puts an output off by at most about this many times its relative residual. */
const ALGEBRAIC_SHARE = 3;
const MAX_GRIDS = 60;

type Options = AdaptiveOptions & { readonly maxUnknowns: number; readonly isFixed: boolean };

/** A sample is trusted if it puts every output within this share of the tolerance. */
const SAMPLED_SHARE = 0.5;
/** As shares of the tolerance: the residuals to which the form and its adjoints are iterated. */
const [SOLVER_SHARE, ADJOINT_SHARE] = [1e-6, 0.3];

/** `mayBeDone` says that the grid may well be fine enough, so that a sample of it is worth a try. */
function errorsOf(
  { definition: { outputs } }: Problem,
  solved: SolvedGrid,
  tolerance: number,
  mayBeDone: boolean,
): GoalErrors {
  const { outputs: values } = solved.result;
  const isEnough = ({ goals, energy, energyShares }: GoalErrors): boolean =>
    outputs.length > 0
      ? outputs.every(
          ({ name }, k) => goals[k].error <= SAMPLED_SHARE * tolerance * sizeOf(values[name]),
        )
      : energyShares.reduce((a, b) => a + b, 0) <= SAMPLED_SHARE * tolerance * energy;
  try {
    const goals = weightedGoals(outputs, values, solved.goals());
    const errors = goalErrors(
      solved.takePrepared() as PreparedForm,
      solved.fields,
      goals,
      ADJOINT_SHARE * tolerance,
    );
    const sampled = mayBeDone ? errors.sampled() : undefined;
    return sampled && isEnough(sampled) ? sampled : errors.whole();
  } catch (error) {
    if (error instanceof InputError || error instanceof SolveError)
      throw new NoResidualError(error.message);
    throw error;
  }
}

class Loop {
  private readonly trackers: Map<string, Tracker>;

  constructor(
    private problem: Problem,
    private readonly log: Log,
    private readonly options: Options,
  ) {
    const { outputs } = problem.definition;
    const tracked = outputs.length > 0 ? outputs : [{ name: 'energy', at: undefined }];
    this.trackers = new Map(tracked.map(({ name, at }) => [name, new Tracker(log.tolerance, at)]));
  }

  async run(first: Discretisation): Promise<RefinedProblem> {
    const { log, options } = this;
    let [solved, answer] = await this.step(first);
    while (!options.isFixed && this.open.length > 0 && log.grids.length < MAX_GRIDS) {
      await options.onProvisional?.(answer);
      if (options.signal?.aborted) break;
      try {
        const next = this.finer(solved);
        if (!next) break;
        [solved, answer] = await this.step(next, solved.fields);
      } catch (error) {
        if (
          !(
            error instanceof InputError ||
            error instanceof SolveError ||
            error instanceof NoResidualError
          )
        )
          throw error;
        log.warnings.push(`A finer grid could not be solved. ${error.message}`);
        break;
      }
    }
    return log.answer(solved, answer.result.estimates);
  }

  /** The outputs that a finer grid would help. */
  private get open(): Tracker[] {
    return [...this.trackers.values()].filter(({ excess }) => excess > 0);
  }

  private async step(
    grid: Discretisation,
    earlier?: SolvedGrid['fields'],
  ): Promise<[SolvedGrid, RefinedProblem]> {
    const { problem, log, options } = this;
    const onProgress = (message: string): void =>
      options.onProgress?.(
        log.grids.length > 0 ? `grid ${log.grids.length + 1}, ${message}` : message,
      );
    const solved = await solveDiscretised(
      problem,
      grid,
      { ...options, onProgress },
      {
        keepsFactors: true,
        earlier,
        tolerance: log.tolerance > 1e-4 ? SOLVER_SHARE * log.tolerance : undefined,
      },
    );
    onProgress('estimating the errors');
    const estimates = log.estimating(() => this.judge(solved));
    log.add(solved);
    return [solved, log.answer(solved, estimates)];
  }

  private judge(solved: SolvedGrid): Record<string, OutputEstimate> {
    const { problem, trackers, options } = this;
    const { domain, form, result } = solved;
    const { goals, energy, energyShares } = errorsOf(
      problem,
      solved,
      this.log.tolerance,
      this.log.grids.length === 0 && !domain.mesh.tree,
    );
    const energyError = energyShares.reduce((a, b) => a + b, 0);
    const features = new SmallFeatures(form);
    const [, order] = form.terms.find(({ measure }) => measure.definition.role === 'interior')
      ?.orders ?? [0, 0];
    const even =
      quadratureError(domain, order) +
      ALGEBRAIC_SHARE * result.solver.residual * Number(result.solver.iterations > 0);
    const ofData =
      DATA_SHARES[Number(hasVaryingData(form))] * (Math.min(1, energyError / energy) || 0);
    const circumstances = {
      solved,
      features,
      floor: even + ofData,
      floorShares: energyShares.map(
        (own) => even / domain.elementCount + ((ofData * own) / energyError || 0),
      ),
      isSearched:
        options.isFixed ||
        result.dofs >= Math.min(SEARCHED[domain.dim - 2], options.maxUnknowns / 3),
    };
    const ofEnergy = {
      error: energyError,
      shares: energyShares,
      rounding: 0,
      gross: 0,
      scale: () => energy,
    };
    for (const [k, [name, tracker]] of [...trackers].entries())
      tracker.update(goals[k] ? result.outputs[name] : energy, goals[k] ?? ofEnergy, circumstances);
    const isBlind = features.holding(domain).elements.length > 0;
    for (const tracker of isBlind ? trackers.values() : []) tracker.doubt();
    return Object.fromEntries([...trackers].map(([name, { estimate }]) => [name, estimate]));
  }

  /** The next grid, unless there is no room for one. */
  private finer({ stated, form, result }: SolvedGrid): Discretisation | undefined {
    const { problem, options, open } = this;
    const features = new SmallFeatures(form);
    for (let most = (stated.elementCount * options.maxUnknowns) / result.dofs; ; ) {
      const refine = (): Discretisation['stated'] => refinedFor(stated, open, features, most);
      const local = onRefined(problem, stated, refine, options);
      if (!local) break;
      if (local.stated === stated) return undefined;
      if (local.form.size <= options.maxUnknowns) return local;
      most = (0.98 * local.stated.elementCount * options.maxUnknowns) / local.form.size;
    }
    if (problem.mesh.fixed) return undefined;
    const excess = Math.max(...open.map((own) => own.excess));
    const wanted = problem.mesh.knots
      ? 2
      : Math.min(2, Math.max(1.3, (1.5 * excess) ** (1 / (problem.degree + 1))));
    const factor = Math.min(wanted, (options.maxUnknowns / result.dofs) ** (1 / stated.dim));
    if (factor < (problem.mesh.knots ? 2 : 1.15)) return undefined;
    this.problem = scaled(
      problem,
      Math.max(factor, 1 + 1 / Math.max(...(problem.mesh.cells ?? []))),
    );
    return onOwnGrid(this.problem, options);
  }
}

/** With `isFixed`, the first grid's errors are estimated and it is not refined. */
export function solveByResiduals(
  problem: Problem,
  first: Discretisation,
  log: Log,
  options: Options,
): Promise<RefinedProblem> {
  return new Loop(problem, log, options).run(first);
}
