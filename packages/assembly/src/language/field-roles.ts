// Tells from a form's terms whether a field diffuses, or is a pressure or a velocity.

import { variablesOf } from '@cutfem/expressions';
import type { Block } from '../system/unknowns.js';
import type { WeakForm } from './form.js';
import type { JacobianSummand } from './linearisation.js';
import { Jet } from './symbols.js';

function interiorSummands(form: WeakForm): JacobianSummand[] {
  return form.terms.flatMap(({ measure, jacobian }) =>
    measure.definition.role === 'interior' ? jacobian : [],
  );
}

/** Whether the domain's terms pair derivatives of a field with those of its test function. */
export function isDiffusive(form: WeakForm, name: string): boolean {
  const { test: own } = form.field(name);
  return interiorSummands(form).some(
    ({ test, trial }) =>
      trial.field.name === name &&
      test.field.name === own &&
      test.axes.length * trial.axes.length > 0,
  );
}

/** Whether a field is a scalar that acts on a vector, and does not diffuse. */
export function isPressure(form: WeakForm, name: string): boolean {
  const { components, domain } = form.field(name).space;
  const actsOnVector = interiorSummands(form).some(
    ({ test, trial }) => trial.field.name === name && test.field.space.components === domain.dim,
  );
  return components === 1 && actsOnVector && !isDiffusive(form, name);
}

/** The first vector on which a pressure acts, if the form is of a flow. */
export function velocityOf(form: WeakForm): string | undefined {
  const summands = interiorSummands(form);
  const pressures = Object.keys(form.fields).filter((name) => isPressure(form, name));
  return Object.keys(form.fields).find((name) => {
    const { space, test: own } = form.field(name);
    const isDriven = ({ test, trial }: JacobianSummand): boolean =>
      test.field.name === own && pressures.includes(trial.field.name);
    return space.components === space.domain.spaceDim && summands.some(isDriven);
  });
}

/** The fields whose columns of the Jacobian are the same at every state, and on which no other column depends. */
export function linearBlocks(form: WeakForm): Block[] {
  const varying = new Set<number>();
  for (const { trial, coefficient } of form.terms.flatMap(({ jacobian }) => jacobian)) {
    for (const input of variablesOf([coefficient])) {
      if (input instanceof Jet && input.field.role === 'unknown')
        varying.add(input.field.offset).add(trial.field.offset);
    }
  }
  return form.unknowns.blocks.filter(
    ({ field }) => !varying.has(field.offset) && !form.field(field.name).bounds,
  );
}
