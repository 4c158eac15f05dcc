import {
  errorNorms,
  integrate,
  nodalResiduals,
  parameter,
  prepare,
  solve,
  weakForm,
} from '@cutfem/assembly';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { aggregated, lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';

const strip = (cells, length = 1) =>
  cut(
    grid({
      box: [
        [0, length],
        [0, 0.1],
      ],
      cells: [cells, 1],
    }),
  );
const ends = (domain, value, length = 1) => [
  { on: domain.boundary.where(`x == 0 or x == ${length}`), value },
];
const formOn = (domain, degree, field = {}, data = {}) =>
  weakForm({ fields: { u: { space: lagrange(domain, degree), test: 'v', ...field } }, data });

describe('Newton’s method from a degenerate start', () => {
  // −div(|∇u|^(p − 2) ∇u) = 1 on the unit disc has u(0) = (p − 1)/p · 2^(−1/(p − 1)).
  test.each([
    [4, 1e-4],
    [4, 1e-10],
    [4, 0],
    [3, 0],
    [6, 0],
    [1.5, 0],
    [1.5, 1e-6],
  ])('solves the %d-Laplacian with ε = %d', async (p, eps) => {
    const domain = cut(
      grid({
        box: [
          [-1.23, 1.17],
          [-1.19, 1.21],
        ],
        cells: 28,
      }),
      ball([0, 0], 1),
    );
    const data = { p, eps, k: '(eps^2 + dot(grad(u), grad(u)))^(p/2 - 1)' };
    const form = weakForm({
      fields: { u: { space: aggregated(lagrange(domain, 2)), test: 'v' } },
      data,
    })
      .add(domain.interior, 'k*dot(grad(u), grad(v)) - v')
      .add(domain.boundary, '1e4*u*v');
    const { u } = await solve(form);
    expect(Math.abs(u.at([0, 0]) / (((p - 1) / p) * 2 ** (-1 / (p - 1))) - 1)).toBeLessThan(0.01);
  });

  test('takes a Jacobian that is 0/0 there, and a residual that is infinite', async () => {
    const domain = strip(4);
    const withNorm = formOn(domain, 1, { fixed: ends(domain, 0) });
    withNorm.add(
      domain.interior,
      '(1 + norm(grad(u)))*dot(grad(u), grad(v)) - if(x < 0.5, 6, -6)*grad(v)[0]',
    );
    expect((await solve(withNorm)).u.at([0.5, 0])).toBeCloseTo(1, 9);
    const { u } = await solve(formOn(domain, 1).add(domain.interior, '(log(u) - 1)*v'));
    expect(u.at([0.5, 0])).toBeCloseTo(Math.E, 9);
  });

  test('names the start when no point near it will do', async () => {
    const form = formOn(strip(2), 1);
    form.add(form.fields.u.space.domain.interior, '(log(u - 5) - 1)*v');
    await expect(solve(form)).rejects.toThrow(/NaN.*give "initial"/);
    expect((await solve(form, { initial: { u: 6 } })).u.at([0, 0])).toBeCloseTo(5 + Math.E, 9);
  });
});

test('a nonlinear form keeps within its bounds', async () => {
  // With w = u + u³/3, this is −w″ = −8 with w ≥ −1/4: it leaves the obstacle at x = 1/4, where w = 4x² − 2x.
  const domain = strip(64);
  const inverse = (w) => 2 * Math.sinh(Math.asinh(1.5 * w) / 3);
  const form = formOn(domain, 1, { fixed: ends(domain, 0), bounds: { lower: inverse(-0.25) } });
  const solution = await solve(form.add(domain.interior, '(1 + u^2)*dot(grad(u), grad(v)) + 8*v'));
  expect(solution.u.at([0.125, 0])).toBeCloseTo(inverse(-0.1875), 8);
  expect(solution.u.at([0.5, 0])).toBeCloseTo(inverse(-0.25), 12);
  expect(Math.max(...nodalResiduals(form, solution).u)).toBeGreaterThan(0);
});

describe('an energy', () => {
  test('gives the catenoid as the surface of least area', async () => {
    const domain = strip(8);
    const form = formOn(domain, 3, { fixed: ends(domain, 'cosh(x - 0.5)') });
    const { u } = await solve(
      form.addEnergy(domain.interior, 'u*sqrt(1 + dot(grad(u), grad(u)))'),
      { initial: { u: 1.1 } },
    );
    expect(u.at([0.5, 0.05])).toBeCloseTo(1, 7);
  });

  test('is minimised from a maximum, where its gradient is zero', async () => {
    const domain = strip(6);
    const form = formOn(domain, 1)
      .addEnergy(domain.interior, '(u^2 - 4)^2')
      .add(domain.interior, '10*dot(grad(u), grad(v))');
    const { u } = await solve(form);
    expect(integrate(domain.interior, '(u^2 - 4)^2', { u })).toBeLessThan(1e-16);
  });

  test('buckles a strut, which a residual would leave straight', async () => {
    // Euler's elastica in its angle: the load (2K(m))² with m = 1/2 turns the ends by a right angle.
    const domain = cut(
      grid({
        box: [
          [0, 0.5],
          [0, 0.1],
        ],
        cells: [8, 1],
      }),
    );
    const fixed = [{ on: domain.boundary.where('x == 0.5'), value: 0 }];
    const form = formOn(domain, 3, { fixed }, { load: (2 * 1.8540746773013719) ** 2 });
    const { u } = await solve(
      form.addEnergy(domain.interior, 'dot(grad(u), grad(u))/2 + load*cos(u)'),
    );
    expect(Math.abs(u.at([0, 0]))).toBeCloseTo(Math.PI / 2, 6);
  });

  test('with a multiplier is made stationary', async () => {
    const domain = strip(2);
    const space = lagrange(domain, 1);
    const form = weakForm({ fields: { u: { space, test: 'v' }, p: { space, test: 'q' } } });
    const { u, p } = await solve(form.addEnergy(domain.interior, 'u^2/2 + u^4/4 + p*(u - 2)'));
    expect([u.at([0.3, 0]), p.at([0.3, 0])]).toEqual([
      expect.closeTo(2, 10),
      expect.closeTo(-10, 9),
    ]);
  });

  test('that has no minimum, or is no energy, says so', async () => {
    const domain = strip(2);
    await expect(solve(formOn(domain, 1).addEnergy(domain.interior, '-u^4 - u'))).rejects.toThrow(
      'no minimum',
    );
    expect(() => formOn(domain, 1).addEnergy(domain.interior, 'u*v')).toThrow(
      '"v" is a test function',
    );
    expect(() => formOn(domain, 1).addEnergy(domain.interior, 'grad(u)')).toThrow(
      'must be a scalar',
    );
    expect(() => formOn(domain, 1).addEnergy(domain.interior, 'x')).toThrow('no field');
  });
});

test.each([1, -1, 300])(
  'a degenerate diffusion keeps the sign of its Dirichlet values, of size %d',
  async (a) => {
    const square = cut(grid({ box: Array(2).fill([0, 1]), cells: 10 }));
    // u² is harmonic.
    const exact = `${a}*sqrt(1 + x)`;
    const form = formOn(square, 2, { fixed: [{ on: square.boundary, value: exact }] });
    const { u } = await solve(form.add(square.interior, 'u*dot(grad(u), grad(v))'));
    expect(errorNorms(u, exact).l2).toBeLessThan(1e-5 * Math.abs(a));
  },
);

test('a residual that is defined only near its Dirichlet values is started from those', async () => {
  const domain = strip(4);
  const form = formOn(domain, 1, { fixed: ends(domain, 301) });
  const { u } = await solve(form.add(domain.interior, 'dot(grad(u), grad(v)) + log(u - 300)*v'));
  expect(u.at([0.5, 0])).toBeCloseTo(301, 9);
});

test('a last solution at which new data leave the residual undefined is not started from', async () => {
  const [domain, a] = [strip(2), parameter(6)];
  const prepared = await prepare(formOn(domain, 1, {}, { a }).add(domain.interior, 'log(a - u)*v'));
  expect((await prepared.solve()).u.at([0.5, 0])).toBeCloseTo(5, 9);
  a.value = 2;
  expect((await prepared.solve()).u.at([0.5, 0])).toBeCloseTo(1, 9);
});

test('a quadratic energy is minimised below its critical load, and refused above it', async () => {
  const [domain, load] = [strip(8), parameter(4)];
  const form = formOn(domain, 3, { fixed: ends(domain, 0) }, { load });
  form.addEnergy(domain.interior, '(dot(grad(u), grad(u)) - load*u^2)/2 - sin(pi*x)*u');
  // The stationary point is sin(πx)/(π² − load).
  const prepared = await prepare(form);
  expect((await prepared.solve()).u.at([0.5, 0])).toBeCloseTo(1 / (Math.PI ** 2 - 4), 6);
  load.value = 12;
  await expect(prepared.solve()).rejects.toThrow(/The energy has no minimum/);
  const { u } = await solve(form, { solver: 'ldlt' });
  expect(u.at([0.5, 0])).toBeCloseTo(1 / (Math.PI ** 2 - 12), 6);
});
