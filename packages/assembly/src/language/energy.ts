// An energy's first variation is a weak form, and a symmetric linear form is the variation of one.

import {
  add,
  constant,
  describeShape,
  InputError,
  mul,
  partial,
  type Scalar,
  sum,
  type Tensor,
  variable,
} from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { jetsOf, withSides } from './linearisation.js';
import type { FieldSymbol } from './symbols.js';
import type { Term } from './term.js';

/** From an unknown to its test function, and back. */
export type Partners = ReadonlyMap<FieldSymbol, FieldSymbol>;

/** An energy density ψ, and its variation Σ ∂ψ/∂(jet of u) · (the same jet of v). */
export function variationOf(
  { shape, items }: Tensor,
  measure: Measure,
  partners: Partners,
): { energy: Scalar; variation: Scalar } {
  const refuse = (fault: string): never => {
    throw new InputError(`The energy on ${measure.name} ${fault}.`, { subject: 'form' });
  };
  if (shape.length > 0) refuse(`must be a scalar, not ${describeShape(shape)}`);
  const energy = withSides(items[0], measure);
  const [test] = jetsOf([energy], 'test');
  if (test) refuse(`is written in the fields alone, but "${test.field.name}" is a test function`);
  const jets = jetsOf([energy], 'unknown');
  if (jets.length === 0) refuse('depends on no field of the form');
  const terms = jets.map((jet) =>
    mul(partial(energy, jet), variable(jet.of(partners.get(jet.field) as FieldSymbol))),
  );
  return { energy, variation: sum(terms) };
}

/** The energy density of a linear term a(u, v) − l(v), which is a(u, u)/2 − l(u) if a is symmetric. */
export function quadraticEnergyOf({ residual, load }: Term, partners: Partners): Scalar {
  const products = [...residual, ...load].map(({ test, coefficient }) =>
    mul(coefficient, variable(test.of(partners.get(test.field) as FieldSymbol))),
  );
  return mul(constant(0.5), products.reduce(add, constant(0)));
}
