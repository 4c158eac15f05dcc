import { enriched, errorNorms, evaluateAll, interpolate, solve, weakForm } from '@cutfem/assembly';
import { cut, grid } from '@cutfem/meshes';
import { bspline, lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';

const square = (cells, type?, dim = 2) => cut(grid({ box: Array(dim).fill([0, 1]), cells, type }));

/** The H¹ error of the best approximation. */
async function distance(space, f) {
  const form = weakForm({ fields: { u: { space, test: 'v' } }, data: { f } });
  form.add(space.domain.interior, 'inner(u - f, v) + inner(grad(u - f), grad(v))');
  return errorNorms((await solve(form)).u, f).h1;
}

test.each([
  ['Lagrange elements', (domain) => lagrange(domain, 1)],
  ['splines', (domain) => bspline(domain, 2)],
])("%s hold a user's function", async (_, make) => {
  const plain = make(square(4));
  const space = enriched(plain, { functions: ['exp(-k*x)*cos(y)'], data: { k: 9 } });
  expect(space.size).toBe(plain.size + 1);
  expect(await distance(space, '3*exp(-9*x)*cos(y) + x*y')).toBeLessThan(1e-9);
  expect(errorNorms(interpolate(space, 'x*y'), 'x*y').h1).toBeLessThan(1e-12);
});

test.each([
  ['cartesian', 2],
  ['simplicial', 2],
  ['cartesian', 3],
  ['simplicial', 3],
])('on a %s grid in %iD, hats carry its products with linear functions', async (type, dim) => {
  const domain = square(2, type, dim);
  const plain = lagrange(domain, 1, { components: 2 });
  const space = enriched(plain, { functions: ['sin(5*x + 3*y)'], vertices: () => true });
  expect(space.size).toBe(2 * plain.size);
  expect(
    await distance(space, `sin(5*x + 3*y)*[1 + x, ${dim === 3 ? 'z' : 'y'}] + [y, 1]`),
  ).toBeLessThan(1e-8);
});

test('bad enrichments are refused', async () => {
  const space = lagrange(square(2), 1);
  await expect(distance(enriched(space, { functions: ['log(x - 0.5)'] }), 1)).rejects.toThrow(
    /enrichment.* NaN/,
  );
  expect(() => enriched(space, { functions: ['[x, y]'] })).toThrow(/scalar/);
  expect(() => enriched(space, { functions: ['h*x'] })).toThrow(/of position alone/);
  expect(() => enriched(space, { functions: ['x^3'], vertices: () => false })).toThrow(
    /no cell or vertex/,
  );
});

test('a bound makes an obstacle problem', async () => {
  // −u″ = −8 with u = 1/4 at both ends rests on u = 0 over the middle half.
  const domain = square([32, 2]);
  const fixed = [{ on: domain.boundary.where('abs(n[0]) > 0.5'), value: 0.25 }];
  const form = weakForm({
    fields: { u: { space: lagrange(domain, 1), test: 'v', fixed, bounds: { lower: 0 } } },
  });
  const { u } = await solve(form.add(domain.interior, 'dot(grad(u), grad(v)) + 8*v'));
  for (const x of [0.125, 0.25, 0.5, 0.875])
    expect(u.at([x, 0.5])).toBeCloseTo(4 * Math.max(0, Math.abs(x - 0.5) - 0.25) ** 2, 10);
});

test('unenriched leaves a field its polynomials, in values and in forms', async () => {
  const domain = square(3, 'simplicial');
  const space = enriched(lagrange(domain, 1, { components: 2 }), { functions: ['sin(9*x)'] });
  const form = weakForm({
    fields: { u: { space, test: 'v' } },
    data: { f: '[x + 2*sin(9*x), 3*y - sin(9*x)]' },
  }).add(domain.interior, 'dot(u - f, v) + dot(unenriched(u) - [x, 3*y], unenriched(v))');
  const { u } = await solve(form);
  const points = [
    [0.1, 0.7],
    [0.9, 0.2],
  ];
  const values = evaluateAll(domain, '[u[0], unenriched(u)[0], unenriched(div(u))]', points, { u });
  expect(values).toEqual(
    points.map(([x]) => [x + 2 * Math.sin(9 * x), x, 4].map((own) => expect.closeTo(own, 8))),
  );
});
