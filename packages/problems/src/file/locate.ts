// Adds the file, line and key to an error. The lower packages know nothing of files, so their
// errors name a `subject`, and this module finds the entry with that key.

import { FormulaError, InputError, SolveError } from '@cutfem/expressions';
import { type Entry, LocatedError } from './entry.js';

/**
 * The entry that an error is about. The search stays within `near`, except for a parameter or for
 * an entry that holds the faulty formula itself.
 */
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

/**
 * The error with the file, line and key before its message. If no entry matches it, `near` is
 * blamed.
 */
export function located(error: unknown, root: Entry, near: Entry = root): unknown {
  if (error instanceof SolveError)
    return new SolveError(root.error(error.message).message, error.failure);
  if (!(error instanceof InputError) || error instanceof LocatedError) return error;
  const entry = culprit(error, root, near) ?? near;
  // The message is prefixed with the key. If that is the error's subject, `brief` avoids naming it
  // twice.
  const isSubject = [entry.path, entry.key].some(
    (own) => own.toLowerCase() === error.subject?.toLowerCase(),
  );
  const formula =
    error instanceof FormulaError ? { text: error.formula, position: error.position } : undefined;
  return entry.error(isSubject ? error.brief : error.message, formula);
}

/**
 * Runs a step that concerns the entry `near`, and adds the place in the file to any error in the
 * input.
 */
export function about<T>(near: Entry, root: Entry, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw located(error, root, near);
  }
}

/**
 * Follows a path of keys from the root, skipping those that the file lacks, and returns the entry
 * reached.
 */
export function entryAt(root: Entry, ...keys: string[]): Entry {
  return keys.reduce(
    (entry, key) => (entry.isMap && (entry.named().get(key) ?? entry.get(key))) || entry,
    root,
  );
}
