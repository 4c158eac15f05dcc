// Runs a job with the packages that the command line uses.

import {
  converge,
  type Problem,
  parseProblem,
  solveProblem,
  solveToTolerance,
  verifyProblem,
} from '@cutfem/problems';
import {
  convergenceReport,
  fieldFiles,
  type Report,
  type ResultFile,
  solutionReport,
  studiesReport,
  verificationReport,
} from '@cutfem/reports';
import type { Run } from '@cutfem/reports/summaries';
import { runStudy, selectStudies, studies } from '@cutfem/studies';
import type { Job, Task } from '../protocol.js';
import { readerOf } from './project-files.js';

type Progress = (message: string) => void;

interface Findings {
  /** What `--json` would print. */
  readonly result: object;
  readonly report: Report;
  readonly dofs?: number;
  readonly fieldFiles?: () => AsyncIterable<ResultFile>;
}

export interface Outcome extends Findings {
  readonly run: Omit<Run, 'version'>;
}

/** In 2D with so few nodes in the box, a factorisation takes less time than multigrid, though more memory. */
const MAX_DIRECT_NODES = 6e4;

/** The problem with the direct solver, if it names none and would then follow a slider sooner. */
function withDirectSolver(problem: Problem): Problem | undefined {
  const { mesh, degree, parts } = problem;
  const [across, up, deep] = mesh.cells ?? [];
  if (parts.solver.solver || deep || !(across * up * degree ** 2 <= MAX_DIRECT_NODES))
    return undefined;
  return { ...problem, parts: { ...parts, solver: { ...parts.solver, solver: 'direct' } } };
}

async function analyse(
  problem: Problem,
  task: Exclude<Task, { command: 'study' }>,
  onProgress: Progress,
): Promise<Findings> {
  if (task.command === 'converge') {
    const result = await converge(problem, { ...task.flags, onProgress });
    return { result, report: convergenceReport([{ study: result }], problem) };
  }
  if (task.command === 'verify') {
    const result = await verifyProblem(problem, { onProgress });
    return { result, report: verificationReport(result, problem) };
  }
  const { tolerance } = task.flags;
  const solved = await (tolerance === undefined
    ? solveProblem(problem, { onProgress })
    : solveToTolerance(problem, { tolerance, onProgress }));
  onProgress('drawing the fields');
  return {
    result: solved.result,
    report: solutionReport(solved, problem),
    dofs: solved.result.dofs,
    fieldFiles: () => fieldFiles(solved),
  };
}

export async function outcomeOf({ task, project }: Job, onProgress: Progress): Promise<Outcome> {
  const { command, flags } = task;
  if (task.command === 'study') {
    const result = await runStudy(selectStudies(studies, [task.id])[0], {
      ...task.flags,
      onProgress: ({ done, total }) => onProgress(`case ${Math.min(done + 1, total)} of ${total}`),
    });
    const run = { command, flags, arguments: [task.id] };
    return { result: [result], report: studiesReport([result]), run };
  }
  const { name, text } = project;
  const files = new Map<string, Uint8Array>([[name, new TextEncoder().encode(text)]]);
  onProgress('reading the problem');
  const stated = await parseProblem(text, { name, readFile: readerOf(project, files) });
  const isSingle = task.command === 'solve' && task.flags.tolerance === undefined;
  const direct = isSingle ? withDirectSolver(stated) : undefined;
  const overrides = direct && [{ path: 'solver.name', value: 'direct' }];
  const run = { command, flags, arguments: [name], problem: { name, text }, overrides, files };
  return { ...(await analyse(direct ?? stated, task, onProgress)), run };
}
