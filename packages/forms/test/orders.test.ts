import { elasticity } from '@cutfem/forms';
import { ball, block, cylinder } from '@cutfem/geometry';
import { connectivityOf, cut, explicitMesh } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { errors, mesh, orders, TYPES } from './support.ts';

const SHAPES = {
  2: {
    'a disc': ball([0.02, -0.01], 0.87),
    'a shape with corners': block([-0.7, -0.55], [0.7, 0.55])
      .rotate(0.3)
      .union(ball([0.3, 0.4], 0.5))
      .subtract(ball([-0.6, -0.5], 0.4)),
  },
  3: {
    'a ball': ball([0.02, -0.01, 0.03], 0.87),
    'a shape with corners': block([-0.7, -0.65, -0.6], [0.7, 0.65, 0.6])
      .rotate(0.2, [1, 2, 3])
      .subtract(cylinder([0.6, 0.5, -2], [0.6, 0.5, 2], 0.5)),
  },
};
const EXACT = { 2: 'sin(3*x + 1)*cos(2*y)', 3: 'sin(2*x + 1)*cos(2*y)*exp(z/2)' };

function expectOptimal({ l2, h1 }, degree) {
  expect(l2).toBeGreaterThan(degree + 0.85);
  expect(h1).toBeGreaterThan(degree - 0.1);
}

describe.each(TYPES)('on a %s grid', (type) => {
  for (const [dim, degrees, coarse, fine] of [
    [2, [1, 2, 3, 4], 16, 40],
    [3, [1, 2], 8, 14],
  ]) {
    describe.each(Object.entries(SHAPES[dim]))(`in ${dim}D on %s`, (_, shape) => {
      const isQuick = (degree) => dim === 2 || degree === (type === 'cartesian' ? 2 : 1);
      test.each(sweep(degrees, isQuick))(
        'Poisson has orders p + 1 and p at p = %i',
        async (degree) => {
          const measure = (n) =>
            errors(cut(mesh(n, type, dim), shape), { degree, exact: EXACT[dim] });
          expectOptimal(await orders(measure, coarse, fine), degree);
        },
      );
    });
  }

  const shape = SHAPES[2]['a shape with corners'];
  const mixed = [
    { where: 'x < -0.2', dirichlet: 'exact' },
    { where: 'n[1] > 0.3', robin: { coefficient: '3 + x', value: 'exact' } },
    { neumann: 'exact' },
  ];

  test.each([
    ['the patch ghost penalty', { method: { name: 'nitsche', ghost: 'patch' } }],
    ['nonsymmetric Nitsche', { method: 'nitsche-nonsymmetric' }],
    ['mixed conditions', { boundary: mixed, conductivity: '2 + x*y', reaction: 'exp(x)' }],
    ['Neumann data alone', { boundary: [{ neumann: 'exact' }] }],
  ])('%s keeps the orders', async (_, options) => {
    for (const degree of [1, 3]) {
      const all = { ...options, degree, exact: EXACT[2] };
      expectOptimal(await orders((n) => errors(cut(mesh(n, type), shape), all), 16, 40), degree);
    }
  });

  test.each([
    ['clamped', undefined],
    ['with mixed conditions', mixed],
    [
      'sliding',
      [{ where: 'x < 0', dirichlet: ['exact', 'free'], neumann: 'exact' }, { dirichlet: 'exact' }],
    ],
    ['under tractions alone', [{ neumann: 'exact' }]],
  ])('elasticity %s has the orders', async (_, boundary) => {
    const exact = ['sin(2*x)*cos(y)', 'exp(x/2)*sin(2*y)'];
    const options = { young: '5 + x', poisson: 0.3, plane: 'strain', exact, boundary };
    const measure = (n) => errors(cut(mesh(n, type), shape), options, elasticity);
    expectOptimal(await orders(measure, 16, 32), 2);
  });

  test.each([2, 3])('an explicit copy of the grid gives the same errors in %iD', async (dim) => {
    const lattice = mesh(dim === 2 ? 12 : 5, type, dim);
    const options = { degree: 5 - dim, exact: EXACT[dim] };
    const [round] = Object.values(SHAPES[dim]);
    const expected = await errors(cut(lattice, round), options);
    const found = await errors(cut(explicitMesh(connectivityOf(lattice)), round), options);
    expect(found.h1 / expected.h1).toBeCloseTo(1, 6);
  });
});

test('an unstructured mesh has the orders', async () => {
  const measure = (n) => {
    const { vertices, cells } = connectivityOf(mesh(n, 'simplicial'));
    const moved = vertices.map((v, k) =>
      v.map((x, i) => x + (0.4 * Math.sin(97 * k + 31 * i)) / n),
    );
    const turned = cells.map((cell, k) => cell.map((_, i) => cell[(k % 2 ? i + k : 2 * i) % 3]));
    const domain = cut(explicitMesh({ vertices: moved, cells: turned }), SHAPES[2]['a disc']);
    return errors(domain, { degree: 3, exact: EXACT[2] });
  };
  expectOptimal(await orders(measure, 12, 32), 3);
});
