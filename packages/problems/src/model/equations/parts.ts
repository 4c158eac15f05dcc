import type { Formula } from '@cutfem/assembly';
import type { Entry } from '../../file/entry.js';
import type { Reading } from './equation.js';

/** One entry of a list in which the first `where` that holds wins. */
export interface Part<Key extends string> {
  readonly entry: Entry;
  readonly where?: Formula;
  readonly keys: Partial<Record<Key, Entry>>;
}

export function readParts<Key extends string>(
  list: Entry,
  known: readonly Key[],
  { formulas, dim }: Reading,
): Part<Key>[] {
  const entries = list.list('a list, with "- " before each entry');
  return entries.map((entry, index) => {
    const keys = entry.keys(['where', ...known]);
    if (!keys.where && index + 1 < entries.length) {
      throw entries[index + 1].error(
        'This is never reached: the entry before has no "where", and takes all that is left.',
      );
    }
    return { entry, keys, where: keys.where && formulas.condition(keys.where, dim) };
  });
}
