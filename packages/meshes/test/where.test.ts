import { ball, circle, levelSet, polygon, region, revolve } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { cut, grid } from '../dist/index.js';
import { cube, expectClose, TYPES, unitGrid } from './support.js';

const { PI, acos, asin, sqrt } = Math;
const R = 0.7;
/** The area of the disc of radius R beyond a chord at distance d. */
const segment = (d) => R * R * acos(d / R) - d * sqrt(R * R - d * d);

function checkParts(measure, tolerance, parts) {
  const total = measure().size(8);
  test.each(Object.entries(parts))('where %s', (condition, size) => {
    expectClose(measure().where(condition).size(8), size, tolerance, 'the part', total);
    const rest = measure().where(`not (${condition})`).size(8);
    expectClose(rest, total - size, tolerance, 'the rest', total);
  });
}

describe.each(TYPES)('on a %s grid', (type) => {
  const disc = cut(grid({ box: cube(2), cells: 5, type }), ball([0, 0], R));
  const sphere = cut(grid({ box: cube(3), cells: 3, type }), ball([0, 0, 0], R));
  const square = cut(unitGrid(2, 5, type));
  const solid = cut(unitGrid(3, 2, type));

  describe('a circle', () =>
    checkParts(() => disc.boundary, 1e-10, {
      'x > 0.3': 2 * R * acos(0.3 / R),
      'x >= 0.2': 2 * R * acos(0.2 / R),
      'x > 0 and y > 0': (PI * R) / 2,
      'x > y or x > -y': 1.5 * PI * R,
      'abs(y) < 0.01': 4 * R * asin(0.01 / R),
      '0.5 < atan2(y, x) < 2': 1.5 * R,
      'atan2(y, x) > 2': (PI - 2) * R,
      'hypot(x - 0.7, y) < 0.1': 4 * R * asin(0.05 / R),
      'x^2 + y^2 == 0.49': 2 * PI * R,
      'x^2 + y^2 <= 0.49': 2 * PI * R,
      'hypot(x, y) < 0.7': 0,
      'abs(hypot(x, y) - 0.7) < 1e-9': 2 * PI * R,
      'x == 0.3': 0,
      'sign(x - 0.3) == 1': 2 * R * acos(0.3 / R),
      'floor(10*x) == 3': 2 * R * (acos(0.3 / R) - acos(0.4 / R)),
      'n[0] > 0.5': (2 * PI * R) / 3,
      'dot(n, [1, 1]) < 0': PI * R,
      'n[1] > x': PI * R,
      'abs(n[0]) > 0.9 and y > 0': 2 * R * acos(0.9),
    }));

  describe('the edge of a hole', () =>
    checkParts(() => cut(disc.mesh, disc.shape.complement()).boundary, 1e-10, {
      'n[0] > 0.5': (2 * PI * R) / 3 + 2,
      'n[0] > 0.5 and x < 0': (2 * PI * R) / 3,
      'dot(n, [x, y]) < 0': 2 * PI * R,
    }));

  describe('a disc', () =>
    checkParts(() => disc.interior, 1e-10, {
      'x > 0.3': segment(0.3),
      'x + y > 0.1': segment(0.1 / Math.SQRT2),
      'hypot(x - 0.03, y) < 0.05': PI * 0.0025,
      'hypot(x - 0.7, y) < 0.7': 2 * segment(0.35),
      'x^2 + y^2 < 0.49': PI * R * R,
      'x*y > 0': (PI * R * R) / 2,
      'x == 0.2': 0,
    }));

  describe('the walls of a square', () =>
    checkParts(() => square.boundary, 1e-12, {
      'x == 1': 1,
      'x == 0': 1,
      'x <= 0': 1,
      'x < 0': 0,
      'x >= 1 and y < 0.33': 0.33,
      'x != 0 and y != 1': 2,
      'x < 0.33': 1.66,
      'x < 1e-9': 1 + 2e-9,
      'x*y == 0': 2,
      'sin(pi*x) == 0': 2,
      'n[0] == -1': 1,
      'n[1] == 0 and y > 0.9': 0.2,
      'dot(n, [x, y]) > 0.5': 2,
      'n[0]*y > 0.33': 0.67,
    }));

  describe('the sides of a triangle', () => {
    const triangle = cut(unitGrid(2, 7, type), levelSet('3*x + 4*y - 2.4'));
    checkParts(() => triangle.boundary, 1e-12, {
      '3*x + 4*y == 2.4': 1,
      'y >= 0.6 - 0.75*x': 1,
      'n[0] == 0.6': 1,
      'n[0] >= 0.6 and x < 0.2': 0.25,
      'y == 0': 0.8,
      'x < 0.2': 1.05,
    });
  });

  describe('whole faces', () => {
    const diagonal = type === 'simplicial' ? Math.SQRT2 : 0;
    checkParts(() => square.active.interiorFaces, 1e-12, {
      'x < 0.33': 1 + 0.33 * (4 + 5 * diagonal),
      'x == 0.6': 1,
      'abs(n[0]) == 1 and y < 0.33': 4 * 0.33,
    });
    checkParts(() => solid.active.boundaryFaces, 1e-7, {
      'hypot(x, y, z) < 0.7': 0.75 * PI * 0.49,
    });
  });

  describe('whole cells', () =>
    checkParts(() => square.active.cells, 1e-10, { 'hypot(x, y) < 0.7': (PI * 0.49) / 4 }));

  describe('a sphere', () =>
    checkParts(() => sphere.boundary, 1e-7, {
      'z > 0.2': 2 * PI * R * 0.5,
      'x > 0 and y > 0 and z > 0': (PI * R * R) / 2,
      'x^2 + y^2 < 0.09': 4 * PI * R * (R - sqrt(0.4)),
      'hypot(x, y, z) == 0.7': 4 * PI * R * R,
      'n[2] > 0.5': PI * R * R,
      'dot(n, [1, 2, 2]) < 1': (8 / 3) * PI * R * R,
    }));

  describe('a ball', () =>
    checkParts(() => sphere.interior, 1e-7, {
      'z > 0.2': (PI * 0.25 * (3 * R - 0.5)) / 3,
      'hypot(x, y, z) < 0.4': (4 / 3) * PI * 0.064,
    }));

  describe('the walls of a cube', () =>
    checkParts(() => solid.boundary, 1e-7, {
      'z == 1': 1,
      'z == 0 and hypot(x - 0.4, y - 0.45) < 0.3': PI * 0.09,
      'n[1] == -1 and x + z < 0.7': 0.245,
      'x < 0.3': 2.2,
    }));

  test('conditions in a row all apply', () => {
    expectClose(disc.boundary.where('x > 0').where('n[1] > 0.5').size(), (PI * R) / 3, 1e-9);
  });

  test('a part far smaller than a cell is found', () => {
    const part = disc.boundary.where('abs(x - 0.1) < 1e-7 and y > 0');
    expect(part.isEmpty()).toBe(false);
    expect(part.support().elements).toHaveLength(1);
    expect(disc.boundary.where('x > 0.71').isEmpty()).toBe(true);
  });

  test('walls far from the origin are matched', () => {
    const { boundary } = cut(
      grid({
        box: [
          [1000.1, 1000.4],
          [0, 1e-3],
        ],
        cells: 7,
        type,
      }),
    );
    expectClose(boundary.where('x == 1000.1 + 0.3').size(), 1e-3, 1e-9);
    expectClose(boundary.where('y == 0.001').size(), 0.3, 1e-9);
  });

  test('bad conditions are refused', () => {
    expect(() => disc.boundary.where('x - 1')).toThrow(/must compare/);
    expect(() => disc.boundary.where('[x < 0, y < 0]')).toThrow(/needs a scalar/);
    expect(() => disc.boundary.where('z < 0')).toThrow(/no "z" in 2D/);
    expect(() => disc.interior.where('n[0] > 0')).toThrow(/only boundaries and faces/);
    expect(() => disc.boundary.where('sqrt(x) < 0.5').size()).toThrow(/NaN/);
    expect(() => disc.ghostPatches.where('x < 0').size()).toThrow(/Patches are whole/);
  });
});

test('a condition on the normal ends on tiles whose sides collapse', () => {
  // A sphere's cap above the height d·R has the area 2πR²(1 − d).
  const half = region(circle([0, 0], R)).intersect(
    region(polygon([0, -1], [1, -1], [1, 1], [0, 1])),
  );
  const { boundary } = cut(grid({ box: cube(3), cells: 3 }), revolve(half).rotate(0.4, [1, 2, 3]));
  for (const d of [0, 0.3, 0.9])
    expect(boundary.where(`n[2] > ${d}`).size(8)).toBeCloseTo(2 * PI * R * R * (1 - d), 5);
});
