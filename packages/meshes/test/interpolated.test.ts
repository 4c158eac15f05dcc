import { ball, block, levelSet } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { cut, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, integral, TYPES, unitGrid } from './support.js';

const { PI } = Math;

describe.each(TYPES)('on a %s grid', (type) => {
  const mesh = (dim, cells) => grid({ box: cube(dim), cells, type });

  describe.each([1, 2, 3])('an interpolant of degree %i', (degree) => {
    test.each([
      [2, 12, 96],
      [3, 2, 4],
    ])('has a geometric error of one order more in %iD', (dim, coarse, fine) => {
      // Half or a quarter of the unit ball's cap of height 0.35. It meets only the low walls.
      const box = [[0.65, 1.05], ...cube(dim - 1, 0, 0.8)];
      const shape = levelSet(dim === 2 ? 'hypot(x, y) - 1' : 'hypot(x, y, z) - 1').interpolated(
        degree,
      );
      const exact =
        dim === 2
          ? (Math.acos(0.65) - 0.65 * Math.sqrt(1 - 0.65 ** 2)) / 2
          : (PI * 0.35 ** 2 * 2.65) / 12;
      const gap = (x, n) => (Math.min(...n) < -0.999 ? 0 : Math.abs(Math.hypot(...x) - 1));
      // The volume between the two surfaces: unlike the error of the volume, it cannot cancel.
      const [before, after] = [coarse, fine].map((cells) => {
        const domain = cut(grid({ box, cells, type }), shape);
        const between = integral(domain.boundary, gap, 2);
        expect(Math.abs(domain.interior.size(1) - exact)).toBeLessThan(1.2 * between);
        return between;
      });
      const order = Math.log(before / after) / Math.log(fine / coarse);
      expect(Math.abs(order - degree - 1)).toBeLessThan(dim === 2 ? 0.2 : 0.5);
    });

    test.each([
      ['a disc', 2, 7, levelSet('hypot(x - 0.03, y + 0.02) - 0.7')],
      ['a disc through vertices', 2, 10, ball([0, 0], 1)],
      ['a flower', 2, 9, levelSet('hypot(x, y) - 0.6 - 0.2*sin(5*atan2(y, x))')],
      ['a turned square', 2, 8, block([-0.5, -0.5], [0.5, 0.5]).rotate(0.3)],
      ['an L on grid lines', 2, 8, levelSet('min(x, y)')],
      ['a saddle', 2, 3, levelSet('x*y - 0.01')],
      ['a wave', 2, 6, levelSet('y - 0.4*sin(4*x)')],
      ['a ball that meets the walls', 3, 2, levelSet('hypot(x + 2, y + 1.5, z + 1) - 2.7')],
    ])('of %s is watertight', (_, dim, cells, exact) => {
      const shape = exact.interpolated(degree);
      const tolerance = degree === 1 && type === 'simplicial' ? 1e-12 : dim === 2 ? 1e-8 : 1e-6;
      const options = { complement: shape.complement(), order: 2, tolerance };
      checkConformance(mesh(dim, cells), shape, options);
    });

    const dims = sweep([2, 3], (dim) => dim === 2 || degree < 3 || type === 'cartesian');
    test.each(dims)('reproduces a polynomial of its degree in %iD', (dim) => {
      const shape = levelSet(`y - 0.2 - 0.5*x^${degree}`).interpolated(degree);
      const volume = 0.2 + 0.5 / (degree + 1);
      checkConformance(unitGrid(dim, 2, type), shape, { volume, order: 2, tolerance: 1e-8 });
    });

    test.each([2, 3])('counts a zero set on faces once in %iD', (dim) => {
      const shape = levelSet('exp(x) - exp(0.5)').interpolated(degree);
      const options = { volume: 0.5, boundary: dim + 1, tolerance: 1e-12 };
      const { mesh } = checkConformance(unitGrid(dim, 2, type), shape, options);
      expectClose(cut(mesh, undefined, { interface: shape }).interface.size(), 1, 1e-12);
    });

    test('can be divided by position and by its own normal', () => {
      const shape = levelSet(degree === 1 ? 'abs(x) + abs(y) - 0.7' : 'x^2 + y^2 - 0.49');
      const { boundary } = cut(mesh(2, 6), shape.interpolated(degree));
      expectClose(
        boundary.where('x > 0.35').size() / boundary.size(),
        degree === 1 ? 1 / 4 : 1 / 3,
        1e-9,
      );
      expectClose(
        boundary.where('n[0] > 0.5').size() / boundary.size(),
        degree === 1 ? 1 / 2 : 1 / 3,
        1e-9,
      );
    });
  });

  test('a square on grid lines loses the two triangles on which its interpolant vanishes', () => {
    const shape = block([-0.5, -0.5], [0.5, 0.5]).interpolated(1);
    const volume = type === 'simplicial' ? 1 - 0.25 ** 2 : 1;
    checkConformance(mesh(2, 8), shape, { volume, tolerance: 1e-12 });
  });

  test('a level set that is undefined at a node is refused', () => {
    expect(() => cut(mesh(2, 4), levelSet('sqrt(x) - 0.5').interpolated(1))).toThrow(
      /NaN at the node/,
    );
  });
});
