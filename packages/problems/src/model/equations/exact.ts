import type { Value } from '@cutfem/assembly';
import { key } from '@cutfem/forms';
import type { Entry } from '../../file/entry.js';
import type { Reading } from './equation.js';

export const EXACT = key.either(
  'A known solution, for errors and for derived data',
  key.value('Of the one field'),
  key.named('By field', key.value('A formula')),
);

/** Reads `exact` by field. If there is only one required field, the file may leave out its name. */
export function readExact(
  { file: { exact }, formulas }: Reading,
  fields: readonly string[],
  optional: readonly string[] = [],
): Record<string, Value> {
  if (!exact) return {};
  if (exact.isMap) {
    const given = exact.keys([...fields, ...optional]) as Record<string, Entry>;
    return Object.fromEntries(
      Object.entries(given).map(([name, entry]) => [name, formulas.value(entry)]),
    );
  }
  if (fields.length === 1) return { [fields[0]]: formulas.value(exact) };
  throw exact.error(`There are several fields: name them, as in "exact: { ${fields[0]}: … }".`);
}
