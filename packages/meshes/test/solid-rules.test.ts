import { arc, circle, extrude, line, polygon, region, revolve } from '@cutfem/geometry';
import { rulesFor } from '@cutfem/quadrature';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cut, grid, integrationCells, shapeCells, shapeRule } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, forPoints } from './support.js';

const { PI } = Math;
const rectangle = (x0, y0, x1, y1) => polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]);
const centred = (half) => extrude(region(rectangle(-half, -half, half, half)), -half, half);
const sphere = (r) => revolve(region([arc([0, 0], r, -PI / 2, PI / 2), line([0, r], [0, -r])]));
const mesh = (cells, type) => grid({ box: cube(3), cells, type });
const sum = (values) => values.reduce((a, b) => a + b, 0);

const turnedCube = centred(0.5).rotate(0.7, [1, 2, 3]);
const bored = extrude(region(rectangle(-0.7, -0.7, 0.7, 0.7), circle([0.1, 0], 0.2)), -0.5, 0.6);
const boredVolume = 1.1 * (1.96 - 0.04 * PI);
/** A tube and a rod in it, which share cells. */
const nested = extrude(
  region(circle([0, 0], 0.8), circle([0, 0], 0.6), circle([0, 0], 0.5)),
  -0.5,
  0.5,
);

describe.each([
  ['folded-pyramids', 'folded-pyramids'],
  ["pyramids from the cell's origin", { name: 'folded-pyramids', seed: 'cell-origin' }],
  ['positive-cells', 'positive-cells'],
])('%s', (_, rule) => {
  test.each([
    ['a turned cube', mesh(3), turnedCube, 1, 1e-13],
    ['a turned cube in tetrahedra', mesh(2, 'simplicial'), turnedCube, 1, 1e-13],
    ['a cube with slivers', mesh(4), centred(0.5 + 1e-10), (1 + 2e-10) ** 3, 1e-13],
    ['a ball', mesh(3), sphere(0.8), (2.048 * PI) / 3, 3e-8],
    ['a bored block', mesh(2), bored, boredVolume, 3e-8],
    ['a bored block in tetrahedra', mesh(1, 'simplicial'), bored, boredVolume, 3e-8],
    ['two pieces in a cell', mesh(2), nested, 0.53 * PI, 3e-8],
  ])('%s conforms', (_, background, shape, volume, tolerance) => {
    checkConformance(background, shape, { order: 3, volume, tolerance, rule });
  });
});

test('prisms stay the default', () => {
  expect(rulesFor(bored)[0]).toBe('prisms');
});

test('any seed gives the moments of a whole solid, with a hole in its faces', () => {
  const coordinate = fc.integer({ min: -10, max: 10 }).map((k) => k / 10);
  const property = fc.property(
    fc.tuple(coordinate, coordinate, coordinate),
    fc.constantFrom(undefined, 16),
    (seed, points) => {
      const rule = shapeRule(bored, 1, { name: 'folded-pyramids', seed, points });
      expectClose(sum(rule.weights), boredVolume, 1e-8);
      expectClose(sum(rule.weights.map((w, q) => w * rule.points[q][0])), -0.0044 * PI, 1e-7);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 6 });
});

test('a cube is three pyramids from a vertex, and six from its centre', () => {
  for (const [seed, count] of [
    ['min-cells', 3],
    [[0, 0, 0], 6],
  ]) {
    const cells = shapeCells(turnedCube, { name: 'folded-pyramids', seed });
    expect(cells.map(({ sign }) => sign)).toEqual(new Array(count).fill('positive'));
    for (const { volume } of cells) expectClose(volume, 1 / count, 1e-13);
  }
});

test('the face that looks at the seed has a negative pyramid', () => {
  const cells = shapeCells(centred(0.5), { name: 'folded-pyramids', seed: [2, 0, 0] });
  const negative = cells.filter(({ sign }) => sign === 'negative');
  expect(negative).toHaveLength(1);
  expectClose(negative[0].volume, -0.5, 1e-13);
  expect(negative[0].at(0.3, 0.6, 0)).toEqual([2, 0, 0]);
});

test.each([
  ['a turned cube', mesh(3), turnedCube],
  [
    'a turned cube in tetrahedra',
    mesh(1, 'simplicial'),
    turnedCube.scale(0.5).translate([0.4, 0, 0]),
  ],
  ['a ball in one cell', mesh(1), sphere(0.8)],
  ['a bore in one cell', mesh(1), bored],
  ['a tube round a rod', mesh(1), nested],
])('positive cells have positive weights on %s, where prisms do not', (_, background, shape) => {
  const least = (rule) => {
    let found = Infinity;
    forPoints(cut(background, shape, { rule }).interior, 2, (_, weight) => {
      found = Math.min(found, weight);
    });
    return found;
  };
  expect(least('positive-cells')).toBeGreaterThan(0);
  expect(least('prisms')).toBeLessThan(0);
});

test('only a solid has integration cells', () => {
  expect(() => integrationCells(cut(mesh(1)))).toThrow('only for a solid, not for a box');
  expect(() => shapeCells(turnedCube, 'divergence-moments')).toThrow('does not divide a solid');
});
