// Refines a problem's grid until its outputs are known to a tolerance.

import type { Numbers } from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import type { Team } from '@cutfem/solvers';
import {
  checkedGrid,
  type ProblemResult,
  RUN_OPTIONS,
  type RunOptions,
  type SolvedProblem,
  solveProblem,
} from '../analyses/run.js';
import type { Problem } from '../model/problem.js';
import { atLevel, byComponent, checkRefinable, figuresOf, largestCoefficient } from './converge.js';
import { extrapolate } from './extrapolation.js';

/** What is wanted of the outputs, and how far to go for it. */
export interface ToleranceOptions extends RunOptions {
  /** The relative error that each output may have, from 1e-10 to 0.1. */
  readonly tolerance: number;
  /** The most unknowns that a grid may have. Default 2,000,000 in 2D and 500,000 in 3D. */
  readonly maxUnknowns?: number;
  /** @internal Wraps the solve of each level, so that the host can run it on several threads. */
  readonly runLevel?: (
    level: number,
    problem: Problem,
    work: (team?: Team) => Promise<SolvedProblem>,
  ) => Promise<SolvedProblem>;
}

/** How well one output is known on the last grid. For a vector or a matrix, errors are Euclidean norms. */
export interface OutputEstimate {
  /** The estimated absolute error. */
  readonly error: number;
  /** The same, divided by the output's size. */
  readonly relativeError: number;
  /**
   * `zero`: it cannot be told from zero, and so has no relative error. `unfinished`: the grid reached its
   * limit first. `diverging`: its changes do not shrink, as with a stress at a re-entrant corner.
   */
  readonly status: 'converged' | 'zero' | 'unfinished' | 'diverging';
}

/**
 * Plain data: what `cutfem solve --tolerance --json` prints. The members of {@link ProblemResult}
 * describe the finest grid.
 */
export interface RefinedResult extends ProblemResult {
  /** The relative tolerance that was requested. */
  readonly tolerance: number;
  /** Whether every output is `converged` or `zero`. */
  readonly converged: boolean;
  /** The error estimate of each output, and of the factors [kI, kII] of each crack tip. */
  readonly estimates: Readonly<Record<string, OutputEstimate>>;
  /** Every grid that was solved, with its cells along the longest side. */
  readonly grids: readonly {
    readonly cells: number;
    readonly dofs: number;
    readonly outputs: Readonly<Record<string, Numbers>>;
  }[];
}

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
const DEFAULTS = [
  { cells: 32, maxUnknowns: 2e6 },
  { cells: 12, maxUnknowns: 5e5 },
];
/** An output whose changes fall at a lower order than this is taken not to converge. */
const LOWEST_ORDER = 0.3;
/** Changes are compared in groups of this many, since a single change may be small by luck. */
const GROUP = 3;

const entriesOf = (value: Numbers): number[] => ([value] as number[][][]).flat(4);
const sizeOf = (value: Numbers): number => Math.hypot(...entriesOf(value));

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
  if (levels.length === 1)
    return { error: Infinity, relativeError: Infinity, status: 'unfinished' };
  const sizes = levels.map((level) => 1 / level);
  const error = sizeOf(
    byComponent(sequence, (values) => extrapolate(sizes, values, degree).errorEstimate),
  );
  const size = sizeOf(sequence[sequence.length - 1]);
  const relativeError = error === 0 ? 0 : error / size;
  const found = (status: OutputEstimate['status']): OutputEstimate => ({
    error,
    relativeError,
    status,
  });
  if (levels.length < 3) return found('unfinished');
  if (relativeError <= tolerance) return found('converged');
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

/** The cells along the longest side of the third grid: the problem's own, unless some axis has too few. */
function thirdLevel({ mesh: { box, cells, around } }: Problem): number {
  const most = cells ? Math.max(...cells) : DEFAULTS[box.length - 2].cells;
  // A box that is fitted to the shape keeps its cells square, however thin the shape is.
  const fewest = cells && !around ? Math.min(...cells) : most;
  return Math.max(most * Math.max(1, FEWEST_ACROSS / fewest), FEWEST_CELLS * REFINEMENT ** 2);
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

function checkRequest(problem: Problem, tolerance: number): void {
  if (!(tolerance >= 1e-10 && tolerance <= 0.1))
    throw new InputError(`The tolerance must be from 1e-10 to 0.1, not ${tolerance}.`);
  checkRefinable(problem);
  const { outputs, cracks, root, model } = problem.definition;
  if (
    outputs.length === 0 &&
    !(cracks.length > 0 && model.crackResults && problem.mesh.box.length === 2)
  )
    throw root.error(
      'A tolerance applies to the outputs, and there are none. Add them, as in "outputs: { mean: { integral: u } }".',
    );
}

/**
 * Solves on finer and finer grids, of which the third is the problem's own, until each output is within
 * the tolerance or is seen not to converge. See `result.converged` before you use the outputs.
 */
export async function solveToTolerance(
  problem: Problem,
  options: ToleranceOptions,
): Promise<SolvedProblem & { readonly result: RefinedResult }> {
  checkOptions('solveToTolerance', options, [
    'tolerance',
    'maxUnknowns',
    'runLevel',
    ...RUN_OPTIONS,
  ]);
  const { box } = problem.mesh;
  const defaults = DEFAULTS[box.length - 2];
  const {
    tolerance,
    maxUnknowns = defaults.maxUnknowns,
    runLevel = (_, __, work) => work(),
  } = options;
  checkRequest(problem, tolerance);
  const own = thirdLevel(problem);
  const levelAt = (step: number): number => Math.round(own * REFINEMENT ** (step - 2));
  const grids: RefinedResult['grids'][number][] = [];
  for (;;) {
    const level = levelAt(grids.length);
    const onGrid = atLevel(problem, level);
    const onProgress = (message: string): void =>
      options.onProgress?.(`${level} cells, ${message}`);
    const solved = await runLevel(level, onGrid, (team) =>
      solveProblem(onGrid, { onProgress, team, peakMemoryMb: options.peakMemoryMb }),
    );
    const { dofs } = solved.result;
    grids.push({ cells: level, dofs, outputs: figuresOf(solved.result) });
    const isLast =
      dofs * REFINEMENT ** box.length > maxUnknowns ||
      !fitsInMemory(atLevel(problem, levelAt(grids.length)));
    const greatest = solutionScale(problem, solved);
    const levels = grids.map((grid) => grid.cells);
    const estimates = Object.keys(grids[0].outputs).map((name): [string, OutputEstimate] => [
      name,
      estimateOf(
        grids.map(({ outputs }) => outputs[name]),
        levels,
        problem.degree,
        { tolerance, scale: greatest * extentOf(problem, solved.result, name), isLast },
      ),
    ]);
    const statuses = estimates.map(([, { status }]) => status);
    if (!isLast && (statuses.includes('unfinished') || grids.length < 3)) continue;
    const converged = statuses.every((status) => status === 'converged' || status === 'zero');
    return {
      ...solved,
      result: {
        ...solved.result,
        tolerance,
        converged,
        estimates: Object.fromEntries(estimates),
        grids,
      },
    };
  }
}
