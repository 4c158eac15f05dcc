import { InputError } from '@cutfem/expressions';
import { Space } from '@cutfem/spaces';
import type { Numbers } from '../language/parameter.js';
import { type Data, type FieldValues, isField, type Value } from '../language/scope.js';
import { NodalValues } from './nodal-values.js';
import { evaluate } from './probes.js';

/** A function of a space: a solution, or data for a form. */
export class Field implements FieldValues {
  /** Without `coefficients` it is zero. The array is kept, not copied. */
  constructor(
    /** The space that it belongs to. */
    readonly space: Space,
    /**
     * Entry `space.perNode*node + c` is component c at a node. For `lagrange` these are its values.
     */
    readonly coefficients: Float64Array = new Float64Array(space.size),
    /** The functions that may be added to a solution, as when only Neumann data hold it. */
    readonly nullModes: readonly Field[] = [],
  ) {
    if (coefficients.length !== space.size) {
      throw new InputError(
        `The space has ${space.size} coefficients, but ${coefficients.length} were given.`,
      );
    }
  }

  /** Its value at a point of the domain or its boundary: a number, or a list for a vector. */
  at(point: readonly number[]): Numbers {
    return evaluate(this.space.set, this, point);
  }

  /**
   * Overwrites it with another field, or with a value as `interpolate` takes it. Every form that has
   * this field among its data then reads the new values, as a time step needs of the last solution.
   */
  set(value: Value, data: Data = {}): this {
    const { coefficients } = isField(value)
      ? transfer(value, this.space)
      : interpolate(this.space, value, data);
    this.coefficients.set(coefficients);
    return this;
  }
}

function fieldFrom(space: Space, value: Value, data: Data, continuesFields: boolean): Field {
  const field = new Field(space);
  new NodalValues(space.plain, value, data, { continuesFields }).visit((coefficient, found) => {
    field.coefficients[coefficient] = found;
  });
  space.complete(field.coefficients);
  return field;
}

/** The field with a formula's values at the free nodes, some of which lie outside the domain. */
export function interpolate(space: Space, value: Value, data: Data = {}): Field {
  if (!(space instanceof Space))
    throw new InputError(
      '"interpolate" takes a space and then a value, as in interpolate(lagrange(domain, 2), "x").',
    );
  return fieldFrom(space, value, data, false);
}

/** Whether two spaces give the same meaning to each coefficient, though they were made apart. */
function areAlike(a: Space, b: Space): boolean {
  if (a === b) return true;
  const isPlain = ({ basis, constraints }: Space): boolean =>
    constraints.size === 0 && !basis.variantOf && !basis.enrichment && !basis.extension;
  const isSameKind =
    a.set === b.set &&
    a.basis.constructor === b.basis.constructor &&
    a.basis.transform === b.basis.transform &&
    a.degree === b.degree &&
    a.size === b.size &&
    a.basis.size === b.basis.size;
  if (!isSameKind || !isPlain(a) || !isPlain(b)) return false;
  if (JSON.stringify(a.basis.nodes) !== JSON.stringify(b.basis.nodes)) return false;
  for (let k = 0; k < a.elementToNodes.length; k++)
    if (a.elementToNodes[k] !== b.elementToNodes[k]) return false;
  return true;
}

/**
 * A field as a function of another space, whose grid, degree and domain may all differ. It is exact
 * if that space holds the field. Each side of a slot, a crack or an interface keeps its own values.
 * A node beyond the field's cells gets the nearest polynomial continued, from up to three cells away.
 */
export function transfer(field: FieldValues, space: Space): Field {
  if (!isField(field) || !(space instanceof Space))
    throw new InputError(
      '"transfer" takes a field and then a space, as in transfer(u, lagrange(domain, 2)).',
    );
  if (areAlike(field.space, space)) return new Field(space, field.coefficients.slice());
  return fieldFrom(space, field, {}, true);
}
