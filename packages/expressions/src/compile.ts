// Code generation. The text is made only of numbers, indices and our own operation names: nothing
// that a user wrote reaches it.

import {
  COORDINATES,
  checkSize,
  isConstant,
  nodesOf,
  type Scalar,
  type Variable,
} from './graph.js';
import { INTERVAL_OPERATIONS, range } from './interval.js';
import { OPERATIONS } from './operations.js';

/** A variable that is the same at every point, or varies from point to point. */
export interface Input {
  readonly variable: Variable;
  readonly uniform: boolean;
}

/**
 * Evaluates formulas at `count` points. Input i is `data[i][q]`, or `data[i][0]` when uniform;
 * output k goes to `out[k * stride + q]`.
 */
export type Kernel = (
  count: number,
  data: readonly Float64Array[],
  out: Float64Array,
  stride: number,
) => void;

/** Evaluates formulas at one point. */
export type PointFunction = (x: number, y: number, z: number, out: Float64Array) => void;

/** Bounds formulas on a box: formula k lies between `out[2k]` and `out[2k + 1]`. */
export type BoxFunction = (low: Float64Array, high: Float64Array, out: Float64Array) => void;

const INFIX: Partial<Record<Scalar['op'], string>> = { add: '+', sub: '-', mul: '*', div: '/' };

function nameOf(node: Scalar, prefix = 'v'): string {
  return isConstant(node) ? `(${node.value})` : `${prefix}${node.id}`;
}

/** The nodes that need a statement, in order. */
function stepsOf(roots: readonly Scalar[], numbersEach = 1): Scalar[] {
  const steps = nodesOf(roots).filter((node) => !isConstant(node));
  checkSize(steps.length, numbersEach);
  return steps;
}

function valueCode(node: Scalar): string {
  const args = node.args.map((arg) => nameOf(arg));
  const infix = INFIX[node.op];
  if (infix) return `${args[0]} ${infix} ${args[1]}`;
  if (node.op === 'neg') return `-${args[0]}`;
  const power = node.op === 'pow' ? node.args[1].value : Number.NaN;
  if (Number.isInteger(power) && Math.abs(power) <= 8) {
    const product = new Array(Math.abs(power)).fill(args[0]).join(' * ');
    return power > 0 ? product : `1 / (${product})`;
  }
  return `${node.op}(${args.join(', ')})`;
}

function build<T>(signature: string, body: string[], operations: object, setUp = ''): T {
  const source = `'use strict';
    const { ${Object.keys(operations).join(', ')} } = operations;
    ${setUp}
    return function (${signature}) {\n${body.join('\n')}\n};`;
  return new Function('operations', 'range', source)(operations, range) as T;
}

function indexOf(input: Variable, variables: readonly Variable[]): number {
  const index = variables.findIndex(({ key }) => key === input.key);
  if (index < 0) throw new Error(`No value is supplied for the variable ${input.key}.`);
  return index;
}

const COSTLY = new Set([
  'sin',
  'cos',
  'tan',
  'exp',
  'log',
  'sinh',
  'cosh',
  'tanh',
  'asin',
  'acos',
  'atan',
]);
const MEMO_POINTS = 128;

/**
 * On a grid, a coordinate is mostly that of the last point, or of the same point of the last cell.
 * So a costly function of one coordinate remembers those values, from `start` in `memo`.
 */
function rememberedCode(node: Scalar, start: number): { before: string; step: string } {
  const [argument, last, value] = [nameOf(node.args[0]), nameOf(node, 'a'), nameOf(node)];
  return {
    before: `let ${last} = NaN, ${value} = NaN;`,
    step: `if (${argument} !== ${last}) {
      ${last} = ${argument};
      const at = ${start} + 2 * (q & ${MEMO_POINTS - 1});
      if (memo[at] !== ${last}) { memo[at] = ${last}; memo[at + 1] = ${valueCode(node)}; }
      ${value} = memo[at + 1];
    }`,
  };
}

