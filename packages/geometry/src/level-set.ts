import {
  balanced,
  COORDINATES,
  constant,
  describeShape,
  div,
  formula,
  InputError,
  mul,
  neg,
  RESERVED_NAMES,
  type Scalar,
  scalar,
  sub,
  substitute,
  sum,
  type Tensor,
  variable,
  vector,
} from '@cutfem/expressions';
import { checkPositive, type Point, pointOf, type Shape } from './shape.js';
import { rotation } from './transforms.js';

/** The coordinates as graph nodes, once `point` is known to have as many entries. */
export function coordinatesFor(point: Point, dim: number, what: string): Scalar[] {
  pointOf(point, what, dim);
  return COORDINATES.slice(0, dim).map(variable);
}

/** The region where a function is negative. `min`, `max` and `abs` in it give sharp corners. */
export class LevelSet implements Shape {
  /** What messages call this kind of shape. */
  readonly kind: string = 'level set';

  /** @internal Use {@link levelSet} or a primitive. */
  constructor(
    /** @internal The function's graph in a given dimension. */
    readonly expression: (dim: number) => Scalar,
    /** @internal See {@link interpolated}. */
    readonly interpolationDegree?: number,
    /** What it joins, so that a shape that is built one part at a time stays shallow. */
    private readonly operands?: { op: 'min' | 'max'; parts: readonly LevelSet[] },
  ) {}

  /** What lies in it or in any of the others. */
  union(...others: LevelSet[]): LevelSet {
    return this.combine('min', others);
  }

  /** What lies in it and in all of the others. */
  intersect(...others: LevelSet[]): LevelSet {
    return this.combine('max', others);
  }

  /** What lies in it and in none of the others. */
  subtract(...others: LevelSet[]): LevelSet {
    const holes = checkOperands(others).map((other) => other.complement());
    return this.combine('max', holes);
  }

  /** All that lies outside it: the same function, negated. */
  complement(): LevelSet {
    return new LevelSet((dim) => neg(this.expression(dim)), this.interpolationDegree);
  }

  /** Moves it by a vector. */
  translate(by: Point): LevelSet {
    const offset = pointOf(by, 'An offset');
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
    const turn = rotation(angle, axis);
    const isAboutZ = axis[0] === 0 && axis[1] === 0;
    return this.pullBack((dim) => {
      if (dim === 2 && !isAboutZ) {
        throw new InputError('A 2D shape turns about the z axis. Leave the axis out.');
      }
      const own = COORDINATES.slice(0, dim).map(variable);
      // The inverse of a rotation is its transpose.
      return own.map((_, i) => sum(own.map((x, j) => mul(constant(turn[4 * i + j]), x))));
    });
  }

  /**
   * The shape of the function's continuous Lagrange interpolant on whichever mesh it cuts.
   * Degree 1 on simplices gives the polygonal boundary of the classical papers. A cell on which
   * the interpolant vanishes altogether belongs neither to the shape nor to its complement.
   */
  interpolated(degree: number): LevelSet {
    if (!Number.isInteger(degree) || degree < 1 || degree > 6) {
      throw new InputError(`A level set is interpolated at degree 1 to 6, not ${degree}.`);
    }
    return new LevelSet(this.expression, degree);
  }

  private combine(op: 'min' | 'max', others: LevelSet[]): LevelSet {
    const own = this.operands?.op === op ? this.operands.parts : [this];
    const parts = own.concat(checkOperands(others));
    if (parts.some((part) => part.interpolationDegree !== undefined)) {
      throw new InputError('Combine level sets first, and interpolate the result.');
    }
    const graphs = (dim: number): Scalar[] => parts.map((part) => part.expression(dim));
    return new LevelSet((dim) => balanced(op, graphs(dim)), undefined, { op, parts });
  }

  private pullBack(source: (dim: number) => Scalar[]): LevelSet {
    return new LevelSet((dim) => {
      const values = new Map(source(dim).map((x, i) => [COORDINATES[i].key, x]));
      return substitute(this.expression(dim), values);
    }, this.interpolationDegree);
  }
}

function checkOperands(shapes: LevelSet[]): LevelSet[] {
  if (shapes.every((shape) => shape instanceof LevelSet)) return shapes;
  throw new InputError(
    'Only level sets can be combined here, each as an argument of its own. With a region or a solid, begin from that or from its complement().',
  );
}

function parameterOf(name: string, value: number | Point): Tensor {
  if (RESERVED_NAMES.includes(name)) {
    throw new InputError(`The name "${name}" is built in. Choose another.`);
  }
  const entries = [value].flat();
  if (entries.length === 0 || !entries.every(Number.isFinite)) {
    throw new InputError(`The parameter "${name}" must be a finite number or a list of them.`);
  }
  return typeof value === 'number' ? scalar(constant(value)) : vector(entries.map(constant));
}

/** The region where a formula is negative. It may use the given parameters by name. */
export function levelSet(
  text: string,
  parameters: Readonly<Record<string, number | Point>> = {},
): LevelSet {
  const values = new Map(
    Object.entries(parameters).map(([name, value]) => [name, parameterOf(name, value)]),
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
    node.op === 'equal' ||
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
