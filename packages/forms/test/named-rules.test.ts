import { errorNorms, integrate, polynomialExtension, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { ball, circle, region } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh } from './support.ts';

const ring = (inner) => region(circle([0.02, -0.03], 0.85), circle([0.02, -0.03], inner));
const shape = ring(0.3);

test.each([
  'green-spectral',
  'green-spectral-pe',
  'green-moment-fit',
  { name: 'green-moment-fit', weights: 'non-negative' },
  'folded-fan',
  { name: 'folded-fan', seed: 'cell-origin' },
  'folded-quad-split',
  'rational-mesh',
])(
  "Nitsche's method through %j reproduces a quadratic, and has the default's error",
  async (rule) => {
    const plain = cut(mesh(10), shape);
    const errorOn = async (domain, exact) => {
      const { u } = await solve(poisson(domain, { method: 'nitsche', degree: 2, exact }));
      return errorNorms(u, exact, { over: plain.interior }).h1;
    };
    const domain = cut(plain.mesh, shape, { rule });
    expect(await errorOn(domain, 'x^2 - 3*x*y + y')).toBeLessThan(1e-9);
    const wave = 'sin(3*x + 1)*cos(2*y)';
    expect((await errorOn(domain, wave)) / (await errorOn(plain, wave))).toBeCloseTo(1, 1);
  },
);

describe('polynomialExtension', () => {
  const rule = { name: 'folded-fan', seed: 'cell-origin' };
  const r = 'hypot(x - 0.02, y + 0.03)';
  /** Not a number outside the ring. */
  const onlyInside = (value, inner) => `${value} + 1e-30*sqrt((0.85 - ${r})*(${r} - ${inner}))`;

  test('gives a folded rule data that exist only inside, at the order of its degree', async () => {
    const source = onlyInside('13*sin(3*x + 1)*cos(2*y)', 0.3);
    const exact = 'sin(3*x + 1)*cos(2*y)';
    const errors = [];
    for (const cells of [16, 32]) {
      const domain = cut(mesh(cells), shape, { rule });
      expect(() => integrate(domain.interior, source)).toThrow(/finite|NaN/);
      const f = await polynomialExtension(domain, source, 2);
      const boundary = [{ dirichlet: exact }];
      const { u } = await solve(poisson(domain, { degree: 2, source: f, boundary }));
      const over = cut(domain.mesh, shape).interior;
      errors.push([errorNorms(f, source, { over }).l2, errorNorms(u, exact, { over }).l2]);
    }
    for (const k of [0, 1]) expect(Math.log2(errors[0][k] / errors[1][k])).toBeGreaterThan(2.8);
  });

  test('keeps a polynomial vector, with its data, on whole cells in 3D', async () => {
    const domain = cut(mesh(6, 'simplicial', 3), ball([0, 0, 0], 0.9));
    const f = await polynomialExtension(domain, ['a*x', 'y - z', 1], 1, { a: 2 });
    expect(errorNorms(f, ['2*x', 'y - z', 1], { over: domain.active.cells }).l2).toBeLessThan(1e-9);
  });

  test('fits a part that is thinner than a cell', async () => {
    const domain = cut(mesh(8), ring(0.84), { rule });
    const f = await polynomialExtension(domain, onlyInside('1 + x*y', 0.84), 2);
    expect(errorNorms(f, '1 + x*y').l2).toBeLessThan(1e-6);
  });

  test('refuses a matrix', async () => {
    const matrix = '[[x, 0], [0, y]]';
    await expect(polynomialExtension(cut(mesh(4)), matrix, 1)).rejects.toThrow(
      /scalar or a vector/,
    );
  });
});
