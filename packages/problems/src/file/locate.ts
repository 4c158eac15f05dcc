// The core knows formulas and labels, but no files. This finds the entry that its message is about.

import { FormulaError, InputError, SolveError } from '@cutfem/expressions';
import { type Entry, LocatedError } from './entry.js';

const LABEL = /^(?:In |The value of |Shape mismatch: )?"?([\p{L}\p{N}_.[\]]+)/u;

/** Messages that carry no label, and the key that each concerns. */
const TOPICS: readonly (readonly [RegExp, string])[] = [
  [/too large for memory/, 'mesh.cells'],
  [/^B-splines need|regularit/, 'space'],
  [/^The value of the source derived/, 'exact'],
  [/^No boundary condition holds|"where" condition/, 'boundary'],
  [/^(Unknown|The) method|^The parameter "\w+" of/, 'method'],
  [/^The fracture|^With a fracture/, 'fracture'],
  [/^(Unknown|The) solver|^Multigrid needs/, 'solver'],
  [/^The integrand| lives on /, 'form'],
];

function culprit(error: InputError, root: Entry, near: Entry): Entry | undefined {
  const entries = [...near.walk(), ...root.walk()];
  const at = (path?: string): Entry | undefined =>
    entries.find((entry) => entry.path === path) ??
    entries.find((entry) => entry.path.toLowerCase() === path?.toLowerCase());
  const label = LABEL.exec(error.message)?.[1];
  const labelled = at(label) ?? at(`parameters.${label}`);
  if (error instanceof FormulaError) {
    const candidates = [...(labelled?.walk() ?? []), ...entries];
    return candidates.find(({ item }) => item.content === error.formula) ?? labelled;
  }
  // A topic is only a guess, so it may narrow `near` but not leave it.
  const topic = TOPICS.find(([pattern]) => pattern.test(error.message))?.[1];
  return labelled ?? [...near.walk()].find(({ path }) => path.toLowerCase() === topic);
}

/** The key stands before the message, so the message need not begin with it again. */
function withoutLabel(message: string, { path, key }: Entry): string {
  const leads = [
    [`In ${path}: `, ''],
    [`In "${key}": `, ''],
    [`The value of ${path} `, 'The value '],
    [`Shape mismatch: ${path} `, 'Shape mismatch: this '],
    [`${path} (`, 'The condition ('],
    [`${path} `, 'This '],
  ];
  const [lead, shorter] = leads.find(([own]) =>
    message.toLowerCase().startsWith(own.toLowerCase()),
  ) ?? ['', ''];
  return shorter + message.slice(lead.length);
}

/** The error with the file, line and key before its message. `near` is blamed if nothing else is. */
export function located(error: unknown, root: Entry, near: Entry = root): unknown {
  if (error instanceof SolveError) return new SolveError(root.error(error.message).message);
  if (!(error instanceof InputError) || error instanceof LocatedError) return error;
  const entry = culprit(error, root, near) ?? near;
  return entry.error(withoutLabel(error.message, entry));
}

/** Runs a step that concerns one entry, and says where any bad input is. */
export function about<T>(near: Entry, root: Entry, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw located(error, root, near);
  }
}
