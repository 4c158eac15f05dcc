// Outputs and errors as the columns and curves of a sequence of grids.

import type { Norms, Numbers } from '@cutfem/assembly';
import type { Row, Series } from '../data.js';
import { components } from '../numbers.js';

export const NORMS = ['l2', 'h1'] as const;

/** A row with one more column for each component of the outputs. */
export function outputColumns(row: Row, outputs: Readonly<Record<string, Numbers>>): Row {
  const columns = Object.entries(outputs).flatMap(([name, value]) =>
    components(Object.hasOwn(row, name) ? `output ${name}` : name, value),
  );
  return { ...row, ...Object.fromEntries(columns) };
}

/** In the Euclidean norm. */
export function relativeDistance(value: Numbers, limit: Numbers): number {
  const [own, wanted] = [value, limit].map((all) => components('', all).map(([, entry]) => entry));
  return Math.hypot(...own.map((entry, k) => entry - wanted[k])) / Math.hypot(...wanted);
}

/** A curve for each norm of each field's error. */
export function errorSeries(
  rows: readonly { readonly errors?: Readonly<Record<string, Norms>> }[],
  x: readonly number[],
): Series[] {
  const fields = new Set(rows.flatMap(({ errors = {} }) => Object.keys(errors)));
  return [...fields].flatMap((name) =>
    NORMS.map((norm) => ({
      label: `${name}, ${norm.toUpperCase()}`,
      x,
      y: rows.map(({ errors }) => Number(errors?.[name][norm])),
    })),
  );
}
