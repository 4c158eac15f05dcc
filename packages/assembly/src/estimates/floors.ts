// The errors that no residual shows.

import { type Domain, type Measure, nodesOfPosition } from '@cutfem/meshes';
import { MAX_ORDER } from '@cutfem/quadrature';
import type { WeakForm } from '../language/form.js';

const SAMPLES = 8;
/** An integrand's higher terms are integrated less well than a constant. */
const MARGIN = 10;

/** About the relative error of a measure's size by rules of an order, from a few of its sites on the boundary. */
function sizeError(measure: Measure, order: number): number {
  const { domain, definition } = measure;
  const sites = [...definition.elements[0].keys()].filter((index) =>
    domain.isCut(definition.elements[0][index]),
  );
  const count = Math.min(SAMPLES, sites.length);
  const [own, finer] = [order, Math.min(order + 2, MAX_ORDER)].map((each) => measure.reader(each));
  let difference = 0;
  for (let k = 0; k < count; k++) {
    const index = sites[Math.floor(((k + 0.5) * sites.length) / count)];
    difference += Math.abs(own(index).rule.total - finer(index).rule.total);
  }
  return count && (difference * sites.length) / count / measure.size();
}

/** About the share by which rules on curved cuts put an integral off. */
export function quadratureError(domain: Domain, order: number): number {
  return MARGIN * sizeError(domain.interior, order);
}

/** The operations of which piecewise polynomials are made. */
const POLYNOMIAL = ['add', 'sub', 'mul', 'neg', 'less', 'select', 'abs', 'min', 'max'];

/** Whether a form has data that no rule integrates exactly. */
export function hasVaryingData({ terms }: WeakForm): boolean {
  const formulas = terms.flatMap(({ residual }) => residual.map(({ coefficient }) => coefficient));
  return nodesOfPosition(formulas).some(
    ({ op, variable }) => !variable && !POLYNOMIAL.includes(op),
  );
}
