import { InputError } from '@cutfem/expressions';
import { Field } from '../fields/field.js';
import type { WeakForm } from '../language/form.js';
import { vectorOf } from '../system/assembler.js';

/** What `solve` returned, or any object with a {@link Field} under each name of the form's fields. */
export type SolvedFields = Readonly<Record<string, unknown>>;

/** The coefficients of all of a form's fields, one field after another. */
export function coefficientsOf(form: WeakForm, solution: SolvedFields): Float64Array {
  const all = new Float64Array(form.unknowns.coefficientCount);
  for (const { name, space, offset } of form.unknowns.blocks.map(({ field }) => field)) {
    const field = solution[name];
    if (!(field instanceof Field) || field.space.size !== space.size)
      throw new InputError(`The solution has no field "${name}" of this form.`);
    all.set(field.coefficients, offset);
  }
  return all;
}

/**
 * By field, the form's value at a solution for each test function, in the order of the field's
 * coefficients. It is zero at a free coefficient, and the reaction at one that is fixed or on a bound.
 */
export function nodalResiduals(
  form: WeakForm,
  solution: SolvedFields,
): Record<string, Float64Array> {
  form.refresh();
  const state = coefficientsOf(form, solution);
  const all = vectorOf(form.terms, state.length, state).map((value) => -value);
  return Object.fromEntries(
    form.unknowns.blocks.map(({ field: { name, offset, space } }) => [
      name,
      all.subarray(offset, offset + space.size),
    ]),
  );
}
