import { integrate, interpolate } from '@cutfem/assembly';
import { ball, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';

const cube = (dim, cells, type) => grid({ box: Array(dim).fill([-1, 1]), cells, type });

test('on cells, x² loses all but its Legendre polynomial', () => {
  const domain = cut(cube(2, 4));
  const u = interpolate(lagrange(domain, 2), 'x^2');
  const cells = domain.active.cells;
  // The mean squares of h² P₂/6, and of the slope 2x less its mean, are h⁴/180 and h²/3.
  expect(integrate(cells.fluctuations(1), 'u^2', { u })).toBeCloseTo((4 * 0.5 ** 4) / 180, 14);
  expect(integrate(cells.fluctuations(0), 'grad(u)[0]^2', { u })).toBeCloseTo(1 / 3, 13);
});

// The higher orders need several chunks of points.
test.each([
  [2, 3],
  [2, 21],
  [3, 9],
])('on a patch in %iD at order %i, a kink loses its best line', (dim, order) => {
  const domain = cut(cube(dim, [2, 1, 1].slice(0, dim)), levelSet('x - 0.5'));
  const u = interpolate(lagrange(domain, 1), 'abs(x) + 3*x - y');
  const found = integrate(domain.ghostPatches.fluctuations(1), 'jump(u)^2', { u }, { order });
  // |x| − ½ has the mean square 1/12.
  expect(found).toBeCloseTo(2 ** dim / 12, 12);
});

test.each([2, 3])('in %iD, just the polynomials of the degree have no fluctuation', (dim) => {
  const domain = cut(cube(dim, 2, 'simplicial'), ball(Array(dim).fill(0.1), 0.8));
  const u = interpolate(lagrange(domain, 3), `(x - 2*y + ${dim === 3 ? 'z' : 0} + 1)^3`);
  const left = (degree) => integrate(domain.ghostPatches.fluctuations(degree), 'jump(u)^2', { u });
  expect(left(3)).toBeLessThan(1e-22);
  expect(left(2)).toBeGreaterThan(1e-3);
});

test('other measures and degrees are refused', () => {
  const domain = cut(cube(2, 4), ball([0, 0], 0.8));
  expect(() => domain.ghostFaces.fluctuations(1)).toThrow(/whole cells or patches/);
  expect(() => domain.interior.fluctuations(1)).toThrow(/whole cells or patches/);
  expect(() => domain.active.cells.fluctuations(1.5)).toThrow(/whole number from 0 to 10/);
});
