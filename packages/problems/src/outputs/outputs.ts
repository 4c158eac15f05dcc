import {
  bind,
  boundaryForce,
  type Data,
  evaluate,
  type Field,
  type Formula,
  type Goal,
  integrateTensor,
  type Numbers,
  nest,
  partition,
  shapeOf,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { key } from '@cutfem/forms';
import type { Domain, Measure } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import { type CellSetName, cellSet, ON, readCellSet } from '../model/cell-sets.js';
import { cracksOf } from '../model/cracks.js';
import { WHERE } from '../model/equations/parts.js';
import { type Formulas, mapFormulas } from '../model/formulas.js';

const KINDS = {
  integral: key.value('The integral of this over the domain'),
  boundaryIntegral: key.value('The integral of this over the boundary'),
  interfaceIntegral: key.value('The integral of this over the interface or the fracture'),
  crackIntegral: key.value('The integral of this over the cracks'),
  value: key.value('The value of this at a point'),
  force: key.text('The consistent force or flux of this field on the boundary'),
  formula: key.value('A formula of the parameters and the outputs above'),
};
const OPTIONS = {
  where: WHERE,
  at: key.value('The point of a value'),
  on: ON,
  along: key.value('For a force: a direction, or [-y, x] for a torque'),
  crack: key.number('The number of one crack, from 0'),
};
const OUTPUT = key.mapping('An output', { ...KINDS, ...OPTIONS });
export const OUTPUTS = key.named('The numbers that are wanted, by name', OUTPUT);

type Kind = keyof typeof KINDS;
type Option = keyof typeof OPTIONS;

const OPTIONS_OF: Readonly<Record<Kind, readonly Option[]>> = {
  integral: ['where', 'on'],
  boundaryIntegral: ['where', 'on'],
  interfaceIntegral: ['where', 'on'],
  crackIntegral: ['where', 'crack'],
  value: ['at', 'on'],
  force: ['where', 'along'],
  formula: [],
};

/** One entry of `outputs`. */
export interface Output {
  readonly name: string;
  readonly entry: Entry;
  readonly kind: Kind;
  readonly formula: Value;
  readonly where?: Formula;
  readonly at?: readonly number[];
  readonly on: CellSetName;
  readonly along?: Value;
  readonly crack?: number;
  /** For a `formula`: its value, from the outputs before it. */
  readonly derive?: (earlier: Data) => Numbers;
}

function readDerived(entry: Entry, later: readonly string[], formulas: Formulas): Output['derive'] {
  const used: string[] = [];
  formulas.parameters.read(entry, used);
  const early = used.find((name) => later.includes(name) && !formulas.parameters.entries.has(name));
  if (early)
    throw entry.error(`A formula may use only the outputs above it, and "${early}" is not one.`);
  return (earlier) => {
    const { shape, values } = formulas.numbers(entry, earlier);
    return nest(values, shape);
  };
}

export function readOutputs(section: Entry, dim: number, formulas: Formulas): Output[] {
  const names = [...section.named().keys()];
  return [...section.named()].map(([name, entry], index) => {
    const keys = entry.read(OUTPUT);
    const kinds = Object.keys(KINDS) as Kind[];
    const [kind, second] = kinds.filter((own) => keys[own]);
    if (!kind || second) throw entry.error(`An output needs exactly one of ${kinds.join(', ')}.`);
    const misplaced = (Object.keys(OPTIONS) as Option[]).find(
      (own) => keys[own] && !OPTIONS_OF[kind].includes(own),
    );
    if (misplaced) {
      const own = OPTIONS_OF[kind].map((option) => `"${option}"`).join(' and ') || 'nothing more';
      throw (keys[misplaced] as Entry).error(`"${kind}" takes ${own}, not "${misplaced}".`);
    }
    const isProbe = kind === 'value';
    const example = dim === 2 ? '[0, 0]' : '[0, 0, 0]';
    return {
      name,
      entry,
      kind,
      formula: formulas.parameters.read(keys[kind] as Entry),
      where: keys.where && formulas.condition(keys.where, dim, kind !== 'integral'),
      at: isProbe ? formulas.point(keys.at ?? entry.missing('at', example), dim) : undefined,
      on: readCellSet(keys.on),
      along: keys.along && formulas.value(keys.along),
      crack: keys.crack && formulas.wholeNumber(keys.crack, 0, 1e6),
      derive: keys.formula && readDerived(keys.formula, names.slice(index), formulas),
    };
  });
}

/** What outputs are computed from. */
export interface Findings {
  readonly fields: Readonly<Record<string, Field>>;
  /** The fields, the parameters and the equation's quantities. */
  readonly data: Data;
  /** Further names on the faces of each crack. */
  readonly onCracks: readonly Data[];
}

interface Computation {
  value(findings: Findings, earlier: Readonly<Record<string, Numbers>>): Numbers;
  /** The goals whose sum it is. A `formula` has none of its own. */
  goals(findings: Findings): Goal[];
}

/** A problem's outputs on one grid. */
export interface PreparedOutputs {
  values(findings: Findings): Record<string, Numbers>;
  /** By name, the goals whose sum each output is. */
  goals(findings: Findings): Record<string, Goal[]>;
}

/** An integral or a value at a point. */
function prepareSample(
  { entry, kind, formula, where, at, on }: Output,
  domain: Domain,
  unsolved: Data,
): Computation {
  const label = `${entry.path}.${kind}`;
  const closed = (data: Data): Value => mapFormulas(formula, (text) => bind(text, data, label));
  const set = cellSet(domain, on);
  const surface = kind === 'interfaceIntegral' ? domain.interface : domain.boundary;
  const whole = kind === 'integral' || kind === 'value' ? domain.interior : surface;
  const [measure] = partition(whole.on(set), [where]);
  shapeOf(measure, closed(unsolved));
  if (at) domain.locateOwn(at, set);
  return {
    value: ({ data }) =>
      at ? evaluate(set, closed(data), at) : integrateTensor(measure, closed(data)).value,
    goals: ({ data }) => [{ of: closed(data), ...(at ? { at, within: set } : { over: measure }) }],
  };
}

/** Over one crack, or over the first `count`. */
function prepareOnCracks(
  { entry, kind, formula, where, crack }: Output,
  domain: Domain,
  count: number,
): Computation {
  const cracks = cracksOf(domain);
  const chosen = crack === undefined ? [...cracks.shapes.keys()].slice(0, count) : [crack];
  partition(crack === undefined ? cracks.faces : cracks.facesOf(crack), [where]);
  const parts = chosen.map(
    (k) => partition(cracks.facesOf(k), [where], {}, { mayBeEmpty: true })[0],
  );
  const goals = ({ data, onCracks }: Findings): { of: Value; over: Measure }[] =>
    chosen.map((k, place) => ({
      of: mapFormulas(formula, (text) =>
        bind(text, { ...onCracks[k], ...data }, `${entry.path}.${kind}`),
      ),
      over: parts[place],
    }));
  return {
    value: (findings) =>
      goals(findings)
        .map(({ of, over }) => integrateTensor(over, of).value)
        .reduce(added),
    goals,
  };
}

function added(a: Numbers, b: Numbers): Numbers {
  return typeof a === 'number'
    ? a + (b as number)
    : a.map((own, i) => added(own, (b as Numbers[])[i]));
}

function prepare(
  output: Output,
  form: WeakForm,
  domain: Domain,
  unsolved: Findings,
  cracks: number,
): Computation {
  const { kind, formula, where, along, derive } = output;
  if (derive) return { value: (_, earlier) => derive(earlier), goals: () => [] };
  if (kind !== 'force' && kind !== 'crackIntegral')
    return prepareSample(output, domain, unsolved.data);
  const computation: Computation =
    kind === 'force'
      ? {
          value: ({ fields }) =>
            boundaryForce(form, fields, { field: String(formula), where, along }),
          goals: () => [{ force: String(formula), where, along }],
        }
      : prepareOnCracks(output, domain, cracks);
  computation.value(unsolved, {});
  return computation;
}

/** Checks what can be checked of the outputs before a solve, and returns what computes them after it. */
export function prepareOutputs(
  {
    outputs,
    root,
    cracks,
  }: { outputs: readonly Output[]; root: Entry; cracks: readonly unknown[] },
  form: WeakForm,
  domain: Domain,
  unsolved: Findings,
): PreparedOutputs {
  const computations = outputs.map((output) =>
    about(output.entry, root, () => prepare(output, form, domain, unsolved, cracks.length)),
  );
  return {
    values(findings) {
      const values: [string, Numbers][] = [];
      for (const [k, { name, entry }] of outputs.entries()) {
        const earlier = Object.fromEntries(values);
        values.push([name, about(entry, root, () => computations[k].value(findings, earlier))]);
      }
      return Object.fromEntries(values);
    },
    goals: (findings) =>
      Object.fromEntries(outputs.map(({ name }, k) => [name, computations[k].goals(findings)])),
  };
}
