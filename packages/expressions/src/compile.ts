// Code generation. The text is made only of numbers, indices and our own operation names: nothing
// that a user wrote reaches it.

import { COORDINATES, type Scalar, type Variable } from './graph.js';
import { INTERVAL_OPERATIONS } from './interval.js';
import { Listing } from './listing.js';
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

function valueCode(listing: Listing, node: Scalar): string {
  const args = node.args.map((arg) => listing.nameOf(arg));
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
  'besselJ',
  'besselY',
  'besselI',
  'besselK',
]);
const MEMO_POINTS = 128;

/**
 * On a grid, a coordinate is mostly that of the last point, or of the same point of the last cell.
 * So a costly function of one coordinate remembers those values, from `start` in `memo`.
 */
function rememberedCode(
  listing: Listing,
  node: Scalar,
  start: number,
): { before: string; step: string } {
  // The order of a Bessel function comes before its argument.
  const argument = listing.nameOf(node.args[node.args.length - 1]);
  const [last, value] = [listing.nameOf(node, 'a'), listing.nameOf(node)];
  return {
    before: `let ${last} = NaN, ${value} = NaN;`,
    step: `if (${argument} !== ${last}) {
      ${last} = ${argument};
      const at = ${start} + 2 * (q & ${MEMO_POINTS - 1});
      if (memo[at] !== ${last}) { memo[at] = ${last}; memo[at + 1] = ${valueCode(listing, node)}; }
      ${value} = memo[at + 1];
    }`,
  };
}

export function compileKernel(roots: readonly Scalar[], inputs: readonly Input[]): Kernel {
  const listing = new Listing(roots);
  const variables = inputs.map((input) => input.variable);
  const before = inputs.map((_, i) => `const d${i} = data[${i}];`);
  const loop: string[] = [];
  // For each node that varies, the one coordinate that it depends on, or −1.
  const varying = new Map<Scalar, number>();
  let remembered = 0;
  for (const node of listing.steps) {
    const i = node.variable ? indexOf(node.variable, variables) : -1;
    const varies = i >= 0 ? !inputs[i].uniform : node.args.some((arg) => varying.has(arg));
    const code = i >= 0 ? `d${i}[${varies ? 'q' : 0}]` : valueCode(listing, node);
    const axes = node.variable
      ? [COORDINATES.indexOf(node.variable)]
      : node.args.flatMap((arg) => varying.get(arg) ?? []);
    if (varies) varying.set(node, axes.every((axis) => axis === axes[0]) ? axes[0] : -1);
    if (COSTLY.has(node.op) && (varying.get(node) ?? -1) >= 0) {
      const own = rememberedCode(listing, node, 2 * MEMO_POINTS * remembered++);
      before.push(own.before);
      loop.push(own.step);
      continue;
    }
    (varies ? loop : before).push(`const ${listing.nameOf(node)} = ${code};`);
  }
  const stores = roots.map((root, k) => `out[${k} * stride + q] = ${listing.nameOf(root)};`);
  const body = [...before, 'for (let q = 0; q < count; q++) {', ...loop, ...stores, '}'];
  const memo = remembered
    ? `const memo = new Float64Array(${2 * MEMO_POINTS * remembered}).fill(NaN);`
    : '';
  return listing.build('count, data, out, stride', body, OPERATIONS, memo);
}

/** For formulas of the coordinates alone. */
export function compilePoint(roots: readonly Scalar[]): PointFunction {
  const listing = new Listing(roots);
  const body = listing.steps.map((node) => {
    const code = node.variable
      ? 'xyz'[indexOf(node.variable, COORDINATES)]
      : valueCode(listing, node);
    return `const ${listing.nameOf(node)} = ${code};`;
  });
  const stores = roots.map((root, k) => `out[${k}] = ${listing.nameOf(root)};`);
  return listing.build('x, y, z, out', [...body, ...stores], OPERATIONS);
}

/** Statements that set the low and high end of a node. */
function boundsCode(listing: Listing, node: Scalar): string {
  const declare = (low: string, high: string): string =>
    `const ${listing.nameOf(node, 'l')} = ${low}, ${listing.nameOf(node, 'h')} = ${high};`;
  if (node.variable) {
    const axis = indexOf(node.variable, COORDINATES);
    return declare(`low[${axis}]`, `high[${axis}]`);
  }
  const ends = node.args.flatMap((arg) => [listing.nameOf(arg, 'l'), listing.nameOf(arg, 'h')]);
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
  const listing = new Listing(roots, 2);
  const body = listing.steps.map((node) => boundsCode(listing, node));
  const stores = roots.map(
    (root, k) =>
      `out[${2 * k}] = ${listing.nameOf(root, 'l')}; out[${2 * k + 1}] = ${listing.nameOf(root, 'h')};`,
  );
  return listing.build('low, high, out', [...body, ...stores], INTERVAL_OPERATIONS);
}
