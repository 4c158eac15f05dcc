import type { Value } from '@cutfem/assembly';
import type { Reading } from './equation.js';

/** `exact` by field. With one field, its name may be left out. */
export function readExact(
  { file: { exact }, formulas }: Reading,
  fields: readonly string[],
): Record<string, Value> {
  if (!exact) return {};
  if (exact.isMap) {
    exact.keys(fields);
    return Object.fromEntries(
      [...exact.named()].map(([name, entry]) => [name, formulas.value(entry)]),
    );
  }
  if (fields.length === 1) return { [fields[0]]: formulas.value(exact) };
  throw exact.error(`There are several fields: name them, as in "exact: { ${fields[0]}: … }".`);
}
