import { describe, expect, test } from 'vitest';
import {
  compileBounds,
  constant,
  FormulaError,
  formula,
  InputError,
  namesIn,
  scalar,
  vector,
} from '../dist/index.js';
import { graphOf, valueAt } from './support.js';

const approximately = (value) =>
  Array.isArray(value) ? value.map(approximately) : expect.closeTo(value, 12);

function errorOf(text, scope = {}) {
  try {
    formula(text, { dim: 2, ...scope });
  } catch (error) {
    expect(error).toBeInstanceOf(FormulaError);
    return error;
  }
  throw new Error(`${text} was accepted.`);
}

test.each(
  Object.entries({
    '-x^2': -9,
    '2^3^2': 512,
    '2^-1': 0.5,
    '-2^-2': -0.25,
    '2^-1*4': 2,
    '2**3': 8,
    '8/4/2': 1,
    '8 - 4 - 2': 2,
    '1 - -x': 4,
    '-[x, y][1]^2': -4,
    '1 < x < 2': 0,
    '1 < y <= 2 < x': 1,
    'not x < 1 and y < 1': 0,
    '1 or 1 and 0': 1,
    'x and y': 1,
    '2×x − y·π ≤ 0': 1,
    '1.5e1 + .5 + 2.': 17.5,
    'ln(e)': 1,
    'atan2(-(y - 2), -x)/pi': 1,
    'min(x, 7, y, 5)': 2,
    'if(x > 0, 1, log(-x))': 1,
  }),
)('%s is %f at (3, 2)', (text, value) => {
  expect(valueAt(text, [3, 2])).toEqual(approximately(value));
});

test.each([
  ['grad([x*y, y^2])', '[[2, 3], [0, 4]]'],
  ['grad([x*y, y^2])[0][1]', '3'],
  ['[[1, 2], [3, 4]][1, 0]', '3'],
  ['dot([[1, 2], [3, 4]], [1, 10])', '[21, 43]'],
  ['dot([1, 10], [[1, 2], [3, 4]])', '[31, 42]'],
  ['dot([[1, 2], [3, 4]], [[0, 1], [1, 1]])', '[[2, 3], [4, 7]]'],
  ['inner([[1, 2], [3, 4]], [[0, 1], [10, 0]])', '32'],
  ['outer([1, 2], [3, 4, 5])', '[[3, 4, 5], [6, 8, 10]]'],
  ['transpose([[1, 2, 3], [4, 5, 6]])', '[[1, 4], [2, 5], [3, 6]]'],
  ['sym([[1, 2], [4, 5]]) + I', '[[2, 3], [3, 6]]'],
  ['trace([[1, 2], [4, 5]])', '6'],
  ['det([[2, 0, 1], [1, 3, 2], [1, 1, 4]])', '18'],
  ['inverse([[1, 2], [3, 4]])', '[[-2, 1], [1.5, -0.5]]'],
  ['norm([[1, 2], [2, 4]]) + norm(-x)', '8'],
  ['cross([1, 2], [3, 4])', '-2'],
  ['cross([1, 2, 3], [4, 5, 6])', '[-3, 6, -3]'],
  ['div([[x*y, 0], [x^2, y]])', '[2, 7]'],
  ['hessian(x^2*y)', '[[4, 6], [6, 0]]'],
  ['laplacian([x^3, x*y^2])', '[18, 6]'],
  ['curl([-y, x])', '2'],
  ['curl(x*y)', '[3, -2]'],
  ['dn([x, x*y])', '[0.6, 3.6]'],
  ['dn(x*y, 2)', '0.96'],
  ['dn(x*y, 0)', '6'],
  ['tangentialGrad(x)', '[0.64, -0.48]'],
  ['tangentialDiv([x, y])', '1'],
])('%s is %s at (3, 2), with n = (0.6, 0.8)', (text, value) => {
  const normal = vector([0.6, 0.8].map(constant));
  expect(valueAt(text, [3, 2], { normal })).toEqual(approximately(JSON.parse(value)));
});

test('curl in 3D is twice the rate of rotation', () => {
  expect(valueAt('curl(cross([1, 2, 3], [x, y, z]))')).toEqual([2, 4, 6]);
});

test('a jump is the side that the normal leaves minus the side that it enters', () => {
  const onSide = (_, side) => constant(side === 0 ? 5 : 2);
  expect(valueAt('[jump(x), avg(x), minus(x), plus(x)]', [0, 0], { onSide })).toEqual([
    3, 3.5, 5, 2,
  ]);
});

// Newton's method starts from u = 0, where norm(grad(u)) has no derivative but its powers do.
test.each(['norm([x, y])^2', 'hypot(x, y)^3', 'abs(x)^3', 'norm([x, 0])^2.5', 'x*norm([x, y])^2'])(
  '%s has a gradient at the origin',
  (text) => {
    expect(valueAt(`grad(${text})`, [0, 0])).toEqual([0, 0]);
  },
);

test.each(['sqrt(x)^2', 'log(x) < 1', 'not sqrt(x)', 'if(sqrt(x), 1, 2)', 'max(sqrt(x), 0)'])(
  '%s stays undefined for a negative x',
  (text) => {
    expect(valueAt(text, [-1, 0])).toBeNaN();
  },
);

