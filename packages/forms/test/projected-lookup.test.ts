import { assemble, cellProjection, errorNorms, sampledMaximum, solve } from '@cutfem/assembly';
import { poisson } from '@cutfem/forms';
import { ball, circle, extrude, formulaMap, polygon, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh, orders } from './support.ts';

const method = 'projected-lookup';
const plane = region(polygon([-3, -3], [3, -3], [3, 3], [-3, 3]));
const plate = plane.subtract(region(circle([0.1, -0.05], 0.45).named('hole')));
const boundary = [{ where: 'hole', neumann: 'exact' }, { dirichlet: 'exact' }];
const errorsOn = async (domain, options, solving) => {
  const { u } = await solve(poisson(domain, { method, boundary, ...options }), solving);
  return errorNorms(u, options.exact, { over: cut(domain.mesh, domain.shape).interior });
};

test.each([
  ['lagrange', 2, plate],
  ['bspline', 2, plate],
  ['bspline', 3, extrude(plate, -2, 2)],
])('%s in %iD reproduces a quadratic, with polynomial coefficients', async (family, dim, shape) => {
  const options = { family, exact: 'x^2 - x*y + y', conductivity: '3 + x', reaction: '2 + y' };
  const settings = { ...options, method: { name: method, projectionDegree: 3 } };
  // Patches of degree p leave gaps of order p + 1 between them, so a solid takes the close fit.
  const rule = dim === 3 ? 'divergence-moments' : undefined;
  const domain = cut(mesh(4, 'cartesian', dim), shape, { rule });
  expect((await errorsOn(domain, settings)).h1).toBeLessThan(1e-8);
});

test('smooth coefficients keep the orders', async () => {
  const options = { family: 'bspline', exact: 'sin(2*x + y)', conductivity: 'exp(x*y)' };
  const { l2, h1 } = await orders((cells) => errorsOn(cut(mesh(cells), plate), options), 8, 16);
  expect(l2).toBeGreaterThan(2.75);
  expect(h1).toBeGreaterThan(1.75);
});

test('with polynomial data and edges, its matrix is that of Gauss rules, on a sheared grid too', () => {
  const notched = plane.subtract(region(polygon([0.1, -0.4], [0.6, 0.3], [-0.45, 0.2])));
  for (const map of [undefined, formulaMap(['2*x + y/2', 'y - x/5'])]) {
    const domain = cut(grid({ box: mesh(1).box, cells: 4, map }), notched);
    const options = { degree: 1, conductivity: '5 + x', source: 1, family: 'bspline' };
    const [own, plain] = [method, 'trimmed-iga'].map((name) =>
      assemble(poisson(domain, { ...options, method: name })),
    );
    for (const [k, value] of plain.matrix.values.entries())
      expect(own.matrix.values[k]).toBeCloseTo(value, 10);
    for (const [k, value] of plain.rhs.entries()) expect(own.rhs[k]).toBeCloseTo(value, 12);
  }
});

test('jacobi-cg gives the direct answer', async () => {
  const form = poisson(cut(mesh(8), plate), { method, family: 'bspline', boundary, exact: 'x*y' });
  const { u, report } = await solve(form, { solver: 'jacobi-cg' });
  expect(report.solver.name).toBe('cg + jacobi');
  expect(errorNorms(u, 'x*y').l2).toBeLessThan(1e-8);
});

describe('it refuses', () => {
  const domain = cut(mesh(4), plate);
  const onHole = (condition) => ({ boundary: [{ where: 'hole', ...condition }, { dirichlet: 0 }] });
  test.each([
    [cut(mesh(4), ball([0, 0], 0.7)), {}, /given by its boundary/],
    [cut(mesh(4, 'simplicial'), plate), {}, /Cartesian/],
    [cut(mesh(4), plate, { rule: 'folded-fan' }), {}, /not "folded-fan"/],
    [domain, onHole({ dirichlet: 0 }), /only on the walls/],
    [domain, onHole({ robin: { coefficient: 1 } }), /is Robin/],
    [domain, onHole({ neumann: 'n[0]^2' }), /of the form g \+ dot/],
    [domain, onHole({ neumann: 'n[0]*n[1]' }), /of the form g \+ dot/],
    [domain, onHole({ neumann: 'sqrt(hypot(x, y) - 0.3)' }), /neumann is not finite/],
    [domain, { source: 'sqrt(hypot(x, y) - 0.3)' }, /source is not finite/],
    [domain, { conductivity: '1 + 1000*(x > 0.85)' }, /not positive/],
    [domain, { method: { name: method, projectionDegree: 1.5 } }, /whole projectionDegree/],
    [domain, { degree: 9, family: 'bspline' }, /up to degree 24/],
  ])('case %#', (own, options, reason) => {
    expect(() => poisson(own, { method, ...options })).toThrow(reason);
  });
});

test('the projection of x² on linears leaves a Legendre polynomial, of height h²/6', () => {
  const { active } = cut(mesh(4));
  const line = cellProjection(active, 'x^2 + x*y', 1);
  expect(sampledMaximum(active, 'x^2 + x*y - line', { line }, 5)).toBeCloseTo(0.25 / 6, 14);
  expect(cellProjection(active, '2 + 1', 1)).toBe(3);
});

test('with no Dirichlet data, the solution is found up to a constant', async () => {
  const options = { family: 'bspline', exact: 'sin(2*x + y)', boundary: [{ neumann: 'exact' }] };
  const { l2 } = await orders((cells) => errorsOn(cut(mesh(cells), plate), options), 8, 16);
  expect(l2).toBeGreaterThan(2.75);
});
