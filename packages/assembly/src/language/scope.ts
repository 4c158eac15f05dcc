import {
  add,
  COORDINATES,
  constant,
  describeShape,
  expectScalar,
  FormulaError,
  formula,
  InputError,
  memoisedWeakly,
  mul,
  NORMAL,
  normalVector,
  PART,
  RESERVED_NAMES,
  refuseCurvature,
  rewrite,
  type Scalar,
  type Scope,
  sameShape,
  scalar,
  stack,
  substitute,
  type Tensor,
  tensor,
  variable,
  variablesOf,
} from '@cutfem/expressions';
import { type GridMap, LevelSet } from '@cutfem/geometry';
import {
  type BoundCondition,
  CellData,
  type Domain,
  type Measure,
  type PartNames,
  partNamed,
} from '@cutfem/meshes';
import type { Space } from '@cutfem/spaces';
import { acrossGrid, MapJacobian, MapJet } from './map-symbols.js';
import { Parameter } from './parameter.js';
import {
  type Callback,
  CallbackValue,
  CellValue,
  fieldSymbol,
  fieldTensor,
  HeldNormal,
  Jet,
  ParameterValue,
} from './symbols.js';

/** A formula that brings its own data, and so means the same wherever it is used. */
export class Formula implements BoundCondition {
  /** @internal Use {@link bind}. */
  constructor(
    /** The formula as it was written. */
    readonly text: string,
    /** The names in it. */
    readonly data: Data,
    /** What error messages call it. */
    readonly label?: string,
    /** @internal The key that its errors have as their subject. */
    readonly subject: string | undefined = label,
  ) {}

  /** @internal */
  asCondition(dim: number, hasNormal: boolean, parts: PartNames): Scalar {
    const lowered = new Lowering({ dim, hasNormal, sides: 1, parts }).lower(this, []);
    const condition = expectScalar(lowered, 'a condition');
    if (variablesOf([condition]).some((input) => input instanceof ParameterValue))
      throw new InputError(
        'A measure cannot follow a parameter. Use its present value in the condition.',
      );
    checkCondition(condition);
    return condition;
  }
}

/** Refuses a condition that a rule could not be split at. */
export function checkCondition(condition: Scalar): void {
  refuseCurvature(condition, 'A "where" condition');
  if (variablesOf([condition]).every((input) => [...COORDINATES, ...NORMAL, PART].includes(input)))
    return;
  throw new InputError(
    'A "where" condition may depend only on the position, the normal, named parts and constants.',
    { subject: 'boundary' },
  );
}

/**
 * Closes a formula over its data, so that no other names can change its meaning. `label` names it
 * in messages.
 */
export function bind(text: string, data: Data = {}, label?: string): Formula {
  return new Formula(text, data, label);
}

/** A function of a space, as a form reads it. Every `Field` is one. */
export interface FieldValues {
  /** The space that it belongs to. */
  readonly space: Space;
  /** The weights of the space's basis functions. */
  readonly coefficients: Float64Array;
}

export function isField(value: unknown): value is FieldValues {
  const { space, coefficients } = (value ?? {}) as Partial<FieldValues>;
  return space !== undefined && coefficients !== undefined;
}

/**
 * What may stand for a quantity: a number, a parameter, a formula, a level set, a field, a number
 * per cell or a callback. A list of them is a vector, and a list of lists a matrix.
 */
export type Value =
  | number
  | string
  | Formula
  | LevelSet
  | Parameter
  | FieldValues
  | CellData
  | MapJacobian
  | Callback
  | readonly Value[];

/** Closes each formula in a value over its data. */
export function bindAll(value: Value, data: Data, label?: string): Value {
  if (Array.isArray(value)) return value.map((item) => bindAll(item, data, label));
  return typeof value === 'string' ? bind(value, data, label) : value;
}

/** Values by name. A formula among them may use the others. */
export type Data = Readonly<Record<string, Value>>;

/** Where formulas are evaluated. */
export interface Place {
  readonly dim: number;
  readonly hasNormal: boolean;
  readonly sides: number;
  /** `side`, in a domain with an interface. */
  readonly side?: CellData;
  /** A domain of several materials. What is constant in each is then read from the element, and not from the position. */
  readonly divided?: Domain;
  /** The named parts of the boundary. */
  readonly parts: PartNames;
  readonly map?: GridMap;
  /** Whether parameters stand for their present values, in a result that is computed once and kept. */
  readonly freezesParameters?: boolean;
  /** Makes the variable for a callback. By default that has no derivative. */
  readonly callbackValue?: (name: string, callback: Callback) => CallbackValue;
}

