import { bind, type Data, integrate, type Value } from '@cutfem/assembly';
import { checkOptions, faultOf, InputError } from '@cutfem/expressions';
import type { Domain, Measure } from '@cutfem/meshes';
import { checked } from '../conditions/boundary.js';

/** What holds on the faces of a crack. */
export interface CrackCondition {
  /**
   * A pressure that pushes them apart. Default 0. `'exact'` gives each the traction of the exact
   * solution.
   */
  readonly pressure?: Value;
  /** Whether they are kept from overlapping. Default false. */
  readonly contact?: boolean;
  /**
   * Tresca's bound on the shear between them, open or closed. Default 0. It needs `contact`, and
   * 2D.
   */
  readonly friction?: Value;
}

/** A crack's condition, ready for a form. */
export interface CrackPart {
  /** The crack's index among the domain's cracks. */
  readonly index: number;
  readonly faces: Measure;
  /** The prescribed tractions σn on the sides `minus` and `plus`, both with the same normal n. */
  readonly loads?: readonly [Value, Value];
  readonly contact: boolean;
  readonly friction?: Value;
}

function checkedCondition(
  faces: Measure,
  index: number,
  given: CrackCondition,
  data: Data,
  traction?: Value,
): CrackPart {
  checkOptions(`cracks[${index}]`, given, ['pressure', 'contact', 'friction']);
  const { pressure = 0, contact = false, friction = 0 } = given;
  const label = (key: string): string => `cracks[${index}].${key}`;
  if (typeof contact !== 'boolean') throw faultOf(label('contact'), 'is true or false.');
  const bound = checked(friction, label('friction'), [], faces, data);
  if (integrate(faces, 'min(bound, 0)', { bound }) < 0)
    throw faultOf(label('friction'), 'must not be negative.');
  const hasFriction = integrate(faces, 'bound', { bound }) > 0;
  if (hasFriction && !contact) throw faultOf(label('friction'), 'needs "contact: true".');
  if (hasFriction && faces.domain.dim === 3)
    throw faultOf(label('friction'), 'is available in 2D only.');
  const condition = { index, faces, contact, friction: hasFriction ? bound : undefined };
  if (pressure === 0) return condition;
  if (pressure !== 'exact') {
    const load = bind('-p*n', { p: checked(pressure, label('pressure'), [], faces, data) });
    return { ...condition, loads: [load, load] };
  }
  if (!traction) throw faultOf(label('pressure'), 'is "exact", but there is no exact solution.');
  return {
    ...condition,
    loads: [bind('minus(traction)', { traction }), bind('plus(traction)', { traction })],
  };
}

/** The checked condition on each of the domain's cracks. `traction` is σn of the exact solution. */
export function crackParts(
  domain: Domain,
  given: readonly CrackCondition[] = [],
  data: Data = {},
  traction?: Value,
): CrackPart[] {
  const { cracks } = domain;
  const count = cracks?.shapes.length ?? 0;
  if (!Array.isArray(given) || given.length > count) {
    throw new InputError(
      `"cracks" is a list of conditions for the domain's ${count} cracks. Give their shapes to cut(mesh, shape, { cracks }).`,
    );
  }
  return (
    cracks?.shapes.map((_, k) =>
      checkedCondition(cracks.facesOf(k), k, given[k] ?? {}, data, traction),
    ) ?? []
  );
}
