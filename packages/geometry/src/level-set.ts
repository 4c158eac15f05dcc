import {
  apply,
  COORDINATES,
  constant,
  describeShape,
  div,
  formula,
  InputError,
  mul,
  neg,
  type Scalar,
  scalar,
  sub,
  substitute,
  sum,
  variable,
  vector,
} from '@cutfem/expressions';

/** A region of space. Shapes know nothing of grids; each kind has a cutter in `quadrature`. */
export interface Shape {
  readonly kind: string;
}

export type Point = readonly number[];

/** The coordinates as graph nodes, once `point` is known to have as many entries. */
export function coordinatesFor(point: Point, dim: number, what: string): Scalar[] {
  if (point.length !== dim || !point.every(Number.isFinite)) {
    throw new InputError(`${what} must be ${dim} finite numbers, not [${point.join(', ')}].`);
  }
  return COORDINATES.slice(0, dim).map(variable);
}

export function checkPositive(value: number, what: string): void {
  if (!(value > 0 && value < Infinity))
    throw new InputError(`${what} must be positive, not ${value}.`);
}

/** The region where a function is negative. `min`, `max` and `abs` in it give sharp corners. */
export class LevelSet implements Shape {
  readonly kind: string = 'level set';

  /** @internal Use {@link levelSet} or a primitive. */
  constructor(
    /** @internal The function's graph in a given dimension. */
    readonly expression: (dim: number) => Scalar,
    /** @internal See {@link interpolated}. */
    readonly interpolationDegree?: number,
  ) {}

  union(...others: LevelSet[]): LevelSet {
    return this.combine('min', others);
  }

  intersect(...others: LevelSet[]): LevelSet {
    return this.combine('max', others);
  }

  subtract(...others: LevelSet[]): LevelSet {
    return this.intersect(...others.map((other) => other.complement()));
  }

  complement(): LevelSet {
    return new LevelSet((dim) => neg(this.expression(dim)), this.interpolationDegree);
  }

  translate(offset: Point): LevelSet {
    return this.pullBack((dim) =>
      coordinatesFor(offset, dim, 'An offset').map((x, i) => sub(x, constant(offset[i]))),
    );
  }

  /** Scales about the origin. */
  scale(factor: number): LevelSet {
    checkPositive(factor, 'A scale factor');
    return this.pullBack(() => COORDINATES.map((x) => div(variable(x), constant(factor))));
  }

  /** Turns anticlockwise about the origin, in radians; in 3D about `axis`, by default z. */
  rotate(angle: number, axis: Point = [0, 0, 1]): LevelSet {
    const coordinates = coordinatesFor(axis, 3, 'An axis');
    const length = Math.hypot(...axis);
    checkPositive(length, 'The length of an axis');
    const k = axis.map((entry) => entry / length);
    const cross = [
      [0, -k[2], k[1]],
      [k[2], 0, -k[0]],
      [-k[1], k[0], 0],
    ];
    // Rodrigues' formula, for the inverse rotation.
    const entry = (i: number, j: number): number =>
      Math.cos(angle) * (Number(i === j) - k[i] * k[j]) +
      k[i] * k[j] -
      Math.sin(angle) * cross[i][j];
    return this.pullBack((dim) => {
      const own = coordinates.slice(0, dim);
      return own.map((_, i) => sum(own.map((x, j) => mul(constant(entry(i, j)), x))));
    });
  }

  /**
   * The shape of the function's continuous Lagrange interpolant on whichever mesh it cuts.
   * Degree 1 on simplices gives the polygonal boundary of the classical papers.
   */
  interpolated(degree: number): LevelSet {
    if (!Number.isInteger(degree) || degree < 1 || degree > 6) {
      throw new InputError(`A level set is interpolated at degree 1 to 6, not ${degree}.`);
    }
    return new LevelSet(this.expression, degree);
  }

  private combine(op: 'min' | 'max', others: LevelSet[]): LevelSet {
    const parts = [this, ...others];
    if (parts.some((part) => part.interpolationDegree !== undefined)) {
      throw new InputError('Combine level sets first, and interpolate the result.');
    }
    const join = (list: Scalar[]): Scalar => {
      const half = list.length >> 1;
      return half === 0 ? list[0] : apply(op, join(list.slice(0, half)), join(list.slice(half)));
    };
    return new LevelSet((dim) => join(parts.map((part) => part.expression(dim))));
  }

  private pullBack(source: (dim: number) => Scalar[]): LevelSet {
    return new LevelSet((dim) => {
      const values = new Map(source(dim).map((x, i) => [COORDINATES[i].key, x]));
      return substitute(this.expression(dim), values);
    }, this.interpolationDegree);
  }
}

/** The region where a formula is negative. It may use the given parameters by name. */
export function levelSet(
  text: string,
  parameters: Readonly<Record<string, number | Point>> = {},
): LevelSet {
  const values = new Map(
    Object.entries(parameters).map(([name, value]) => [
      name,
      typeof value === 'number' ? scalar(constant(value)) : vector(value.map(constant)),
    ]),
  );
  return new LevelSet((dim) => {
    const scope = { dim, lookup: (name: string) => values.get(name), names: [...values.keys()] };
    const { shape, items } = formula(text, scope);
    if (shape.length > 0)
      throw new InputError(`A level set is a scalar, not ${describeShape(shape)}.`);
    return checkLevelSet(items[0]);
  });
}

/** Refuses a condition, which is never negative, where a level set is meant. */
export function checkLevelSet(expression: Scalar): Scalar {
  const isTruth = (node: Scalar): boolean =>
    node.op === 'less' ||
    node.value === 0 ||
    node.value === 1 ||
    (node.op === 'select' && node.args.slice(1).every(isTruth));
  if (expression.op !== 'constant' && isTruth(expression)) {
    throw new InputError(
      'A level set is a number that is negative inside, not a condition. For "a < b", write "a - b".',
    );
  }
  return expression;
}
