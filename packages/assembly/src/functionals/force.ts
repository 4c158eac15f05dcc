// The consistent flux. With a test function that is constant near a body, the discrete equations
// balance the domain's terms against the boundary's. So the boundary's terms, with the penalty,
// give the force. Its error is like that of the energy, and has twice the order of the error in the
// stress.

import { checkOptions, InputError } from '@cutfem/expressions';
import { dot } from '@cutfem/solvers';
import { type Field, interpolate } from '../fields/field.js';
import { isPressure } from '../language/field-roles.js';
import type { WeakForm } from '../language/form.js';
import { partition, type Where } from '../language/partition.js';
import type { Value } from '../language/scope.js';
import type { Term } from '../language/term.js';
import { vectorOf } from '../system/assembler.js';
import { integrate } from './integrals.js';
import { coefficientsOf, type SolvedFields } from './residuals.js';

/** The options of {@link boundaryForce}. */
export interface ForceOptions {
  /** Whose equation carries the force. Default `u`. */
  readonly field?: string;
  /** The body's part of the boundary. Default: all of it. */
  readonly where?: Where;
  /** A virtual displacement: a direction for one component, or `[-y, x]` for a torque. */
  readonly along?: Value;
}

/** @internal The boundary's terms in a field's equation, on a part of the boundary. */
export function boundaryTerms(form: WeakForm, name: string, where: Where): Term[] {
  const { test, fixed = [] } = form.field(name);
  if (isPressure(form, name)) {
    throw new InputError(
      `"${name}" is a pressure, whose equation carries no force. Name the velocity for a force, or integrate dot(u, n) over the boundary for the flow rate.`,
    );
  }
  const own = form.terms.filter(({ residual }) =>
    residual.some((summand) => summand.test.field.name === test),
  );
  if (!own.some(({ measure }) => measure.definition.role === 'interior')) {
    throw new InputError(
      `The equation of "${name}" is not integrated over the domain itself, so it has no consistent flux. Integrate the stress over the boundary.`,
    );
  }
  const restrict = (measure: Term['measure']): Term['measure'] =>
    partition(measure, [where], form.data, { mayBeEmpty: true })[0];
  if (fixed.some(({ on }) => !restrict(on).isEmpty())) {
    throw new InputError(
      `"${name}" is imposed strongly on some of that boundary, where the form has no flux. Integrate the stress there.`,
    );
  }
  return own
    .filter(({ measure }) => measure.definition.role === 'boundary')
    .map((term) => ({ ...term, measure: restrict(term.measure).owned }));
}

/**
 * The work of the force that a solution exerts on a part of its boundary, along a virtual
 * displacement. It is taken from the residual of the form, and so has twice the order of the
 * stress.
 */
export function boundaryForce(
  form: WeakForm,
  solution: SolvedFields,
  options: ForceOptions & { along: Value },
): number;
/**
 * The force that a solution exerts on a part of its boundary, from the residual of its form: a
 * vector, or for a scalar field the flux out of the domain.
 */
export function boundaryForce(
  form: WeakForm,
  solution: SolvedFields,
  options?: ForceOptions,
): number | number[];
export function boundaryForce(
  form: WeakForm,
  solution: SolvedFields,
  options: ForceOptions = {},
): number | number[] {
  checkOptions('boundaryForce', options, ['field', 'where', 'along']);
  const { field: name = 'u', where, along } = options;
  form.refresh();
  const { space, omittedFlux = [] } = form.field(name);
  // This refuses a condition that matches no boundary.
  partition(space.domain.boundary, [where], form.data);
  const terms = boundaryTerms(form, name, where);
  const state = coefficientsOf(form, solution);
  const rhs = vectorOf(terms, state.length, state);
  const { offset } = form.unknowns.blocks[Object.keys(form.fields).indexOf(name)].field;
  const fields = Object.fromEntries(
    Object.keys(form.fields).map((own) => [own, solution[own] as Field]),
  );

  const workOf = (motion: Value): number => {
    const test = interpolate(space, motion, form.data);
    const [written] = space.domain.total(
      Float64Array.of(-dot(test.coefficients, rhs.subarray(offset))),
    );
    return omittedFlux.reduce((sum, { on, flux, data }) => {
      const [part] = partition(on, [where], form.data, { mayBeEmpty: true });
      return sum + integrate(part, `inner(${flux}, test_)`, { ...data, ...fields, test_: test });
    }, written);
  };
  if (along !== undefined || space.components === 1) return workOf(along ?? 1);
  const axes = Array.from({ length: space.components }, (_, c) => c);
  return axes.map((c) => workOf(axes.map((other) => Number(other === c))));
}
