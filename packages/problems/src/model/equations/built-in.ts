// The keys that all built-in equations share.

import { bind, type Value } from '@cutfem/assembly';
import { spelling } from '@cutfem/expressions';
import type { BoundaryCondition, EquationOptions, MethodChoice } from '@cutfem/forms';
import { methods } from '@cutfem/forms';
import type { Entry } from '../../file/entry.js';
import { readInterface } from '../divider.js';
import type { Reading } from './equation.js';
import { readExact } from './exact.js';
import { readParts } from './parts.js';

export const BUILT_IN_KEYS: readonly string[] = ['method', 'source', 'boundary'];

type Kind = 'poisson' | 'elasticity' | 'fracture' | 'stokes' | 'darcy';

function readMethod(entry: Entry, { formulas }: Reading, kind: Kind): MethodChoice {
  const names = methods.map(({ name }) => name);
  if (!entry.isMap) return entry.choice(names);
  const name = entry.get('name')?.choice(names) ?? names[methods.findIndex((own) => own[kind])];
  const method = methods[names.indexOf(name)];
  const defaults = method.defaults(1);
  const given = entry.keys(['name', ...Object.keys(defaults)]) as Record<string, Entry>;
  const isNumber = (key: string, value: Entry): boolean =>
    typeof defaults[key] === 'number' ||
    (defaults[key] === 'auto' && !formulas.isWord(value, 'auto'));
  const values = Object.entries(given).map(([key, value]) => [
    key,
    isNumber(key, value)
      ? formulas.number(value)
      : spelling(value.text(), method.choices?.[key] ?? []),
  ]);
  return { ...Object.fromEntries(values), name };
}

function readBoundary(list: Entry, reading: Reading): BoundaryCondition[] {
  const { formulas } = reading;
  const value = (entry: Entry, words = ['exact']): Value => {
    if (entry.isList && entry.list().length > 0)
      return entry.list().map((item) => value(item, [...words, 'free']));
    return words.find((word) => formulas.isWord(entry, word)) ?? formulas.value(entry);
  };
  const load = (entry: Entry): Value => {
    const free = [...entry.walk()].find((own) => formulas.isWord(own, 'free'));
    if (free) throw free.error('"free" may stand only in the list of a "dirichlet".');
    return value(entry);
  };
  const robin = (entry: Entry): BoundaryCondition['robin'] => {
    const keys = entry.keys(['coefficient', 'value']);
    return {
      coefficient: formulas.value(keys.coefficient ?? entry.missing('coefficient', '10')),
      value: keys.value && load(keys.value),
    };
  };
  return readParts(list, ['dirichlet', 'neumann', 'robin'], reading).map(({ where, keys }) => ({
    where,
    dirichlet: keys.dirichlet && value(keys.dirichlet),
    neumann: keys.neumann && load(keys.neumann),
    robin: keys.robin && robin(keys.robin),
  }));
}

/** One of the equation's own parameters, if the file gives it. */
export function coefficient(
  { formulas: { parameters } }: Reading,
  name: string,
): Value | undefined {
  return parameters.entries.has(name) ? bind(name, parameters.data) : undefined;
}

/** The options of an equation whose solution is `u` and any `others`, and its `exact` by field. Only some methods have the `optional` fields. */
export function readBuiltIn(
  reading: Reading,
  others: readonly string[] = [],
  kind: Kind = reading.file.fracture ? 'fracture' : 'poisson',
  optional: readonly string[] = [],
): {
  options: EquationOptions;
  exact: Record<string, Value>;
} {
  const { file, formulas, degree, family, regularity } = reading;
  const { method, source, boundary } = file;
  formulas.parameters.reserve(['u', ...others], 'the solution');
  const exact = readExact(reading, ['u', ...others, ...optional]);
  const isDerived = source && formulas.isWord(source, 'exact') && Object.keys(exact).length > 0;
  const options = {
    degree,
    family,
    regularity,
    method: method && readMethod(method, reading, kind),
    source: source && !isDerived ? formulas.value(source) : undefined,
    boundary: boundary?.item.content ? readBoundary(boundary, reading) : undefined,
    interface: readInterface(reading),
    exact: exact.u,
  };
  return { options, exact };
}