export function compileKernel(roots: readonly Scalar[], inputs: readonly Input[]): Kernel {
  const variables = inputs.map((input) => input.variable);
  const before = inputs.map((_, i) => `const d${i} = data[${i}];`);
  const loop: string[] = [];
  // For each node that varies, the one coordinate that it depends on, or −1.
  const varying = new Map<Scalar, number>();
  let remembered = 0;
  for (const node of stepsOf(roots)) {
    const i = node.variable ? indexOf(node.variable, variables) : -1;
    const varies = i >= 0 ? !inputs[i].uniform : node.args.some((arg) => varying.has(arg));
    const code = i >= 0 ? `d${i}[${varies ? 'q' : 0}]` : valueCode(node);
    const axes = node.variable
      ? [COORDINATES.indexOf(node.variable)]
      : node.args.flatMap((arg) => varying.get(arg) ?? []);
    if (varies) varying.set(node, axes.every((axis) => axis === axes[0]) ? axes[0] : -1);
    if (COSTLY.has(node.op) && (varying.get(node) ?? -1) >= 0) {
      const own = rememberedCode(node, 2 * MEMO_POINTS * remembered++);
      before.push(own.before);
      loop.push(own.step);
      continue;
    }
    (varies ? loop : before).push(`const ${nameOf(node)} = ${code};`);
  }
  const stores = roots.map((root, k) => `out[${k} * stride + q] = ${nameOf(root)};`);
  const body = [...before, 'for (let q = 0; q < count; q++) {', ...loop, ...stores, '}'];
  const memo = remembered
    ? `const memo = new Float64Array(${2 * MEMO_POINTS * remembered}).fill(NaN);`
    : '';
  return build('count, data, out, stride', body, OPERATIONS, memo);
}

/** For formulas of the coordinates alone. */
export function compilePoint(roots: readonly Scalar[]): PointFunction {
  const body = stepsOf(roots).map((node) => {
    const code = node.variable ? 'xyz'[indexOf(node.variable, COORDINATES)] : valueCode(node);
    return `const ${nameOf(node)} = ${code};`;
  });
  const stores = roots.map((root, k) => `out[${k}] = ${nameOf(root)};`);
  return build('x, y, z, out', [...body, ...stores], OPERATIONS);
}

/** Statements that set the low and high end of a node. */
function boundsCode(node: Scalar): string {
  const declare = (low: string, high: string): string =>
    `const ${nameOf(node, 'l')} = ${low}, ${nameOf(node, 'h')} = ${high};`;
  if (node.variable) {
    const axis = indexOf(node.variable, COORDINATES);
    return declare(`low[${axis}]`, `high[${axis}]`);
  }
  const ends = node.args.flatMap((arg) => [nameOf(arg, 'l'), nameOf(arg, 'h')]);
  const [a, b, c, d] = ends;
  if (node.op === 'add') return declare(`${a} + ${c}`, `${b} + ${d}`);
  if (node.op === 'sub') return declare(`${a} - ${d}`, `${b} - ${c}`);
  if (node.op === 'neg') return declare(`-${b}`, `-${a}`);
  if (node.op === 'pow' && node.args[1].value === 2) {
    return `abs(${a}, ${b}); ${declare('range[0] * range[0]', 'range[1] * range[1]')}`;
  }
  return `${node.op}(${ends.join(', ')}); ${declare('range[0]', 'range[1]')}`;
}

/** Interval arithmetic, for formulas of the coordinates alone. */
export function compileBounds(roots: readonly Scalar[]): BoxFunction {
  const body = stepsOf(roots, 2).map(boundsCode);
  const stores = roots.map(
    (root, k) => `out[${2 * k}] = ${nameOf(root, 'l')}; out[${2 * k + 1}] = ${nameOf(root, 'h')};`,
  );
  return build('low, high, out', [...body, ...stores], INTERVAL_OPERATIONS);
}
