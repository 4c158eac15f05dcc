import { bind, type Data, type Formula, type Value } from '@cutfem/assembly';
import {
  constant,
  describeShape,
  expectScalar,
  formula,
  InputError,
  isConstant,
  normalVector,
  type Scope,
  scalar,
  stack,
  type Tensor,
} from '@cutfem/expressions';
import { type PartNames, parseCondition, partNamed } from '@cutfem/meshes';
import type { Entry } from '../file/entry.js';
import { about } from '../file/locate.js';
import type { Parameters } from './parameters.js';

/** Gives each formula in a value its own wrapper. */
export function mapFormulas(value: Value, wrap: (text: string) => Value): Value {
  if (typeof value === 'string') return wrap(value);
  return Array.isArray(value) ? value.map((item: Value) => mapFormulas(item, wrap)) : value;
}

/** Reads entries as numbers, graphs or data for the core, with the file's parameters in scope. */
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

  /** Whether an entry is a word such as `exact`, in a letter case that is no parameter's. */
  isWord(entry: Entry, word: string): boolean {
    return entry.is(word) && !this.parameters.entries.has(entry.text());
  }

  /** Data for the core, closed over the parameters and labelled with the entry's key. */
  value(entry: Entry): Value {
    const { data } = this.parameters;
    return mapFormulas(this.parameters.read(entry), (text) => bind(text, data, entry.path));
  }

  /** A `where`, checked as far as can be without a domain. */
  condition(entry: Entry, dim: number, hasNormal = true): Formula {
    const text = entry.text('a condition, such as x < 0');
    const graph = this.graph(entry, dim, hasNormal);
    about(entry, entry, () => parseCondition(expectScalar(graph, 'a condition'), dim, hasNormal));
    return bind(text, this.parameters.data, entry.path);
  }

  /** A function of position, and perhaps of the normal. */
  graph(entry: Entry, dim: number, hasNormal = false, known: Data = {}): Tensor {
    return about(entry, this.root, () =>
      this.lower(this.parameters.read(entry), dim, hasNormal, known),
    );
  }

  private lower(whole: Value, dim: number, hasNormal: boolean, known: Data = {}): Tensor {
    const data = { ...this.parameters.data, ...known };
    const parts = hasNormal ? this.parts : [];
    const lowered = new Map<string, Tensor>();
    const scope: Scope = {
      dim,
      normal: hasNormal ? normalVector(dim) : undefined,
      names: [...Object.keys(data), ...parts.flat()],
      lookup(name) {
        if (Object.hasOwn(data, name) && !lowered.has(name)) lowered.set(name, lower(data[name]));
        return lowered.get(name) ?? partNamed(name, parts);
      },
    };
    const lower = (value: Value): Tensor => {
      if (Array.isArray(value)) return stack(value.map(lower));
      return typeof value === 'number' ? scalar(constant(value)) : formula(String(value), scope);
    };
    return lower(whole);
  }

  /** Refuses a constant such as 1/0 where it is written, since a form cannot tell whose it is. */
  checkFinite(dim: number): void {
    for (const entry of this.parameters.formulas) {
      const bad = this.constantsIn(entry, dim).find((value) => !Number.isFinite(value));
      if (bad !== undefined) throw entry.error(`This must be finite, but it is ${bad}.`);
    }
  }

  private constantsIn(entry: Entry, dim: number): number[] {
    try {
      const { items } = this.lower(entry.text(), dim, true);
      return items.filter(isConstant).map(({ value }) => value);
    } catch (error) {
      // It uses fields, or has a fault that its own place will report.
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  /** Finite constants, with the last index fastest. They may use `known` numbers too. */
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
