// The adjoint problem of an output: its solution says how much a residual at each place changes that output.

import {
  checkOptions,
  constant,
  InputError,
  mul,
  rewrite,
  type Scalar,
  scalar,
  sum,
  variable,
} from '@cutfem/expressions';
import type { Measure } from '@cutfem/meshes';
import { withTerms } from '../audit/exact-residual.js';
import { pointMeasure } from '../fields/probes.js';
import type { FieldDeclaration, WeakForm } from '../language/form.js';
import { linearise } from '../language/linearisation.js';
import type { Data } from '../language/scope.js';
import { type FieldSymbol, fieldSymbol, Jet } from '../language/symbols.js';
import type { Term } from '../language/term.js';

/** A number that is computed from a solution: an integral `over` a measure, or the value `at` a point. */
export interface Goal {
  /** A scalar formula of the form's fields. */
  readonly of: string;
  /** The measure. Default: the domain itself. */
  readonly over?: Measure;
  /** In its place, a point of the domain or its boundary. */
  readonly at?: readonly number[];
  /** Further names for the formula. */
  readonly data?: Data;
}

function homogeneous({
  space,
  test,
  image,
  unstabilised,
  multiplierOn,
  fixed,
}: FieldDeclaration): FieldDeclaration {
  const value = space.components === 1 ? 0 : new Array<number>(space.components).fill(0);
  return {
    space,
    test,
    image,
    unstabilised,
    multiplierOn,
    fixed: fixed?.map((part) => ({ ...part, value })),
  };
}

/** The form transposed, and linearised at the coefficients `state`, with the goal's derivative as its load. */
export function adjointOf(form: WeakForm, state: Float64Array, goal: Goal): WeakForm {
  checkOptions('a goal', goal, ['of', 'over', 'at', 'data']);
  if (typeof goal.of !== 'string' || (goal.at && goal.over))
    throw new InputError(
      'A goal is a formula "of" the fields, either "over" a measure or "at" a point.',
    );
  const entries = Object.entries(form.fields).map(([name, own]) => [name, homogeneous(own)]);
  const adjoint = withTerms(form, [], Object.fromEntries(entries));

  const known = new Map<FieldSymbol, FieldSymbol>();
  const atSolution = (formula: Scalar): Scalar =>
    rewrite(formula, ({ variable: jet }) => {
      if (!(jet instanceof Jet) || jet.field.role !== 'unknown') return undefined;
      const symbol =
        known.get(jet.field) ?? fieldSymbol({ ...jet.field, role: 'known', coefficients: state });
      known.set(jet.field, symbol);
      return variable(jet.of(symbol));
    });
  const termOf = ({ measure, orders, used }: Term, summands: readonly Scalar[]): Term => ({
    ...linearise(scalar(sum(summands)), measure),
    measure,
    orders,
    used,
  });

  const { domain } = form.unknowns.blocks[0].field.space;
  const place = goal.at && domain.locate(goal.at);
  const probe =
    place && pointMeasure(domain, 'a probe', Int32Array.of(place.element), () => [place.reference]);
  // The first variation of the output is its derivative.
  const load = adjoint
    .addEnergy(probe ?? goal.over ?? domain.interior, goal.of, { data: goal.data })
    .terms.pop() as Term;
  const factor = constant(-1 / (probe?.size() ?? 1));
  adjoint.terms.push(
    termOf(
      load,
      load.residual.map(({ test, coefficient }) =>
        mul(mul(factor, atSolution(coefficient)), variable(test)),
      ),
    ),
  );

  const swapped = (jet: Jet): Scalar =>
    variable(jet.of(form.partners.get(jet.field) as FieldSymbol));
  for (const term of form.terms.filter(({ jacobian }) => jacobian.length > 0)) {
    adjoint.terms.push(
      termOf(
        term,
        term.jacobian.map(({ test, trial, coefficient }) =>
          mul(atSolution(coefficient), mul(swapped(test), swapped(trial))),
        ),
      ),
    );
  }
  return adjoint;
}
