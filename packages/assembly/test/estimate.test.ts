import { ball, formulaMap, levelSet } from '@cutfem/geometry';
import { CellData, cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';
import {
  enriched,
  estimate,
  evaluate,
  integrate,
  mark,
  refine,
  solve,
  weakForm,
} from '../dist/index.js';

const square = (cells, shape) => cut(grid({ box: Array(2).fill([-1, 1]), cells }), shape);

/** −div(k∇u) + b·∇u + c u³ = f for a known u, which is fixed at x = ±1. */
function formFor(domain, degree, exact, { k = 1, b = [0, 0], c = 0 } = {}) {
  const ends = domain.boundary.where('abs(n[0]) > 0.99');
  const fields = {
    u: { space: lagrange(domain, degree), test: 'v', fixed: [{ on: ends, value: exact }] },
  };
  const f = '-div(k*grad(w)) + dot(b, grad(w)) + c*w^3';
  return weakForm({ fields, data: { w: exact, f, k, b, c } })
    .add(domain.interior, 'k*dot(grad(u), grad(v)) + (dot(b, grad(u)) + c*u^3 - f)*v')
    .add(domain.boundary.without([ends]), '-k*dn(w)*v');
}

async function effectivity(form, exact, k = 1) {
  const { u } = await solve(form);
  const energy = integrate(
    u.space.domain.interior,
    `k*norm(grad(u - (${exact})))^2`,
    { u, k },
    { order: 14 },
  );
  return (await estimate(form, { u })).error / Math.sqrt(energy);
}

describe('the estimate in the energy norm', () => {
  // For a solution of x alone the residual is exact, and at an odd degree the jumps are too.
  test.each([
    [1, Math.SQRT2],
    [2, 1],
    [3, Math.SQRT2],
    [4, 1],
  ])('tends to its limit at degree %d', async (degree, limit) => {
    expect(
      await effectivity(formFor(square([48, 48]), degree, 'exp(2*x)'), 'exp(2*x)'),
    ).toBeCloseTo(limit, 1);
  });

  test('is free of units', async () => {
    const exact = 'sin(2*x + y)';
    const [small, large] = await Promise.all(
      [1e-9, 1e9].map((k) => effectivity(formFor(square(6), 2, exact, { k }), exact, k)),
    );
    expect(small).toBeCloseTo(large, 6);
  });

  test('is zero for a solution in the space, of a nonlinear form on a refined grid', async () => {
    const domain = refine(square(3), { where: 'x + y > 1', size: 0.2 });
    const form = formFor(domain, 2, 'x*y + y^2', { k: '2 + x', b: ['y', 1], c: 1 });
    expect((await estimate(form, await solve(form))).error).toBeLessThan(1e-8);
  });

  test('follows the error on a mapped grid', async () => {
    const domain = cut(
      grid({ box: Array(2).fill([-1, 1]), cells: 8, map: formulaMap(['x', 'y + 0.2*sin(2*x)']) }),
    );
    const ratio = await effectivity(formFor(domain, 2, 'sin(2*x + y)'), 'sin(2*x + y)');
    expect(ratio).toBeGreaterThan(0.5);
    expect(ratio).toBeLessThan(3);
  });
});

describe('the estimate of a goal', () => {
  test("is the energy's square if the goal is the load", async () => {
    const domain = square(6);
    const fields = {
      u: { space: lagrange(domain, 2), test: 'v', fixed: [{ on: domain.boundary, value: 0 }] },
    };
    const form = weakForm({ fields }).add(domain.interior, 'dot(grad(u), grad(v)) - exp(x)*v');
    const solution = await solve(form);
    const { error } = await estimate(form, solution, { goal: { of: 'exp(x)*u' } });
    expect(error / (await estimate(form, solution)).error ** 2).toBeCloseTo(1, 8);
  });

  test('lies upstream of a probe', async () => {
    const form = formFor(square(24), 1, 'sin(3*x + 2*y)', { b: [20, 0] });
    const { indicators } = await estimate(form, await solve(form), {
      goal: { of: 'u', at: [0.01, 0.01] },
    });
    const part = (where) =>
      integrate(indicators.domain.interior.where(where), 'indicators', { indicators });
    expect(part('x < -0.25')).toBeGreaterThan(10 * part('x > 0.25'));
  });

  test('bounds the error of a slope at a point, as the grid is refined towards it', async () => {
    const [exact, at] = ['sin(3*x + 2*y)', [0.31, 0.17]];
    let [domain, error] = [square(4), Infinity];
    while (error > 1e-3) {
      const form = formFor(domain, 2, exact);
      const { u } = await solve(form);
      const found = await estimate(form, { u }, { goal: { of: 'grad(u)[0]', at } });
      error = found.error;
      expect(Math.abs(evaluate(domain, `grad(u - ${exact})[0]`, at, { u }))).toBeLessThan(
        2 * error,
      );
      domain = domain.refined(mark(found.indicators));
    }
  });
});

test('marking takes the fewest cells that hold the share, and equal ones together', () => {
  const domain = square(2);
  const marked = (values, share) => [
    ...mark(new CellData(domain, Float64Array.from(values)), share).elements,
  ];
  expect(marked([1, 5, 3, 1], 0.5)).toEqual([1]);
  expect(marked([1, 5, 3, 1], 0.6)).toEqual([1, 2]);
  expect(marked([4, 4, 1, 1], 0.1)).toEqual([0, 1]);
  expect(marked([0, 0, 0, 0], 1)).toEqual([]);
});

describe('refinement by a condition', () => {
  test('finds a place far smaller than a cell, and leaves the rest', () => {
    const domain = refine(square(4), {
      where: 'hypot(x - a, y) < 1e-4',
      size: 1e-4,
      data: { a: 0.31 },
    });
    expect(evaluate(domain, 'h', [0.31, 1e-5])).toBe(0.5 / 2 ** 13);
    expect(evaluate(domain, 'h', [-0.9, -0.9])).toBe(0.5);
  });

  test('takes a condition on the normal', () => {
    const domain = refine(square(4, ball([0, 0], 0.9)), { where: 'n[1] > 0.99', size: 0.05 });
    expect([0.89, -0.89].map((y) => evaluate(domain, 'h', [0.01, y]))).toEqual([1 / 32, 0.5]);
  });

  test.each([
    [{ where: 'x > 2', size: 0.1 }, /holds nowhere/],
    [{ where: 'x > 0', size: 0 }, /a positive number/],
    [{ size: 1e-6 }, /needs about .* cells, and the limit is/],
  ])('refuses %j', (options, message) => {
    expect(() => refine(square(4), options)).toThrow(message);
  });
});

test('a field with no term over the domain is refused', async () => {
  const domain = square(6, levelSet('hypot(x, y) - 0.8'));
  const form = weakForm({ fields: { u: { space: lagrange(domain, 1), test: 'v' } } }).add(
    domain.active.cells,
    '(u - x)*v',
  );
  await expect(estimate(form, await solve(form))).rejects.toThrow(/no term over the domain itself/);
});

test('an enriched field is refused', async () => {
  const domain = square(3);
  const space = enriched(lagrange(domain, 1), { functions: ['sqrt(hypot(x, y))'] });
  const form = weakForm({ fields: { u: { space, test: 'v' } } }).add(domain.interior, '(u - x)*v');
  await expect(estimate(form, await solve(form))).rejects.toThrow(/its enrichment/);
});
