// The messages between the page and its worker.

import type { Place } from '@cutfem/problems';
import type { Report } from '@cutfem/reports/browser';

/** A problem file, and the files that it may name. */
export interface Project {
  readonly name: string;
  readonly text: string;
  readonly files: ReadonlyMap<string, Blob>;
}

/** A command of the command line, with its flags. */
export type Task =
  | { readonly command: 'solve'; readonly flags: { readonly tolerance?: number } }
  | { readonly command: 'converge'; readonly flags: { readonly cells: readonly number[] } }
  | { readonly command: 'verify'; readonly flags: Record<string, never> }
  | { readonly command: 'study'; readonly id: string; readonly flags: { readonly quick?: true } };

export interface Job {
  /** Tells the worker whether it still has this job's result. */
  readonly serial: number;
  readonly task: Task;
  readonly project: Project;
}

export interface Request {
  readonly job: Job;
  /** The report to show, or a file to save. */
  readonly wanted: 'report' | 'report.html' | 'results.zip';
  readonly version: string;
  /** The page's address, which a worker made from text does not know. */
  readonly site: string;
}

/** An error on one line of the problem file. */
export interface Fault extends Pick<Place, 'formula'> {
  readonly line: number;
  readonly message: string;
}

export type Answer =
  | { readonly kind: 'report'; readonly report: Report; readonly dofs?: number }
  | { readonly kind: 'file'; readonly file: Blob }
  | { readonly kind: 'error'; readonly message: string; readonly fault?: Fault };

export type Reply =
  | Answer
  | { readonly kind: 'progress'; readonly message: string }
  /** The report of a grid that is being refined. */
  | { readonly kind: 'provisional'; readonly report: Report };

/** Tells the worker that an edit is waiting, so that it refines no further. */
export const OVERTAKEN = 'overtaken';
