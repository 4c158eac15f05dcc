import { describeShape, InputError, sameShape, uniqueId } from '@cutfem/expressions';

/** A scalar, or nested lists for a vector or a matrix. */
export type Numbers = number | Numbers[];

/** Values with the last index fastest, as nested lists. */
export function nest(values: ArrayLike<number>, shape: readonly number[], offset = 0): Numbers {
  if (shape.length === 0) return values[offset];
  const size = shape.slice(1).reduce((a, b) => a * b, 1);
  return Array.from({ length: shape[0] }, (_, i) =>
    nest(values, shape.slice(1), offset + i * size),
  );
}

function shapeOfNumbers(value: unknown): number[] {
  if (Number.isFinite(value)) return [];
  const shapes = Array.isArray(value) ? Array.from(value, shapeOfNumbers) : [];
  if (shapes.length > 0 && shapes.every((own) => sameShape(own, shapes[0])))
    return [shapes.length, ...shapes[0]];
  const found = typeof value === 'number' ? value : (JSON.stringify(value) ?? value);
  throw new InputError(
    `A parameter is a finite number, or a vector or a matrix of them, not ${found}.`,
  );
}

/** A datum whose value may change between solves. It stands wherever a number may in a form's data. */
export class Parameter<T extends Numbers = Numbers> {
  /** @internal */
  readonly id: number = uniqueId();
  /** @internal The shape of its first value, which all later ones must have. */
  readonly shape: readonly number[];
  /** @internal Its components, with the last index fastest. */
  readonly values: Float64Array;

  /** @internal Use {@link parameter}. */
  constructor(value: T) {
    this.shape = shapeOfNumbers(value);
    this.values = new Float64Array(this.shape.reduce((a, b) => a * b, 1));
    this.value = value;
  }

  /** Its present value. A list that is read from it is frozen: assign a whole new one. */
  get value(): T {
    return frozen(nest(this.values, this.shape)) as T;
  }

  set value(value: T) {
    const shape = shapeOfNumbers(value);
    if (!sameShape(shape, this.shape)) {
      throw new InputError(
        `Shape mismatch: this parameter is ${describeShape(this.shape)}, and cannot become ${describeShape(shape)}.`,
      );
    }
    this.values.set(([value] as unknown[]).flat(Infinity) as number[]);
  }
}

/** Makes `p.value[0] = 1` an error, where it would otherwise change a copy in silence. */
function frozen(value: Numbers): Numbers {
  return Array.isArray(value) ? (Object.freeze(value.map(frozen)) as Numbers[]) : value;
}

/** A number whose `value` may change between solves, without the form being compiled again. */
export function parameter(value: number): Parameter<number>;
/** The same for a vector or a matrix, which keeps its shape. */
export function parameter<T extends Numbers[]>(value: T): Parameter<T>;
export function parameter(value: Numbers): Parameter {
  return new Parameter(value);
}
