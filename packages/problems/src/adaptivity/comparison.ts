// Estimates by comparing grids that are finer everywhere. It serves where residuals do not: for a
// paper's method, another analysis, contact and crack tips.

import { type Numbers, SmallFeatures } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { Domain } from '@cutfem/meshes';
import {
  checkedGrid,
  type Discretisation,
  discretised,
  firstDomain,
  type ProblemResult,
  type SolvedProblem,
  solveDiscretised,
} from '../analyses/run.js';
import { byComponent, largestCoefficient } from '../convergence/converge.js';
import { extrapolate } from '../convergence/extrapolation.js';
import type { Problem } from '../model/problem.js';
import { withLevelsOf } from '../model/refinement.js';
import { scaled } from './grids.js';
import type { Log } from './log.js';
import {
  type AdaptiveOptions,
  estimated,
  type OutputEstimate,
  type RefinedProblem,
  sizeOf,
} from './result.js';

/**
 * The ratio of successive cell counts. It is below 2, so that the last grid is not much finer than
 * needed, and so that the grids are not nested and cut the shape differently.
 */
const REFINEMENT = 1.5;
const FEWEST_CELLS = 4;
/**
 * The fewest cells along any axis of the third grid. With fewer, two of the first three grids would
 * have the same count on that axis.
 */
const FEWEST_ACROSS = 3;
/** An output whose changes fall at a lower order than this is taken not to converge. */
const LOWEST_ORDER = 0.3;
/** Changes are compared in groups of this many, since a single change may be small by luck. */
const GROUP = 3;

/**
 * Whether the largest of the latest changes has failed to fall below the largest of the group
 * before, at `LOWEST_ORDER`. On the last grid, smaller groups are accepted.
 */
function isDiverging(sequence: readonly Numbers[], isLast: boolean): boolean {
  const changes = sequence
    .slice(1)
    .map((value, k) => sizeOf(byComponent([sequence[k], value], ([a, b]) => b - a)));
  const group = isLast ? Math.min(GROUP, changes.length >> 1) : GROUP;
  if (group < 2 || changes.length < 2 * group) return false;
  const [before, last] = [changes.slice(-2 * group, -group), changes.slice(-group)].map((own) =>
    Math.max(...own),
  );
  return last > before / REFINEMENT ** (group * LOWEST_ORDER);
}

/**
 * Estimates one output's error. `scale` is the size that the solution suggests for the output; a
 * value below 1e-10 of it counts as rounding.
 */
function estimateOf(
  sequence: readonly Numbers[],
  levels: readonly number[],
  degree: number,
  { tolerance, scale, isLast }: { tolerance: number; scale: number; isLast: boolean },
): OutputEstimate {
  if (levels.length < 2) return estimated(Infinity, 1, 'unfinished');
  const sizes = levels.map((level) => 1 / level);
  const error = sizeOf(
    byComponent(sequence, (values) => extrapolate(sizes, values, degree).errorEstimate),
  );
  const size = sizeOf(sequence[sequence.length - 1]);
  const found = (status: OutputEstimate['status']): OutputEstimate =>
    estimated(error, size, status);
  if (levels.length < 3) return found('unfinished');
  if (error <= tolerance * size) return found('converged');
  const greatest = Math.max(...sequence.map(sizeOf));
  if (size <= error && (size <= tolerance * greatest || greatest <= 1e-10 * scale))
    return found('zero');
  return found(isDiverging(sequence, isLast) ? 'diverging' : 'unfinished');
}

/** The volume or area over which an output is summed, or 1 for a value at a point. */
function extentOf(
  { definition }: Problem,
  { volume, boundary }: ProblemResult,
  name: string,
): number {
  const kind = definition.outputs.find((output) => output.name === name)?.kind ?? 'value';
  if (kind === 'value' || kind === 'formula') return 1;
  return kind === 'integral' ? volume : boundary;
}

/**
 * The largest magnitude among the fields' coefficients and the outputs. An integral is first
 * divided by the volume or area that it covers.
 */
function solutionScale(problem: Problem, { fields, result }: SolvedProblem): number {
  const ofFields = Object.values(fields).map(largestCoefficient);
  const ofOutputs = Object.entries(result.outputs).map(
    ([name, value]) => sizeOf(value) / extentOf(problem, result, name),
  );
  return Math.max(...ofFields, ...ofOutputs);
}

/** How many times as fine as the problem's own each grid is. The third is its own, unless some axis has too few cells. */
function factorAt({ mesh: { cells = [], around, knots } }: Problem, step: number): number {
  if (knots) return 2 ** step;
  const most = Math.max(...cells);
  // A box that is fitted to the shape keeps its cells square, however thin the shape is.
  const fewest = around ? most : Math.min(...cells);
  return (
    Math.max(1, FEWEST_ACROSS / fewest, (FEWEST_CELLS * REFINEMENT ** 2) / most) *
    REFINEMENT ** (step - 2)
  );
}

function fitsInMemory(problem: Problem): boolean {
  try {
    checkedGrid(problem);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * Solves on finer and finer grids, each with its cells halved where those of `own` are, until each
 * output is within the tolerance or is seen not to converge.
 */
export async function solveByComparison(
  problem: Problem,
  own: Discretisation,
  log: Log,
  options: AdaptiveOptions & { readonly maxUnknowns: number },
): Promise<RefinedProblem> {
  const { tolerance } = log;
  const features = new SmallFeatures(own.form);
  const plain = { ...problem, definition: { ...problem.definition, refinements: [] } };
  /** The grids before this one missed a small feature, and so agree for no good reason. */
  let firstSeeing = 0;
  for (let step = 0; ; step++) {
    const factor = factorAt(problem, step);
    const onGrid = scaled(plain, factor);
    const onProgress = (message: string): void =>
      options.onProgress?.(`grid ${step + 1}, ${message}`);
    const run = { ...options, onProgress };
    const cutMesh = (): Domain => withLevelsOf(own.stated.mesh, firstDomain(onGrid, run));
    const solved = await solveDiscretised(
      problem,
      factor === 1 ? own : discretised(problem, cutMesh, run),
      run,
    );
    log.add(solved);
    if (factor >= 1 && log.estimating(() => features.all(solved.stated)).elements.length > 0)
      firstSeeing = step + 1;
    const next = factorAt(problem, step + 1);
    const isLast =
      solved.result.dofs * (next / factor) ** solved.domain.dim > options.maxUnknowns ||
      !fitsInMemory(scaled(plain, next));
    const greatest = solutionScale(problem, solved);
    const grids = log.grids.slice(firstSeeing);
    const estimates = Object.keys(log.grids[0].outputs).map((name): [string, OutputEstimate] => [
      name,
      estimateOf(
        grids.map(({ outputs }) => outputs[name]),
        grids.map(({ cells }) => cells),
        problem.degree,
        { tolerance, scale: greatest * extentOf(problem, solved.result, name), isLast },
      ),
    ]);
    const answer = log.answer(solved, Object.fromEntries(estimates));
    if (isLast || estimates.every(([, { status }]) => status !== 'unfinished')) return answer;
    await options.onProvisional?.(answer);
    if (options.signal?.aborted) return answer;
  }
}
