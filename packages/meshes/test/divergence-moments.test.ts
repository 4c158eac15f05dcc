import { arc, circle, extrude, line, nurbs, polygon, region, revolve } from '@cutfem/geometry';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { cut, grid, measureRule, shapeRule } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, TYPES } from './support.js';

const { PI } = Math;
const rule = 'divergence-moments';
const mesh = (dim, cells, type) => grid({ box: cube(dim), cells, type });
const square = (half) =>
  region(polygon([-half, -half], [half, -half], [half, half], [-half, half]));
const block = (half) => extrude(square(half), -half, half);
const disc = (x, y, radius) => region(circle([x, y], radius));
const sphere = (r) => revolve(region([arc([0, 0], r, -PI / 2, PI / 2), line([0, r], [0, -r])]));
const sum = ({ points, weights }, f) =>
  points.reduce((total, point, q) => total + weights[q] * f(...point), 0);

describe.each(TYPES)('on a %s grid', (type) => {
  test.each([
    ['a disc through vertices', disc(0, 0, 0.5), PI / 4],
    ['a disc just past tangency', disc(0.125, 0, 0.5 + 1e-12), (0.5 + 1e-12) ** 2 * PI],
    ['a disc within one cell', disc(0.16, 0.05, 0.02), 4e-4 * PI],
    ['a thin ring', region(circle([0, 0], 0.61), circle([0, 0], 0.6)), 0.0121 * PI],
    ['a square with slivers', square(0.5 + 1e-13), 1],
  ])('%s conforms', (_, shape, volume) => {
    const options = { complement: square(3).subtract(shape), rule, volume, tolerance: 1e-12 };
    for (const cells of [1, 4]) checkConformance(mesh(2, cells, type), shape, options);
  });

  test.each([
    ['a turned cube', block(0.5).rotate(0.7, [1, 2, 3]), 1, 1e-13],
    ['a cube with slivers', block(0.5 + 1e-10), (1 + 2e-10) ** 3, 1e-13],
    ['a ball past the walls', sphere(0.7).translate([1, 1, 1]), (PI * 0.343) / 6, 3e-8],
    ['a ball within one cell', sphere(0.05).translate([0.3, 0.2, 0.1]), PI / 6e3, 3e-8],
    ['a rod through the walls', extrude(disc(0, 0, 0.5), -2, 2), PI / 2, 3e-8],
  ])('%s conforms', (_, shape, volume, tolerance) => {
    checkConformance(mesh(3, 4, type), shape, { rule, order: 3, volume, tolerance });
  });

  test('with a degree, it agrees with Gauss points on the same patches', () => {
    const shape = sphere(0.9).translate([1, 0.9, 0.8]);
    const [moments, prisms] = [{ name: rule }, { name: 'prisms', points: 12 }].map((own) =>
      sum(
        measureRule(cut(mesh(3, 2, type), shape, { rule: { ...own, degree: 2 } }).interior, 5),
        (x, y, z) => (x - 2 * y + z) ** 5,
      ),
    );
    expectClose(moments, prisms, 1e-13);
  });
});

test('random NURBS loops conform', () => {
  const eighths = (min, max) => fc.integer({ min, max }).map((k) => k / 8);
  const controls = fc.array(fc.tuple(eighths(3, 9), eighths(4, 16)), {
    minLength: 5,
    maxLength: 8,
  });
  const [degrees, orders] = [4, 7].map((max) => fc.integer({ min: 1, max }));
  const property = fc.property(controls, degrees, orders, (given, degree, order) => {
    const round = [...given, ...given.slice(0, degree)];
    const angle = (k) => (2 * PI * k) / given.length;
    const points = round.map(([r], k) => [r * Math.cos(angle(k)), r * Math.sin(angle(k))]);
    const knots = Array.from({ length: round.length + degree + 1 }, (_, k) => k);
    const shape = region(nurbs({ points, degree, knots, weights: round.map(([, w]) => w) }));
    const complement = square(3).subtract(shape);
    checkConformance(mesh(2, 3), shape, { complement, rule, order, tolerance: 1e-10 });
  });
  fc.assert(property, { seed: 3, numRuns: runs(12) });
});

describe('on a simplex, ∫ Π xᵢⁿ = n!ᵈ/(dn + d)!', () => {
  const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
  const triangle = region(polygon([0, 0], [1, 0], [0, 1]));

  test('the order holds in each variable, up to the limit', () => {
    const { weights, points } = shapeRule(triangle, 24, rule);
    expect(weights).toHaveLength(625);
    expectClose(
      sum({ weights, points }, (x) => x ** 24),
      1 / (25 * 26),
      1e-13,
    );
    const found = sum(shapeRule(triangle, 4, rule), (x, y) => (x * y) ** 4);
    expectClose(found / (factorial(4) ** 2 / factorial(10)), 1, 1e-12);
    expect(() => shapeRule(triangle, 25, rule)).toThrow(/reaches order 24/);
    const prism = shapeRule(extrude(triangle, 0, 1), 16, rule);
    expectClose(
      sum(prism, (x, _, z) => (x * z) ** 16),
      1 / (17 * 18 * 17),
      1e-12,
    );
  });

  test('the moments of a tiny corner keep their digits', () => {
    const size = 2 ** -20;
    const { interior } = cut(mesh(2, 2), triangle.scale(size).union(disc(-0.5, -0.5, 0.1)), {
      rule,
    });
    const found = sum(measureRule(interior, 4), (x, y) => (x > 0 ? ((x * y) / size ** 2) ** 4 : 0));
    expectClose(found / size ** 2 / (factorial(4) ** 2 / factorial(10)), 1, 1e-8);
  });
});
