// Reads keys by their descriptions alone, for definitions that know nothing of files.

import { nest } from '@cutfem/assembly';
import type { Key, Keys } from '@cutfem/forms';
import type { Entry } from '../file/entry.js';
import type { Formulas } from './formulas.js';

/**
 * Reads an entry by its key's description. With `isConstant`, a `value` must be constant, and is
 * returned as numbers.
 */
export function readValue(entry: Entry, own: Key, formulas: Formulas, isConstant = false): unknown {
  if (own.mayBeExact && formulas.isWord(entry, 'exact')) return 'exact';
  switch (own.kind) {
    case 'value': {
      if (!isConstant) return formulas.value(entry);
      const { values, shape } = formulas.numbers(entry);
      return nest(values, shape);
    }
    case 'number':
      return formulas.number(entry);
    case 'text':
      return entry.text();
    case 'flag':
      return entry.flag();
    case 'choice':
      return entry.choice(own.words);
    case 'list':
      return entry.list().map((item) => readValue(item, own.item, formulas, isConstant));
    case 'mapping':
      return readValues(entry.read(own), own.keys, formulas, isConstant);
    default:
      throw new Error(`A key of the kind "${own.kind}" needs a reader of its own.`);
  }
}

/** The values of those keys that have an entry. */
export function readValues(
  entries: Readonly<Partial<Record<string, Entry>>>,
  keys: Keys,
  formulas: Formulas,
  isConstant = false,
): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(keys).flatMap(([name, own]) => {
      const entry = entries[name];
      return entry ? [[name, readValue(entry, own, formulas, isConstant)]] : [];
    }),
  );
}
