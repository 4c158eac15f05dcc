// The `materials` section, which gives parameters other values in parts of the domain.

import { type Formula, partition, type Value } from '@cutfem/assembly';
import { formatPoint } from '@cutfem/expressions';
import { type Key, type Keys, key } from '@cutfem/forms';
import type { Domain } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import type { Formulas } from './formulas.js';

export function materialsKey(coefficients: Keys): Key {
  const where = key.text('A condition on x, y and z');
  return key.list(
    'Values of parameters in parts of the domain. The first match wins, and overrides "parameters".',
    key.named('A material', key.value('A number, a formula or a list'), { where, ...coefficients }),
  );
}

/** The places in which a parameter has a value, if it has none in the rest of the domain. */
export interface Coverage {
  readonly name: string;
  readonly entry: Entry;
  readonly places: readonly Formula[];
}

const textOf = (value: Value): string =>
  Array.isArray(value) ? `[${value.map(textOf).join(', ')}]` : String(value);

/**
 * Makes each parameter that the materials give a formula that chooses among its values. It returns
 * the parameters that may lack a value somewhere.
 */
export function readMaterials(
  list: Entry | undefined,
  formulas: Formulas,
  coefficients: Keys,
  dim: number,
): Coverage[] {
  const { parameters } = formulas;
  const entries = list?.list('a list, with "- " before each entry') ?? [];
  const materials = entries.map((entry, index) => {
    const given = entry.named(undefined, ['where', ...Object.keys(coefficients)]);
    const where = given.get('where');
    given.delete('where');
    if (!where && index + 1 < entries.length)
      throw entries[index + 1].error(
        'This is never reached: the entry before has no "where", and takes all that is left.',
      );
    return { given, where: where && formulas.condition(where, dim, false) };
  });
  const names = new Set(materials.flatMap(({ given }) => [...given.keys()]));
  const definitions = [...names].map((name) => {
    const own = materials.map(({ given }) => given.get(name));
    const entry = own.find(Boolean) as Entry;
    if (Object.hasOwn(coefficients, name) && coefficients[name].kind !== 'value')
      throw entry.error(`"${name}" is the same in the whole domain. Give it under "parameters".`);
    const standard = Number(coefficients[name]?.default);
    const general = parameters.entries.has(name)
      ? parameters.data[name]
      : Number.isNaN(standard)
        ? undefined
        : standard;
    const values = own.map((item) => (item ? parameters.read(item) : general));
    const lacking = entries.find((_, k) => values[k] === undefined);
    if (lacking)
      throw lacking.error(`This material needs "${name}", or "parameters" must give it.`);
    const text = materials.reduceRight(
      (rest, { where }, k) =>
        where
          ? `if(${where.text}, ${textOf(values[k] as Value)}, ${rest})`
          : textOf(values[k] as Value),
      textOf(general ?? (values.at(-1) as Value)),
    );
    return { name, entry, text, isPartial: general === undefined && materials.at(-1)?.where };
  });
  for (const { name, entry, text } of definitions) parameters.define(name, entry, text);
  const places = materials.flatMap(({ where }) => where ?? []);
  return definitions
    .filter(({ isPartial }) => isPartial)
    .map(({ name }) => ({ name, entry: list as Entry, places }));
}

/** Refuses materials that leave some of the domain without a value. A sliver between two that rounding parts does not count. */
export function checkCoverage({ interior, dim }: Domain, [first]: readonly Coverage[]): void {
  if (!first) return;
  const rest = interior.without(partition(interior, first.places, {}, { mayBeEmpty: true }));
  if (rest.size(1) <= 1e-8 * interior.size(1)) return;
  const site = rest.trimmed().reader(1)(0);
  throw first.entry.error(
    `No material gives "${first.name}" near ${formatPoint(site.position(0), dim)}. End the list with one that has no "where".`,
  );
}
