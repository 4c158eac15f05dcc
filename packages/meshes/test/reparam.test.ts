import { arc, circle, formulaMap, line, nurbsMap, region, revolve } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { cut, grid, shapeRule } from '../dist/index.js';
import { measureRule } from '../dist/measures/shape-rule.js';
import { cube } from './support.js';

const { PI, abs, log2, sin, SQRT1_2 } = Math;
const ellipse = region(circle([0.03, -0.02], [0.8, 0.55]));
const ball = revolve(region([arc([0, 0], 0.8, -PI / 2, PI / 2), line([0, 0.8], [0, -0.8])]));
const BALL = (4 * PI * 0.8 ** 3) / 3;
const wavy = formulaMap(['x + 0.1*sin(2*y)', 'y + 0.1*sin(2*x)']);
const on = (cells, shape, rule, map) =>
  cut(grid({ box: cube(shape.box.length), cells, map }), shape, { rule, split: false });

describe.each([
  ['reparam-tiles', undefined],
  ['reparam-tiles', wavy],
  ['reparam-pullback-points', wavy],
])('%s, case %#', (name, map) => {
  test.each([
    [1, 2],
    [2, 4],
    [3, 4],
  ])("of degree %d finds an ellipse's area at order %d", (degree, order) => {
    const error = (cells) =>
      abs(on(cells, ellipse, { name, degree }, map).interior.size() - 0.44 * PI);
    // A pulled-back curve comes in short pieces, which are the tiles of a coarser grid.
    expect(abs(log2(error(48) / error(192)) / 2 - order)).toBeLessThan(0.4);
  });
});

test('the volume and the boundary are those of one fitted shape', () => {
  const { interior, boundary } = on(7, ellipse, { name: 'reparam-tiles', degree: 3 });
  const read = boundary.reader(8);
  let flux = 0;
  for (let index = 0; index < boundary.count; index++) {
    const site = read(index);
    const { count, weights, normals } = site.rule;
    for (let q = 0; q < count; q++) flux += weights[q] * normals[3 * q] * site.position(q)[0];
  }
  expect(flux).toBeCloseTo(interior.size(), 12);
});

test.each([1, 3, 8])('%d linear subtiles make a disc a regular polygon', (parts) => {
  // A rational arc's parameter is its angle only at the ends and the middle.
  const arcs = Array.from({ length: 64 }, (_, k) =>
    arc([0, 0], 1, (PI * k) / 32, (PI * (k + 1)) / 32),
  );
  const { weights } = shapeRule(region(arcs), 0, { name: 'linear-subtiles', parts });
  const sides = 64 * parts;
  const lost = PI - weights.reduce((a, b) => a + b);
  expect(lost / (PI - (sides / 2) * sin((2 * PI) / sides))).toBeCloseTo(1, 4);
});

test('linear subtiles gain the square of their number in a solid', () => {
  const error = (parts) => BALL - on(3, ball, { name: 'linear-subtiles', parts }).interior.size();
  expect(log2(error(4) / error(8))).toBeCloseTo(2, 1);
});

test("tiles keep their order on a ball, though its poles' patches are degenerate", () => {
  const error = (cells) =>
    abs(on(cells, ball, { name: 'reparam-tiles', degree: 3 }).boundary.size() - 4 * PI * 0.64);
  expect(log2(error(6) / error(24)) / 2).toBeGreaterThan(3.5);
});

test('points pulled back are those of the tiles where the map is affine, or absent', () => {
  const maps = [formulaMap(['x + 0.2*y', '-y']), formulaMap(['x + 0.2*y', 'y', 'z + 0.1*x'])];
  for (const [k, shape] of [ellipse, ball].entries()) {
    for (const map of [undefined, maps[k]]) {
      const [tiles, points] = ['reparam-tiles', 'reparam-pullback-points'].map((name) =>
        on(2, shape, { name, points: 3 }, map),
      );
      expect(points.interior.size()).toBeCloseTo(tiles.interior.size(), 11);
      expect(points.boundary.size()).toBeCloseTo(tiles.boundary.size(), 11);
    }
  }
});

test('points pulled back keep a side straight that the map bends', () => {
  const map = nurbsMap({
    points: [1, 2].map((r) => [
      [r, 0],
      [r, r],
      [0, r],
    ]),
    weights: [0, 1].map(() => [1, SQRT1_2, 1]),
  });
  const below = region(line([-3, -3], [3, -3], [3, 1.1], [-3, -0.1], [-3, -3]));
  const offLine = (name) => {
    const { boundary } = cut(grid({ map, cells: 3 }), below, { rule: { name, degree: 1 } });
    const { points } = measureRule(boundary.where('n[1] > 0.9'), 4);
    expect(points.length).toBeGreaterThan(0);
    return Math.max(...points.map(([x, y]) => abs(y - 0.5 - x / 5)));
  };
  expect(offLine('reparam-pullback-points')).toBeLessThan(1e-12);
  expect(offLine('reparam-tiles')).toBeGreaterThan(1e-4);
});

test('bad settings are refused', () => {
  expect(() => on(4, ellipse, { name: 'linear-subtiles', degree: 2 })).toThrow(/"degree"/);
  const graded = grid({ box: cube(2), cells: 8, grading: { corners: [[0, 0]], exponent: 2 } });
  const rule = 'reparam-pullback-points';
  expect(() => cut(graded, ellipse, { rule }).interior.size()).toThrow(/graded grid/);
});
