import { levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';
import { integrate, solve, weakForm } from '../dist/index.js';

const square = (half, cells) =>
  grid({
    box: [
      [-half, half],
      [-half, half],
    ],
    cells,
  });

// The first zeros of J₀ and Y₀, from mpmath.
const [J_1, J_2, Y_1] = [2.404825557695773, 5.520078110286311, 0.8935769662791675];

test.each([
  ['besselJ(0, hypot(x, y))', 6, J_2 ** 2 - J_1 ** 2],
  ['besselY(0, hypot(x, y))', 2, Y_1 ** 2],
  ['besselI(2, hypot(x, y)) - besselI(2, 1.5)', 2, 1.5 ** 2],
  ['besselK(1, 1.5) - besselK(1, hypot(x, y))', 2, 1.5 ** 2],
])('the level set %s has its area', (text, half, overPi) => {
  for (const cells of [12, 13]) {
    const domain = cut(square(half, cells), levelSet(text));
    expect(integrate(domain.interior, '1/pi', {}, { order: 14 })).toBeCloseTo(overPi, 9);
  }
});

test('a level set is refused where Y is not defined', () => {
  expect(() => cut(square(1, 4), levelSet('besselY(0, x + 0.7) - 9'))).toThrow(/not a number/);
});

test('Helmholtz on a disc converges to J₀', async () => {
  const errorAt = async (cells) => {
    const domain = cut(square(1.2, cells), levelSet('x^2 + y^2 - 1'));
    const fields = { u: { space: lagrange(domain, 2), test: 'v' } };
    // ∂u/∂n + u = 1 on the circle.
    const form = weakForm({ fields, data: { k: 3 } })
      .add(domain.interior, 'dot(grad(u), grad(v)) - k^2*u*v')
      .add(domain.boundary, '(u - 1)*v');
    const { u } = await solve(form);
    const exact = 'besselJ(m, k*hypot(x, y))/(besselJ(m, k) - k*besselJ(m + 1, k))';
    return Math.sqrt(integrate(domain.interior, `(u - ${exact})^2`, { u, k: 3, m: 0 }));
  };
  const [coarse, fine] = [await errorAt(16), await errorAt(32)];
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2.8);
});
