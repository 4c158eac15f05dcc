// An analysis says what is done with a problem's form. It gets the form, solves it as often as it
// needs, and returns fields and tables. The summary and the report show those without knowing it.

import type { Numbers, PreparedForm, Solution, WeakForm } from '@cutfem/assembly';
import type { Fields, Keys } from '@cutfem/forms';
import type { Domain } from '@cutfem/meshes';

/** What an analysis works on. */
export interface Stage {
  /** The cut mesh on which the fields live. */
  readonly domain: Domain;
  /** The equation's weak form. An analysis may add terms to it, with parameters of its own. */
  readonly form: WeakForm;
  /** The values of the analysis's keys, by name. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Solves the form once, with the problem's solver. */
  solve(): Promise<Solution>;
  /** Prepares the form for many solves, with the problem's solver. */
  prepare(): Promise<Pick<PreparedForm, 'form' | 'solve'>>;
  /** The problem's outputs for some fields, by name. */
  outputsOf(fields: Fields): Record<string, Numbers>;
}

/** Rows of numbers or words, by the names of their columns. */
export interface ResultTable {
  /** What the table shows. */
  readonly caption: string;
  /** The rows, which all have the same columns. */
  readonly rows: readonly Readonly<Record<string, number | string>>[];
}

/** What an analysis has found. */
export interface AnalysisResult {
  /** The last solution. The result's errors, outputs and pictures are of its fields. */
  readonly solution: Solution;
  /**
   * Tables by name. A name has only letters, digits and hyphens, since it goes into the file name
   * `table-NAME.csv`.
   */
  readonly tables?: Readonly<Record<string, ResultTable>>;
}

/** One way to use a problem's form, such as a static solve. */
export interface Analysis {
  /** What messages call it. */
  readonly name: string;
  /** Its keys at the top of a problem file. A file that has any of them chooses this analysis. */
  readonly keys: Keys;
  /** Solves the form as often as the analysis needs, and gathers the results. */
  run(stage: Stage): Promise<AnalysisResult>;
}
