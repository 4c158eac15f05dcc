// The names of the parts of a boundary, which conditions use as words.

import { InputError, RESERVED_NAMES } from '@cutfem/expressions';

const TAKEN = [...RESERVED_NAMES, 'h', 'hn', 'side', 'and', 'or', 'not'];

/** Whether a formula can refer to a part by this name. */
export function isPartName(name: string): boolean {
  return (
    typeof name === 'string' && /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !TAKEN.includes(name)
  );
}

export function checkPartName(name: string): string {
  if (isPartName(name)) return name;
  throw new InputError(
    `"${name}" cannot name a part: use letters, digits and "_", and none of ${TAKEN.join(', ')}.`,
  );
}

/** A file's label as a name that a formula can hold. `kind` goes before one that is no free word. */
export function partNameFrom(label: string, kind: string): string {
  const plain = label.normalize('NFKC').replace(/[^\p{L}\p{N}_]+/gu, '_');
  return isPartName(plain) ? plain : `${kind}_${plain}`;
}
