import { fold, type Scalar, variablesOf } from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { MAX_ORDER } from '@cutfem/quadrature';
import { Jet } from './symbols.js';

/** The formula's degree as a polynomial in its fields. Other data count as constants. */
function degreeOf(formula: Scalar): number {
  return fold<number>(formula, ({ op, args, variable }, degrees) => {
    if (variable instanceof Jet) return variable.field.space.degree;
    const largest = Math.max(0, ...degrees);
    if (op === 'mul' || op === 'div') return degrees[0] + degrees[1];
    if (op === 'pow' && args[1].value >= 1) return Math.ceil(degrees[0] * args[1].value);
    return largest;
  });
}

/** Further degrees for enriched fields, whose functions are not polynomials. */
const ENRICHMENT_MARGIN = 4;

/** The arguments of `Measure.reader`. */
export type Orders = readonly [order: number, cutOrder: number];

/**
 * The default rule has p + 1 Gauss points per direction for fields of degree p, more for a
 * nonlinear integrand, and `margin` further degrees.
 */
export function defaultOrders(measure: Measure, formulas: readonly Scalar[], margin = 0): Orders {
  const degrees = variablesOf(formulas).map((input) =>
    input instanceof Jet ? input.field.space.degree : 0,
  );
  const p = Math.max(1, ...degrees);
  const nonlinear = Math.min(Math.max(0, ...formulas.map(degreeOf)), 4 * p);
  const isEnriched = variablesOf(formulas).some(
    (input) => input instanceof Jet && input.field.space.basis.enrichment,
  );
  const extra = margin + (isEnriched ? ENRICHMENT_MARGIN : 0);
  const order = Math.min(Math.max(2 * p + 1, nonlinear) + extra, MAX_ORDER);
  // Q_p has total degree d·p, and the divergence theorem must hold for it on a cut cell.
  const { dim, simplex } = measure.domain.mesh.reference;
  const cutOrder = simplex ? order : Math.max(order, dim * p - 1);
  const traces = variablesOf(formulas).flatMap((input) =>
    input instanceof Jet && input.field.space.isTrace
      ? traceOrder(measure, input.field.space.degree)
      : [],
  );
  return [order, Math.max(cutOrder, ...traces)];
}

/**
 * The order of a rule on which no trace vanishes at every point. Along an oblique plane Q_p has
 * degree d·p, so a rule with fewer points would make the mass matrix singular.
 */
export function traceOrder({ domain }: Measure, degree: number): number {
  const { dim, simplex } = domain.mesh.reference;
  return Math.min(2 * degree * (simplex ? 1 : dim) + 1, MAX_ORDER);
}
