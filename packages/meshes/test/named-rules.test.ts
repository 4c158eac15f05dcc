import { circle, nurbs, polygon, region } from '@cutfem/geometry';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cut, grid, shapeRule } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, TYPES } from './support.js';

const { PI } = Math;
const mesh = (cells, type) => grid({ box: cube(2), cells, type });
const rectangle = (x0, y0, x1, y1) => region(polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]));
const disc = (x, y, radius) => region(circle([x, y], radius));
const plane = rectangle(-3, -3, 3, 3);
const sum = ({ points, weights }, f = () => 1) =>
  points.reduce((total, point, q) => total + weights[q] * f(...point), 0);

const eighths = (min, max) => fc.integer({ min, max }).map((k) => k / 8);
const controls = fc.array(fc.tuple(eighths(3, 9), eighths(4, 16)), { minLength: 5, maxLength: 8 });
const blobs = fc.tuple(controls, fc.integer({ min: 1, max: 4 })).map(([given, degree]) => {
  const round = [...given, ...given.slice(0, degree)];
  const angle = (k) => (2 * PI * k) / given.length;
  const points = round.map(([r], k) => [r * Math.cos(angle(k)), r * Math.sin(angle(k))]);
  const knots = Array.from({ length: round.length + degree + 1 }, (_, k) => k);
  return region(nurbs({ points, degree, knots, weights: round.map(([, w]) => w) }));
});
const shapes = fc
  .tuple(blobs, eighths(-4, 4), eighths(-4, 4))
  .map(([blob, x, y]) => blob.subtract(disc(x, y, 0.125)));

const EXACT_RULES = [
  { name: 'green-spectral' },
  { name: 'green-spectral-pe' },
  { name: 'green-spectral-pe', count: 'a-priori' },
  { name: 'green-moment-fit' },
  { name: 'green-moment-fit', weights: 'non-negative' },
  { name: 'folded-fan' },
  { name: 'folded-fan', seed: 'cell-origin' },
  { name: 'folded-fan', seed: [0.3, -0.4] },
  { name: 'folded-quad-split' },
  { name: 'rational-mesh' },
];

describe.each(EXACT_RULES)('%j', (rule) => {
  const check = (on, shape, options) =>
    checkConformance(on, shape, { complement: plane.subtract(shape), rule, ...options });

  test.each([
    ['a disc through vertices', disc(0, 0, 0.5), PI / 4],
    ['a disc just past tangency', disc(0.125, 0, 0.5 + 1e-12), (0.5 + 1e-12) ** 2 * PI],
    ['a disc within one cell', disc(0.16, 0.05, 0.02), 4e-4 * PI],
    ['a thin ring', region(circle([0, 0], 0.61), circle([0, 0], 0.6)), 0.0121 * PI],
    ['a square with slivers', rectangle(-0.5 - 1e-13, -0.5, 0.5, 0.5 + 1e-13), 1],
  ])('%s conforms', (_, shape, volume) => {
    check(mesh(1), shape, { volume, tolerance: 1e-12 });
    for (const type of TYPES) check(mesh(4, type), shape, { volume, tolerance: 1e-12 });
  });

  test('random NURBS loops with a bite conform', () => {
    const [cells, types] = [fc.constantFrom(1, 3, 4), fc.constantFrom(...TYPES)];
    const orders = fc.integer({ min: 1, max: 7 });
    const property = fc.property(shapes, cells, types, orders, (shape, count, type, order) => {
      check(mesh(count, type), shape, { order, tolerance: 1e-11 });
    });
    fc.assert(property, { seed: 5, numRuns: 8 });
  });

  test('a high order is exact on a whole disc', () => {
    // ∫ (x² + y²)⁸ = 2π/18.
    const found = sum(shapeRule(disc(0, 0, 1), 16, rule), (x, y) => (x * x + y * y) ** 8);
    expectClose(found, PI / 9, 1e-11);
  });

  test.each([1e-3, 1e3])('a conic with a middle weight of %d has its area', (w) => {
    const points = [
      [1, 0],
      [0, 1],
      [-1, 0],
    ];
    const conic = nurbs({ points, weights: [1, w, 1] });
    const cap = region([conic, nurbs({ points: [points[2], points[0]] })]);
    const root = Math.sqrt(Math.abs(w * w - 1));
    const area = (w * (w - (w < 1 ? Math.acos(w) : Math.acosh(w)) / root)) / (w * w - 1);
    expectClose(sum(shapeRule(cap, 4, rule)), area, 1e-11);
  });
});

test.each([
  ['quadtree', 1e-2],
  ['linear-mesh', 3e-2],
  ['green-polygon', 3e-2],
  ['green-cubic', 1e-4],
])('the baseline %s conforms to its own accuracy', (rule, tolerance) => {
  const shape = disc(0.03, -0.02, 0.7);
  const options = { rule, tolerance, volume: 0.49 * PI, complement: plane.subtract(shape) };
  for (const type of TYPES) checkConformance(mesh(8, type), shape, options);
});

test('a quadtree is exact on a square that its boxes fit', () => {
  const { interior } = cut(mesh(1), rectangle(-0.75, -0.5, 0.25, 0.5), { rule: 'quadtree' });
  expectClose(interior.size(), 1, 1e-14);
});

test('a moment fit has a point for each moment at most, inside, with no negative weight', () => {
  const rule = { name: 'green-moment-fit', weights: 'non-negative' };
  const property = fc.property(blobs, (shape) => {
    const { points, weights } = shapeRule(shape, 6, rule);
    expect(points.length).toBeLessThanOrEqual(28);
    expect(Math.min(...weights)).toBeGreaterThan(0);
    expect(points.filter((point) => shape.outline.winding(point) !== 1)).toEqual([]);
  });
  fc.assert(property, { seed: 7, numRuns: 10 });
});

test('a moment fit corrects candidates that are far from exact, or says that it cannot', () => {
  const fit = (points, order) =>
    shapeRule(disc(0, 0, 1), order, { name: 'green-moment-fit', points });
  const candidates = shapeRule(disc(0, 0, 1), 4, { name: 'positive-cells', points: 3 });
  expect(Math.abs(sum(candidates) - PI)).toBeGreaterThan(1e-5);
  expectClose(
    sum(fit(3, 4), (x) => x ** 4),
    PI / 8,
    1e-13,
  );
  expect(() => fit(1, 6)).toThrow(/cannot match the moments of order 6/);
  expect(() => fit(3, 31)).toThrow(/orders up to 30/);
});

test('folded rules have the fewest cells, and negative weights where they fold', () => {
  const ell = region(polygon([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]));
  const weightsOf = (rule) => shapeRule(ell, 0, { ...rule, points: 1 }).weights;
  const hexagon = region(polygon([0, 0], [2, 0], [3, 1], [2, 2], [0, 2], [-1, 1]));
  expect(shapeRule(hexagon, 0, { name: 'folded-quad-split', points: 1 }).weights).toHaveLength(2);
  expect(weightsOf({ name: 'folded-fan' })).toHaveLength(4);
  const outside = weightsOf({ name: 'folded-fan', seed: [3, 3] });
  expect(outside.filter((weight) => weight < 0)).toHaveLength(4);
  expectClose(
    outside.reduce((a, b) => a + b),
    3,
    1e-14,
  );
  // The middle of the one cell is the inner corner.
  const middle = weightsOf({ name: 'folded-fan', seed: [0.5, 0.5], seedIn: 'cell' });
  expect(middle.toSorted()).toEqual([0.5, 0.5, 1, 1]);
});