export function placeOf({ domain, definition, partNames }: Measure): Place {
  return {
    dim: domain.spaceDim,
    map: domain.mesh.map,
    hasNormal: definition.hasNormal,
    sides: definition.domains.length,
    side: domain.side,
    divided: domain.materials && domain,
    parts: partNames,
  };
}

/** A graph, with the name of the datum that it came from, for messages. */
export interface Named {
  /** The datum's name as it stands in a message. */
  readonly name: string;
  /** The datum's key, which becomes the `subject` of an error. */
  readonly subject: string;
  readonly tensor: Tensor;
}

export const CELL_SIZES: readonly string[] = ['h', 'hn'];

/** How far from a face or an interface, in cells, a formula's branch is chosen. */
const LIMIT_STEP = 1e-9;

/**
 * A graph on one side of a face or an interface. Fields and numbers per cell are taken on that
 * side, and a formula that jumps there gets its limit from that side.
 */
export function onSide(item: Scalar, side: number): Scalar {
  const step = mul(constant(side ? LIMIT_STEP : -LIMIT_STEP), variable(new CellValue('h', side)));
  const nudged = new Map(
    COORDINATES.map((x, i) => [x.key, add(variable(x), mul(step, variable(new HeldNormal(i))))]),
  );
  return rewrite(item, (node) => {
    const { op, variable: input } = node;
    if (op === 'less' || op === 'floor' || op === 'atan2') {
      const isOfPosition = variablesOf([node]).every((own) => COORDINATES.includes(own));
      return isOfPosition ? substitute(node, nudged) : undefined;
    }
    const isSided = input instanceof Jet || input instanceof CellValue || input instanceof MapJet;
    return isSided && input.side === undefined ? variable(input.onSide(side)) : undefined;
  });
}

function unenriched(item: Scalar): Scalar {
  return rewrite(item, ({ variable: input }) =>
    input instanceof Jet ? variable(input.unenriched()) : undefined,
  );
}

/** From a number for each of a domain's materials to one for each element. */
const materialData = memoisedWeakly((domain: Domain) =>
  memoisedWeakly(
    (values: readonly number[]) =>
      new CellData(
        domain,
        new Float64Array(domain.elementCount).map((_, e) => values[domain.materialOf(e)]),
      ),
  ),
);

const MAX_DEPTH = 100;

/** Lowers values for one place: turns each into a tensor of expression graphs. */
export class Lowering {
  /** Each datum that was used, before those that use it. */
  readonly used: Named[] = [];
  private readonly done = new Map<Data, Map<string, Tensor | 'pending'>>();
  private readonly objects = new Map<object, Tensor>();
  private depth = 0;
  private normal: Tensor | undefined;

  /** `symbols` are a form's fields, which its data may use too. */
  constructor(
    private readonly place: Place,
    private readonly symbols: ReadonlyMap<string, Tensor> = new Map(),
  ) {
    this.normal = place.hasNormal ? normalVector(place.dim) : undefined;
  }

  /** Makes `n` stand for a value from now on. */
  setNormal(value: Value, layers: readonly Data[]): void {
    const normal = this.lower(value, layers);
    if (!sameShape(normal.shape, [this.place.dim])) {
      const [wanted, found] = [[this.place.dim], normal.shape].map(describeShape);
      throw new InputError(`Shape mismatch: a normal must be ${wanted}, not ${found}.`);
    }
    this.normal = normal;
  }

  /** `layers` are searched in order. A formula in one layer sees that layer and the later ones. */
  lower(value: Value, layers: readonly Data[], name = 'a value', symbols = this.symbols): Tensor {
    if (typeof value === 'number') return scalar(constant(value));
    if (typeof value === 'string')
      return this.byMaterial(formula(value, this.scope(layers, symbols)));
    if (Array.isArray(value) && value.length > 0) {
      return stack(value.map((item: Value) => this.lower(item, layers, name, symbols)));
    }
    const tensor = this.objects.get(value) ?? this.lowerObject(value, name);
    this.objects.set(value, tensor);
    return tensor;
  }

