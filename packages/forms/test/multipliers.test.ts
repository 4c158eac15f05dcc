import { errorNorms, integrate, solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, block, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh, orders, spread } from './support.ts';

const STABILISED = ['barbosa-hughes-multiplier', 'local-projection-multiplier'];
const ALL = [...STABILISED, 'plain-multiplier'];
const EXACT = 'sin(3*x + 1)*cos(2*y)';
const ELLIPSE = levelSet('(x - 0.02)^2/0.8 + (y + 0.013)^2/0.5 - 1');
const CORNERS = block([-0.7, -0.55], [0.7, 0.55]).rotate(0.3);

/** The errors of u, and that of the multiplier against −k ∂u/∂n. */
async function errors(domain, options) {
  const { exact, conductivity = 1, boundary } = options;
  const { u, multiplier } = await solve(poisson(domain, options));
  const part = boundary ? domain.boundary.where(boundary[0].where) : domain.boundary;
  const over = part.on(multiplier.space.set);
  const flux = errorNorms(multiplier, `-(${conductivity})*dn(${exact})`, { over }).l2;
  return { ...errorNorms(u, exact), flux };
}

/** An error of order p in H^(−1/2) is of order p − 1/2 in L². */
function expectOptimal({ l2, h1, flux }, degree) {
  expect(l2).toBeGreaterThan(degree + 0.75);
  expect(h1).toBeGreaterThan(degree - 0.15);
  expect(flux).toBeGreaterThan(degree - 0.5);
}

describe.each(STABILISED)('%s', (method) => {
  test.each([
    [1, 'simplicial'],
    [2, 'cartesian'],
    [3, 'simplicial'],
  ])(
    'has the orders at degree %i, with mixed conditions and a varying conductivity',
    async (degree, type) => {
      const boundary = [
        { where: 'x < 0.2', dirichlet: 'exact' },
        { where: 'y > 0.1', robin: { coefficient: '3 + x', value: 'exact' } },
        { neumann: 'exact' },
      ];
      const options = {
        method,
        degree,
        boundary,
        exact: EXACT,
        conductivity: 'exp(2*x + y)',
        reaction: 1,
      };
      // The constant in the multiplier's error varies with the cuts, so the meshes are far apart.
      expectOptimal(
        await orders((n) => errors(cut(mesh(n, type), ELLIPSE), options), 24, 64),
        degree,
      );
    },
  );

  test('has the orders on a side of a polygon that reaches the walls', async () => {
    const boundary = [
      { where: 'abs(x) < 1 and abs(y) < 1', dirichlet: 'exact' },
      { neumann: 'exact' },
    ];
    const shape = levelSet('0.6*x + 0.8123*y - 0.11');
    const options = { method, degree: 4, boundary, exact: EXACT };
    expectOptimal(await orders((n) => errors(cut(mesh(n), shape), options), 6, 14), 4);
  });

  test.each([
    ['the walls', undefined],
    ['faces', levelSet('max(abs(x), abs(y)) - 0.5')],
  ])('has the orders on a boundary along %s', async (_, shape) => {
    // Its flux vanishes at the corners, and so is continuous.
    const options = { method, exact: '(x^2 - 1)*(y^2 - 1)*cos(pi*x)*cos(pi*y) + 1' };
    expectOptimal(
      await orders((n) => errors(cut(mesh(n, 'simplicial'), shape), options), 12, 24),
      2,
    );
  });

  test('a flux that jumps at corners holds the orders to 1, and 1/2 for the multiplier', async () => {
    const options = { method, exact: EXACT };
    const { h1, flux } = await orders((n) => errors(cut(mesh(n), CORNERS), options), 10, 40);
    expect(h1).toBeGreaterThan(0.75);
    expect(flux).toBeGreaterThan(0.25);
    expect(flux).toBeLessThan(0.75);
  });

  test('has the orders in 3D', async () => {
    const options = { method, exact: 'sin(x + 1)*cos(y)*exp(z/2)' };
    const shape = ball([0.02, -0.01, 0.03], 0.87);
    expectOptimal(
      await orders((n) => errors(cut(mesh(n, 'cartesian', 3), shape), options), 5, 8),
      2,
    );
  });

  test.each(['cartesian', 'simplicial'])('slivers on a %s grid do no harm', async (type) => {
    const boundary = [{ where: 'n[0] > 0.5', dirichlet: 'exact' }, { neumann: 'exact' }];
    const found = [];
    for (const share of [0, 1e-12, 1e-6, 1e-2]) {
      const domain = cut(mesh(8, type), levelSet(`x - 0.25*(1 + ${share})`));
      found.push(await errors(domain, { method, boundary, exact: EXACT }));
    }
    expect(spread(found.map(({ h1 }) => h1))).toBeLessThan(1.2);
    // The multiplier is bounded by the solution's error over √(gamma·h), where gamma ≥ 0.005.
    for (const { h1, flux } of found) expect(flux).toBeLessThan(h1 / Math.sqrt(0.005 * 0.25));
  });
});

