import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import {
  COORDINATES,
  compileBounds,
  compileKernel,
  compilePoint,
  isPartial,
  spatialDerivative,
} from '../dist/index.js';
import { graphOf, valueAt } from './support.js';

const SETTINGS = { seed: 9, numRuns: runs(800) };
const KINDS = ['J', 'Y', 'I', 'K'];
const at = (kind, n, x) => valueAt(`bessel${kind}(${n}, x)`, [x, 0]);
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((i) => low + ((high - low) * i) / 1e6);

// n, x, J, Y, I and K, from mpmath at 40 digits.
test.each([
  [0, 1e-12, 1.0, -17.664258668214952, 1.0, 27.74695263158696],
  [1, 1e-12, 5e-13, -636619772367.5813, 5e-13, 1000000000000.0],
  [0, 1, 0.7651976865579666, 0.08825696421567696, 1.2660658777520084, 0.42102443824070834],
  [1, 1, 0.4400505857449335, -0.7812128213002887, 0.565159103992485, 0.6019072301972346],
  [2, 0.01, 1.2499895833658854e-5, -12732.713800775047, 1.2500104166992188e-5, 19999.50006838941],
  [
    3, 2.404825557695773, 0.19899990535769083, -0.8087836879731864, 0.41088985191181093,
    0.31446237873095945,
  ],
  [5, 7.5, 0.28347390516255044, 0.1754180569454651, 48.241360395663655, 0.0011491630148312388],
  [0, 19.9, 0.17287775639261846, 0.04576209415938548, 39513376.52006682, 6.360780949642313e-10],
  [1, 19.9, 0.05011742480737974, -0.17178303121049257, 38507423.87486228, 6.518685500851477e-10],
  [0, 20, 0.16702466434058316, 0.06264059680938383, 43558282.559553534, 5.741237815336525e-10],
  [1, 20, 0.06683312417585005, -0.1655116143625213, 42454973.38512777, 5.883057969557038e-10],
  [12, 33.3, -0.1417685867087354, -0.019775043885658643, 2293285784695.644, 6.159871208450238e-15],
  [40, 25, 1.6745774155622661e-6, -6091.2102591779885, 0.0035678557465284736, 2.9708445505997054],
  [
    100, 1, 8.431828789626709e-189, -3.775287810110528e185, 8.47367400813808e-189,
    5.900333183638616e185,
  ],
  [
    100, 120, 0.0757371791300107, 0.06205259095687714, 2.5264132761194228e33,
    1.2669787143843876e-36,
  ],
  [
    3, 650, -0.02772370363249652, -0.01451969122613646, 3.0404736340544696e280,
    2.5299440038000934e-284,
  ],
])('order %d at %d has full precision', (n, x, ...expected) => {
  for (const [i, kind] of KINDS.entries()) {
    // Where J and Y oscillate, an error is measured against their amplitude.
    const size = i < 2 && x > n ? Math.hypot(expected[0], expected[1]) : Math.abs(expected[i]);
    expect(Math.abs(at(kind, n, x) - expected[i]) / size, kind).toBeLessThan(2e-14);
  }
});

test('the Wronskians are 2/(πx) and 1/x, at negative orders too', () => {
  const places = between(-2, 2.7).map((power) => 10 ** power);
  const property = fc.property(fc.integer({ min: -40, max: 40 }), places, (n, x) => {
    const wronskian = (f, g) =>
      valueAt(`x*cross([${f}, ${g}], [grad(${f})[0], grad(${g})[0]])`, [x, 0]);
    const [J, Y, I, K] = KINDS.map((kind) => `bessel${kind}(${n}, x)`);
    expect(wronskian(J, Y)).toBeCloseTo(2 / Math.PI, 13);
    expect(wronskian(K, I)).toBeCloseTo(1, 13);
  });
  fc.assert(property, SETTINGS);
});

test.each(KINDS)('%s solves its differential equation', (kind) => {
  const property = fc.property(fc.integer({ min: -6, max: 6 }), between(0.1, 40), (n, x) => {
    const f = `bessel${kind}(${n}, x)`;
    const sign = 'JY'.includes(kind) ? '' : '-';
    const terms = valueAt(
      `[x^2*hessian(${f})[0, 0], x*grad(${f})[0], ${sign}x^2*${f}, -(${n})^2*${f}]`,
      [x, 0],
    );
    expect(Math.abs(terms.reduce((a, b) => a + b))).toBeLessThan(1e-12 * Math.hypot(...terms));
  });
  fc.assert(property, SETTINGS);
});

