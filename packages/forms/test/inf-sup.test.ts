import { assemble, integrate, weakForm } from '@cutfem/assembly';
import { infSup } from '@cutfem/forms';
import { ball, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { bspline, lagrange, raviartThomas } from '@cutfem/spaces';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { mesh } from './support.ts';

const held = (domain) => [{ on: domain.boundary, value: 0 }];
const pair = (domain, degree, lower) => ({
  velocity: lagrange(domain, degree, { components: domain.dim }),
  pressure: lagrange(domain, lower),
});

// In the norm of H(div), β² = λ/(1 + λ) with the Laplacian's least eigenvalue, here on (−1, 1)².
test.each([
  ['Dirichlet', false, Math.PI ** 2 / 2],
  ['Neumann', true, Math.PI ** 2 / 4],
])('the mixed Laplacian has the constant of its %s eigenvalue', (_, isClosed, lambda) => {
  const domain = cut(mesh(8));
  const { constant } = infSup({
    velocity: raviartThomas(domain, 2),
    pressure: lagrange(domain, 2, { discontinuous: true }),
    fixed: isClosed ? held(domain) : [],
    velocityNorm: (form) => form.add(domain.interior, 'dot(u, v) + div(u)*div(v)'),
  });
  expect(constant).toBeCloseTo(Math.sqrt(lambda / (1 + lambda)), 5);
});

// A pressure cos(πx/L) drives Poiseuille's flow, which gives β → π/(√12 L).
test('a long channel has the constant of lubrication theory', () => {
  const domain = cut(
    grid({
      box: [
        [0, 100],
        [0, 1],
      ],
      cells: [200, 2],
    }),
  );
  const { constant } = infSup({ ...pair(domain, 2, 1), fixed: held(domain) });
  expect((constant * Math.sqrt(12) * 100) / Math.PI).toBeCloseTo(1, 2);
});

test('Q1 with P0 has the constant zero, and a chequerboard for its mode', () => {
  const domain = cut(mesh(6));
  const { constant, mode } = infSup({ ...pair(domain, 1, 0), fixed: held(domain) });
  expect(constant).toBeLessThan(1e-9);
  const overlap = integrate(domain.interior, 'mode*sign(sin(3*pi*x)*sin(3*pi*y))', { mode });
  expect(Math.abs(overlap)).toBeCloseTo(2, 8);
});

test('the constant pressure is left out only where the boundary is held all round', () => {
  const domain = cut(mesh(4));
  const closed = { ...pair(domain, 2, 1), fixed: held(domain) };
  expect(infSup({ ...closed, zeroMean: false }).constant).toBeLessThan(1e-9);
  expect(integrate(domain.interior, infSup(closed).mode)).toBeCloseTo(0, 10);
  const open = { ...closed, fixed: [{ on: domain.boundary.where('x < 1'), value: 0 }] };
  expect(Math.abs(integrate(domain.interior, infSup(open).mode))).toBeGreaterThan(0.5);
});

test('each of two closed pieces loses its own constant', () => {
  const constantOf = (text) => {
    const domain = cut(mesh(8), levelSet(text));
    return infSup({ ...pair(domain, 2, 1), weak: domain.boundary }).constant;
  };
  expect(constantOf('0.3 - abs(x)')).toBeCloseTo(constantOf('0.3 - x'), 6);
});

test.each([
  [2, 5, 'cartesian'],
  [2, 4, 'simplicial'],
  [3, 2, 'cartesian'],
])('in %dD it agrees with a dense solver, on %d %s cells', (dim, cells, type) => {
  const domain = cut(mesh(cells, type, dim), levelSet('x + 0.3*y - 0.63'));
  const { velocity, pressure } = pair(domain, 2, 1);
  const form = weakForm({
    fields: { u: { space: velocity, test: 'v' }, p: { space: pressure, test: 'q' } },
  });
  form.add(domain.interior, 'inner(grad(u), grad(v)) + dot(u, v) + q*div(u) + p*q', { order: 12 });
  const { matrix } = assemble(form);
  const block = (top, rows, left, columns) =>
    new Matrix(
      Array.from({ length: rows }, (_, i) =>
        Array.from({ length: columns }, (__, j) => matrix.get(top + i, left + j)),
      ),
    );
  const [n, m] = [velocity.size, pressure.size];
  const whiten = (gram) =>
    inverse(new CholeskyDecomposition(gram.add(gram.transpose()).div(2)).lowerTriangularMatrix);
  const B = whiten(block(n, m, n, m))
    .mmul(block(n, m, 0, n))
    .mmul(whiten(block(0, n, 0, n)).transpose());
  const { realEigenvalues } = new EigenvalueDecomposition(B.mmul(B.transpose()), {
    assumeSymmetric: true,
  });
  expect(infSup({ velocity, pressure }).constant).toBeCloseTo(
    Math.sqrt(Math.min(...realEigenvalues)),
    6,
  );
});

test("a corner cut of 1e-13 gives the tiny constant of Puppi's table", () => {
  const domain = cut(
    grid({
      box: [
        [0, 1],
        [0, 1],
      ],
      cells: 8,
    }),
    levelSet('y - x - 0.25 - 1e-13'),
  );
  const { constant } = infSup({
    velocity: bspline(domain, 3, { components: 2, regularity: 1 }),
    pressure: bspline(domain, 2),
    fixed: [{ on: domain.boundary.where('x == 1 or y == 0'), value: 0 }],
    weak: domain.boundary.where('x < 1 and y > 0'),
  });
  expect(constant / 6.8222e-7).toBeCloseTo(1, 2);
});

test('bad forms are refused', () => {
  const domain = cut(mesh(4), ball([0, 0], 0.9));
  const given = (name, text) => () =>
    infSup({ ...pair(domain, 2, 1), [name]: (form) => form.add(domain.interior, text) });
  expect(given('velocityNorm', 'inner(grad(u), grad(v))')).toThrow(
    /velocity is not positive definite/,
  );
  expect(given('pressureNorm', 'grad(p)[0]*q')).toThrow(/pressure is not symmetric/);
  expect(given('coupling', 'p*div(v)')).toThrow(/term in u and q/);
  expect(given('coupling', 'q*div(u)^2')).toThrow(/bilinear/);
  expect(() => infSup({ velocity: lagrange(domain, 1) })).toThrow(/two spaces/);
});
