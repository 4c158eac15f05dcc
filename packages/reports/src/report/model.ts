// A report as plain data, from which come its page and its files.

import type { Plot, Row } from '../data.js';
import type { TableOptions } from '../tables/columns.js';
import type { FieldView } from '../view/field-view.js';

/** Labels with their values. */
export type Facts = readonly (readonly [label: string, value: string])[];

export type Tone = 'passed' | 'failed' | 'warning' | 'plain';

export interface Note {
  readonly kind: 'note';
  readonly tone: Tone;
  readonly title: string;
  readonly text?: string;
  readonly facts?: Facts;
}

export interface Table extends TableOptions {
  readonly kind: 'table';
  /** Of its CSV and LaTeX files, without an extension. A table with none has no files. */
  readonly path?: string;
  readonly caption: string;
  readonly rows: readonly Row[];
}

export type Block =
  | Note
  | Table
  | { readonly kind: 'facts'; readonly facts: Facts }
  | { readonly kind: 'plot'; readonly path: string; readonly plot: Plot }
  | { readonly kind: 'listing'; readonly caption: string; readonly text: string };

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
  /** Makes it one of a list, which folds to one line. */
  readonly entry?: {
    readonly summary: string;
    readonly status: string;
    readonly tone: Tone;
    readonly isOpen: boolean;
  };
}

export interface Report {
  readonly title: string;
  /** Verdicts and warnings, which come before all else. */
  readonly notes: readonly Note[];
  readonly view?: FieldView;
  readonly sections: readonly Section[];
}

export function note(tone: Tone, title: string, text?: string): Note {
  return { kind: 'note', tone, title, text };
}

export function warningNotes(warnings: readonly string[]): Note[] {
  return warnings.map((warning) => note('warning', 'Warning', warning));
}

/** Nothing, if there are no rows. */
export function table(own: Omit<Table, 'kind'>): Table[] {
  return own.rows.length > 0 ? [{ kind: 'table', ...own }] : [];
}

/** Nothing, if logarithmic axes could show none of its values. */
export function logPlot(path: string, plot: Plot): Block[] {
  const isShown = plot.series.some(({ y }) => y.some((value) => value > 0 && value < Infinity));
  return isShown ? [{ kind: 'plot', path, plot }] : [];
}
