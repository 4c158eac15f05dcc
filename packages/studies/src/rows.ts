import type { Series } from '@cutfem/reports';

/** The numbers in one column, with NaN wherever a row has none. */
export function column<R>(rows: readonly R[], name: keyof R): number[] {
  return rows.map((row) => (typeof row[name] === 'number' ? row[name] : Number.NaN));
}

/** The rows that have all of the given values, as in `rowsWhere(rows, { cells: 64 })`. */
export function rowsWhere<R>(rows: readonly R[], values: NoInfer<Partial<R>>): R[] {
  const names = Object.keys(values) as (keyof R)[];
  return rows.filter((row) => names.every((name) => row[name] === values[name]));
}

/** Pairs of a column's value and the rows that have it, in the order first seen. */
export function groupBy<R, Name extends keyof R>(rows: readonly R[], name: Name): [R[Name], R[]][] {
  const groups = new Map<R[Name], R[]>();
  for (const row of rows) {
    const group = groups.get(row[name]);
    if (group) group.push(row);
    else groups.set(row[name], [row]);
  }
  return [...groups];
}

/** Curves of column `y` against column `x`, one for each value of the column `by`. */
export function seriesBy<R>(rows: readonly R[], x: keyof R, y: keyof R, by?: keyof R): Series[] {
  const curve = (label: string, group: readonly R[]): Series => ({
    label,
    x: column(group, x),
    y: column(group, y),
  });
  if (by === undefined) return [curve(String(y), rows)];
  return groupBy(rows, by).map(([value, group]) =>
    curve(typeof value === 'string' ? value : `${String(by)} = ${value}`, group),
  );
}
