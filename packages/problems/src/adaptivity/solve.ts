// Solves a problem as its file asks: on its own grid, or to a tolerance by the way that suits it.

import {
  fieldsInDomain,
  obstacleToEstimates,
  type SmallFeatures,
  type WeakForm,
} from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import type { CellSet, Domain } from '@cutfem/meshes';
import {
  type Discretisation,
  type ProblemResult,
  RUN_OPTIONS,
  type SolvedProblem,
  solveDiscretised,
  solveOnGrid,
} from '../analyses/run.js';
import { staticAnalysis } from '../analyses/static/definition.js';
import { figuresOf } from '../convergence/converge.js';
import { about, located } from '../file/locate.js';
import type { Problem } from '../model/problem.js';
import { checkTolerance, DEFAULT_TOLERANCE } from '../model/settings.js';
import { solveByComparison } from './comparison.js';
import { fitted, onOwnGrid, withFeaturesResolved } from './grids.js';
import { Log } from './log.js';
import { NoResidualError, solveByResiduals } from './loop.js';
import {
  type AdaptiveOptions,
  estimated,
  type RefinedProblem,
  type RefinedResult,
} from './result.js';

/** What is wanted of the outputs, and how far to go for it. */
export interface ToleranceOptions extends AdaptiveOptions {
  /** The relative error that each output may have, from 1e-10 to 0.1. */
  readonly tolerance: number;
}

const OPTIONS = ['maxUnknowns', 'onProvisional', 'signal', ...RUN_OPTIONS] as const;
/** In 2D and in 3D. */
const MAX_UNKNOWNS = [2e6, 5e5];

/** Whether the residuals in the domain and on its surfaces account for all of a form's error. */
function suitsResiduals({ definition }: Problem, form: WeakForm): boolean {
  const local = Object.values(form.fields).filter(({ space }) => space.continuity !== 'global');
  return (
    !definition.hasMethod &&
    !obstacleToEstimates(form) &&
    fieldsInDomain(form).length === local.length
  );
}

/** The small features whose effect a residual would understate: those that hold the solution, and any beside a probe. */
function decisive(
  { definition: { outputs, root } }: Problem,
  features: SmallFeatures,
  domain: Domain,
): CellSet {
  const probed = new Set(
    outputs.flatMap(({ at, entry }) =>
      at ? about(entry, root, () => domain.locate(at).element) : [],
    ),
  );
  const held = features.holding(domain);
  if (probed.size === 0) return held;
  return held.union(
    features.all(domain, domain.active.filter((element) => probed.has(element)).grown),
  );
}

/** One solve, whose outputs are said to be of unknown accuracy. */
async function withoutEstimates(
  problem: Problem,
  grid: Discretisation,
  log: Log,
  options: AdaptiveOptions,
): Promise<RefinedProblem> {
  const solved = await solveDiscretised(problem, grid, options);
  log.add(solved);
  const names = Object.keys(figuresOf(solved.result));
  return log.answer(
    solved,
    Object.fromEntries(
      (names.length > 0 ? names : ['energy']).map((name) => [
        name,
        estimated(Infinity, 1, 'unfinished'),
      ]),
    ),
  );
}

async function toTolerance(
  problem: Problem,
  tolerance: number,
  given: AdaptiveOptions,
): Promise<RefinedProblem> {
  const { adapt, analysis, hasMethod, outputs, cracks, model } = problem.definition;
  const { maxUnknowns = MAX_UNKNOWNS[problem.mesh.box.length - 2] } = given;
  const isFixed = adapt === false || problem.mesh.fixed !== undefined;
  const options = { ...given, maxUnknowns, isFixed };
  const log = new Log(tolerance);
  const onFitted = isFixed || analysis !== staticAnalysis ? problem : fitted(problem);
  const own = onOwnGrid(onFitted, options);
  const hasTips = cracks.length > 0 && model.crackResults !== undefined && own.stated.dim === 2;
  const canCompare = !isFixed && (outputs.length > 0 || hasTips);
  // A residual that is partly no error still bounds it, and serves if nothing else can.
  if (analysis === staticAnalysis && (suitsResiduals(problem, own.form) || !canCompare)) {
    const first = isFixed
      ? own
      : withFeaturesResolved(
          problem,
          own,
          (features, domain) => decisive(problem, features, domain),
          maxUnknowns,
          options,
        );
    try {
      return await solveByResiduals(onFitted, first, log, {
        ...options,
        isFixed: isFixed || !suitsResiduals(problem, own.form),
      });
    } catch (error) {
      if (!(error instanceof NoResidualError)) throw error;
    }
  }
  if (!canCompare) return withoutEstimates(problem, own, log, options);
  const plain = onFitted === problem ? own : onOwnGrid(problem, options);
  const pattern = hasMethod
    ? plain
    : withFeaturesResolved(
        problem,
        plain,
        (features, domain) => features.all(domain),
        maxUnknowns / 4,
        options,
      );
  return solveByComparison(problem, pattern, log, options);
}

/** @internal Whether a solve estimates its errors. A file that names a method or an exact solution studies its own grid, unless it says otherwise. */
export function isEstimated({ tolerance, exactFields, definition }: Problem): boolean {
  const { adapt, hasMethod, analysis, solver } = definition;
  if (tolerance !== undefined) return true;
  return (
    adapt ??
    !(
      hasMethod ||
      exactFields.length > 0 ||
      analysis !== staticAnalysis ||
      solver.solver === 'petsc'
    )
  );
}

/**
 * Solves a problem, refines its grid until each output is within a tolerance or is seen not to get
 * there, and estimates the errors. See `result.converged` before you use the outputs.
 */
export async function solveToTolerance(
  problem: Problem,
  options: ToleranceOptions,
): Promise<RefinedProblem> {
  checkOptions('solveToTolerance', options, ['tolerance', ...OPTIONS]);
  checkTolerance(options.tolerance);
  if (problem.definition.solver.solver === 'petsc')
    throw new InputError('A tolerance needs a solver other than petsc, whose grid is not refined.');
  try {
    return await toTolerance(problem, options.tolerance, options);
  } catch (error) {
    throw located(error, problem.definition.root);
  }
}

/**
 * Solves a problem as `cutfem solve` does: to the file's tolerance, with estimates, unless the file
 * keeps its grid. Mistakes in `exact` and in the outputs are reported before the solve where possible.
 */
export async function solveProblem(
  problem: Problem,
  options: AdaptiveOptions = {},
): Promise<SolvedProblem & { readonly result: ProblemResult & Partial<RefinedResult> }> {
  checkOptions('solveProblem', options, OPTIONS);
  if (!isEstimated(problem)) return solveOnGrid(problem, options);
  return solveToTolerance(problem, {
    ...options,
    tolerance: problem.tolerance ?? DEFAULT_TOLERANCE,
  });
}
