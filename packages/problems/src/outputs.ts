import {
  bind,
  type Data,
  evaluate,
  type Formula,
  integrateTensor,
  type Numbers,
  partition,
  shapeOf,
  type Value,
} from '@cutfem/assembly';
import type { Domain } from '@cutfem/meshes';
import { type CellSetName, cellSet, readCellSet } from './cell-sets.js';
import type { Entry } from './file/entry.js';
import { about } from './file/locate.js';
import { type Formulas, mapFormulas } from './formulas.js';

const KINDS = ['integral', 'boundaryIntegral', 'interfaceIntegral', 'value'] as const;

/** One entry of `outputs`. */
export interface Output {
  readonly name: string;
  readonly entry: Entry;
  readonly kind: (typeof KINDS)[number];
  readonly formula: Value;
  readonly where?: Formula;
  readonly at?: readonly number[];
  readonly on: CellSetName;
}

export function readOutputs(section: Entry, dim: number, formulas: Formulas): Output[] {
  return [...section.named()].map(([name, entry]) => {
    const keys = entry.keys([...KINDS, 'where', 'at', 'on']);
    const [kind, second] = KINDS.filter((key) => keys[key]);
    if (!kind || second) throw entry.error(`An output needs exactly one of ${KINDS.join(', ')}.`);
    const isProbe = kind === 'value';
    if (isProbe && keys.where) throw keys.where.error('A "value" takes "at", not "where".');
    if (!isProbe && keys.at) throw keys.at.error('An integral takes "where", not "at".');
    const example = dim === 2 ? '[0, 0]' : '[0, 0, 0]';
    return {
      name,
      entry,
      kind,
      formula: formulas.parameters.read(keys[kind] as Entry),
      where: keys.where && formulas.condition(keys.where, dim, kind !== 'integral'),
      at: isProbe ? formulas.point(keys.at ?? entry.missing('at', example), dim) : undefined,
      on: readCellSet(keys.on),
    };
  });
}

/**
 * Checks an output against a domain and against fields not yet solved for, and returns the
 * function that computes it from the solved ones.
 */
export function prepareOutput(
  { entry, kind, formula, where, at, on }: Output,
  domain: Domain,
  unsolved: Data,
  root: Entry,
): (data: Data) => Numbers {
  const label = `${entry.path}.${kind}`;
  const closed = (data: Data): Value => mapFormulas(formula, (text) => bind(text, data, label));
  const set = cellSet(domain, on);
  const measure = about(entry, root, () => {
    const surface = kind === 'interfaceIntegral' ? domain.interface : domain.boundary;
    const whole = kind === 'integral' || kind === 'value' ? domain.interior : surface;
    const [part] = partition(whole.on(set), [where]);
    shapeOf(part, closed(unsolved));
    if (at) domain.locate(at, set);
    return part;
  });
  return (data) =>
    about(entry, root, () =>
      at ? evaluate(set, closed(data), at) : integrateTensor(measure, closed(data)).value,
    );
}
