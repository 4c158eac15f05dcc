// The `fields` of a custom equation.

import {
  enriched,
  type FieldDeclaration,
  type Formula,
  partition,
  traceSpace,
  type Value,
} from '@cutfem/assembly';
import type { GhostPenaltyOptions } from '@cutfem/forms';
import type { Domain } from '@cutfem/meshes';
import { aggregated, constants, FAMILIES, lagrange, MAX_DEGREE, type Space } from '@cutfem/spaces';
import type { Entry } from '../../file/entry.js';
import { type CellSetName, cellSet, readCellSet } from '../cell-sets.js';
import type { Formulas } from '../formulas.js';
import { checkName } from '../parameters.js';
import type { Reading } from './equation.js';

export interface CustomField {
  readonly entry: Entry;
  readonly name: string;
  readonly test: string;
  readonly degree: number;
  readonly components: number;
  readonly discontinuous: boolean;
  readonly global: boolean;
  readonly on: CellSetName;
  readonly aggregated: boolean;
  /** The part of the boundary whose traces it holds. */
  readonly trace?: { readonly where?: Formula };
  readonly initial?: Value;
  readonly bounds?: FieldDeclaration['bounds'];
  /** Further functions, each one unknown per component. */
  readonly enrichment?: readonly Value[];
  readonly ghostPenalty?: GhostPenaltyOptions;
  /** Whether it moves with an override of `space.degree`. */
  readonly follows: boolean;
}

const KINDS = ['face', 'patch'] as const;
const KEYS = [
  'test',
  'degree',
  'components',
  'discontinuous',
  'on',
  'global',
  'aggregated',
  'trace',
  'initial',
  'lower',
  'upper',
  'enrichment',
  'ghostPenalty',
] as const;

function readGhostPenalty(entry: Entry, formulas: Formulas): GhostPenaltyOptions | undefined {
  if (!entry.isMap) {
    const word = entry.choice(['true', 'false', ...KINDS]);
    return word === 'false' ? undefined : { kind: word === 'true' ? undefined : word };
  }
  const { kind, strength, weight } = entry.keys(['kind', 'strength', 'weight']);
  return {
    kind: kind?.choice(KINDS),
    strength: strength && formulas.number(strength),
    weight: weight && formulas.value(weight),
  };
}

function readTrace(entry: Entry, dim: number, formulas: Formulas): CustomField['trace'] {
  if (entry.is('false')) return undefined;
  return entry.is('true') ? {} : { where: formulas.condition(entry, dim) };
}

function readField(
  name: string,
  entry: Entry,
  { formulas, writtenDegree, dim }: Reading,
): CustomField {
  const keys = entry.keys(KEYS);
  const testEntry = keys.test ?? entry.missing('test', 'v');
  checkName(name, entry);
  checkName(testEntry.text(), testEntry);
  const global = keys.global?.flag() ?? false;
  const needless =
    global &&
    (keys.degree ?? keys.discontinuous ?? keys.ghostPenalty ?? keys.aggregated ?? keys.trace);
  if (needless) throw needless.error('A global field is one number, so this does not apply.');
  const misplaced = keys.trace && (keys.on ?? keys.aggregated ?? keys.ghostPenalty);
  if (misplaced) throw misplaced.error('A trace lives on the boundary, so this does not apply.');
  const degree = keys.degree ? formulas.wholeNumber(keys.degree, 0, MAX_DEGREE) : writtenDegree;
  return {
    entry,
    name,
    test: testEntry.text(),
    degree: global ? 0 : degree,
    components: keys.components ? formulas.wholeNumber(keys.components, 1, 64) : 1,
    discontinuous: keys.discontinuous?.flag() || degree === 0,
    global,
    on: readCellSet(keys.on),
    aggregated: keys.aggregated?.flag() ?? false,
    trace: keys.trace && readTrace(keys.trace, dim, formulas),
    initial: keys.initial && formulas.value(keys.initial),
    bounds: (keys.lower ?? keys.upper) && {
      lower: keys.lower && formulas.value(keys.lower),
      upper: keys.upper && formulas.value(keys.upper),
    },
    enrichment: keys.enrichment?.list('a list of formulas').map((own) => formulas.value(own)),
    ghostPenalty: keys.ghostPenalty && readGhostPenalty(keys.ghostPenalty, formulas),
    follows: !global && !keys.degree?.item.override,
  };
}

/** An overridden degree is the highest field's. The others keep their distance, so a stable pair stays one. */
function withDegree(fields: readonly CustomField[], highest: number): CustomField[] {
  const degrees = fields.filter(({ follows }) => follows).map(({ degree }) => degree);
  const shift = highest - Math.max(...degrees);
  return fields.map((field) => {
    if (!field.follows) return field;
    const degree = field.degree + shift;
    if (degree >= (field.discontinuous ? 0 : 1)) return { ...field, degree };
    throw field.entry.error(
      `With the highest degree at ${highest}, "${field.name}" would have degree ${degree}. Ask for a higher one.`,
    );
  });
}

export function readFields(section: Entry, reading: Reading): CustomField[] {
  const fields = [...section.named()].map(([name, entry]) => readField(name, entry, reading));
  if (fields.length === 0) throw section.error('Declare a field, as in "u: { test: v }".');
  return reading.isDegreeOverridden ? withDegree(fields, reading.degree) : fields;
}

export function spaceOf(
  domain: Domain,
  field: CustomField,
  { family, regularity }: Reading,
): Space {
  const set = cellSet(domain, field.on);
  const { degree, components, discontinuous } = field;
  if (field.global) return constants(set, { components });
  if (field.trace)
    return traceSpace(partition(domain.boundary, [field.trace.where])[0], degree, {
      components,
      discontinuous,
    });
  const space = discontinuous
    ? lagrange(set, degree, { components, discontinuous })
    : FAMILIES[family](set, degree, { components, regularity });
  const own = field.aggregated ? aggregated(space) : space;
  return field.enrichment ? enriched(own, { functions: field.enrichment }) : own;
}
