import type { Norms, Numbers } from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import {
  checkedGrid,
  domainOf,
  type ProblemResult,
  RUN_OPTIONS,
  type RunOptions,
  type SolvedProblem,
  solveOnGrid,
} from '../analyses/run.js';
import { located } from '../file/locate.js';
import { boxAround } from '../model/mesh.js';
import type { Problem } from '../model/problem.js';
import { extrapolate } from './extrapolation.js';

/** The grids of a convergence study. */
export interface ConvergeOptions extends RunOptions {
  /** Two or more counts, for the axis with the most cells. The other axes keep the problem's ratio. */
  readonly cells: readonly number[];
}

/** One grid's result. */
export interface ConvergenceRow extends ProblemResult {
  /** The count along the axis with the most cells. */
  readonly cells: number;
  /** The side of the cube with the volume of one of the grid's boxes. */
  readonly h: number;
  /** The observed orders of the errors, between the previous row and this one. */
  readonly orders?: Readonly<Record<string, Norms>>;
}

/** Plain data: what `cutfem converge --json` prints. */
export interface Convergence {
  /** From the coarsest mesh to the finest. */
  readonly rows: readonly ConvergenceRow[];
  /** The observed orders of each field, from the last two rows. Empty without `exact`. */
  readonly orders: Readonly<Record<string, Norms>>;
  /** Each output's extrapolated limit, with an error estimate for each of its components. */
  readonly outputs: Readonly<Record<string, { value: Numbers; errorEstimate: Numbers }>>;
  /** The warnings of all rows, and one for each output that does not settle. */
  readonly warnings: readonly string[];
}

/** A relative error below this is mostly rounding. */
const ROUNDING = 1e-12;

function ordersBetween(
  coarse: ConvergenceRow,
  { errors = {}, h }: ConvergenceRow,
): Record<string, Norms> {
  const order = (name: string, norm: keyof Norms): number =>
    Math.log(Number(coarse.errors?.[name][norm]) / errors[name][norm]) / Math.log(coarse.h / h);
  return Object.fromEntries(
    Object.keys(errors).map((name) => [name, { l2: order(name, 'l2'), h1: order(name, 'h1') }]),
  );
}

/**
 * Reduces a sequence of tensors to one tensor, by applying `reduce` to the sequence of each
 * component.
 */
export function byComponent(
  sequence: readonly Numbers[],
  reduce: (values: number[]) => number,
): Numbers {
  const [first] = sequence;
  if (!Array.isArray(first)) return reduce(sequence as number[]);
  return first.map((_, k) =>
    byComponent(
      sequence.map((value) => (value as Numbers[])[k]),
      reduce,
    ),
  );
}

export function largestCoefficient({ coefficients }: SolvedProblem['fields'][string]): number {
  return coefficients.reduce((most, c) => Math.max(most, Math.abs(c)), 0);
}

function fieldsAtRounding({ result: { errors = {}, volume }, fields }: SolvedProblem): string[] {
  return Object.keys(errors).filter((name) => {
    const size = largestCoefficient(fields[name]);
    return errors[name].l2 <= ROUNDING * size * Math.sqrt(volume);
  });
}

function sortedLevels(cells: readonly number[]): number[] {
  const levels = [...new Set(cells)].sort((a, b) => a - b);
  if (levels.length >= 2 && levels.every((n) => Number.isInteger(n) && n > 0)) return levels;
  throw new InputError(
    `A convergence study needs two or more different cell counts, such as 16,32,64, not "${cells}".`,
  );
}

/** @internal The problem with this many cells along its longest side. */
export function atLevel(problem: Problem, level: number): Problem {
  const { box, around, isDefault } = problem.mesh;
  const ratio = (!isDefault && problem.mesh.cells) || box.map(() => 1);
  const cells = ratio.map((count) => Math.max(1, Math.round((level * count) / Math.max(...ratio))));
  const { refinements, refinedLike = problem.mesh } = problem.definition;
  if (refinements.length > 0 && refinedLike.isDefault)
    throw refinements[0].entry.error(
      'To compare grids, give "mesh.cells": the grid that these sizes go with.',
    );
  return {
    ...problem,
    definition: { ...problem.definition, refinedLike },
    mesh: { ...problem.mesh, ...(around ? boxAround(around, level) : { cells }), isDefault: false },
  };
}

/** Throws if the problem's method does not apply to it on the mesh of this level. Nothing is solved. */
export function checkMethod(problem: Problem, level: number): void {
  const { root, model } = problem.definition;
  try {
    model.form(domainOf(problem, checkedGrid(atLevel(problem, level))));
  } catch (error) {
    throw located(error, root);
  }
}

