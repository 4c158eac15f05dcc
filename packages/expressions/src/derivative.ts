import {
  add,
  apply,
  bessel,
  checkSize,
  constant,
  div,
  fold,
  isConstant,
  mul,
  neg,
  ONE,
  type Scalar,
  square,
  sub,
  type Variable,
  ZERO,
} from './graph.js';
import type { BesselOperation } from './operations.js';

/** The derivative from the two neighbouring orders, which does not divide by x. */
function besselSlope(op: BesselOperation, order: number, x: Scalar): Scalar {
  const [below, above] = [bessel(op, order - 1, x), bessel(op, order + 1, x)];
  const twice = op === 'besselJ' || op === 'besselY' ? sub(below, above) : add(below, above);
  return mul(constant(op === 'besselK' ? -0.5 : 0.5), twice);
}

/** The chain rule for one node, given the derivatives of its arguments. */
function chain(node: Scalar, [da, db, dc]: Scalar[]): Scalar {
  const [a, b] = node.args;
  switch (node.op) {
    case 'add':
    case 'sub':
      return apply(node.op, da, db);
    case 'neg':
      return neg(da);
    case 'mul':
      return add(mul(da, b), mul(a, db));
    case 'div':
      return div(sub(da, mul(node, db)), b);
    case 'pow': {
      const byBase = mul(mul(b, apply('pow', a, sub(b, ONE))), da);
      return isConstant(b) ? byBase : add(byBase, mul(mul(node, apply('log', a)), db));
    }
    case 'sqrt':
      return div(da, mul(constant(2), node));
    case 'cbrt':
      return div(da, mul(constant(3), square(node)));
    case 'exp':
      return mul(node, da);
    case 'log':
      return div(da, a);
    case 'sin':
      return mul(apply('cos', a), da);
    case 'cos':
      return neg(mul(apply('sin', a), da));
    case 'tan':
      return mul(add(ONE, square(node)), da);
    case 'asin':
      return div(da, apply('sqrt', sub(ONE, square(a))));
    case 'acos':
      return neg(div(da, apply('sqrt', sub(ONE, square(a)))));
    case 'atan':
      return div(da, add(ONE, square(a)));
    case 'sinh':
      return mul(apply('cosh', a), da);
    case 'cosh':
      return mul(apply('sinh', a), da);
    case 'tanh':
      return mul(sub(ONE, square(node)), da);
    case 'asinh':
      return div(da, apply('sqrt', add(square(a), ONE)));
    case 'acosh':
      return div(da, apply('sqrt', sub(square(a), ONE)));
    case 'atanh':
      return div(da, sub(ONE, square(a)));
    case 'besselJ':
    case 'besselY':
    case 'besselI':
    case 'besselK':
      return mul(besselSlope(node.op, a.value, b), db);
    case 'abs':
      return apply('select', apply('less', a, ZERO), neg(da), da);
    case 'min':
      return apply('select', apply('less', b, a), db, da);
    case 'max':
      return apply('select', apply('less', a, b), db, da);
    case 'atan2':
    case 'angle':
      return div(sub(mul(b, da), mul(a, db)), add(square(a), square(b)));
    case 'select':
      return apply('select', a, db, dc);
    default:
      return ZERO;
  }
}

/** The derivative of a graph, given that of each variable. */
export function differentiate(root: Scalar, seed: (input: Variable) => Scalar): Scalar {
  let count = 0;
  return fold<Scalar>(root, (node, args) => {
    checkSize(++count);
    if (node.variable) return seed(node.variable);
    return args.every((arg) => arg.value === 0) ? ZERO : chain(node, args);
  });
}

/** The derivative with respect to one variable, the others held fixed. */
export function partial(root: Scalar, by: Variable): Scalar {
  return differentiate(root, (input) => (input.key === by.key ? ONE : ZERO));
}

/** The total derivative along a coordinate axis. */
export function spatialDerivative(root: Scalar, axis: number): Scalar {
  return differentiate(root, (input) => input.derivative?.(axis) ?? ZERO);
}

export function gradient(root: Scalar, dim: number): Scalar[] {
  return Array.from({ length: dim }, (_, axis) => spatialDerivative(root, axis));
}
