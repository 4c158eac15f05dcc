// Reads any equation from its definition. Nothing here is specific to one equation.

import { bind, type Value } from '@cutfem/assembly';
import { type Scalar, spelling, suggestion } from '@cutfem/expressions';
import {
  defaultsOf,
  discretise,
  type Equation,
  type Key,
  type Keys,
  key,
  type Method,
  type MethodChoice,
  requiredFields,
  withVariants,
} from '@cutfem/forms';
import type { Entry } from '../../file/entry.js';
import { readCrackConditions } from '../cracks.js';
import { DIVIDING_KEYS, readInterface } from '../divider.js';
import { readValue, readValues } from '../values.js';
import { BOUNDARY, readBoundary } from './conditions.js';
import type { EquationReader, Model, Reading } from './equation.js';
import { readExact } from './exact.js';

const SOURCE = key.value('The right-hand side', { default: '0, or derived from exact' });

function methodKey(methods: readonly Method[]): Key {
  const name = key.choice('See "cutfem methods"', [
    ...new Set(methods.map((method) => method.name)),
  ]);
  return key.either(
    'How the conditions are imposed. The default is stable on any cut.',
    name,
    key.named('Its name and parameters', undefined, { name }),
  );
}

/**
 * Reads `method`. The methods of other equations are accepted here, so that `discretise` can refuse
 * them with a list of those that apply.
 */
function readMethod(entry: Entry, { formulas }: Reading, methods: readonly Method[]): MethodChoice {
  const names = [...new Set(methods.map(({ name }) => name))];
  if (!entry.isMap) return entry.choice(names);
  const name = entry.get('name')?.choice(names) ?? names[0];
  const method = methods.find((own) => own.name === name) as Method;
  const defaults = method.defaults?.(1) ?? {};
  const given = entry.keys(['name', ...Object.keys(defaults)]) as Record<string, Entry>;
  const isNumber = (parameter: string, value: Entry): boolean =>
    typeof defaults[parameter] === 'number' ||
    (defaults[parameter] === 'auto' && !formulas.isWord(value, 'auto'));
  const values = Object.entries(given).map(([parameter, value]) => [
    parameter,
    isNumber(parameter, value)
      ? formulas.number(value)
      : spelling(value.text(), method.choices?.[parameter] ?? []),
  ]);
  return { ...Object.fromEntries(values), name };
}

/**
 * Throws for a missing required parameter. If the file has one of a similar name, that is blamed as
 * a misspelling.
 */
function refuseWithout(
  name: string,
  example: string,
  equation: string,
  { file, formulas }: Reading,
): never {
  const needs = `${equation[0].toUpperCase()}${equation.slice(1)} needs`;
  for (const [given, entry] of formulas.parameters.entries) {
    const hint = suggestion(given, [name]);
    if (hint) throw entry.error(`${needs} "${name}", and has no "${given}".${hint}`);
  }
  throw (file.parameters ?? formulas.root).error(
    `${needs} the parameter "${name}", as in "${name}: ${example}".`,
  );
}

/** The coefficients that the file gives under `parameters`. */
function readCoefficients(
  { name: equation, coefficients }: Equation,
  reading: Reading,
): Record<string, unknown> {
  const { formulas, dim } = reading;
  const { entries, data } = formulas.parameters;
  const values = Object.entries(coefficients).flatMap(([name, own]) => {
    const entry = entries.get(name);
    const applies = (own.dim ?? dim) === dim;
    if (entry && !applies) throw entry.error(`"${name}" applies only in ${own.dim}D. Remove it.`);
    if (!entry && applies && own.example !== undefined)
      refuseWithout(name, own.example, equation, reading);
    if (!entry) return [];
    // A formula is passed by its name, so that it stays a parameter that other formulas and the
    // outputs can use.
    return [[name, own.kind === 'value' ? bind(name, data) : readValue(entry, own, formulas)]];
  });
  return Object.fromEntries(values);
}

/** The coefficients as formulas of position. One that needs more than the position is left out. */
function coefficientGraphs({ coefficients }: Equation, { formulas, dim }: Reading): Scalar[] {
  return Object.keys(coefficients)
    .filter((name) => coefficients[name].kind === 'value' && formulas.parameters.entries.has(name))
    .flatMap((name) => formulas.itemsOf(name, dim));
}

/**
 * The values of an equation's own top-level keys. A `levelSet` among them is left to `readDivider`.
 */
function readKeys(
  { keys = {} }: Equation,
  described: Keys,
  { file, formulas }: Reading,
): Record<string, unknown> {
  const values = Object.entries(keys).flatMap(([name, own]) => {
    const entry = file[name];
    if (!entry) return own.example === undefined ? [] : formulas.root.missing(name, own.example);
    const whole = described[name];
    const isMapping = own.kind === 'mapping' && whole.kind === 'mapping';
    return [
      [
        name,
        isMapping
          ? readValues(entry.read(whole), own.keys, formulas)
          : readValue(entry, own, formulas),
      ],
    ];
  });
  return Object.fromEntries(values);
}

