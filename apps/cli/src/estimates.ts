// The run of `cutfem solve --tolerance`.

import { type Problem, solveToTolerance } from '@cutfem/problems';
import { runOptions } from './problem.js';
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
