import { errorNorms, integrate, solve } from '@cutfem/assembly';
import { darcy } from '@cutfem/forms';
import { ball, block, circle, extrude, formulaMap, levelSet, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh, orders, spread, TYPES } from './support.js';

const DISC = ball([0.03, 0.02], 0.83);
const MIXED = [{ where: 'x > 0.2', dirichlet: 'exact' }, { neumann: 'exact' }];
const SMOOTH = { p: 'sin(2*x)*exp(y)' };

async function errors(domain, options, solver) {
  const { exact, permeability = 1 } = options;
  const { u, p } = await solve(darcy(domain, options), { solver });
  const data = { permeability, head: exact.p };
  const flow = Array.isArray(permeability)
    ? 'dot(permeability, grad(head))'
    : 'permeability*grad(head)';
  return {
    u: errorNorms(u, `-${flow}`, { data }).l2,
    p: errorNorms(p, exact.p).l2,
  };
}

describe('a linear pressure is reproduced', () => {
  const square = block([-0.6, -0.5], [0.7, 0.6]).rotate(0.3);
  const cube = block([-0.7, -0.6, -0.65], [0.6, 0.7, 0.8]);
  const slab = extrude(region(circle([0, 0.1], 0.7)), -0.4, 0.6);
  const robin = [{ robin: { coefficient: 3, value: 'exact' } }];
  test.each([
    ['on boxes', () => cut(mesh(9), square), {}],
    ['on triangles', () => cut(mesh(9, 'simplicial'), square), {}],
    ['by splines', () => cut(mesh(9), square), { family: 'bspline' }],
    ['in a region', () => cut(mesh(9), region(circle([0, 0], 0.8))), {}],
    ['on cubes', () => cut(mesh(3, 'cartesian', 3), cube), {}],
    ['on tetrahedra', () => cut(mesh(2, 'simplicial', 3), cube), {}],
    ['in a solid', () => cut(mesh(3, 'cartesian', 3), slab), {}],
    ['with fluxes alone', () => cut(mesh(9), square), { boundary: [{ neumann: 'exact' }] }],
    ['with a Robin condition', () => cut(mesh(9), square), { boundary: robin }],
    [
      'in an anisotropic medium',
      () => cut(mesh(9), square),
      {
        permeability: [
          [2, 1],
          [1, 3],
        ],
      },
    ],
  ])('%s', async (_, domain, options) => {
    const { u, p } = await errors(domain(), {
      exact: { p: '1 + x - 2*y' },
      boundary: MIXED,
      ...options,
    });
    expect(Math.max(u, p)).toBeLessThan(1e-5);
  });
});

test('a mapped grid and a varying permeability keep the orders', async () => {
  const map = formulaMap(['x + 0.1*sin(2*y)', 'y + 0.1*x^2']);
  const bent = (cells) => cut(grid({ box: Array(2).fill([-1.1, 1.1]), cells, map }), DISC);
  const options = { exact: SMOOTH, boundary: MIXED, permeability: 'exp(x*y)' };
  const found = await orders((cells) => errors(bent(cells), options), 12, 24);
  expect(Math.min(found.u, found.p)).toBeGreaterThan(1.8);
});

test.each(TYPES)('slivers do not spoil the errors on a %s grid', async (type) => {
  const found = [];
  for (const gap of [1e-2, 1e-5, 1e-9, 1e-13]) {
    const half = 0.75 + gap;
    const domain = cut(mesh(8, type), block([-half, -half], [half, half]));
    found.push(await errors(domain, { exact: SMOOTH, boundary: MIXED }));
  }
  for (const field of ['u', 'p']) expect(spread(found.map((own) => own[field]))).toBeLessThan(2);
});

test.each(['direct', 'gmres'])(
  '%s: the units of length and of permeability do not matter',
  async (solver) => {
    const relative = async (L, permeability) => {
      const domain = cut(grid({ box: Array(2).fill([-L, L]), cells: 12 }), DISC.scale(L));
      const boundary = [{ where: 'x > 0', dirichlet: 'exact' }, { neumann: 'exact' }];
      const exact = { p: `sin(x/${L})*exp(y/${L})` };
      const { u, p } = await errors(domain, { exact, permeability, boundary }, solver);
      return [u / permeability, p / L];
    };
    const plain = await relative(1, 1);
    for (const found of [await relative(1e-6, 1e3), await relative(1e4, 1e-15)])
      for (const k of [0, 1]) expect(found[k] / plain[k]).toBeCloseTo(1, 3);
  },
);

test.each([1, 2])('degree %i: what enters leaves, and no wall leaks', async (degree) => {
  const domain = cut(mesh(10), levelSet('0.33 - hypot(x - 0.1, y)'));
  const boundary = [
    { where: 'x == -1', neumann: -2 },
    { where: 'x == 1', dirichlet: 0 },
  ];
  const { u } = await solve(darcy(domain, { degree, boundary, source: 0.5 }));
  const through = (where) => integrate(domain.boundary.where(where), 'dot(u, n)', { u });
  expect(integrate(domain.interior, '(div(u) - 0.5)^2', { u })).toBeLessThan(1e-20);
  expect(through('x == -1')).toBeCloseTo(-4, 9);
  expect(through('x == 1')).toBeCloseTo(4 + 0.5 * (4 - Math.PI * 0.33 ** 2), 5);
});

test('fluxes that do not balance the source are named', () => {
  const options = { source: 1, boundary: [{ where: 'x == 1', neumann: 0.5 }] };
  expect(() => darcy(cut(mesh(4)), options)).toThrow(
    /net flux of 1 out of the domain, but the source in it is 4/,
  );
});

test('block multigrid gives the direct answer in 3D', async () => {
  const domain = cut(mesh(12, 'cartesian', 3), ball([0.02, 0, 0.01], 0.9));
  const form = darcy(domain, { degree: 1, exact: SMOOTH, boundary: [{ neumann: 'exact' }] });
  const [direct, iterative] = [
    await solve(form, { solver: 'direct' }),
    await solve(form, { solver: 'gmres' }),
  ];
  expect(iterative.report.solver.name).toBe('gmres + block multigrid');
  for (const name of ['u', 'p'])
    expect(errorNorms(iterative[name], direct[name]).l2).toBeLessThan(1e-8);
});
