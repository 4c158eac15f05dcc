import type { Value } from '@cutfem/assembly';
import type { Entry } from '../../file/entry.js';
import type { Reading } from './equation.js';

/** `exact` by field. With one field, its name may be left out. */
export function readExact(
  { file: { exact }, formulas }: Reading,
  fields: readonly string[],
): Record<string, Value> {
  if (!exact) return {};
  if (exact.isMap) {
    const given = exact.keys(fields) as Record<string, Entry>;
    return Object.fromEntries(
      Object.entries(given).map(([name, entry]) => [name, formulas.value(entry)]),
    );
  }
  if (fields.length === 1) return { [fields[0]]: formulas.value(exact) };
  throw exact.error(`There are several fields: name them, as in "exact: { ${fields[0]}: … }".`);
}
