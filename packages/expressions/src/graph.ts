import { InputError } from './errors.js';
import { uniqueId } from './ids.js';
import { memoisedWeakly } from './memoised.js';
import { type BesselOperation, OPERATIONS, type Operation } from './operations.js';

/** An input of a formula. Other packages extend it with what they need to supply its value. */
export interface Variable {
  /** Variables with the same key are the same variable. */
  readonly key: string;
  /** Its derivative along a coordinate axis; absent when it is constant in space. */
  readonly derivative?: (axis: number) => Scalar;
}

/** A node of the expression graph. Nodes are immutable, and equal nodes are usually shared. */
export interface Scalar {
  readonly id: number;
  readonly op: Operation | 'constant' | 'variable';
  readonly args: readonly Scalar[];
  /** The value of a constant; NaN otherwise. */
  readonly value: number;
  readonly variable?: Variable;
  /** @internal Where the nodes that are built on it are shared. */
  readonly table: NodeTable;
}

/**
 * Nodes by their operation and arguments. Sharing is only an economy, so a full table is emptied.
 * A variable may refer to a whole mesh or field. Each has a table of its own, and a node goes into
 * that of its newest variable, so that nothing that lasts longer keeps the variable alive.
 */
class NodeTable {
  private nodes: Map<string, Scalar> | undefined;

  /** A newer table has a greater `id`. */
  constructor(readonly id: number) {}

  share(key: string, op: Scalar['op'], args: readonly Scalar[], value: number): Scalar {
    const known = this.nodes?.get(key);
    if (known) return known;
    if (!this.nodes || this.nodes.size >= MAX_SHARED) this.nodes = new Map();
    const node = { id: uniqueId(), op, args, value, variable: undefined, table: this };
    this.nodes.set(key, node);
    return node;
  }
}

const MAX_SHARED = 50_000;
/** For constants, and for formulas of the position and the normal. */
const COMMON = new NodeTable(-1);

export function constant(value: number): Scalar {
  return COMMON.share(String(value), 'constant', [], value + 0);
}

/** The one node that stands for an input. */
export const variable: (input: Variable) => Scalar = memoisedWeakly((input: Variable): Scalar => {
  const id = uniqueId();
  const isCommon = COORDINATES.includes(input) || NORMAL.includes(input) || input === PART;
  const table = isCommon ? COMMON : new NodeTable(id);
  return { id, op: 'variable', args: [], value: Number.NaN, variable: input, table };
});

export const ZERO: Scalar = constant(0);
export const ONE: Scalar = constant(1);

export function isConstant(node: Scalar): boolean {
  return node.op === 'constant';
}

function isSumOfSquares(root: Scalar): boolean {
  const terms = new Set([root]);
  for (const { op, args, value } of terms) {
    if (op === 'add') for (const arg of args) terms.add(arg);
    else if (!(value >= 0 || (op === 'pow' && args[1].value === 2))) return false;
  }
  return true;
}

/** Whether an operation is undefined for some real arguments, as the root of a negative number is. */
export function isPartial({ op, args: [a, b] }: Scalar): boolean {
  if (op === 'asin' || op === 'acos' || op === 'acosh' || op === 'atanh') return true;
  if (op === 'besselY' || op === 'besselK') return !isSumOfSquares(b);
  const needsPositive =
    op === 'sqrt' || op === 'log' || (op === 'pow' && !Number.isInteger(b.value));
  return needsPositive && !isSumOfSquares(a);
}

/** The identities that keep derivatives small and defined. */
function simplified(op: Operation, [a, b, c]: readonly Scalar[]): Scalar | undefined {
  switch (op) {
    case 'add':
      if (a.value === 0) return b;
      return b.value === 0 ? a : undefined;
    case 'sub':
      if (b.value === 0) return a;
      if (a === b && a.op === 'variable') return ZERO;
      return a.value === 0 ? neg(b) : undefined;
    case 'mul':
      if (a.value === 0 || b.value === 0) return ZERO;
      if (a.value === 1 || b.value === 1) return a.value === 1 ? b : a;
      if (a.value === -1 || b.value === -1) return neg(a.value === -1 ? b : a);
      return undefined;
    case 'div':
      return a.value === 0 || b.value === 1 ? a : undefined;
    case 'neg':
      return a.op === 'neg' ? a.args[0] : undefined;
    case 'pow':
      if (b.value === 0) return ONE;
      if (b.value === 0.5) return apply('sqrt', a);
      // |a|² is smooth although |a| is not.
      if (a.op === 'abs' && b.value % 2 === 0) return apply('pow', a.args[0], b);
      // Likewise a power of a norm has a derivative at 0, which the chain rule would make 0/0.
      if (a.op === 'sqrt' && b.value >= 2 && isSumOfSquares(a.args[0])) {
        return apply('pow', a.args[0], constant(b.value / 2));
      }
      return b.value === 1 ? a : undefined;
    case 'select':
      if (b === c || (isConstant(b) && b.value === c.value)) return b;
      if (isConstant(a) && !Number.isNaN(a.value)) return a.value ? b : c;
      return undefined;
    default:
      return undefined;
  }
}

export function apply(op: Operation, ...args: Scalar[]): Scalar {
  if (args.every(isConstant)) {
    const compute: (...values: number[]) => number = OPERATIONS[op];
    return constant(compute(...args.map((arg) => arg.value)));
  }
  const simple = simplified(op, args);
  if (simple) return simple;
  // A square has tighter bounds than a product.
  if (op === 'mul' && args[0] === args[1]) return apply('pow', args[0], constant(2));
  if ((op === 'add' || op === 'mul') && args[0].id > args[1].id) args.reverse();
  const { table } = args.reduce((a, b) => (b.table.id > a.table.id ? b : a));
  return table.share(`${op} ${args.map((arg) => arg.id).join(' ')}`, op, args, Number.NaN);
}

