import { boundaryForce, errorNorms, integrate, solve } from '@cutfem/assembly';
import { ball, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { convectionDiffusion } from '../dist/index.js';

const gridIn = (dim, cells, type) => grid({ box: Array(dim).fill([-1.1, 1.1]), cells, type });

test.each([
  [2, 'cartesian', 'lagrange'],
  [2, 'simplicial', 'lagrange'],
  [2, 'cartesian', 'bspline'],
  [3, 'cartesian', 'lagrange'],
])(
  'a quadratic is exact at any Péclet number, in %dD on a %s grid of %s',
  async (dim, type, family) => {
    const unit = fc.double({ min: 0, max: 1, noNaN: true });
    const exact = dim === 2 ? '1 + x*y - y^2' : '1 + x*y - z^2';
    const property = fc.asyncProperty(unit, unit, unit, async (radius, angle, exponent) => {
      const domain = cut(
        gridIn(dim, dim === 2 ? 7 : 3, type),
        ball(Array(dim).fill(0), 0.7 + 0.3 * radius),
      );
      const velocity = [Math.cos(6 * angle), Math.sin(6 * angle), 0.3].slice(0, dim);
      const options = {
        family,
        velocity,
        exact,
        conductivity: 10 ** (3 - 15 * exponent),
        density: 2,
        heatCapacity: 3,
      };
      const { u } = await solve(convectionDiffusion(domain, options));
      expect(errorNorms(u, exact).l2).toBeLessThan(1e-6);
    });
    await fc.assert(property, { seed: 5, numRuns: runs(dim === 2 ? 4 : 1) });
  },
);

test('with no diffusion, the data at the outlet are ignored', async () => {
  const boundary = [{ where: 'x < 0', dirichlet: 'y' }, { dirichlet: 100 }];
  const domain = cut(gridIn(2, 8), ball([0, 0], 1));
  const { u } = await solve(
    convectionDiffusion(domain, { conductivity: 0, velocity: [1, 0], boundary }),
  );
  expect(errorNorms(u, 'y').l2).toBeLessThan(1e-6);
});

test('the heat that is made leaves with the flow', async () => {
  const boundary = [{ where: 'x == -1.1', robin: { coefficient: 6 } }];
  const domain = cut(gridIn(2, 12));
  const options = {
    conductivity: 0.01,
    velocity: [2, 0],
    density: 3,
    source: 'exp(x)*y^2',
    boundary,
  };
  const { u } = await solve(convectionDiffusion(domain, options));
  const leaving = integrate(domain.boundary.where('x == 1.1'), '6*u', { u });
  expect(leaving).toBeCloseTo((2 * Math.sinh(1.1) * 2 * 1.1 ** 3) / 3, 6);
});

test.each([1, 1e-9])('a jump is carried across an interface where k is %d', async (scale) => {
  const domain = cut(gridIn(2, 7), undefined, { interface: levelSet('x + 0.3*y - 0.1') });
  const exact = 'if(side < 0, x*y, 2 + y^2)';
  const options = { conductivity: `${scale}*if(side < 0, 1, 50)`, velocity: [1, 0.2], exact };
  expect(errorNorms((await solve(convectionDiffusion(domain, options))).u, exact).l2).toBeLessThan(
    1e-6,
  );
});

test.each([
  [{}, /needs the parameter "velocity"/],
  [{ velocity: 1 }, /velocity must be a vector/],
  [{ velocity: [1, 0], conductivity: -1 }, /"conductivity" must be at least 0/],
  [{ velocty: [1, 0] }, /Did you mean "velocity"/],
])('%j is refused', (options, message) => {
  expect(() => convectionDiffusion(cut(gridIn(2, 2)), options)).toThrow(message);
});

test('a large problem in 2D soon leaves a multigrid that convection has stalled', async () => {
  const domain = cut(gridIn(2, 160), ball([0, 0], 1));
  const options = { conductivity: 1e-4, velocity: [1, 0.5], exact: 'x*y' };
  const messages = [];
  const onProgress = (message) => messages.push(message);
  const { u } = await solve(convectionDiffusion(domain, options), { onProgress });
  expect(errorNorms(u, 'x*y').l2).toBeLessThan(1e-9);
  expect(messages.length).toBeLessThan(30);
});

test('a large problem of transport in 3D is solved with no full factorisation', async () => {
  const domain = cut(gridIn(3, 15), ball([0, 0, 0], 1));
  const options = { conductivity: 1e-6, velocity: [1, -0.5, 0.2], exact: 'x*y + z' };
  const { u, report } = await solve(convectionDiffusion(domain, options));
  expect(errorNorms(u, options.exact).l2).toBeLessThan(1e-6);
  expect(report.solver.name).toBe('gmres + ilu');
});

test.each([1, 0.1, 1e-2, 1e-4, 1e-9])(
  'the flux through an outlet layer is found, resolved or not, at k = %d',
  async (k) => {
    const boundary = [
      { where: 'x == 0', dirichlet: 1 },
      { where: 'x == 1', dirichlet: 0 },
    ];
    const square = cut(grid({ box: Array(2).fill([0, 1]), cells: 8 }));
    const form = convectionDiffusion(square, { conductivity: k, velocity: [1, 0], boundary });
    const solution = await solve(form);
    // u = (1 − e^((x − 1)/k))/(1 − e^(−1/k)), and the flux out is −k ∂u/∂n.
    const outlet = 1 / (1 - Math.exp(-1 / k));
    expect(boundaryForce(form, solution, { where: 'x == 1' })).toBeCloseTo(outlet, 4);
    expect(boundaryForce(form, solution, { where: 'x == 0' })).toBeCloseTo(1 - outlet, 4);
  },
);
