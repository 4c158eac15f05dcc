// The numbers whose errors are estimated, and their derivatives by a form's unknowns.

import {
  checkOptions,
  constant,
  InputError,
  mul,
  neg,
  partial,
  rewrite,
  type Scalar,
  sum,
  variable,
} from '@cutfem/expressions';
import { type CellSet, type Measure, nodesOfPosition } from '@cutfem/meshes';
import { interpolate } from '../fields/field.js';
import { pointMeasure } from '../fields/probes.js';
import { boundaryTerms } from '../functionals/force.js';
import type { SolvedFields } from '../functionals/residuals.js';
import type { WeakForm } from '../language/form.js';
import { hasConditionOn, jetsOf, withSides } from '../language/linearisation.js';
import { partition, type Where } from '../language/partition.js';
import { bind, type Data, isField, Lowering, placeOf, type Value } from '../language/scope.js';
import { type FieldSymbol, fieldSymbol, Jet } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';
import { roughOrders } from './orders.js';

/** A number that is computed from a solution: an integral `over` a measure, the value `at` a point, or a `force`. */
export interface Goal {
  /** A formula of the form's fields. */
  readonly of?: Value;
  /** The measure. Default: the domain itself. */
  readonly over?: Measure;
  /** In its place, a point of the domain or its boundary. */
  readonly at?: readonly number[];
  /** @internal The cells among which the point is looked for. */
  readonly within?: CellSet;
  /** Further names for the formula. */
  readonly data?: Data;
  /** In place of a formula: the field whose `boundaryForce` is wanted. */
  readonly force?: string;
  /** The part of the boundary that bears the force. */
  readonly where?: Where;
  /** The force's virtual displacement. */
  readonly along?: Value;
  /** The weight of each component of a vector or a matrix. Default: some of each, for the error's length. */
  readonly weights?: readonly number[];
}

/** A part of a goal's derivative, as a load. Its coefficients hold the unknowns where the goal is not linear. */
export interface GoalTerm extends Integrand {
  /** Present if it acts at one point. */
  readonly at?: readonly number[];
}

/** A unit vector with no symmetry, so that no likely error is at right angles to it. */
export function genericWeights(count: number): number[] {
  const weights = Array.from(
    { length: count },
    (_, k) => (k % 3 === 1 ? -1 : 1) * (0.6 + ((0.618 * k) % 0.8)),
  );
  return weights.map((own) => own / Math.hypot(...weights));
}

function formulaTerms(form: WeakForm, solution: SolvedFields, goal: Goal): GoalTerm[] {
  const { blocks } = form.unknowns;
  const { domain } = blocks[0].field.space;
  const place = goal.at && domain.locate(goal.at, goal.within);
  const measure = place
    ? pointMeasure(domain, 'a probe', Int32Array.of(place.element), () => [place.reference])
    : (goal.over ?? domain.interior);
  const fields = Object.fromEntries(
    Object.entries(solution).filter(([, own]) => isField(own)),
  ) as Data;
  const lowering = new Lowering(placeOf(measure));
  const { items } = lowering.lower(goal.of as Value, [goal.data ?? {}, fields, form.data]);
  const weights = goal.weights ?? genericWeights(items.length);
  const scale = place ? 1 / measure.size() : 1;
  const unknownOf = ({ field }: Jet): FieldSymbol | undefined =>
    blocks.find(({ field: { name } }) => {
      const solved = solution[name];
      return isField(solved) && solved.coefficients === field.coefficients;
    })?.field;
  const graph = rewrite(
    withSides(sum(items.map((item, k) => mul(constant(scale * weights[k]), item))), measure),
    ({ variable: jet }) => {
      const unknown = jet instanceof Jet && unknownOf(jet);
      return unknown ? variable(jet.of(unknown)) : undefined;
    },
  );
  if (hasConditionOn(graph, 'unknown'))
    throw new InputError('A goal with a condition on the fields has no derivative.');
  const residual = jetsOf([graph], 'unknown').map((jet) => ({
    test: jet.of(form.partners.get(jet.field) as FieldSymbol),
    coefficient: partial(graph, jet),
  }));
  const degree = Math.max(...blocks.map(({ field }) => field.space.degree));
  // A weight that varies needs the rule of a load.
  const varies = nodesOfPosition(residual.map(({ coefficient }) => coefficient)).length > 0;
  const orders = roughOrders(measure, degree + Number(varies));
  return [{ measure, orders, used: lowering.used, residual, jacobian: [], at: goal.at }];
}

function forceTerms(form: WeakForm, solution: SolvedFields, goal: Goal, name: string): GoalTerm[] {
  const { space, test: testName, omittedFlux = [] } = form.field(name);
  const weights = goal.weights ?? genericWeights(goal.along === undefined ? space.components : 1);
  const isScalar = weights.length === 1;
  const motion = isScalar
    ? bind('weight*along', { ...form.data, weight: weights[0], along: goal.along ?? 1 })
    : weights;
  const test = interpolate(space, motion);
  const known = fieldSymbol({
    name: testName,
    space,
    role: 'known',
    offset: 0,
    coefficients: test.coefficients,
  });
  const written = boundaryTerms(form, name, goal.where).map(
    ({ measure, orders, used, jacobian }) => {
      const residual = jacobian
        .filter((own) => own.test.field.name === testName)
        .map((own) => ({
          test: own.trial.of(form.partners.get(own.trial.field) as FieldSymbol),
          coefficient: neg(mul(own.coefficient, variable(own.test.of(known)) as Scalar)),
        }));
      return { measure, orders, used, residual, jacobian: [] };
    },
  );
  const omitted = omittedFlux.flatMap(({ on, flux, data }) => {
    const [over] = partition(on, [goal.where], form.data, { mayBeEmpty: true });
    return formulaTerms(form, solution, {
      of: `inner(${flux}, test_)`,
      over,
      data: { ...data, test_: test },
      weights: [1],
    });
  });
  return [...written, ...omitted];
}

/** The derivative of a goal. */
export function termsOfGoal(form: WeakForm, solution: SolvedFields, goal: Goal): GoalTerm[] {
  checkOptions('a goal', goal, [
    'of',
    'over',
    'at',
    'within',
    'data',
    'force',
    'where',
    'along',
    'weights',
  ]);
  if ((goal.of === undefined) === (goal.force === undefined) || (goal.at && goal.over))
    throw new InputError(
      'A goal is a formula "of" the fields, either "over" a measure or "at" a point, or else a "force".',
    );
  return goal.force === undefined
    ? formulaTerms(form, solution, goal)
    : forceTerms(form, solution, goal, goal.force);
}