export const add = (a: Scalar, b: Scalar): Scalar => apply('add', a, b);
export const sub = (a: Scalar, b: Scalar): Scalar => apply('sub', a, b);
export const mul = (a: Scalar, b: Scalar): Scalar => apply('mul', a, b);
export const div = (a: Scalar, b: Scalar): Scalar => apply('div', a, b);
export const neg = (a: Scalar): Scalar => apply('neg', a);
export const square = (a: Scalar): Scalar => apply('pow', a, constant(2));
export const not = (a: Scalar): Scalar => apply('select', a, ZERO, ONE);
export const and = (a: Scalar, b: Scalar): Scalar => apply('select', a, b, ZERO);
export const or = (a: Scalar, b: Scalar): Scalar => apply('select', a, ONE, b);

/** A Bessel function of any whole order. J and Y of order −n are (−1)ⁿ times those of n, and I and K are the same. */
export function bessel(op: BesselOperation, order: number, x: Scalar): Scalar {
  const node = apply(op, constant(Math.abs(order)), x);
  return order % 2 === -1 && (op === 'besselJ' || op === 'besselY') ? neg(node) : node;
}

export function sum(terms: readonly Scalar[]): Scalar {
  return terms.reduce(add, ZERO);
}

/** A balanced tree, so that a union of thousands of shapes stays shallow. */
export function balanced(op: Operation, items: readonly Scalar[]): Scalar {
  if (items.length === 1) return items[0];
  const half = items.length >> 1;
  return apply(op, balanced(op, items.slice(0, half)), balanced(op, items.slice(half)));
}

/** Every node under the roots once, each after its arguments. */
export function nodesOf(roots: readonly Scalar[]): Scalar[] {
  const order: Scalar[] = [];
  const done = new Set<Scalar>();
  const stack = [...roots].reverse();
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const pending = node.args.find((arg) => !done.has(arg));
    if (pending) {
      stack.push(pending);
      continue;
    }
    stack.pop();
    if (!done.has(node)) order.push(node);
    done.add(node);
  }
  return order;
}

/** The distinct variables under the roots. */
export function variablesOf(roots: readonly Scalar[]): Variable[] {
  const found = new Map<string, Variable>();
  for (const { variable: input } of nodesOf(roots)) if (input) found.set(input.key, input);
  return [...found.values()];
}

/** Generated code keeps every node on the call stack, which holds about 120,000 numbers. */
const MAX_NODES = 100_000;

/** Refuses a graph before it overflows the stack, or its derivatives fill the memory. */
export function checkSize(nodes: number, numbersEach = 1): void {
  const limit = MAX_NODES / numbersEach;
  if (nodes <= limit) return;
  throw new InputError(`With its derivatives, the formula has more than ${limit} operations.`);
}

/** Computes a result for each node from those of its arguments, and returns the root's. */
export function fold<T>(root: Scalar, visit: (node: Scalar, args: T[]) => T): T {
  const results = new Map<Scalar, T>();
  for (const node of nodesOf([root])) {
    const args = node.args.map((arg) => results.get(arg) as T);
    results.set(node, visit(node, args));
  }
  return results.get(root) as T;
}

/** Rebuilds a graph with the replacements that `replace` offers, given a node's new arguments. */
export function rewrite(
  root: Scalar,
  replace: (node: Scalar, args: Scalar[]) => Scalar | undefined,
): Scalar {
  return fold<Scalar>(root, (node, args) => {
    const replacement = replace(node, args);
    if (replacement) return replacement;
    const unchanged = args.every((arg, i) => arg === node.args[i]);
    return unchanged ? node : apply(node.op as Operation, ...args);
  });
}

/** Replaces variables, by key. */
export function substitute(root: Scalar, values: ReadonlyMap<string, Scalar>): Scalar {
  return rewrite(root, (node) => node.variable && values.get(node.variable.key));
}

export const COORDINATES: readonly Variable[] = ['x', 'y', 'z'].map((key, own) => ({
  key,
  derivative: (axis: number): Scalar => (axis === own ? ONE : ZERO),
}));

/** The components of the unit normal `n`, extended off its surface so that it is constant along itself. */
export const NORMAL: readonly Variable[] = [0, 1, 2].map((i) => ({
  key: `n[${i}]`,
  derivative: (axis: number): Scalar => variable(NORMAL_GRADIENT[3 * i + axis]),
}));

/** Stands for every second or higher derivative of `n`. They are known only on flat surfaces, where they are 0. */
export const HIGHER_NORMAL_DERIVATIVE: Variable = {
  key: 'hessian(n)',
  derivative: () => variable(HIGHER_NORMAL_DERIVATIVE),
};

/** The shape operator: entry 3i + j is ∂nᵢ/∂xⱼ. */
export const NORMAL_GRADIENT: readonly Variable[] = Array.from({ length: 9 }, (_, entry) => ({
  key: `grad(n)[${entry}]`,
  derivative: () => variable(HIGHER_NORMAL_DERIVATIVE),
}));

/** Refuses a graph that differentiates `n`, where only its value is at hand. `user` begins the message. */
export function refuseCurvature(graph: Scalar, user: string): void {
  const isCurvature = (input: Variable): boolean =>
    input === HIGHER_NORMAL_DERIVATIVE || NORMAL_GRADIENT.includes(input);
  if (variablesOf([graph]).some(isCurvature))
    throw new InputError(
      `${user} cannot use the curvature: it may read n, but not its derivatives.`,
    );
}

/** The number of the named part of the boundary that a point lies on, or −1. */
export const PART: Variable = { key: 'part', derivative: () => ZERO };