// The fault is at the character after "»".
test.each([
  ['»', /ends where a number/],
  ['x +»', /ends where/],
  ['2»x', /Write "\*" to multiply/],
  ['»x(1 + y)', /Write "\*" to multiply/],
  ['sin»(x', /not closed/],
  ['(x»]', /Expected "\)"/],
  ['1»,5', /decimal comma/],
  ['»(x, y)', /Write a vector as/],
  ['x »= 1', /"=="/],
  ['x < 1 »&& y < 1', /"and"/],
  ['x + »🙂', /"🙂"/],
  ['»1e999', /too large/],
  ['1 + »z', /no "z" in 2D/],
  ['»sin', /is a function/],
  ['»sqr(x)', /Did you mean "sqrt"/],
  ['»sin(0,5)', /decimal comma/],
  ['2*»raduis', /Did you mean "radius"/],
  ['2*»velocity', /"velocity"\.$/],
  ['»atan2(x)', /takes 2 arguments, not 1/],
  ['»max(x)', /2 or more/],
  ['x + »n[0]', /only boundaries and faces/],
  ['»dn(x)', /needs a normal/],
  ['»jump(x)', /two sides/],
  ['sin([x, y] »+ 1)', /a vector of 2 and a scalar/],
  ['I »* [x, y]', /a 2×2 matrix and a vector of 2\. Use dot/],
  ['1 »/ [x, y]', /divisor needs a scalar/],
  ['»sin([x, y])', /needs a scalar, not a vector of 2/],
  ['»dot([x, y], [1, 2, 3])', /a vector of 2 and a vector of 3/],
  ['»[x, [1, 2]]', /a scalar and a vector of 2/],
  ['[x, y]»[2]', /from 0 to 1/],
  ['[x, y]»[x]', /whole number/],
  ['x»[0]', /scalar has no components/],
  ['»div(x)', /one component per axis, not a scalar/],
  ['»det([x, y])', /square matrix/],
  ['»transpose([x, y])', /needs a matrix, not a vector/],
])('%s is refused', (marked, reason) => {
  const error = errorOf(marked.replace('»', ''), { names: ['radius'] });
  expect(error.reason).toMatch(reason);
  expect(error.position).toBe(marked.indexOf('»'));
});

test('the caret stands under the fault, in a long formula of several lines too', () => {
  for (const lead of ['', 'x +\n'.repeat(50)]) {
    const [, shown, caret] = errorOf(`${lead}y + q${' + x'.repeat(50)}`).message.split('\n');
    expect(shown[caret.indexOf('^')]).toBe('q');
  }
});

test.each(['constructor', '__proto__', 'toString', 'hasOwnProperty', 'operations', 'out', 'range'])(
  '"%s" is a name like any other',
  (name) => {
    expect(errorOf(name).reason).toMatch(/Unknown name/);
    expect(errorOf(`${name}(x)`).reason).toMatch(/Unknown function/);
    const lookup = (wanted) => (wanted === name ? scalar(constant(4)) : undefined);
    expect(valueAt(`${name}*x`, [3, 2], { lookup })).toBe(12);
  },
);

test('namesIn lists values, but not functions', () => {
  expect([...namesIn('a*sin(b[0]) + κ_1 < a and c')]).toEqual(['a', 'b', 'κ_1', 'c']);
});

test.each([undefined, null, 3, ['x']])('%j is no formula', (text) => {
  expect(() => formula(text, { dim: 2 })).toThrow(InputError);
});

describe('very large formulas', () => {
  const nest = (count, open, close) => `${open.repeat(count)}x${close.repeat(count)}`;

  test.each([
    ['brackets', nest(20_000, '(', ')')],
    ['calls', nest(20_000, 'sin(', ')')],
    ['lists', nest(20_000, '[', ']')],
    ['signs', nest(20_000, '-', '')],
    ['negations', nest(20_000, 'not ', '')],
    ['powers', nest(20_000, 'x^', '')],
    ['gradients', nest(30, 'grad(', ')')],
    ['derivatives', nest(30, 'laplacian(tan(y*', '))')],
    ['arguments', `min(${nest(150_000, 'x, ', '')})`],
  ])('of %s are refused', (_, text) => {
    expect(errorOf(text).reason).toMatch(/deep|at most|more than/);
  });

  test('within the limits are evaluated', () => {
    expect(valueAt(nest(199, '(1 + ', ')'), [1, 0])).toBe(200);
    expect(valueAt(nest(2000, 'x < 2 > ', ''), [1, 0])).toBe(1);
    expect(valueAt(nest(30, '(', `${' + y'.repeat(900)})`), [1, 1])).toBe(27_001);
    expect(valueAt(`hypot(${nest(9999, 'x,', '')})`, [1, 0])).toBe(100);
  });

  test('are bounded, or refused if the code would overflow the stack', () => {
    const union = (count) => `min(${Array.from({ length: count }, (_, k) => `sin(x)*${k + 2}`)})`;
    const ends = new Float64Array(2);
    compileBounds([graphOf(union(4000))])([0, 0, 0], [2, 0, 0], ends);
    expect([...ends]).toEqual([0, 2]);
    expect(() => compileBounds([graphOf(union(26_000))])).toThrow(/more than \d+ operations/);
  });

  test('that use the middle of a comparison twice take no exponential time', () => {
    const text = nest(60, '(0 < ', ' < 2)');
    expect(valueAt(text, [1, 0])).toBe(1);
    expect([...namesIn(text)]).toEqual(['x']);
  });
});