function readModel(
  main: Equation,
  keys: Keys,
  otherMethods: readonly Method[],
  reading: Reading,
): Model {
  const { file, formulas, dim, degree, family, regularity } = reading;
  const variant = Object.keys(main.variants ?? {}).find((name) => file[name]);
  const equation = (variant && main.variants?.[variant]) || main;
  const { fields, quantities, cracks, methodFields = [] } = equation;
  const names = Object.keys(fields);
  const required = requiredFields(equation);
  formulas.parameters.reserve(quantities?.names ?? [], `a result of ${main.name}`);
  formulas.parameters.reserve(required, 'the solution');

  const exact = readExact(
    reading,
    required,
    names.filter((name) => !required.includes(name)),
  );
  for (const name of file.exact ? names : []) {
    const { exactExample } = fields[name];
    if (exactExample !== undefined && exact[name] === undefined)
      file.exact?.missing(name, exactExample);
  }
  const isDerived = file.source && file.exact && formulas.isWord(file.source, 'exact');
  const options = {
    degree,
    family,
    regularity,
    method: file.method && readMethod(file.method, reading, [...equation.methods, ...otherMethods]),
    source: file.source && !isDerived ? formulas.value(file.source) : undefined,
    boundary: file.boundary?.item.content ? readBoundary(file.boundary, reading) : undefined,
    interface: readInterface(reading),
    exact: file.exact && (names.length === 1 ? exact[names[0]] : exact),
    cracks: cracks?.conditions && readCrackConditions(reading, cracks.conditions),
    ...defaultsOf(equation),
    ...readCoefficients(equation, reading),
    ...readKeys(equation, keys, reading),
  };
  const isScalar = (coefficient: string): boolean => {
    const entry = formulas.parameters.entries.get(coefficient);
    return !entry || formulas.itemsOf(coefficient, dim).length <= 1;
  };
  const derived: Record<string, Value> = equation.derivedExact?.(options, isScalar) ?? {};
  const chosen = typeof options.method === 'object' ? options.method.name : options.method;
  const method = equation.methods.find(({ name }) => name === chosen) ?? equation.methods[0];
  const isCoupled = !variant && method.handles?.includes('interface');
  const { results, quantities: onCracks } = cracks ?? {};
  return {
    names: [
      ...names,
      ...methodFields,
      ...(quantities?.names ?? []),
      ...((file.cracks && onCracks?.names) ?? []),
    ],
    spaces:
      equation.spaces?.(options, dim) ??
      required.map((name) => ({ degree, components: fields[name].vector ? dim : 1 })),
    exact: { ...derived, ...exact },
    onInterface: names.filter((name) => fields[name].isOnInterface),
    materials: isCoupled ? coefficientGraphs(equation, reading) : [],
    drawn: quantities?.names,
    pictured: quantities?.pictured,
    velocity: names.find((name) => fields[name].vector === 'velocity'),
    displacement: names.find((name) => fields[name].vector === 'displacement'),
    form: (domain) => discretise(main, domain, options),
    quantities: quantities && ((domain, solved) => quantities.on(domain, solved, options)),
    crackQuantities: onCracks && ((solved) => onCracks.on(solved, options)),
    crackResults: results && ((domain, solved) => results(domain, solved, options)),
  };
}

/** The reader of an equation. `all` supplies the method names of the other equations. */
export function readerOf(equation: Equation, all: readonly Equation[]): EquationReader {
  const methods = [equation, ...all].flatMap(withVariants).flatMap((own) => own.methods);
  const own: Keys = Object.assign({}, ...withVariants(equation).map(({ keys }) => keys));
  // If a variant has a field on the interface, the key that chooses the variant also gives that
  // interface's level set.
  const dividers = Object.entries(equation.variants ?? {})
    .filter(([, { fields }]) => Object.values(fields).some(({ isOnInterface }) => isOnInterface))
    .map(([name]) => name);
  const described = Object.entries(own).map(([name, given]): [string, Key] => [
    name,
    given.kind === 'mapping' && dividers.includes(name)
      ? { ...given, keys: { ...DIVIDING_KEYS, ...given.keys } }
      : given,
  ]);
  const keys = {
    method: methodKey(methods),
    source: SOURCE,
    boundary: BOUNDARY,
    ...Object.fromEntries(described),
  };
  return {
    name: equation.name,
    keys,
    parameters: equation.coefficients,
    crackKeys: equation.cracks && (equation.cracks.conditions ?? {}),
    dividers,
    read: (reading) => readModel(equation, keys, methods, reading),
  };
}
