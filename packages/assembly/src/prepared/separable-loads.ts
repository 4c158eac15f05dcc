// A load such as sin(t)·f(x) is a number times a fixed vector. The vector is integrated once, and a
// new value of the parameters then costs one multiple of it.

import {
  add,
  apply,
  fold,
  neg,
  ONE,
  OPERATIONS,
  type Operation,
  type Scalar,
  ZERO,
} from '@cutfem/expressions';
import { ParameterValue } from '../language/symbols.js';
import type { Integrand } from '../language/term.js';

/** `factor` reads only parameters. `rest` reads them only where they could not be taken out. */
interface Product {
  readonly factor: Scalar;
  readonly rest: Scalar;
}

/** Each product costs a vector, and a pass over the cells at the first solve. */
const MAX_PRODUCTS = 12;

const readsOnlyParameters = (products: readonly Product[]): boolean =>
  products.length === 1 && products[0].rest === ONE;

/** Adds up the products that have the same factor. */
function collected(products: readonly Product[]): Product[] {
  const rests = new Map<Scalar, Scalar>();
  for (const { factor, rest } of products) rests.set(factor, add(rests.get(factor) ?? ZERO, rest));
  return [...rests].map(([factor, rest]) => ({ factor, rest }));
}

const negated = (products: readonly Product[]): Product[] =>
  products.map(({ factor, rest }) => ({ factor, rest: neg(rest) }));

/** An operation on sums of products, as one such sum, if it is one. */
function combined(op: Scalar['op'], [a, b]: readonly Product[][]): Product[] | undefined {
  if (op === 'neg') return negated(a);
  if (op === 'add' || op === 'sub') return collected([...a, ...(op === 'add' ? b : negated(b))]);
  // A product of two sums stays as it is: multiplied out, it could lose its digits by cancellation.
  if (op === 'mul' && b.length > 1 && a.length === 1) return combined(op, [b, a]);
  if ((op !== 'mul' && op !== 'div') || b.length > 1) return undefined;
  return a.map(({ factor, rest }) => ({
    factor: apply(op, factor, b[0].factor),
    rest: apply(op, rest, b[0].rest),
  }));
}

function productsOf(root: Scalar): Product[] {
  return fold<Product[]>(root, (node, args) => {
    const hasParameter = args.some((own) => own.some(({ factor }) => factor !== ONE));
    const isFactor =
      hasParameter &&
      args.every((own, k) => node.args[k].op === 'constant' || readsOnlyParameters(own));
    if (isFactor || node.variable instanceof ParameterValue) return [{ factor: node, rest: ONE }];
    const products = hasParameter ? combined(node.op, args) : undefined;
    return products && products.length <= MAX_PRODUCTS ? products : [{ factor: ONE, rest: node }];
  });
}

/** A text by which factors sort alike on every thread, though their nodes were made in another order. */
function keyOf(factor: Scalar): string {
  return fold<string>(factor, ({ op, value, variable }, args) => {
    if (variable instanceof ParameterValue)
      return `#${`${variable.parameter.id}`.padStart(16, '0')}.${variable.component}`;
    if (op === 'constant') return `${value}`;
    // The cut bounds the text of a graph whose nodes are used many times.
    return `${op}(${op === 'add' || op === 'mul' ? args.toSorted() : args})`.slice(0, 2000);
  });
}

/** The present value of a factor. */
export function valueOfFactor(factor: Scalar): number {
  return fold<number>(factor, ({ op, value, variable }, args) => {
    if (variable instanceof ParameterValue) return variable.parameter.values[variable.component];
    const compute: (...values: number[]) => number = OPERATIONS[op as Operation];
    return op === 'constant' ? value : compute(...args);
  });
}

/** A load that is to be multiplied by a formula of the parameters. */
export interface ScaledLoad {
  readonly factor: Scalar;
  readonly integrand: Integrand;
}

/** Takes out of an integrand's load the parts in which the parameters are only a factor. */
export function splitScaledLoads(integrand: Integrand): { rest: Integrand; scaled: ScaledLoad[] } {
  const byFactor = new Map<Scalar, Integrand['residual'][number][]>();
  for (const { test, coefficient } of integrand.residual) {
    for (const { factor, rest } of collected(productsOf(coefficient)))
      byFactor.set(factor, [...(byFactor.get(factor) ?? []), { test, coefficient: rest }]);
  }
  const residual = byFactor.get(ONE) ?? [];
  byFactor.delete(ONE);
  if (integrand.kept || byFactor.size === 0 || byFactor.size > MAX_PRODUCTS)
    return { rest: integrand, scaled: [] };
  const scaled = [...byFactor]
    .sort(([a], [b]) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .map(([factor, own]) => ({ factor, integrand: { ...integrand, residual: own, jacobian: [] } }));
  return { rest: { ...integrand, residual }, scaled };
}
