import {
  and,
  COORDINATES,
  checkOptions,
  constant,
  expectScalar,
  InputError,
  not,
  ONE,
  type Scalar,
  substitute,
  variablesOf,
} from '@cutfem/expressions';
import { type Measure, nodesOfPosition, parseCondition } from '@cutfem/meshes';
import { checkCondition, type Data, type Formula, Lowering, placeOf, type Value } from './scope.js';
import { ParameterValue } from './symbols.js';

/** A condition on position and normal. `undefined` holds everywhere. */
export type Where = string | Formula | undefined;

function describe(where: string | Formula): string {
  if (typeof where === 'string') return `"where: ${where}"`;
  return where.label ? `${where.label} ("${where.text}")` : describe(where.text);
}

/**
 * Divides a measure into a part for each condition, of which the first that holds wins. `data`
 * gives the names in them. A condition that gets nothing is an error, unless `mayBeEmpty`.
 */
export function partition(
  measure: Measure,
  conditions: readonly Where[],
  data: Data = {},
  options: { readonly mayBeEmpty?: boolean } = {},
): Measure[] {
  checkOptions('partition', options, ['mayBeEmpty']);
  const place = {
    ...placeOf(measure),
    map: undefined,
    divided: undefined,
    freezesParameters: true,
  };
  let remaining: Scalar = ONE;
  return conditions.map((where, index) => {
    if (remaining.value === 0) {
      throw new InputError(
        `Entry ${index + 1} for ${measure.name} is never reached: an earlier one takes all of it.`,
      );
    }
    const own =
      where === undefined
        ? ONE
        : expectScalar(new Lowering(place).lower(where, [data]), 'a condition');
    checkCondition(own);
    parseCondition(own, place.dim, place.hasNormal);
    const condition = and(own, remaining);
    remaining = and(not(own), remaining);
    const part = condition.value === 1 ? measure : measure.where(condition);
    if (where !== undefined && !options.mayBeEmpty && part.isEmpty()) {
      const isShadowed = index > 0 && !measure.where(own).isEmpty();
      const reason = isShadowed ? ': earlier entries take all that it matches' : '';
      const fault = `matches nothing on ${measure.name}${reason}.`;
      const { subject, text } =
        typeof where === 'string' ? { subject: undefined, text: where } : where;
      throw new InputError(`${describe(where)} ${fault}`, {
        subject,
        brief: `The condition ("${text}") ${fault}`,
      });
    }
    return part;
  });
}

/** The same measure, with rules that break wherever a value's formula changes branch. */
export function splitAtJumps(measure: Measure, value: Value): Measure {
  const { items } = new Lowering({
    ...placeOf(measure),
    map: undefined,
    divided: undefined,
    freezesParameters: true,
  }).lower(value, []);
  return measure.splitAt(nodesOfPosition(items).filter(({ op }) => op === 'less'));
}

/** The same measure, with rules that follow the data in some formulas. Parameters count at their present values. */
export function resolvingData(measure: Measure, formulas: readonly Scalar[]): Measure {
  const inputs = variablesOf(formulas);
  if (!inputs.some((input) => COORDINATES.includes(input))) return measure;
  const present = new Map(
    inputs
      .filter((input) => input instanceof ParameterValue)
      .map(({ key, parameter, component }) => [key, constant(parameter.values[component])]),
  );
  return measure.resolving(formulas.map((own) => substitute(own, present)));
}
