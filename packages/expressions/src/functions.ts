import { differentiate, spatialDerivative } from './derivative.js';
import { InputError } from './errors.js';
import {
  add,
  and,
  apply,
  balanced,
  bessel,
  constant,
  div,
  mul,
  NORMAL,
  neg,
  not,
  ONE,
  or,
  type Scalar,
  square,
  sub,
  substitute,
  sum,
  type Variable,
  variable,
  ZERO,
} from './graph.js';
import type { BesselOperation, Operation } from './operations.js';
import {
  describeShape,
  dot,
  expectScalar,
  expectSquare,
  mapTensor,
  mismatch,
  outer,
  scalar,
  stack,
  type Tensor,
  tensor,
  vector,
  zip,
} from './tensor.js';

/** What the functions need to know of the place where a formula is used. */
export interface Context {
  readonly dim: number;
  /** The unit normal, on a boundary or a face. */
  readonly normal?: Tensor;
  /** The value on one side of a face: 0 is the side that the normal leaves. */
  readonly onSide?: (item: Scalar, side: number) => Scalar;
  /** On a mapped grid, the derivative along the grid's own normal. */
  readonly acrossGrid?: (item: Scalar) => Scalar;
  /** The value with the enrichment of each field left out. */
  readonly unenriched?: (item: Scalar) => Scalar;
}

export interface Builtin {
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
  readonly apply: (args: Tensor[], context: Context, name: string) => Tensor;
}

const MAX_NORMAL_ORDER = 12;
const MAX_BESSEL_ORDER = 100;
const HALF = constant(0.5);

function fixed(count: number, run: Builtin['apply']): Builtin {
  return { arity: [count, count], apply: run };
}

function ofList(least: number, most: number, run: (args: Scalar[]) => Scalar): Builtin {
  return {
    arity: [least, most],
    apply: (args, _, name) => scalar(run(args.map((arg) => expectScalar(arg, `"${name}"`)))),
  };
}

function ofScalars(count: number, run: (...args: Scalar[]) => Scalar): Builtin {
  return ofList(count, count, (args) => run(...args));
}

function wholeNumber(a: Tensor, what: string, most: number): number {
  const { value } = expectScalar(a, what);
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new InputError(`${what} must be a whole number from 0 to ${most}.`);
}

function ofOrder(op: BesselOperation): Builtin {
  return ofScalars(2, ({ value: order }, x) => {
    if (Number.isInteger(order) && Math.abs(order) <= MAX_BESSEL_ORDER) return bessel(op, order, x);
    throw new InputError(
      `The order n in ${op}(n, x) must be a constant whole number from -${MAX_BESSEL_ORDER} to ${MAX_BESSEL_ORDER}.`,
    );
  });
}

const less = (a: Scalar, b: Scalar): Scalar => apply('less', a, b);
const truth = (a: Scalar): Scalar => apply('select', a, ONE, ZERO);
const length = (items: readonly Scalar[]): Scalar => apply('sqrt', sum(items.map(square)));
const half = (a: Scalar, b: Scalar): Scalar => mul(HALF, add(a, b));

function grad(a: Tensor, dim: number): Tensor {
  return tensor([...a.shape, dim], (i) => spatialDerivative(a.items[Math.floor(i / dim)], i % dim));
}

/** Contracts the last two indices. */
function lastTrace(a: Tensor, name: string): Tensor {
  const [rows, size] = a.shape.slice(-2);
  if (a.shape.length < 2 || rows !== size) {
    const found = describeShape(a.shape.slice(0, -1));
    throw new InputError(`Shape mismatch: "${name}" needs one component per axis, not ${found}.`);
  }
  return tensor(a.shape.slice(0, -2), (i) =>
    sum(Array.from({ length: size }, (_, k) => a.items[(i * size + k) * size + k])),
  );
}

function transpose(a: Tensor): Tensor {
  if (a.shape.length !== 2) {
    throw new InputError(
      `Shape mismatch: "transpose" needs a matrix, not ${describeShape(a.shape)}.`,
    );
  }
  const [rows, columns] = a.shape;
  return tensor([columns, rows], (i) => a.items[(i % rows) * columns + Math.floor(i / rows)]);
}

function minor(a: Tensor, row: number, column: number): Tensor {
  const size = a.shape[0];
  const items = a.items.filter((_, i) => Math.floor(i / size) !== row && i % size !== column);
  return { shape: [size - 1, size - 1], items };
}

function cofactor(a: Tensor, row: number, column: number): Scalar {
  const value = determinant(minor(a, row, column));
  return (row + column) % 2 === 0 ? value : neg(value);
}

function determinant(a: Tensor): Scalar {
  const size = expectSquare(a, 'a determinant');
  if (size > 4) throw new InputError('Determinants and inverses go up to 4×4.');
  if (size === 0) return ONE;
  return sum(a.items.slice(0, size).map((item, j) => mul(item, cofactor(a, 0, j))));
}

