// A free constant is chosen so that the field has zero mean where it means something: over the
// domain, or over a surface for a field that only a surface's equation governs.

import { neg, scalar, sum } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import type { WeakForm } from '../language/form.js';
import { linearise } from '../language/linearisation.js';
import { defaultOrders } from '../language/order.js';
import { onSide } from '../language/scope.js';
import { type FieldSymbol, fieldTensor } from '../language/symbols.js';
import { vectorOf } from '../system/assembler.js';
import type { Block } from '../system/unknowns.js';

/** The surfaces that govern a field on a band of cells, each with the side on which its test function is taken. */
function surfacesOf(form: WeakForm, test: FieldSymbol): Map<Measure, number> {
  const { space } = test;
  const own = form.terms.flatMap(({ measure, jacobian }) =>
    jacobian
      .filter((summand) => summand.test.field.name === test.name)
      .map((summand) => ({ measure, ...summand })),
  );
  const isInBulk = own.some(({ measure }) => measure.definition.role === 'interior');
  if (isInBulk || space.set === space.domain.active) return new Map();
  const onSurface = own.filter(
    ({ measure: { definition } }) => definition.role === 'boundary' || definition.isInterface,
  );
  const diffusive = onSurface.filter(
    (summand) => summand.test.axes.length * summand.trial.axes.length > 0,
  );
  return new Map(
    (diffusive.length > 0 ? diffusive : onSurface).map((summand) => [
      summand.measure,
      summand.test.side ?? 0,
    ]),
  );
}

/** ∫ φᵢ for each unknown of some fields, and 0 for the other unknowns of the form. */
export function nodalWeights(form: WeakForm, blocks: readonly Block[]): Float64Array {
  const integrands = blocks.flatMap(({ field }) => {
    const test = form.partners.get(field) as FieldSymbol;
    const { domain, set } = field.space;
    const surfaces = surfacesOf(form, test);
    const places = surfaces.size > 0 ? [...surfaces] : [[domain.interior.on(set), 0] as const];
    return places.map(([measure, side]) => {
      const whole = neg(sum(fieldTensor(test).items));
      const density = measure.definition.domains.length > 1 ? onSide(whole, side) : whole;
      return {
        ...linearise(scalar(density), measure),
        measure,
        orders: defaultOrders(measure, [density]),
        used: [],
      };
    });
  });
  return form.unknowns.reduceVector(vectorOf(integrands, form.unknowns.coefficientCount));
}
