import { errorNorms, solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, circle, formulaMap, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { errors, mesh, orders } from './support.ts';

const TRIMMED = { method: 'trimmed-iga', family: 'bspline' };
const exact = 'sin(2*x + 1)*cos(y)';
const hole = region(circle([0.13, -0.07], [0.5, 0.3]).named('hole'));
const holed = region(circle([0, 0], 5)).subtract(hole);
const boundary = [{ where: 'hole', neumann: 'exact' }, { dirichlet: 'exact' }];
const map = formulaMap(['x + 0.1*sin(2*y)', 'y + 0.1*x^2']);

test.each([
  ['reparam-tiles', 1],
  ['reparam-tiles', 3],
  ['reparam-pullback-points', 2],
])(
  'with %s, degree %d is optimal on a mapped square with an elliptic hole',
  async (name, degree) => {
    const domain = (cells) =>
      cut(grid({ map, box: mesh(1).box, cells }), holed, { rule: { name, degree } });
    const options = { ...TRIMMED, degree, exact, boundary };
    const { l2, h1 } = await orders((cells) => errors(domain(cells), options), 12, 24);
    expect(h1).toBeGreaterThan(degree - 0.2);
    expect(l2).toBeGreaterThan(degree + 0.8);
  },
);

test('elasticity is optimal around a hole that is a level set', async () => {
  const options = {
    ...TRIMMED,
    young: 1,
    poisson: 0.3,
    plane: 'stress',
    exact: [exact, 'exp(x*y)'],
    boundary: [{ where: 'hypot(x, y) < 0.9', neumann: 'exact' }, { dirichlet: 'exact' }],
  };
  const domain = (cells) => cut(mesh(cells), ball([0.1, 0.05], 0.43).complement());
  const { l2, h1 } = await orders((cells) => errors(domain(cells), options, elasticity), 10, 20);
  expect(h1).toBeGreaterThan(1.8);
  expect(l2).toBeGreaterThan(2.8);
});

test.each([1e-3, 1e-7, 1e-12])(
  'degree 6 reproduces a sextic beside slivers of %d',
  async (depth) => {
    const sextic = 'x^6 - 2*x^3*y^3 + y^5';
    const sides = [{ where: 'x == -1', dirichlet: 'exact' }, { neumann: 'exact' }];
    // One passes a vertex, which scaling mends. The other is a cap in a cell's side, which it does not.
    for (const disc of [circle([-1, -1], 1.25 + depth), circle([-1, 0.1], 1.5 + depth)]) {
      const options = { ...TRIMMED, degree: 6, exact: sextic, boundary: sides };
      const { u } = await solve(poisson(cut(mesh(8), region(disc)), options));
      expect(errorNorms(u, sextic).h1).toBeLessThan(1e-6);
    }
  },
);

test('flux data need balance only roughly on a fitted boundary', async () => {
  const domain = cut(mesh(8), region(circle([0, 0], 0.8)), {
    rule: { name: 'reparam-tiles', degree: 1 },
  });
  const form = (neumann) => poisson(domain, { ...TRIMMED, source: -4, boundary: [{ neumann }] });
  const { u, report } = await solve(form(1.6));
  expect(report.imbalance).toBeGreaterThan(1e-3);
  expect(errorNorms(u, 'x^2 + y^2').l2).toBeLessThan(0.01);
  await expect(solve(form(1))).rejects.toThrow(/do not balance/);
});

test('Dirichlet data on a trimmed boundary are refused', () => {
  expect(() => poisson(cut(mesh(8), holed), { ...TRIMMED, exact })).toThrow(
    /only on the walls of the grid, but boundary\[0\] is trimmed/,
  );
});