/** The antisymmetric part of `entry`: a scalar in 2D and a vector in 3D. */
function axial(size: number, entry: (i: number, j: number) => Scalar): Tensor {
  const part = (i: number, j: number): Scalar => sub(entry(i, j), entry(j, i));
  return size === 2 ? scalar(part(0, 1)) : vector([part(1, 2), part(2, 0), part(0, 1)]);
}

function curl([a]: Tensor[], { dim }: Context): Tensor {
  if (dim === 2 && a.shape.length === 0) {
    return vector([spatialDerivative(a.items[0], 1), neg(spatialDerivative(a.items[0], 0))]);
  }
  if (a.shape.length !== 1 || a.shape[0] !== dim) {
    const found = describeShape(a.shape);
    throw new InputError(`Shape mismatch: "curl" needs a vector of ${dim}, not ${found}.`);
  }
  return axial(dim, (i, j) => spatialDerivative(a.items[j], i));
}

function cross([a, b]: Tensor[]): Tensor {
  const fits = [a, b].every((v) => v.shape.length === 1 && v.shape[0] === a.shape[0]);
  if (!fits || ![2, 3].includes(a.shape[0])) throw mismatch('"cross"', a, b);
  return axial(a.shape[0], (i, j) => mul(a.items[i], b.items[j]));
}

function normalOf(context: Context, name: string): Tensor {
  if (context.normal) return context.normal;
  throw new InputError(`"${name}" needs a normal, which only boundaries and faces have.`);
}

/** Stands for a direction that differentiation must hold fixed. */
const HELD: readonly Variable[] = [0, 1, 2].map((axis) => ({ key: `held[${axis}]` }));

/** The derivative of some order along the straight line through each point in the direction `n`. */
function alongLine(item: Scalar, n: readonly Scalar[], count: number): Scalar {
  // A surface's own normal is constant along that line, so no curvature enters.
  const isOwnNormal = n.every((entry, i) => entry.variable === NORMAL[i]);
  const direction = isOwnNormal ? n : n.map((_, i) => variable(HELD[i]));
  const slope = (of: Scalar, axis: number): Scalar =>
    differentiate(of, (input) =>
      isOwnNormal && NORMAL.includes(input) ? ZERO : (input.derivative?.(axis) ?? ZERO),
    );
  let result = item;
  for (let k = 0; k < count; k++)
    result = sum(direction.map((entry, axis) => mul(slope(result, axis), entry)));
  if (isOwnNormal) return result;
  return substitute(result, new Map(n.map((entry, i) => [HELD[i].key, entry])));
}

function normalDerivative([a, order]: Tensor[], context: Context, name: string): Tensor {
  const n = normalOf(context, name);
  const count = order ? wholeNumber(order, `The order of "${name}"`, MAX_NORMAL_ORDER) : 1;
  const across = name === 'dnGrid' ? context.acrossGrid : undefined;
  if (!across) return mapTensor(a, (item) => alongLine(item, n.items, count));
  let result = a;
  for (let k = 0; k < count; k++) result = mapTensor(result, across);
  return result;
}

/** ∇φ/|∇φ|: the unit normal of the level surface of φ through each point. */
function levelNormal([a]: Tensor[], { dim }: Context, name: string): Tensor {
  const slope = grad(scalar(expectScalar(a, `"${name}"`)), dim);
  return mapTensor(slope, (item) => div(item, length(slope.items)));
}

function tangentialGradient([a]: Tensor[], context: Context, name: string): Tensor {
  const n = normalOf(context, name);
  const full = grad(a, context.dim);
  return zip(name, full, outer(dot(full, n), n), sub);
}

function ofSides(combine: (leaves: Scalar, enters: Scalar) => Scalar): Builtin {
  return fixed(1, ([a], { onSide }, name) => {
    if (!onSide) throw new InputError(`"${name}" needs two sides, which only interior faces have.`);
    return mapTensor(a, (item) => combine(onSide(item, 0), onSide(item, 1)));
  });
}

function multiply([a, b]: Tensor[]): Tensor {
  if (a.shape.length === 0 || b.shape.length === 0) return outer(a, b);
  throw mismatch('"*"', a, b, ' Use dot(a, b), inner(a, b) or outer(a, b).');
}

function component([a, position]: Tensor[]): Tensor {
  if (a.shape.length === 0) throw new InputError('Shape mismatch: a scalar has no components.');
  const index = wholeNumber(position, `An index into ${describeShape(a.shape)}`, a.shape[0] - 1);
  const size = a.items.length / a.shape[0];
  return tensor(a.shape.slice(1), (i) => a.items[index * size + i]);
}

