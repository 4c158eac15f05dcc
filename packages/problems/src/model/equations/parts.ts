import type { Formula } from '@cutfem/assembly';
import { type Keys, key, type MappingKey } from '@cutfem/forms';
import type { Entries, Entry } from '../../file/entry.js';
import type { Reading } from './equation.js';

export const WHERE = key.text('A condition on x, y, z, the normal n and the names of parts');

/** One entry of a list in which the first `where` that holds wins. */
export interface Conditional<Own extends Keys> {
  readonly entry: Entry;
  readonly where?: Formula;
  readonly keys: Entries<Own>;
}

export function readConditionals<Own extends Keys & { where: typeof WHERE }>(
  list: Entry,
  description: MappingKey<Own>,
  { formulas, dim }: Reading,
): Conditional<Own>[] {
  const entries = list.list('a list, with "- " before each entry');
  return entries.map((entry, index) => {
    const keys = entry.read(description);
    const where: Entry | undefined = keys.where;
    if (!where && index + 1 < entries.length) {
      throw entries[index + 1].error(
        'This is never reached: the entry before has no "where", and takes all that is left.',
      );
    }
    return { entry, keys, where: where && formulas.condition(where, dim) };
  });
}
