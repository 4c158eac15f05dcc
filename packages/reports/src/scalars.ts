// The scalars that a field gives: its entries, and its norm.

import { InputError } from '@cutfem/expressions';
import type { PointField } from './data.js';

export function magnitude(field: PointField): PointField {
  const { name, components, values } = field;
  if (components === 1) return field;
  const norms = new Float64Array(values.length / components).map((_, point) => {
    let sum = 0;
    for (let k = 0; k < components; k++) sum += values[point * components + k] ** 2;
    return Math.sqrt(sum);
  });
  return { name: `|${name}|`, components: 1, values: norms };
}

export function entry(
  field: PointField,
  component: number | readonly [number, number],
): PointField {
  const { name, components, values } = field;
  const below = (limit: number, i: number): boolean => Number.isInteger(i) && i >= 0 && i < limit;
  const rows = Math.sqrt(components);
  const isTensor = rows === 2 || rows === 3;
  const exists =
    typeof component === 'number'
      ? below(components, component)
      : isTensor && below(rows, component[0]) && below(rows, component[1]);
  if (!exists) {
    throw new InputError(
      `Field "${name}" has no component ${JSON.stringify(component)}: ` +
        `it has ${components}, counted from 0.`,
    );
  }
  if (components === 1) return field;
  const k = typeof component === 'number' ? component : rows * component[0] + component[1];
  return {
    name: isTensor ? `${name}[${Math.floor(k / rows)}][${k % rows}]` : `${name}[${k}]`,
    components: 1,
    values: new Float64Array(values.length / components).map((_, i) => values[i * components + k]),
  };
}

/** The norm first, and then each entry. */
export function scalarsOf(field: PointField): PointField[] {
  if (field.components === 1) return [field];
  return [magnitude(field), ...Array.from({ length: field.components }, (_, k) => entry(field, k))];
}

/** The names of a field's scalars, without the cost of their values. */
export function scalarNames(field: PointField): string[] {
  return scalarsOf({ ...field, values: new Float64Array() }).map(({ name }) => name);
}

/** The values of the scalar with this name, among those of some fields. */
export function scalarValues(fields: readonly PointField[], name: string): Float64Array {
  for (const field of fields) {
    const place = scalarNames(field).indexOf(name);
    if (place >= 0) return (place === 0 ? magnitude(field) : entry(field, place - 1)).values;
  }
  throw new InputError(`There is no scalar "${name}".`);
}
