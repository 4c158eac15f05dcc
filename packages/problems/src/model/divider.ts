// The `interface` and `fracture` sections, either of which divides the domain in two.

import type { Value } from '@cutfem/assembly';
import type { FractureOptions, InterfaceData } from '@cutfem/forms';
import type { LevelSet } from '@cutfem/geometry';
import type { Entry } from '../file/entry.js';
import type { Reading } from './equations/equation.js';
import { readLevelSet } from './geometry/level-set.js';

const INTERFACE_KEYS = ['levelSet', 'jump', 'source'] as const;
const FRACTURE_KEYS = ['levelSet', 'width', 'permeability', 'source', 'xi'] as const;

export function readDivider({ file, formulas, dim }: Reading): LevelSet | undefined {
  if (file.interface && file.fracture)
    throw file.fracture.error('Give "fracture" or "interface", not both.');
  const section = file.interface ?? file.fracture;
  if (!section) return undefined;
  const { levelSet } = section.keys<string>(file.interface ? INTERFACE_KEYS : FRACTURE_KEYS);
  return readLevelSet(levelSet ?? section.missing('levelSet', 'x - 0.5'), dim, formulas);
}

/** A value, unless it is left to `exact`. */
function givenValue(entry: Entry | undefined, { file, formulas }: Reading): Value | undefined {
  return entry && !(formulas.isWord(entry, 'exact') && file.exact)
    ? formulas.value(entry)
    : undefined;
}

export function readInterface(reading: Reading): InterfaceData | undefined {
  const keys = reading.file.interface?.keys(INTERFACE_KEYS);
  return keys && { jump: givenValue(keys.jump, reading), source: givenValue(keys.source, reading) };
}

export function readFracture(
  reading: Reading,
  exact: Value | undefined,
): FractureOptions | undefined {
  const { fracture } = reading.file;
  if (!fracture) return undefined;
  const { width, permeability, source, xi } = fracture.keys(FRACTURE_KEYS);
  return {
    width: reading.formulas.value(width ?? fracture.missing('width', '0.01')),
    permeability: reading.formulas.value(permeability ?? fracture.missing('permeability', '100')),
    source: givenValue(source, reading),
    xi: xi && reading.formulas.value(xi),
    exact,
  };
}
