import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import {
  COORDINATES,
  compileBounds,
  compileKernel,
  compilePoint,
  FormulaError,
  formula,
  gradient,
  normalVector,
} from '../dist/index.js';
import { graphOf, valueAt } from './support.js';

const SETTINGS = { seed: 20, numRuns: runs(1000) };

// A term is a formula with the fewest brackets, how tightly it binds, and its value by plain JavaScript.
const [OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const wrapped = (term, least) => (term.level < least ? `(${term.text})` : term.text);

/** NaN if any part is not a moderate number, since simplification may drop such parts. */
function term(text, level, f, parts = []) {
  const at = (point) => {
    const values = parts.map((part) => part.at(point));
    const value = values.some(Number.isNaN) ? Number.NaN : Number(f(...values, point)) + 0;
    return Math.abs(value) < 1e4 ? value : Number.NaN;
  };
  return { text, level, at, [fc.toStringMethod]: () => text };
}

const infix =
  (sign, level, f, left = level, right = level + 1) =>
  (a, b) =>
    term(`${wrapped(a, left)} ${sign} ${wrapped(b, right)}`, level, f, [a, b]);
const comparison = (sign, f) => infix(sign, COMPARISON, f, SUM);
const call =
  (name, arity, f = Math[name]) =>
  (...all) => {
    const parts = all.slice(0, arity);
    const text = `${name}(${parts.map((part) => part.text).join(', ')})`;
    return term(text, ATOM, (...values) => f(...values.slice(0, arity)), parts);
  };

const ARITHMETIC = [
  infix('+', SUM, (a, b) => a + b),
  infix('-', SUM, (a, b) => a - b),
  infix('*', PRODUCT, (a, b) => a * b),
  infix('/', PRODUCT, (a, b) => a / b),
  infix('^', POWER, (a, b) => a ** b, ATOM, SIGN),
  (a) => term(`-${wrapped(a, SIGN)}`, SIGN, (value) => -value, [a]),
];
const ELEMENTARY =
  'sqrt cbrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs';
const CONTINUOUS = [
  ...ELEMENTARY.split(' ').map((name) => call(name, 1)),
  ...['min', 'max', 'atan2', 'pow'].map((name) => call(name, 2)),
  call('hypot', 2, (a, b) => Math.sqrt(a * a + b * b)),
];
const STEPS = [
  ...['floor', 'ceil', 'sign'].map((name) => call(name, 1)),
  call('if', 3, (condition, a, b) => (condition ? a : b)),
  comparison('<', (a, b) => a < b),
  comparison('>', (a, b) => a > b),
  comparison('<=', (a, b) => a <= b),
  comparison('>=', (a, b) => a >= b),
  comparison('==', (a, b) => a === b),
  comparison('!=', (a, b) => a !== b),
  infix('and', AND, (a, b) => a !== 0 && b !== 0),
  infix('or', OR, (a, b) => a !== 0 || b !== 0),
  (a) => term(`not ${wrapped(a, NOT)}`, NOT, (value) => value === 0, [a]),
];

const coordinate = fc.constantFrom(
  ...['x', 'y', 'z'].map((name, axis) => term(name, ATOM, (point) => point[axis])),
);
const number = fc.constantFrom(...[0, 1, 2, 3, 0.5, 1.7].map((c) => term(`${c}`, ATOM, () => c)));

function terms(depth) {
  if (depth === 0) return fc.oneof(coordinate, coordinate, number);
  const part = fc.oneof(terms(0), terms(depth - 1), terms(depth - 1));
  const kinds = [ARITHMETIC, ARITHMETIC, CONTINUOUS, CONTINUOUS, STEPS];
  const build = fc.oneof(...kinds.map((kind) => fc.constantFrom(...kind)));
  return fc.tuple(build, part, part, part).map(([make, ...parts]) => make(...parts));
}

const formulas = terms(4);
const triple = (entry) => fc.tuple(entry, entry, entry);
const points = triple(fc.noBias(fc.integer({ min: -2000, max: 2000 })).map((i) => i / 1009 + 1e-4));

/** A property returns `undefined` to pass over a case; most must count. */
function holdsMostly(arbitraries, property) {
  let checked = 0;
  fc.assert(
    fc.property(...arbitraries, (...values) => {
      const verdict = property(...values);
      if (verdict) checked++;
      return verdict;
    }),
    SETTINGS,
  );
  expect(checked).toBeGreaterThan(SETTINGS.numRuns / 2);
}

const isClose = (a, b, tolerance) => Math.abs(a - b) <= tolerance * (1 + Math.abs(b));

test('a printed tree parses to its own value', () => {
  holdsMostly([formulas, points], ({ text, at }, point) =>
    Number.isNaN(at(point)) ? undefined : isClose(valueAt(text, point), at(point), 1e-9),
  );
});

test('kernels agree with evaluation, for uniform and varying inputs', () => {
  const batch = fc.array(points, { minLength: 3, maxLength: 3 });
  holdsMostly([formulas, batch, triple(fc.boolean())], ({ text, at }, given, uniform) => {
    const used = given.map((point) => point.map((x, i) => (uniform[i] ? given[0][i] : x)));
    if (used.some((point) => Number.isNaN(at(point)))) return undefined;
    const inputs = COORDINATES.map((variable, i) => ({ variable, uniform: uniform[i] }));
    const data = inputs.map((_, i) => Float64Array.from(given, (point) => point[i]));
    const out = new Float64Array(10);
    compileKernel([graphOf('7'), graphOf(text)], inputs)(3, data, out, 5);
    return used.every((point, q) => out[q] === 7 && isClose(out[5 + q], at(point), 1e-9));
  });
});

test('derivatives agree with finite differences', () => {
  holdsMostly([formulas, points, fc.nat(2)], ({ text, at }, point, axis) => {
    const quotient = (step) => (at(point.with(axis, point[axis] + step)) - at(point)) / step;
    const [ahead, behind] = [quotient(1e-6), quotient(-1e-6)];
    if (!isClose(ahead, behind, 1e-4)) return undefined;
    const out = new Float64Array(3);
    compilePoint(gradient(graphOf(text), 3))(...point, out);
    // The chain rule has no value where a part is singular, as in sqrt(x - x).
    if (Number.isNaN(out[axis])) return undefined;
    return isClose(out[axis], (ahead + behind) / 2, 1e-4);
  });
});

test('bounds enclose the values and the derivatives in a box', () => {
  const corners = fc.oneof(points, triple(fc.integer({ min: -2, max: 2 })));
  const widths = triple(fc.constantFrom(0, 0.01, 0.5, 1, 4));
  holdsMostly([formulas, corners, widths], ({ text, at }, low, width) => {
    const roots = [graphOf(text), ...gradient(graphOf(text), 3)];
    const ends = new Float64Array(8);
    compileBounds(roots)(
      low,
      low.map((x, i) => x + width[i]),
      ends,
    );
    const evaluate = compilePoint(roots);
    const out = new Float64Array(4);
    let isSampled = false;
    for (let k = 0; k < 125; k++) {
      const point = low.map((x, i) => x + (width[i] * (Math.floor(k / 5 ** i) % 5)) / 4);
      if (Number.isNaN(at(point))) continue;
      evaluate(...point, out);
      isSampled = true;
      for (const [j, value] of out.entries()) {
        const slack = 1e-9 * (1 + Math.abs(value));
        // A bound of NaN says nothing, which is never wrong.
        if (value < ends[2 * j] - slack || value > ends[2 * j + 1] + slack) return false;
      }
    }
    return isSampled || undefined;
  });
});

test.each([
  ['x^floor(y)', [-2, 1], [-1, 3], -8, 4],
  ['(-1)^floor(y)', [0, 1], [0, 3], -1, 1],
  ['x^floor(y)', [-2, 1], [1, 3], -8, 4],
])('the bounds of %s allow for a negative base', (text, low, high, least, most) => {
  const ends = new Float64Array(2);
  compileBounds([graphOf(text)])(low, high, ends);
  expect(ends[0]).toBeLessThanOrEqual(least + 1e-12);
  expect(ends[1]).toBeGreaterThanOrEqual(most - 1e-12);
});

test('any text gives a value, or an error that points into it', () => {
  const words = `x y z n I pi 0 1 2 .5 1e9 + - * / ^ < == ( ) [ ] , and not [x,y] [0] (x) (I) (n) sin( min(
    if( dot( grad( div( curl( det( inverse( transpose( cross( dn( jump( norm( sym( constructor " \\ 𝑥 🙂`;
  const word = fc.constantFrom(...words.split(/\s+/));
  const soup = fc.array(word, { maxLength: 8 }).map((list) => list.join(' '));
  const damaged = fc
    .tuple(formulas, fc.nat(30), word)
    .map(([{ text }, at, insert]) => text.slice(0, at) + insert + text.slice(at + 1));
  const names =
    'dot inner outer cross dn if min div curl det inverse transpose trace sym tangentialDiv';
  const operand = fc.constantFrom('x', '2', 'n', 'I', '[x]', '[[x]]', '[x, y, 1]', '[n]', '[I, I]');
  const misshapen = fc
    .tuple(fc.constantFrom(...names.split(' ')), fc.array(operand, { maxLength: 3 }))
    .map(([name, args]) => `${name}(${args.join(', ')})`);
  const texts = fc.oneof(soup, damaged, misshapen, fc.string({ unit: 'binary' }));
  const property = fc.property(texts, (text) => {
    try {
      const { shape, items } = formula(text, { dim: 2, normal: normalVector(2) });
      return items.length === shape.reduce((a, b) => a * b, 1) && items.every((item) => item.op);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      return error.position >= 0 && error.position <= text.length && error.message.endsWith('^');
    }
  });
  fc.assert(property, { ...SETTINGS, numRuns: 5 * SETTINGS.numRuns });
});
