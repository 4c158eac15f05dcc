// The core knows no files. Its errors name their subject, and this finds the entry that has that key.

import { FormulaError, InputError, SolveError } from '@cutfem/expressions';
import { type Entry, LocatedError } from './entry.js';

/** The entry that an error is about. It lies within `near`, unless it is a parameter or holds the very formula. */
function culprit(error: InputError, root: Entry, near: Entry): Entry | undefined {
  const at = (entries: readonly Entry[], path: string): Entry | undefined =>
    entries.find((entry) => entry.path === path) ??
    entries.find((entry) => entry.path.toLowerCase() === path.toLowerCase());
  const [nearby, all] = [[...near.walk()], [...root.walk()]];
  const { subject } = error;
  const named =
    subject === undefined ? undefined : (at(nearby, subject) ?? at(all, `parameters.${subject}`));
  if (!(error instanceof FormulaError)) return named;
  const candidates = [...(named?.walk() ?? []), ...nearby, ...all];
  return candidates.find(({ item }) => item.content === error.formula) ?? named;
}

/** The error with the file, line and key before its message. `near` is blamed if nothing else is. */
export function located(error: unknown, root: Entry, near: Entry = root): unknown {
  if (error instanceof SolveError)
    return new SolveError(root.error(error.message).message, error.failure);
  if (!(error instanceof InputError) || error instanceof LocatedError) return error;
  const entry = culprit(error, root, near) ?? near;
  // Where the key that stands before the message is its subject, the message need not name it again.
  const isSubject = [entry.path, entry.key].some(
    (own) => own.toLowerCase() === error.subject?.toLowerCase(),
  );
  const formula =
    error instanceof FormulaError ? { text: error.formula, position: error.position } : undefined;
  return entry.error(isSubject ? error.brief : error.message, formula);
}

/** Runs a step that concerns one entry, and says where any bad input is. */
export function about<T>(near: Entry, root: Entry, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw located(error, root, near);
  }
}

/** The deepest entry on a path that the file has. */
export function entryAt(root: Entry, ...keys: string[]): Entry {
  return keys.reduce(
    (entry, key) => (entry.isMap && (entry.named().get(key) ?? entry.get(key))) || entry,
    root,
  );
}