/** A result's outputs, and the intensity factors [kI, kII] of its tips. */
export function figuresOf({ outputs, cracks = [] }: ProblemResult): Record<string, Numbers> {
  const factors = cracks.flatMap(({ tips }, k) =>
    tips.map(({ kI, kII }, t) => [`cracks[${k}].tips[${t}]`, [kI, kII]]),
  );
  return { ...outputs, ...Object.fromEntries(factors) };
}

/** @internal Plain data: what one grid adds to a convergence study. */
export interface Level {
  readonly row: ConvergenceRow;
  /** The fields whose errors are only rounding. */
  readonly atRounding: readonly string[];
}

export function checkRefinable({ mesh }: Problem): void {
  if (mesh.fixed)
    throw new InputError(
      'A mesh from a file cannot be refined. Make finer files, and solve with each in turn.',
    );
  if (mesh.knots)
    throw new InputError('A mesh given by "knots" is fixed. Give "box" to refine it.');
}

/**
 * @internal The distinct cell counts in ascending order. Throws if the mesh cannot be refined, or
 * if the finest would not fit in memory.
 */
export function checkedLevels(problem: Problem, cells: readonly number[]): number[] {
  const levels = sortedLevels(cells);
  checkRefinable(problem);
  checkedGrid(atLevel(problem, levels[levels.length - 1]));
  return levels;
}

/** @internal Solves the problem with `level` cells along its longest side. */
export async function solveLevel(
  problem: Problem,
  level: number,
  options: RunOptions = {},
): Promise<Level> {
  const own = atLevel(problem, level);
  const { box, cells = [] } = own.mesh;
  const solved = await solveOnGrid(own, {
    ...options,
    onProgress: (message) => options.onProgress?.(`${level} cells, ${message}`),
  });
  const volume = box.reduce((size, [low, high], axis) => (size * (high - low)) / cells[axis], 1);
  const row = { cells: level, h: volume ** (1 / box.length), ...solved.result };
  return { row, atRounding: fieldsAtRounding(solved) };
}

/** Solves a problem on a sequence of grids, for the orders of its errors and the limits of its outputs. */
export async function converge(problem: Problem, options: ConvergeOptions): Promise<Convergence> {
  checkOptions('converge', options, ['cells', ...RUN_OPTIONS]);
  const { cells, ...others } = options;
  const levels: Level[] = [];
  for (const level of checkedLevels(problem, cells))
    levels.push(await solveLevel(problem, level, others));
  return convergenceOf(problem, levels);
}

/** @internal The orders and the extrapolated outputs from two or more levels, coarsest first. */
export function convergenceOf(problem: Problem, levels: readonly Level[]): Convergence {
  const rows = levels.map(({ row }, k) => ({
    ...row,
    orders: levels[k - 1] && row.errors && ordersBetween(levels[k - 1].row, row),
  }));
  const { atRounding } = levels[levels.length - 1];
  const warnings = new Set(rows.flatMap((row) => row.warnings));
  for (const name of atRounding)
    warnings.add(`The error of "${name}" is at rounding level, so its orders mean nothing.`);
  const sizes = rows.map(({ h }) => h);
  const figures = rows.map(figuresOf);
  const outputs = Object.keys(figures[0]).map((name) => {
    const sequence = figures.map((own) => own[name]);
    const largest = Math.max(...(sequence as number[][][]).flat(3).map(Math.abs));
    const estimate = (values: number[]): ReturnType<typeof extrapolate> => {
      const found = extrapolate(sizes, values, problem.degree);
      // A component that is zero by symmetry holds only rounding errors, so it earns no warning.
      const isZero = values.every((value) => Math.abs(value) < 1e-10 * largest);
      if (!found.isSettling && !isZero) {
        warnings.add(
          `The output "${name}" changed no less on the last mesh than before, so its estimate is a guess. ` +
            'It may be singular or at rounding level; otherwise add a finer mesh.',
        );
      }
      return found;
    };
    const value = byComponent(sequence, (values) => estimate(values).value);
    const errorEstimate = byComponent(sequence, (values) => estimate(values).errorEstimate);
    return [name, { value, errorEstimate }];
  });
  if (outputs.length === 0 && problem.exactFields.length === 0)
    warnings.add('There is nothing to converge: add "exact" or "outputs" to the problem.');
  return {
    rows,
    orders: rows[rows.length - 1].orders ?? {},
    outputs: Object.fromEntries(outputs),
    warnings: [...warnings],
  };
}
