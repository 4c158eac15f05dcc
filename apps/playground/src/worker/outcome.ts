// Runs a job with the packages that the command line uses.

import {
  type AdaptiveOptions,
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

/** Drawing a grid's answer takes time, so after the first, one is shown at most this often. */
const PROVISIONAL_INTERVAL_MS = 2000;

/** How a job is followed from the page. */
export interface Watcher {
  onProgress(message: string): void;
  onProvisional(report: Report): void;
  readonly signal: { readonly aborted: boolean };
}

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

async function analyse(
  problem: Problem,
  task: Exclude<Task, { command: 'study' }>,
  { onProgress, onProvisional, signal }: Watcher,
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
  let shown = -Infinity;
  const options: AdaptiveOptions = {
    onProgress,
    signal,
    async onProvisional(coarse) {
      if (performance.now() - shown > PROVISIONAL_INTERVAL_MS) {
        onProvisional(solutionReport(coarse, problem, true));
        shown = performance.now();
      }
      // Only between two tasks can a message from the page arrive.
      await new Promise((resume) => setTimeout(resume));
    },
  };
  const solved = await (tolerance === undefined
    ? solveProblem(problem, options)
    : solveToTolerance(problem, { ...options, tolerance }));
  onProgress('drawing the fields');
  return {
    result: solved.result,
    report: solutionReport(solved, problem, signal.aborted && solved.result.converged === false),
    dofs: solved.result.dofs,
    fieldFiles: () => fieldFiles(solved),
  };
}

export async function outcomeOf({ task, project }: Job, watcher: Watcher): Promise<Outcome> {
  const { onProgress } = watcher;
  const { command, flags } = task;
  if (task.command === 'study') {
    const result = await runStudy(selectStudies(studies, [task.id])[0], {
      quick: task.flags.quick,
      onProgress: ({ done, total }) => onProgress(`case ${Math.min(done + 1, total)} of ${total}`),
    });
    const run = { command, flags, arguments: [task.id] };
    return { result: [result], report: studiesReport([result]), run };
  }
  const { name, text } = project;
  const files = new Map<string, Uint8Array>([[name, new TextEncoder().encode(text)]]);
  onProgress('reading the problem');
  const problem = await parseProblem(text, { name, readFile: readerOf(project, files) });
  const run = { command, flags, arguments: [name], problem: { name, text }, files };
  return { ...(await analyse(problem, task, watcher)), run };
}
