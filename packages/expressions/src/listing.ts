// The frame round generated code. Formulas that differ only in their numbers get the same text, and
// so share one function: the engine takes far longer to optimise that than a small solve runs it.

import { checkSize, isConstant, nodesOf, type Scalar } from './graph.js';
import { range } from './interval.js';
import { memoised } from './memoised.js';

type Factory = (operations: object, range: Float64Array, numbers: Float64Array) => unknown;

/** Compiled code is kept until its texts have this many characters in all. */
const MAX_KEPT_TEXT = 2 ** 20;

const compiled = memoised(
  (source: string) => ({
    factory: new Function('operations', 'range', 'numbers', source) as Factory,
    size: source.length,
  }),
  { capacity: MAX_KEPT_TEXT, sizeOf: ({ size }) => size },
);

/** Small whole numbers belong to a formula's form, and the engine makes use of them. */
function isLiteral(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) <= 8;
}

/** The nodes of some formulas, with the names that they have in code. */
export class Listing {
  /** The nodes that need a statement, in order. */
  readonly steps: Scalar[];
  private readonly places = new Map<Scalar, number>();
  private readonly numbers: number[] = [];

  /** Each step holds `numbersEach` values. */
  constructor(roots: readonly Scalar[], numbersEach = 1) {
    const nodes = nodesOf(roots);
    this.steps = nodes.filter((node) => !isConstant(node));
    checkSize(this.steps.length, numbersEach);
    for (const [place, node] of this.steps.entries()) this.places.set(node, place);
    for (const node of nodes.filter((own) => isConstant(own) && !isLiteral(own.value))) {
      this.places.set(node, this.numbers.length);
      this.numbers.push(node.value);
    }
  }

  /** `prefix` tells apart the values that one step holds. */
  nameOf(node: Scalar, prefix = 'v'): string {
    if (!isConstant(node)) return `${prefix}${this.places.get(node)}`;
    return isLiteral(node.value) ? `(${node.value})` : `numbers[${this.places.get(node)}]`;
  }

  /** The function with these statements. `setUp` runs once, and makes what it keeps between calls. */
  build<T>(signature: string, body: string[], operations: object, setUp = ''): T {
    const source = `'use strict';
    const { ${Object.keys(operations).join(', ')} } = operations;
    ${setUp}
    return function (${signature}) {\n${body.join('\n')}\n};`;
    return compiled(source).factory(operations, range, Float64Array.from(this.numbers)) as T;
  }
}