describe.each(ALL)('%s', (method) => {
  test("the multiplier's integral balances the source and the given flux", async () => {
    const domain = cut(mesh(9), CORNERS);
    const boundary = [
      { where: 'dot(n, [cos(0.3), sin(0.3)]) > 0.9', neumann: 2 },
      { where: 'y > 0', dirichlet: 'x' },
      { dirichlet: 'x*(1 + y)' },
    ];
    const options = { method, degree: 1, boundary, source: 3, conductivity: '2 + x' };
    const { multiplier } = await solve(poisson(domain, options));
    const part = domain.boundary.where(`not (${boundary[0].where})`).on(multiplier.space.set);
    expect(integrate(part, 'multiplier', { multiplier })).toBeCloseTo(3 * 1.4 * 1.1 + 2 * 1.1, 8);
  });

  test('the units of length and of conductivity do not matter', async () => {
    const measure = async (unit, conductivity) => {
      const box = Array(2).fill([-unit, unit]);
      const domain = cut(grid({ box, cells: 10 }), ball([0.02 * unit, 0.05 * unit], 0.83 * unit));
      const exact = `sin(3*x/${unit} + 1)*cos(2*y/${unit})`;
      const { h1, flux } = await errors(domain, { method, exact, conductivity });
      return [h1, (flux * Math.sqrt(unit)) / conductivity];
    };
    const expected = await measure(1, 1);
    for (const found of [await measure(1e-6, 1e5), await measure(1e5, 1e-7)])
      for (const i of [0, 1]) expect(found[i] / expected[i]).toBeCloseTo(1, 4);
  });

  test('refuses what it cannot solve', () => {
    const domain = cut(mesh(6), ELLIPSE);
    const boundary = [{ dirichlet: 0 }];
    expect(() => poisson(domain, { method, boundary: [{ neumann: 0 }] })).toThrow(
      /problem has none/,
    );
    for (const multiplierDegree of [0.5, 11]) {
      expect(() =>
        poisson(domain, { method: { name: method, multiplierDegree }, boundary }),
      ).toThrow(/from 0 to 10 as multiplierDegree/);
    }
    const material = { young: 1, poisson: 0.3, plane: 'strain' };
    expect(() => elasticity(domain, { method, boundary, ...material })).toThrow(
      /does not solve elasticity/,
    );
    const divided = cut(mesh(6), ELLIPSE, { interface: levelSet('x - 0.1') });
    expect(() => poisson(divided, { method, boundary })).toThrow(/two sides of an interface/);
  });
});

test.each([
  ['barbosa-hughes-multiplier', { gamma: 0 }, /positive gamma/],
  ['local-projection-multiplier', { gamma: 0 }, /positive gamma/],
  ['local-projection-multiplier', { projectionDegree: 2 }, /from 0 to 1 as projectionDegree/],
  ['local-projection-multiplier', { patchSize: -1 }, /0 or more/],
])('%s refuses %o', (name, parameters, message) => {
  const options = { method: { name, ...parameters }, exact: EXACT };
  expect(() => poisson(cut(mesh(6), ELLIPSE), options)).toThrow(message);
});

test('a plain pair with too many multipliers is reported as singular', async () => {
  const options = {
    method: { name: 'plain-multiplier', multiplierDegree: 2 },
    degree: 1,
    exact: EXACT,
  };
  await expect(solve(poisson(cut(mesh(8), ELLIPSE), options))).rejects.toThrow(
    /singular.*"multiplier"/,
  );
});
