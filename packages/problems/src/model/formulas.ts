import { bind, type Data, type Formula, type Value } from '@cutfem/assembly';
import {
  constant,
  describeShape,
  expectScalar,
  formula,
  InputError,
  isConstant,
  normalVector,
  type Scalar,
  type Scope,
  scalar,
  stack,
  type Tensor,
  variable,
} from '@cutfem/expressions';
import { type PartNames, parseCondition, partNamed } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { Parameters } from './parameters.js';

const SIDE = scalar(variable({ key: 'side' }));

/** Applies `wrap` to each formula in a value, however deep in its lists. */
export function mapFormulas(value: Value, wrap: (text: string) => Value): Value {
  if (typeof value === 'string') return wrap(value);
  return Array.isArray(value) ? value.map((item: Value) => mapFormulas(item, wrap)) : value;
}

/**
 * Reads entries as numbers, expression graphs or data for forms, with the file's parameters in
 * scope.
 */
export class Formulas {
  private parts: PartNames = [];

  constructor(
    readonly root: Entry,
    readonly parameters: Parameters,
  ) {}

  /** Makes the names of the boundary's parts known to conditions. */
  nameParts(parts: PartNames): void {
    this.parameters.reserve(parts.flat(), 'a part of the boundary');
    this.parts = parts;
  }

  /**
   * Whether an entry is a keyword such as `exact`, in any letter case. A parameter spelt in the
   * same way takes precedence.
   */
  isWord(entry: Entry, word: string): boolean {
    return entry.is(word) && !this.parameters.entries.has(entry.text());
  }

  /**
   * An entry as data for a form. Its formulas are bound to the parameters, and carry the entry's
   * key for messages.
   */
  value(entry: Entry): Value {
    const { data } = this.parameters;
    return mapFormulas(this.parameters.read(entry), (text) => bind(text, data, entry.path));
  }

  /** Reads a `where`, and checks it as far as is possible without a domain. */
  condition(entry: Entry, dim: number, hasNormal = true): Formula {
    const text = entry.text('a condition, such as x < 0');
    const graph = this.graph(entry, dim, hasNormal);
    about(entry, entry, () => parseCondition(expectScalar(graph, 'a condition'), dim, hasNormal));
    return bind(text, this.parameters.data, entry.path);
  }

  /** The expression graph of a function of position, and of the normal if `hasNormal`. */
  graph(entry: Entry, dim: number, hasNormal = false, known: Data = {}): Tensor {
    return about(entry, this.root, () =>
      this.lower(this.parameters.read(entry), dim, hasNormal, known),
    );
  }

  private lower(
    whole: Value,
    dim: number,
    hasNormal: boolean,
    known: Data = {},
    unknown = new Map<string, Tensor>(),
  ): Tensor {
    const data = { ...this.parameters.data, ...known };
    const parts = hasNormal ? this.parts : [];
    const lowered = new Map<string, Tensor>();
    const scope: Scope = {
      dim,
      normal: hasNormal ? normalVector(dim) : undefined,
      names: [...Object.keys(data), ...parts.flat()],
      lookup(name) {
        if (Object.hasOwn(data, name) && !lowered.has(name)) lowered.set(name, lower(data[name]));
        return lowered.get(name) ?? partNamed(name, parts) ?? unknown.get(name);
      },
    };
    const lower = (value: Value): Tensor => {
      if (Array.isArray(value)) return stack(value.map(lower));
      return typeof value === 'number' ? scalar(constant(value)) : formula(String(value), scope);
    };
    return lower(whole);
  }

  /**
   * Refuses a constant such as 1/0 at the entry that has it. Once it is inside a form, its origin
   * is lost.
   */
  checkFinite(dim: number): void {
    for (const entry of this.parameters.formulas) {
      const constants = this.itemsOf(entry.text(), dim).filter(isConstant);
      const bad = constants.find(({ value }) => !Number.isFinite(value))?.value;
      if (bad !== undefined) throw entry.error(`This must be finite, but it is ${bad}.`);
    }
  }

  /** The components of a formula, or none if they need a domain. `side` is left as a variable. */
  itemsOf(text: string, dim: number): readonly Scalar[] {
    try {
      return this.lower(text, dim, true, {}, new Map([['side', SIDE]])).items;
    } catch (error) {
      // The formula uses fields, or has an error that is reported where the formula is used.
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  /**
   * Reads a tensor of finite constants, with the last index running fastest. Its formulas may use
   * the names in `known`.
   */
  numbers(entry: Entry, known: Data = {}): { shape: readonly number[]; values: number[] } {
    const { shape, items } = this.graph(entry, 3, false, known);
    if (!items.every(isConstant))
      throw entry.error('This must be constant, not vary with x, y, z.');
    const values = items.map(({ value }) => value);
    const bad = values.find((value) => !Number.isFinite(value));
    if (bad !== undefined) throw entry.error(`This must be finite, but it is ${bad}.`);
    return { shape, values };
  }

  number(entry: Entry): number {
    const { shape, values } = this.numbers(entry);
    if (shape.length === 0) return values[0];
    throw entry.error(`Shape mismatch: a number is needed, not ${describeShape(shape)}.`);
  }

  wholeNumber(entry: Entry, least: number, most: number): number {
    const value = this.number(entry);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw entry.error(`This must be a whole number from ${least} to ${most}, not ${value}.`);
  }

  point(entry: Entry, dim: number): number[] {
    const { shape, values } = this.numbers(entry);
    if (shape.length === 1 && shape[0] === dim) return values;
    throw entry.error(`A point in ${dim}D is a list of ${dim}, not ${describeShape(shape)}.`);
  }
}
