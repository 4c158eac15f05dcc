// `cutfem solve --tolerance`: the run, and the words for its estimates.

import {
  type OutputEstimate,
  type Problem,
  type RefinedResult,
  solveToTolerance,
} from '@cutfem/problems';
import { runOptions } from './problem.js';
import { formatNumbers } from './terminal.js';
import { type Assignment, threadsFor, withThreads } from './threads/team.js';

export interface ToleranceFlags {
  readonly tolerance?: number;
  readonly maxUnknowns?: number;
  readonly threads?: number;
}

export function refine(
  problem: Problem,
  assignment: Assignment,
  tolerance: number,
  { maxUnknowns, threads }: ToleranceFlags,
): ReturnType<typeof solveToTolerance> {
  return solveToTolerance(problem, {
    ...runOptions(problem),
    tolerance,
    maxUnknowns,
    runLevel: (level, own, work) =>
      withThreads(
        threadsFor(own, own.mesh.cells, threads),
        { ...assignment, solves: [{ problem: 0, level }] },
        work,
      ),
  });
}

/** What follows an output's value. */
export function describeEstimate({ error, relativeError, status }: OutputEstimate): string {
  if (status === 'diverging') return '(does not converge)';
  const margin = `± ${formatNumbers(error, 2)}`;
  if (status === 'zero') return `${margin} (zero, as far as can be told)`;
  return `${margin} (relative ${relativeError.toExponential(1)}${status === 'unfinished' ? ', above the tolerance' : ''})`;
}

/** One message for each output that missed the tolerance. */
export function shortfalls({ estimates, grids, tolerance }: RefinedResult): string[] {
  const { cells, dofs } = grids[grids.length - 1];
  return Object.entries(estimates).flatMap(([name, { status }]) => {
    const values = grids.slice(-4).map(({ outputs }) => formatNumbers(outputs[name], 5));
    if (status === 'diverging')
      return `"${name}" does not converge: its last values are ${values.join(', ')}. It is probably singular, as a stress is at a re-entrant corner or where a support ends. Round the corner, or ask for an integral or for a point away from it.`;
    if (status === 'unfinished')
      return `"${name}" is not within ${tolerance} on ${cells} cells and ${dofs} unknowns, and a finer grid would pass the limit. Raise --degree or --max-unknowns.`;
    return [];
  });
}
