// Data for rules whose points leave the domain (Antolin, Wei and Buffa, "Robust numerical
// integration on curved polyhedra based on folded decompositions", Remark 5).

import { describeShape, InputError } from '@cutfem/expressions';
import { agglomerate, CellData, cut, type Domain } from '@cutfem/meshes';
import { aggregated, lagrange } from '@cutfem/spaces';
import { weakForm } from '../language/form.js';
import { bindAll, type Data, shapeOf, type Value } from '../language/scope.js';
import { solve } from '../prepared/prepared-form.js';
import type { Field } from './field.js';

/** With this threshold, only uncut cells are good and can be roots. */
const UNCUT = { threshold: 1 };

/**
 * A small penalty on the gradient, in the fit on a thin part. It fixes the coefficients that the
 * part is too small to determine.
 */
const DAMPING = 1e-12;

/**
 * A field on the whole of each active cell, from a value that is evaluated only inside the domain.
 * On an uncut cell it is the L² projection on polynomials of a degree, and a cut cell continues the
 * polynomial of an uncut one nearby. Where there is none, the cell's own part is fitted.
 */
export async function polynomialExtension(
  domain: Domain,
  value: Value,
  degree: number,
  data: Data = {},
): Promise<Field> {
  const { mesh, shape, divider, isSplit, rule } = domain;
  // The default rule keeps its points inside.
  const own = rule ? cut(mesh, shape, { interface: divider, split: isSplit }) : domain;
  const valueShape = shapeOf(own.interior, value, data);
  if (valueShape.length > 1)
    throw new InputError(`A scalar or a vector can be extended, not ${describeShape(valueShape)}.`);
  const options = { components: valueShape[0] ?? 1, discontinuous: true };
  const space = aggregated(lagrange(own, degree, options), UNCUT);

  const form = weakForm({ fields: { u: { space, test: 'v' } }, data: { f: bindAll(value, data) } });
  const { good, stranded } = agglomerate(own, UNCUT);
  const misfit = 'inner(u - f, v)';
  if (good.elements.length > 0) form.add(good.cells, misfit, { order: 2 * degree + 3 });
  if (stranded.elements.length > 0) {
    const share = new CellData(own, new Float64Array(own.elementCount));
    for (const element of stranded.elements) share.values[element] = own.volumeFraction(element);
    form.add(own.interior.on(stranded), misfit, { order: 2 * own.dim * degree + 1 });
    form.add(stranded.cells, `${DAMPING}*share*h^2*inner(grad(u), grad(v))`, { data: { share } });
  }
  return (await solve(form)).u;
}