test('the derivatives of J and I at 0 are those of their power series', () => {
  const factorial = (k) => (k < 2 ? 1 : k * factorial(k - 1));
  for (const kind of ['J', 'I']) {
    for (const n of [0, 1, 2, 5]) {
      let graph = graphOf(`bessel${kind}(${n}, x)`);
      for (let order = 0; order <= 12; order++, graph = spatialDerivative(graph, 0)) {
        const k = (order - n) / 2;
        const size = factorial(order) / (2 ** order * factorial(k) * factorial(k + n));
        const expected = k >= 0 && Number.isInteger(k) ? (kind === 'J' ? -1 : 1) ** k * size : 0;
        const out = new Float64Array(1);
        compilePoint([graph])(0, 0, 0, out);
        expect(out[0]).toBeCloseTo(expected, 15);
      }
    }
  }
});

test('the ends of the range give the limits', () => {
  const all = (n, x) => KINDS.map((kind) => at(kind, n, x));
  expect(all(0, 0)).toEqual([1, -Infinity, 1, Infinity]);
  expect(all(100, 1e-200)).toEqual([0, -Infinity, 0, Infinity]);
  expect(all(3, Infinity)).toEqual([0, 0, Infinity, 0]);
  expect(all(3, 1e300).slice(2)).toEqual([Infinity, 0]);
  expect(all(3, -2)).toEqual([-at('J', 3, 2), Number.NaN, -at('I', 3, 2), Number.NaN]);
  expect(all(2, Number.NaN)).toEqual(new Array(4).fill(Number.NaN));
});

test.each(KINDS)('the bounds of %s hold its values, and are tight', (kind) => {
  const starts = fc.oneof(between(-30, 60), fc.constant(0));
  const widths = fc.constantFrom(0, 0.01, 1, 3, 12);
  const property = fc.property(fc.nat(25), starts, widths, (n, start, width) => {
    const graph = graphOf(`bessel${kind}(${n}, x)`);
    const ends = new Float64Array(2);
    compileBounds([graph])([start, 0, 0], [start + width, 0, 0], ends);
    const xs = Float64Array.from({ length: 241 }, (_, i) => start + (width * i) / 240);
    const out = new Float64Array(xs.length);
    const kernel = compileKernel([graph], [{ variable: COORDINATES[0], uniform: false }]);
    kernel(xs.length, [xs], out, 0);
    const values = out.filter((value) => !Number.isNaN(value));
    if (values.length === 0) return ends.every(Number.isNaN);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const size = Math.max(...values.filter(Number.isFinite).map(Math.abs), 0);
    if (!(ends[0] <= least + 1e-13 * size && ends[1] >= most - 1e-13 * size)) return false;
    const hasPole = 'YK'.includes(kind) && start <= 0;
    // Samples 0.05 apart miss an extremum by at most 0.05²/8 of its size.
    return hasPole || (ends[0] >= least - 1e-3 * size && ends[1] <= most + 1e-3 * size);
  });
  fc.assert(property, SETTINGS);
});

test('the bounds of J₀ on the whole line are its first two extrema', () => {
  const ends = new Float64Array(2);
  compileBounds([graphOf('besselJ(0, x)')])([-Infinity, 0, 0], [Infinity, 0, 0], ends);
  // J₀ at the first zero of J₁, from mpmath.
  expect(ends[0]).toBeCloseTo(-0.402759395702553, 14);
  expect(ends[1]).toBe(1);
});

test.each([
  ['besselJ(1, x)', false],
  ['besselI(1, x)', false],
  ['besselY(1, x)', true],
  ['besselK(0, x)', true],
  ['besselK(0, 1 + x^2)', false],
  ['acosh(x)', true],
  ['atanh(x)', true],
])('whether %s may be undefined: %s', (text, expected) => {
  expect(isPartial(graphOf(text))).toBe(expected);
});

test.each(['0.5', 'y', '101', '-101'])('the order %s is refused', (order) => {
  expect(() => graphOf(`besselK(${order}, x)`)).toThrow(/order n in besselK.*constant whole/);
});
