// A form's terms with given functions in place of its unknowns.

import { mul, neg, rewrite, type Scalar, spatialDerivative, sum, ZERO } from '@cutfem/expressions';
import { MAX_ORDER } from '@cutfem/quadrature';
import { checkFits } from '../fields/nodal-values.js';
import { type FieldDeclaration, WeakForm } from '../language/form.js';
import { MapJacobian, onGrid } from '../language/map-symbols.js';
import { type Data, Lowering, onSide, placeOf } from '../language/scope.js';
import { Jet } from '../language/symbols.js';
import type { Term } from '../language/term.js';

/**
 * The derivative that a jet stands for, taken of a function whose components along the grid are
 * `items`.
 */
function jetOf(
  { field, component, axes, side, part }: Jet,
  items: readonly Scalar[],
  sides: number,
): Scalar {
  if (part === 'extension') return ZERO;
  const { map } = field.space.domain.mesh;
  const jacobian = map && new MapJacobian(map).tensor.items;
  const along = (item: Scalar, axis: number): Scalar =>
    map && jacobian
      ? sum(map.graph.map((_, i) => mul(jacobian[i * map.dim + axis], spatialDerivative(item, i))))
      : spatialDerivative(item, axis);
  const derivative = axes.reduce(along, items[component]);
  return sides === 2 ? onSide(derivative, side ?? 0) : derivative;
}

/** Minus a term's residual at some functions, as a load whose rule has `margin` further degrees. */
function loadAt(form: WeakForm, term: Term, functions: Data, margin: number): Term {
  const place = placeOf(term.measure);
  const lowering = new Lowering(place);
  const known = new Map<string, Scalar>();
  const replacement = (jet: Jet): Scalar => {
    const { blocks } = form.unknowns;
    // The jet may be of a field's image, which has another name but the same offset. So the field
    // is found by its offset.
    const { name } =
      blocks.findLast(({ field }) => field.offset <= jet.field.offset)?.field ?? jet.field;
    const value = lowering.lower(functions[name], []);
    checkFits(value, jet.field.space, `the function for "${name}"`);
    return jetOf(jet, onGrid(jet.field.space, value).items, place.sides);
  };
  const load = term.residual.map(({ test, coefficient }) => ({
    test,
    coefficient: neg(
      rewrite(coefficient, ({ variable: input }) => {
        if (!(input instanceof Jet && input.field.role === 'unknown')) return undefined;
        known.set(input.key, known.get(input.key) ?? replacement(input));
        return known.get(input.key);
      }),
    ),
  }));
  const [order, cutOrder] = term.orders.map((own) => Math.min(own + margin, MAX_ORDER));
  const used = [...term.used, ...lowering.used];
  return {
    ...term,
    residual: load,
    load,
    jacobian: [],
    isLinear: true,
    energy: undefined,
    kept: undefined,
    orders: [order, cutOrder],
    used,
  };
}

/**
 * Loads that cancel some terms at given functions, one for each field. A term that acts on
 * fluctuations gets none, since no formula has any: it is small for a smooth function, by design.
 */
export function cancellingLoads(
  form: WeakForm,
  terms: readonly Term[],
  functions: Data,
  margin = 0,
): Term[] {
  return terms
    .filter(({ measure }) => measure.definition.removedDegree === undefined)
    .map((term) => loadAt(form, term, functions, margin));
}

/** A form with the same unknowns and other terms. */
export function withTerms(form: WeakForm, terms: readonly Term[], fields = form.fields): WeakForm {
  const other = new WeakForm({ fields, data: form.data });
  other.terms.push(...terms);
  // The terms still use the first form's symbols, so the new form must know their pairs too.
  for (const [own, partner] of form.partners) other.partners.set(own, partner);
  return other;
}

/**
 * The form R(u) − R(w), whose exact solution is w whatever the data of R. It shows how well a form
 * approximates, and cannot show whether it is consistent. Bounds are left out.
 */
export function manufacturedForm(form: WeakForm, functions: Data): WeakForm {
  const fields = Object.entries(form.fields).map(([name, own]): [string, FieldDeclaration] => [
    name,
    {
      ...own,
      bounds: undefined,
      fixed: own.fixed?.map((part) => ({ ...part, value: functions[name] })),
    },
  ]);
  const terms = [...form.terms, ...cancellingLoads(form, form.terms, functions)];
  return withTerms(form, terms, Object.fromEntries(fields));
}
