import {
  constant,
  FormulaError,
  formula,
  InputError,
  normalVector,
  RESERVED_NAMES,
  rewrite,
  type Scalar,
  type Scope,
  scalar,
  stack,
  type Tensor,
  variable,
} from '@cutfem/expressions';
import { CellData } from '@cutfem/meshes';
import type { Space } from '@cutfem/spaces';
import {
  type Callback,
  CallbackValue,
  CellValue,
  fieldSymbol,
  fieldTensor,
  Jet,
} from './symbols.js';

/** A function of a space. */
export interface FieldLike {
  readonly space: Space;
  readonly coefficients: Float64Array;
}

/** A formula that brings its own data, and so means the same wherever it is used. */
export class Formula {
  /** @internal Use {@link bind}. */
  constructor(
    readonly text: string,
    readonly data: Data,
    readonly label?: string,
  ) {}
}

/** Closes a formula over its data. `label` names it in messages. */
export function bind(text: string, data: Data = {}, label?: string): Formula {
  return new Formula(text, data, label);
}

/** A number, a formula, a field, a number per cell, a callback, or a list of these for a vector. */
export type Value = number | string | Formula | FieldLike | CellData | Callback | readonly Value[];

/** Values by name. A formula among them may use the others. */
export type Data = Readonly<Record<string, Value>>;

/** Where formulas are evaluated. */
export interface Place {
  readonly dim: number;
  readonly hasNormal: boolean;
  readonly sides: number;
}

/** A graph, with the name of the datum that it came from, for messages. */
export interface Named {
  readonly name: string;
  readonly tensor: Tensor;
}

export const CELL_SIZES: readonly string[] = ['h', 'hn'];

function onSide(item: Scalar, side: number): Scalar {
  return rewrite(item, ({ variable: input }) => {
    const isSided = input instanceof Jet || input instanceof CellValue;
    return isSided && input.side === undefined ? variable(input.onSide(side)) : undefined;
  });
}

const MAX_DEPTH = 100;

/** Turns values into graphs for one place. */
export class Lowering {
  /** Each datum that was used, before those that use it. */
  readonly used: Named[] = [];
  private readonly done = new Map<Data, Map<string, Tensor | 'pending'>>();
  private readonly objects = new Map<object, Tensor>();
  private depth = 0;

  /** `symbols` are a form's fields, which its data may use too. */
  constructor(
    private readonly place: Place,
    private readonly symbols: ReadonlyMap<string, Tensor> = new Map(),
  ) {}

  /** `layers` are searched in order. A formula in one layer sees that layer and the later ones. */
  lower(value: Value, layers: readonly Data[], name = 'a value', symbols = this.symbols): Tensor {
    if (typeof value === 'number') return scalar(constant(value));
    if (typeof value === 'string') return formula(value, this.scope(layers, symbols));
    if (Array.isArray(value) && value.length > 0) {
      return stack(value.map((item: Value) => this.lower(item, layers, name, symbols)));
    }
    const tensor = this.objects.get(value) ?? this.lowerObject(value, name);
    this.objects.set(value, tensor);
    return tensor;
  }

  private lowerObject(value: object, name: string): Tensor {
    if (value instanceof Formula) {
      const lowered = (): Tensor => this.lower(value.text, [value.data], name, new Map());
      return value.label ? this.labelled(value.label, lowered) : lowered();
    }
    if (value instanceof CellData) return scalar(variable(new CellValue(value)));
    if (typeof value === 'function')
      return scalar(variable(new CallbackValue(name, value as Callback)));
    const { space, coefficients } = (value ?? {}) as FieldLike;
    if (space && coefficients)
      return fieldTensor(fieldSymbol({ name, space, coefficients, role: 'known', offset: 0 }));
    throw new InputError(
      `${name} must be a number, a formula, a field, a callback or a list of these.`,
    );
  }

  private labelled(name: string, lower: () => Tensor): Tensor {
    if (++this.depth > MAX_DEPTH)
      throw new InputError(`Data are defined through more than ${MAX_DEPTH} others.`);
    try {
      const tensor = lower();
      this.used.push({ name, tensor });
      return tensor;
    } catch (error) {
      if (!(error instanceof FormulaError) || error.reason.startsWith('In ')) throw error;
      throw new FormulaError(`In ${name}: ${error.reason}`, error.formula, error.position);
    } finally {
      this.depth--;
    }
  }

  private scope(layers: readonly Data[], symbols: ReadonlyMap<string, Tensor>): Scope {
    const { dim, hasNormal, sides } = this.place;
    const names = layers.flatMap((data) => Object.keys(data));
    const taken = names.find((name) => RESERVED_NAMES.includes(name));
    if (taken) throw new InputError(`The name "${taken}" is built in. Choose another.`);
    return {
      dim,
      normal: hasNormal ? normalVector(dim) : undefined,
      onSide: sides === 2 ? onSide : undefined,
      names: [...names, ...symbols.keys(), ...CELL_SIZES],
      lookup: (name) => {
        const depth = layers.findIndex((data) => Object.hasOwn(data, name));
        if (depth >= 0) return this.datum(name, layers.slice(depth), symbols);
        if (name === 'hn' && !hasNormal)
          throw new InputError('"hn" needs a normal, which only boundaries and faces have.');
        return (
          symbols.get(name) ??
          (name === 'h' || name === 'hn' ? scalar(variable(new CellValue(name))) : undefined)
        );
      },
    };
  }

  private datum(
    name: string,
    layers: readonly Data[],
    symbols: ReadonlyMap<string, Tensor>,
  ): Tensor {
    const [data] = layers;
    const known = this.done.get(data) ?? new Map<string, Tensor | 'pending'>();
    this.done.set(data, known);
    const state = known.get(name);
    if (state === 'pending') throw new InputError(`"${name}" is defined in terms of itself.`);
    if (state) return state;
    known.set(name, 'pending');
    const tensor = this.labelled(`"${name}"`, () => this.lower(data[name], layers, name, symbols));
    known.set(name, tensor);
    return tensor;
  }
}
