import { assemble, errorNorms, integrate, interpolate, solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, block } from '@cutfem/geometry';
import { agglomerate, cut } from '@cutfem/meshes';
import { factorise } from '@cutfem/solvers';
import { aggregated, lagrange } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errors, mesh, TYPES } from './support.ts';

const method = 'aggregated';
const between = (min, max) => fc.double({ min, max, noNaN: true });
const shapes = fc
  .record({ angle: between(0, 1.5), side: between(0.45, 0.6), radius: between(0.2, 0.4) })
  .map(({ angle, side, radius }) =>
    block([-side, -0.5], [0.55, side])
      .subtract(ball([0.6, 0.5], radius))
      .rotate(angle),
  );

describe.each(TYPES)('on a %s grid', (type) => {
  test('on random shapes, roots are good and the matrix is definite', () => {
    const property = fc.property(shapes, fc.integer({ min: 1, max: 3 }), (shape, degree) => {
      const domain = cut(mesh(16, type), shape);
      const roots = agglomerate(domain);
      const { bad, good, stranded } = roots;
      expect(stranded.elements).toHaveLength(0);
      expect(bad.elements.every((element) => good.has(roots.rootOf(element)))).toBe(true);
      const { matrix } = assemble(
        poisson(domain, { method, degree, boundary: [{ dirichlet: 0 }] }),
      );
      expect(factorise(matrix, { kind: 'cholesky' }).kind).toBe('cholesky');
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test.each([2, 3])(
    'an aggregated space in %iD holds the polynomials, with fewer unknowns',
    async (dim) => {
      const domain = cut(mesh(6, type, dim), ball(Array(dim).fill(0.02), 0.85));
      const exact = '(1 + x - 2*y)^2';
      const space = aggregated(lagrange(domain, 2));
      expect(errorNorms(interpolate(space, exact), exact).h1).toBeLessThan(1e-11);
      expect(poisson(domain, { method, exact }).size).toBeLessThan(space.size);
      expect((await errors(domain, { method, exact })).h1).toBeLessThan(1e-5);
    },
  );

  test("a root's polynomial is extended over its bad cells", () => {
    const domain = cut(mesh(8, type), block([-2, -2], [0.01, 2]));
    const agglomeration = agglomerate(domain);
    const sites = agglomeration.withRoots(agglomeration.bad.cells);
    const u = interpolate(lagrange(domain, 2), 'x^2 + max(x, 0)');
    // The kink is the whole difference: ∫ x over the column (0, ¼) × (−1, 1).
    expect(integrate(sites, 'jump(u)', { u })).toBeCloseTo(1 / 16, 12);
  });
});

test('an aggregated body under tractions alone has its three rigid motions free', async () => {
  const exact = ['x^2 - y', 'x*y'];
  const options = { method, exact, young: 2, poisson: 0.3, plane: 'stress' };
  const domain = cut(mesh(12), ball([0, 0.03], 0.8));
  const { u, report } = await solve(
    elasticity(domain, { ...options, boundary: [{ neumann: 'exact' }] }),
  );
  expect(report.nullity).toBe(3);
  expect(errorNorms(u, exact).l2).toBeLessThan(1e-7);
});

test('multigrid solves an aggregated system', async () => {
  const form = poisson(cut(mesh(80), ball([0, 0], 0.83)), {
    method,
    source: 4,
    boundary: [{ dirichlet: 0 }],
  });
  const { u, report } = await solve(form, { solver: 'multigrid' });
  expect(report.solver.iterations).toBeLessThan(40);
  expect(u.at([0, 0])).toBeCloseTo(0.83 ** 2, 7);
});

test('a part with no well-filled cell is refused, with the methods that take it', () => {
  const domain = cut(mesh(8), block([-0.8, 0.05], [0.8, 0.1]));
  expect(() => poisson(domain, { method, exact: 'x' })).toThrow(
    /well-filled.*near \(.*are: nitsche-light, nitsche, /,
  );
});
