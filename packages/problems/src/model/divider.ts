// The `interface` section, and any other key, such as `fracture`, that divides the domain in two by
// a level set.

import type { Value } from '@cutfem/assembly';
import { type InterfaceData, key, type MappingKey } from '@cutfem/forms';
import type { LevelSet } from '@cutfem/geometry';
import type { Entry } from '../file/entry.js';
import type { EquationReader, Reading } from './equations/equation.js';
import { readLevelSet } from './geometry/level-set.js';

export const DIVIDING_KEYS = {
  levelSet: key.number('It is the zero set of this, and its minus side is where this is negative', {
    example: 'x - 0.5',
  }),
};

export const INTERFACE = key.mapping('Divides the domain into two materials', {
  ...DIVIDING_KEYS,
  jump: key.value('u on the minus side, less u on the plus side', { default: '0' }),
  source: key.value('A source or a force on the interface', { default: '0' }),
});

/** The level set that divides the domain, and the entry that has it. */
export function readDivider(
  { file, formulas, dim }: Reading,
  { dividers, keys }: EquationReader,
): { levelSet: LevelSet; entry: Entry } | undefined {
  const [name, second] = ['interface', ...dividers].filter((own) => file[own]);
  if (second) throw (file[second] as Entry).error(`Give "${second}" or "${name}", not both.`);
  const description = (keys[name] ?? INTERFACE) as MappingKey<typeof DIVIDING_KEYS>;
  const entry = file[name]?.read(description).levelSet;
  return entry && { levelSet: readLevelSet(entry, dim, formulas), entry };
}

export function readInterface({ file, formulas }: Reading): InterfaceData | undefined {
  /** The entry's value, or undefined if it is absent or is to be derived from `exact`. */
  const given = (entry: Entry | undefined): Value | undefined =>
    entry && !(formulas.isWord(entry, 'exact') && file.exact) ? formulas.value(entry) : undefined;
  const keys = file.interface?.read(INTERFACE);
  return keys && { jump: given(keys.jump), source: given(keys.source) };
}
