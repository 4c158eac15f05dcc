import { errorNorms, integrate, interpolate, solve, weakForm } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, circle, ellipsoid, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { bspline } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';
import { errors, mesh, orders } from './support.ts';

const family = 'bspline';
const exact = 'sin(3*x + 1)*cos(2*y)';
const SHAPES = {
  'a level set': ellipsoid([0.02, -0.03], [0.88, 0.71]),
  curves: region(circle([0.02, -0.03], [0.88, 0.71])),
};
const uneven = grid({
  knots: [
    [0, 0.1, 0.35, 0.5, 1],
    [-1, 0, 0.2, 1],
  ],
});

test.each([
  [3, undefined, 7 * 6],
  [[2, 4], [0, 2], 9 * 9],
  [3, [[2, 0, 1], 2], 10 * 6],
])(
  'degree %j with regularity %j has its dimension, polynomials and smoothness',
  (degree, regularity, size) => {
    const domain = cut(uneven);
    const space = bspline(domain, degree, { regularity });
    expect(space.size).toBe(size);
    const [p, q] = [degree].flat().concat(degree);
    const polynomial = `(1 + x)^${p}*(y - 0.3)^${q}`;
    expect(errorNorms(interpolate(space, polynomial), polynomial).h1).toBeLessThan(1e-11);
    const u = interpolate(space, 'sin(9*x + 7*y^2)');
    const jumps = (order) =>
      integrate(domain.active.interiorFaces, `jump(dn(u, ${order}))^2`, { u });
    expect(jumps(space.regularity)).toBeLessThan(1e-18);
    expect(jumps(space.regularity + 1)).toBeGreaterThan(1e-2);
  },
);

describe.each(Object.entries(SHAPES))('on %s', (_, shape) => {
  test.each([
    ['nitsche', 1],
    ['nitsche', 2],
    ['nitsche', 3],
    ['nitsche', 5],
    ['aggregated', 3],
    ['barbosa-hughes-multiplier', 2],
  ])('%s has its orders with splines of degree %i', async (method, degree) => {
    const { l2, h1 } = await orders(
      (n) => errors(cut(mesh(n), shape), { family, method, degree, exact }),
      16,
      40,
    );
    expect(l2).toBeGreaterThan(degree + 0.85);
    expect(h1).toBeGreaterThan(degree - 0.1);
  });

  test('a free elastic body has its rigid motions', async () => {
    const options = { family, exact: ['x^2 - y', 'x*y'], young: 2, poisson: 0.3, plane: 'stress' };
    const { u, report } = await solve(
      elasticity(cut(mesh(10), shape), { ...options, boundary: [{ neumann: 'exact' }] }),
    );
    expect(report.nullity).toBe(3);
    expect(errorNorms(u, options.exact).l2).toBeLessThan(1e-8);
  });
});

test.each([
  'nitsche',
  'aggregated',
  'plain-multiplier',
  'barbosa-hughes-multiplier',
  'local-projection-multiplier',
  'no-cut-dirichlet',
])('%s gives one solution on a level set and on curves', async (method) => {
  const [a, b] = await Promise.all(
    Object.values(SHAPES).map((shape) => errors(cut(mesh(20), shape), { method, exact })),
  );
  expect(a.l2 / b.l2).toBeCloseTo(1, 2);
});

test('splines have their orders in 3D, by multigrid', async () => {
  const measure = async (n) => {
    const form = poisson(cut(mesh(n, 'cartesian', 3), ball([0, 0, 0], 0.87)), { family, exact });
    return errorNorms((await solve(form, { solver: 'multigrid' })).u, exact);
  };
  expect((await orders(measure, 10, 18)).l2).toBeGreaterThan(2.85);
});

test('a fourth-order form needs nothing more, and takes strong data on the walls', async () => {
  const domain = cut(uneven);
  const g = 'x^3*y^2 - y^3';
  const u = { space: bspline(domain, 3), test: 'v', fixed: [{ on: domain.boundary, value: g }] };
  const form = weakForm({ fields: { u }, data: { g } })
    .add(domain.interior, 'laplacian(u)*laplacian(v) - laplacian(laplacian(g))*v')
    .add(domain.boundary, '-laplacian(g)*dn(v)');
  expect(errorNorms((await solve(form)).u, g).h1).toBeLessThan(1e-10);
});

test.each([
  [() => bspline(cut(mesh(2, 'simplicial')), 2), /Cartesian/],
  [() => bspline(cut(uneven), 2, { regularity: 2 }), /from 0 to 1, not 2/],
  [() => bspline(cut(uneven), 2, { regularity: [[1], 1] }), /3 inner knots/],
  [
    () =>
      grid({
        knots: [
          [0, 1, 1, 2],
          [0, 1],
        ],
      }),
    /knots\[0\]\[2\] = 1 follows 1/,
  ],
])('bad splines are refused (%#)', (build, message) => {
  expect(build).toThrow(message);
});