export const OPERATORS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    '+': fixed(2, ([a, b]) => zip('"+"', a, b, add)),
    '-': fixed(2, ([a, b]) => zip('"-"', a, b, sub)),
    '*': fixed(2, multiply),
    '/': fixed(2, ([a, b]) => mapTensor(a, (item) => div(item, expectScalar(b, 'a divisor')))),
    '^': ofScalars(2, (a, b) => apply('pow', a, b)),
    '<': ofScalars(2, less),
    '>': ofScalars(2, (a, b) => less(b, a)),
    '<=': ofScalars(2, (a, b) => not(less(b, a))),
    '>=': ofScalars(2, (a, b) => not(less(a, b))),
    '==': ofScalars(2, (a, b) => apply('equal', a, b)),
    '!=': ofScalars(2, (a, b) => not(apply('equal', a, b))),
    and: ofScalars(2, (a, b) => and(a, truth(b))),
    or: ofScalars(2, (a, b) => or(a, truth(b))),
    not: ofScalars(1, not),
    negate: fixed(1, ([a]) => mapTensor(a, neg)),
    index: fixed(2, component),
    list: { arity: [1, Infinity], apply: (args) => stack(args) },
  }),
);

const ELEMENTARY: readonly Operation[] = [
  ...(['sqrt', 'cbrt', 'exp', 'log', 'abs', 'floor'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];

export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    ...Object.fromEntries(ELEMENTARY.map((op) => [op, ofScalars(1, (a) => apply(op, a))])),
    ln: ofScalars(1, (a) => apply('log', a)),
    log10: ofScalars(1, (a) => div(apply('log', a), constant(Math.LN10))),
    ceil: ofScalars(1, (a) => neg(apply('floor', neg(a)))),
    sign: ofScalars(1, (a) => sub(less(ZERO, a), less(a, ZERO))),
    pow: ofScalars(2, (a, b) => apply('pow', a, b)),
    atan2: ofScalars(2, (a, b) => apply('atan2', a, b)),
    besselJ: ofOrder('besselJ'),
    besselY: ofOrder('besselY'),
    besselI: ofOrder('besselI'),
    besselK: ofOrder('besselK'),
    hypot: ofList(2, Infinity, length),
    min: ofList(2, Infinity, (items) => balanced('min', items)),
    max: ofList(2, Infinity, (items) => balanced('max', items)),
    if: fixed(3, ([test, a, b]) => {
      const condition = expectScalar(test, 'a condition');
      return zip('"if"', a, b, (yes, no) => apply('select', condition, yes, no));
    }),

    dot: fixed(2, ([a, b]) => dot(a, b)),
    inner: fixed(2, ([a, b]) => scalar(sum(zip('"inner"', a, b, mul).items))),
    outer: fixed(2, ([a, b]) => outer(a, b)),
    cross: fixed(2, cross),
    norm: fixed(1, ([a]) => scalar(a.shape.length ? length(a.items) : apply('abs', a.items[0]))),
    transpose: fixed(1, ([a]) => transpose(a)),
    det: fixed(1, ([a]) => scalar(determinant(a))),
    sym: fixed(1, ([a]) => {
      expectSquare(a, '"sym"');
      return zip('"sym"', a, transpose(a), (p, q) => (p === q ? p : half(p, q)));
    }),
    trace: fixed(1, ([a]) => {
      expectSquare(a, '"trace"');
      return lastTrace(a, 'trace');
    }),
    inverse: fixed(1, ([a]) => {
      const volume = determinant(a);
      const size = a.shape[0];
      return tensor(a.shape, (i) => div(cofactor(a, i % size, Math.floor(i / size)), volume));
    }),

    grad: fixed(1, ([a], { dim }) => grad(a, dim)),
    hessian: fixed(1, ([a], { dim }) => grad(grad(a, dim), dim)),
    div: fixed(1, ([a], { dim }) => lastTrace(grad(a, dim), 'div')),
    laplacian: fixed(1, ([a], { dim }) => lastTrace(grad(grad(a, dim), dim), 'laplacian')),
    curl: fixed(1, curl),
    normal: fixed(1, levelNormal),
    curvature: fixed(1, (args, context, name) =>
      lastTrace(grad(levelNormal(args, context, name), context.dim), name),
    ),
    dn: { arity: [1, 2], apply: normalDerivative },
    dnGrid: { arity: [1, 2], apply: normalDerivative },
    tangentialGrad: fixed(1, tangentialGradient),
    tangentialDiv: fixed(1, (args, context, name) =>
      lastTrace(tangentialGradient(args, context, name), name),
    ),

    unenriched: fixed(1, ([a], { unenriched }) => (unenriched ? mapTensor(a, unenriched) : a)),
    jump: ofSides(sub),
    avg: ofSides(half),
    minus: ofSides((leaves) => leaves),
    plus: ofSides((_, enters) => enters),
  }),
);
