import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  BernsteinPolynomial,
  bernsteinMoments,
  circle,
  extrude,
  integratePolynomial,
  line,
  massProperties,
  nurbs,
  patch,
  polygon,
  region,
} from '../dist/index.js';

const RUNS = { seed: 5, numRuns: 40 };
const fraction = fc.integer({ min: 0, max: 64 }).map((k) => k / 64);
const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const polynomials = (dim, most = 3) =>
  list(fc.integer({ min: 0, max: most }), dim).chain((degrees) =>
    list(
      fraction,
      degrees.reduce((count, degree) => count * (degree + 1), 1),
    ).map((values) => new BernsteinPolynomial(degrees, values)),
  );
const close = (found, wanted, tolerance = 1e-13) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance);

describe.each([1, 2, 3])('in %i variables', (dim) => {
  const [some, points] = [polynomials(dim), list(fraction, dim)];

  test('sums, products and changes of degree keep values', () => {
    const property = fc.property(some, some, points, (a, b, x) => {
      close(a.times(b).at(x), a.at(x) * b.at(x));
      close(a.plus(b).at(x), a.at(x) + b.at(x));
      const raised = a.raised(a.degrees.map((degree, axis) => degree + axis + 2));
      close(raised.at(x), a.at(x));
      const reduced = raised.reduced(1e-13);
      close(reduced.at(x), a.at(x));
      expect(reduced.values.length).toBeLessThanOrEqual(a.values.length);
    });
    fc.assert(property, RUNS);
  });

  test('an antiderivative starts at zero and undoes the derivative', () => {
    const property = fc.property(some, points, fc.nat(dim - 1), (a, x, axis) => {
      close(a.antiderivative(axis).derivative(axis).at(x), a.at(x));
      close(a.derivative(axis).antiderivative(axis).at(x), a.at(x) - a.at(x.with(axis, 0)));
    });
    fc.assert(property, RUNS);
  });

  test('a composition has the values of one after the other', () => {
    const property = fc.property(
      some,
      list(polynomials(2), dim),
      list(fraction, 2),
      (a, map, x) => {
        close(a.compose(map).at(x), a.at(map.map((own) => own.at(x))));
      },
    );
    fc.assert(property, RUNS);
  });
});

test('products hold where binomials overflow', () => {
  const t = new BernsteinPolynomial([1], [0, 1]);
  const [a, b] = [t.raised([900]), t.scaled(-1, 1).raised([1100])];
  close(a.times(b).integral, 1 / 6, 1e-14);
  close(a.times(b).at([0.25]), 3 / 16, 1e-14);
});

test('bad polynomials are refused', () => {
  const t = new BernsteinPolynomial([1], [0, 1]);
  expect(() => new BernsteinPolynomial([1, 1], [0, 1])).toThrow(/needs 4 coefficients/);
  expect(() => new BernsteinPolynomial([1.5], [0, 1])).toThrow(/whole degrees/);
  expect(() => t.raised([0])).toThrow(/cannot be raised/);
  expect(() => t.raised([1e9])).toThrow(/too large/);
  expect(() => t.compose([t, t])).toThrow(/needs 1 polynomials/);
  expect(() => t.derivative(1)).toThrow(/no axis 1/);
});

describe('exact integrals', () => {
  // Under y = 1 − x², for x from 0 to 1.
  const arch = region([
    line([0, 1], [0, 0], [1, 0]),
    nurbs({
      points: [
        [1, 0],
        [0.5, 1],
        [0, 1],
      ],
    }),
  ]);
  const square = (z) => [0, 2].map((x) => [0, 1].map((y) => [x, y, z(x, y)]));

  test.each([
    ['a region', arch, 2 / 3, [3 / 8, 2 / 5]],
    ['a solid', extrude(arch, 1, 4), 2, [3 / 8, 2 / 5, 2.5]],
    ['a level patch', patch({ points: square(() => 7), trim: arch }), 4 / 3, [3 / 4, 2 / 5, 7]],
    [
      'a sloping patch',
      patch({ points: square((x) => 0.75 * x), trim: arch }),
      5 / 3,
      [3 / 4, 2 / 5, 9 / 16],
    ],
  ])('the mass and centroid of %s', (_, shape, mass, centroid) => {
    const found = massProperties(shape);
    close(found.mass, mass, 1e-14);
    for (const [axis, wanted] of centroid.entries()) close(found.centroid[axis], wanted, 1e-14);
  });

  test.each([
    ['a region', arch.rotate(0.3), 2],
    ['a patch', patch({ points: square((x, y) => x - y), trim: arch }), 3],
    ['a solid', extrude(arch, 0, 1).rotate(0.7, [1, 2, 3]), 3],
  ])('on %s, shared moments agree with one composition', (_, shape, dim) => {
    const box = new Array(dim).fill([-1, 2]);
    const moments = bernsteinMoments(shape, 3, box);
    const property = fc.property(polynomials(dim), (a) => {
      const { values } = a.raised(a.degrees.map(() => 3));
      const combined = moments.reduce((sum, moment, k) => sum + moment * values[k], 0);
      close(integratePolynomial(shape, a, box).value, combined);
    });
    fc.assert(property, { ...RUNS, numRuns: 8 });
  });

  test('what is not polynomial is refused', () => {
    const disc = region(circle([0.5, 0.5], 0.3));
    expect(() => massProperties(disc)).toThrow(/curve at .* is rational/);
    expect(() => massProperties(extrude(disc, 0, 1))).toThrow(/is rational/);
    expect(() => massProperties(patch({ points: square((x, y) => x * y) }))).toThrow(
      /need it flat/,
    );
    expect(() => massProperties(polygon([0, 0], [1, 0], [0, 1]))).toThrow(/a region, a flat/);
    expect(() => bernsteinMoments(arch, 25)).toThrow(/from 0 to 24/);
    expect(() => bernsteinMoments(arch, 1, [[0, 1]])).toThrow(/2 pairs/);
  });
});
