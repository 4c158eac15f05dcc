// The entities that a document declares for itself, as Illustrator's do for namespaces and styles.

import { InputError } from '@cutfem/expressions';

/** Characters that entities may add in all. */
const MAX_EXPANSION = 2 ** 23;
const MAX_DEPTH = 16;

const DECLARATION = /<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const REFERENCE = /&([\w.:-]{1,200});/g;

/** The text with each reference replaced, on the same lines. */
export function expandEntities(text: string): string {
  const start = text.indexOf('<!DOCTYPE');
  const length = start < 0 ? -1 : text.slice(start).search(/\]\s*>/);
  if (length < 0) return text;
  const head = text.slice(0, start + length);
  const values = new Map<string, string | undefined>();
  for (const [, name, double, single] of head.matchAll(DECLARATION))
    if (!values.has(name)) values.set(name, double ?? single);

  const known = new Map<string, string>();
  let added = 0;
  const expandedValue = (name: string, depth: number): string => {
    const value = values.get(name);
    if (value === undefined)
      throw new InputError(
        `The entity &${name}; is another file or an address, which is never opened.`,
      );
    if (depth > MAX_DEPTH)
      throw new InputError(
        `The entity &${name}; refers to itself, or is nested more than ${MAX_DEPTH} deep.`,
      );
    // Plain text may go into an attribute, which its quotes must not end.
    const safe = value.includes('<')
      ? value
      : value.replaceAll('"', '&quot;').replaceAll("'", '&apos;');
    return expand(safe.replaceAll('\n', ' '), depth + 1);
  };
  const expand = (part: string, depth: number): string =>
    part.replace(REFERENCE, (reference, name: string) => {
      if (!values.has(name) || /^(lt|gt|amp|quot|apos)$/.test(name)) return reference;
      const value = known.get(name) ?? expandedValue(name, depth);
      known.set(name, value);
      added += value.length;
      if (added <= MAX_EXPANSION) return value;
      throw new InputError('Entities expand to more than 8 MiB, which is the limit.');
    });
  return head + expand(text.slice(head.length), 0);
}