  private byMaterial(lowered: Tensor): Tensor {
    const domain = this.place.divided;
    const constants = domain?.materials?.constantsIn(lowered.items);
    if (!domain || !constants?.size) return lowered;
    const items = lowered.items.map((item) =>
      rewrite(item, (node) => {
        const values = constants.get(node);
        return values && variable(new CellValue(materialData(domain)(values)));
      }),
    );
    return tensor(lowered.shape, (c) => items[c]);
  }

  private lowerObject(value: object, name: string): Tensor {
    if (value instanceof Formula) {
      const lowered = (): Tensor => this.lower(value.text, [value.data], name, new Map());
      return value.label
        ? this.labelled(value.label, value.subject ?? value.label, lowered)
        : lowered();
    }
    if (value instanceof Parameter) {
      return tensor(value.shape, (c) =>
        this.place.freezesParameters
          ? constant(value.values[c])
          : variable(new ParameterValue(value, c)),
      );
    }
    if (value instanceof CellData) return scalar(variable(new CellValue(value)));
    if (value instanceof MapJacobian) return value.tensor;
    if (value instanceof LevelSet) return scalar(value.expression(this.place.dim));
    if (typeof value === 'function') {
      const callback = value as Callback;
      return scalar(
        variable(this.place.callbackValue?.(name, callback) ?? new CallbackValue(name, callback)),
      );
    }
    if (isField(value)) {
      const { space, coefficients } = value;
      return fieldTensor(fieldSymbol({ name, space, coefficients, role: 'known', offset: 0 }));
    }
    throw new InputError(
      `${name} must be a number, a parameter, a formula, a field, a callback or a list of these.`,
      { subject: name },
    );
  }

  private labelled(name: string, subject: string, lower: () => Tensor): Tensor {
    if (++this.depth > MAX_DEPTH)
      throw new InputError(`Data are defined through more than ${MAX_DEPTH} others.`);
    try {
      const tensor = lower();
      this.used.push({ name, subject, tensor });
      return tensor;
    } catch (error) {
      if (!(error instanceof FormulaError) || error.subject !== undefined) throw error;
      throw new FormulaError(error.reason, error.formula, error.position, { subject, label: name });
    } finally {
      this.depth--;
    }
  }

  private scope(layers: readonly Data[], symbols: ReadonlyMap<string, Tensor>): Scope {
    const { dim, hasNormal, sides, side, parts, map } = this.place;
    const names = layers.flatMap((data) => Object.keys(data));
    const taken = names.find((name) => RESERVED_NAMES.includes(name));
    if (taken) throw new InputError(`The name "${taken}" is built in. Choose another.`);
    return {
      dim,
      normal: this.normal,
      onSide: sides === 2 ? onSide : undefined,
      unenriched,
      acrossGrid: map && ((item) => acrossGrid(map, item)),
      names: [
        ...names,
        ...symbols.keys(),
        ...CELL_SIZES,
        ...parts.flat(),
        ...(side ? ['side'] : []),
      ],
      lookup: (name) => {
        const depth = layers.findIndex((data) => Object.hasOwn(data, name));
        if (depth >= 0) return this.datum(name, layers.slice(depth), symbols);
        // On a surface the coordinates have tangential derivatives, as fields do.
        const axis = map && map.spaceDim > map.dim ? ['x', 'y', 'z'].indexOf(name) : -1;
        if (map && axis >= 0) return scalar(variable(new MapJet(map, axis, [])));
        if (name === 'side' && side && !symbols.has(name)) return this.lower(side, []);
        if (name === 'hn' && !hasNormal)
          throw new InputError('"hn" needs a normal, which only boundaries and faces have.');
        return (
          symbols.get(name) ??
          partNamed(name, parts) ??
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
    if (state === 'pending')
      throw new InputError(`"${name}" is defined in terms of itself.`, { subject: name });
    if (state) return state;
    known.set(name, 'pending');
    const tensor = this.labelled(`"${name}"`, name, () =>
      this.lower(data[name], layers, name, symbols),
    );
    known.set(name, tensor);
    return tensor;
  }
}

/** The shape of a value: `[]` for a scalar, `[2]` for a vector in the plane. It checks names too. */
export function shapeOf(measure: Measure, value: Value, data: Data = {}): readonly number[] {
  return new Lowering(placeOf(measure)).lower(value, [data]).shape;
}
