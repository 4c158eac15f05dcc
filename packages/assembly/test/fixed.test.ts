import { errorNorms, solve, weakForm } from '@cutfem/assembly';
import { ball, halfSpace } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { aggregated, lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';

const box = [
  [0, 1],
  [0, 1],
];

describe.each(['cartesian', 'simplicial'])('strong Dirichlet data on a %s grid', (type) => {
  const mesh = grid({ box, cells: 6, type });

  test('leave the inner nodes as the unknowns of a nonlinear problem', async () => {
    const domain = cut(mesh);
    const g = '1 + x^2 - x*y';
    const u = {
      space: lagrange(domain, 2),
      test: 'v',
      fixed: [{ on: domain.boundary, value: 'g' }],
    };
    const form = weakForm({ fields: { u }, data: { g } });
    form.add(domain.interior, 'dot(grad(u), grad(v)) + (u^2 - g^2 + 2)*v');
    expect(form.size).toBe(11 ** 2);
    expect(errorNorms((await solve(form)).u, g).h1).toBeLessThan(1e-9);
  });

  test('combine with aggregation, and may fix one component', async () => {
    const domain = cut(mesh, halfSpace([0, 0.69], [0, 1]));
    const fixed = [{ on: domain.boundary.where('x == 0'), value: [3, 7], components: [0] }];
    const space = aggregated(lagrange(domain, 1, { components: 2 }));
    const form = weakForm({ fields: { u: { space, test: 'v', fixed } } })
      .add(domain.interior, 'inner(grad(u), grad(v))')
      .add(domain.boundary.where('x == 1'), '-v[0]');
    const { u, report } = await solve(form);
    expect(report.nullity).toBe(1);
    expect(u.at([0.5, 0.68])).toEqual([expect.closeTo(3.5, 10), expect.closeTo(0, 10)]);
  });

  test('are refused on a boundary that cuts cells', () => {
    const domain = cut(mesh, ball([0.5, 0.5], 0.4));
    const u = { space: lagrange(domain, 1), test: 'v', fixed: [{ on: domain.boundary, value: 0 }] };
    expect(() => weakForm({ fields: { u } })).toThrow(/only along faces.*Nitsche/);
  });
});
