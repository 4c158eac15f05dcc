// The `fields` of a custom equation.

import {
  enriched,
  type FieldDeclaration,
  type Formula,
  partition,
  traceSpace,
  type Value,
} from '@cutfem/assembly';
import { type GhostPenaltyOptions, key } from '@cutfem/forms';
import type { Domain } from '@cutfem/meshes';
import {
  aggregated,
  constants,
  lagrange,
  MAX_DEGREE,
  type Space,
  spaceMaker,
} from '@cutfem/spaces';
import type { Entry } from '../../file/entry.js';
import { type CellSetName, cellSet, ON, readCellSet } from '../cell-sets.js';
import type { Formulas } from '../formulas.js';
import { checkName } from '../parameters.js';
import type { Reading } from './equation.js';
import { WHERE } from './parts.js';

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
  /** Present if the field lives on the boundary. `where` chooses the part. */
  readonly trace?: { readonly where?: Formula };
  readonly initial?: Value;
  readonly bounds?: FieldDeclaration['bounds'];
  /** Functions that are added to the space. Each adds one unknown per component. */
  readonly enrichment?: readonly Value[];
  readonly ghostPenalty?: GhostPenaltyOptions;
  /** Whether an override of `space.degree` changes its degree. */
  readonly followsDegree: boolean;
}

const KINDS = ['face', 'patch'] as const;
const GHOST_KIND = key.choice('Jumps of derivatives on faces, or of values over patches', KINDS);

const GHOST_PENALTY = key.mapping('With settings', {
  kind: GHOST_KIND,
  strength: key.number('Its factor'),
  weight: key.value("The equation's stiffness"),
});

const FIELD = key.mapping('A field', {
  test: key.text('The name of its test function', { example: 'v' }),
  degree: key.number('0 gives piecewise constants', { default: 'space.degree' }),
  components: key.number('More than 1 gives a vector'),
  discontinuous: key.flag('No continuity between cells'),
  on: ON,
  global: key.flag('One unknown for the whole domain'),
  aggregated: key.flag('Badly cut cells follow a good one, in place of a ghost penalty'),
  trace: key.either('It lives on the boundary, as a multiplier does', key.flag('All of it'), WHERE),
  initial: key.value("Where Newton's method starts", { default: '0' }),
  lower: key.value('A lower bound on its nodal values'),
  upper: key.value('An upper bound on its nodal values'),
  enrichment: key.list(
    'Further functions of position, each with one unknown per component',
    key.number('A function'),
  ),
  ghostPenalty: key.either(
    'Adds the ghost penalty for an H¹ form',
    key.flag('With the defaults'),
    GHOST_KIND,
    GHOST_PENALTY,
  ),
});

export const FIELDS = key.named('The unknowns of a custom equation, by name', FIELD);

function readGhostPenalty(entry: Entry, formulas: Formulas): GhostPenaltyOptions | undefined {
  if (!entry.isMap) {
    const word = entry.choice(['true', 'false', ...KINDS]);
    return word === 'false' ? undefined : { kind: word === 'true' ? undefined : word };
  }
  const { kind, strength, weight } = entry.read(GHOST_PENALTY);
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
  const keys = entry.read(FIELD);
  const testEntry = keys.test;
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
    followsDegree: !global && !keys.degree?.item.override,
  };
}

/**
 * Applies an override of `space.degree` to the field of highest degree. The other degrees shift by
 * the same amount, so that a stable pair stays stable.
 */
function withDegree(fields: readonly CustomField[], highest: number): CustomField[] {
  const degrees = fields.filter(({ followsDegree }) => followsDegree).map(({ degree }) => degree);
  const shift = highest - Math.max(...degrees);
  return fields.map((field) => {
    if (!field.followsDegree) return field;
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
    : spaceMaker(family)(set, degree, { components, regularity });
  const own = field.aggregated ? aggregated(space) : space;
  return field.enrichment ? enriched(own, { functions: field.enrichment }) : own;
}
