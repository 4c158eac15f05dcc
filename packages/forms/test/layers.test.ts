// Layers of material that are far thinner than a cell.
import { boundaryForce, integrate, solve } from '@cutfem/assembly';
import { darcy, elasticity, poisson, stokes } from '@cutfem/forms';
import { ball, levelSet } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mesh } from './support.ts';

const between = (axis, far) => [
  { where: `${axis} == -1`, dirichlet: 0 },
  { where: `${axis} == 1`, dirichlet: far },
];

/** By equation, the flux along an axis through a unit area, under a mean slope of 1. */
const FLUXES = {
  async poisson(domain, conductivity, axis) {
    const form = poisson(domain, { conductivity, boundary: between(axis, 2) });
    return (
      boundaryForce(form, await solve(form), { where: `${axis} == -1` }) / 2 ** (domain.dim - 1)
    );
  },
  async elasticity(domain, young, axis) {
    const along = [...'xyz'].slice(0, domain.dim).map((own) => 2 * Number(own === axis));
    const plane = domain.dim === 2 ? 'stress' : undefined;
    const form = elasticity(domain, { young, poisson: 0, plane, boundary: between(axis, along) });
    return (
      boundaryForce(form, await solve(form), { where: `${axis} == -1`, along }) / 2 ** domain.dim
    );
  },
  async darcy(domain, permeability, axis) {
    const { u } = await solve(darcy(domain, { permeability, boundary: between(axis, 2) }));
    return (
      integrate(domain.boundary.where(`${axis} == -1`), 'dot(u, n)', { u }) / 2 ** (domain.dim - 1)
    );
  },
};

async function checkLayer(flux, background, middle, t, k, isRefined = false) {
  const plain = cut(background, undefined, {
    interface: levelSet(`abs(x - ${middle}) - ${t / 2}`),
  });
  const domain = isRefined
    ? plain.refined(plain.active.filter((e) => plain.centreOf(e)[1] > 0))
    : plain;
  const coefficient = `if(side < 0, ${k}, 1)`;
  expect(((await flux(domain, coefficient, 'x')) * (2 - t + t / k)) / 2).toBeCloseTo(1, 3);
  expect(((await flux(domain, coefficient, 'y')) * 2) / (2 - t + t * k)).toBeCloseTo(1, 3);
}

describe.each(Object.entries(FLUXES))('%s', (_, flux) => {
  test('a flat layer acts in series and in parallel', async () => {
    const power = (min, max) =>
      fc.integer({ min: 4 * min, max: 4 * max }).map((n) => 10 ** (n / 4));
    const cases = [
      fc.constantFrom(0.513, 0.5, 0.25, -0.1),
      power(-9, -2),
      power(-9, 9),
      fc.boolean(),
    ];
    await fc.assert(
      fc.asyncProperty(...cases, (middle, share, k, isRefined) =>
        checkLayer(flux, mesh(4), middle, share / 2, k, isRefined),
      ),
      {
        seed: 1,
        numRuns: 12,
        unbiased: true,
        examples: [
          [0.5, 1e-9, 1e9, false],
          [0.513, 1e-9, 1e-9, true],
        ],
      },
    );
  });

  test.each([1e-8, 1e8])('so it does in 3D, at a contrast of %s', (k) =>
    checkLayer(flux, mesh(2, 'cartesian', 3), 0.513, 1e-8, k),
  );
});

test.each([1e-4, 1e-7, 1e-10])('a film of fluid %s thick lets Couette flow slip', async (t) => {
  const domain = cut(mesh(4), undefined, { interface: levelSet(`abs(y - 0.13) - ${t / 2}`) });
  // The film has the resistance 2, as the rest has.
  const boundary = [...between('y', [4, 0]), { dirichlet: ['free', 0] }];
  const { u } = await solve(stokes(domain, { viscosity: `if(side < 0, ${t / 2}, 1)`, boundary }));
  expect(u.at([0.3, 0])[0]).toBeCloseTo(1, 3);
  expect(u.at([0.3, 0.5])[0]).toBeCloseTo(3.5, 3);
});

describe.each([1e-3, 1e-4, 4e-6, 1e-9])('a coating %s thick on a circle', (t) => {
  const domain = cut(mesh(16), ball([0, 0], 0.9), {
    interface: levelSet(`abs(hypot(x, y) - 0.5) - ${t / 2}`),
  });

  test.each([t, 1 / t])('shields a uniform field, with the coefficient %s', async (k) => {
    // In each ring the solution is (a + b/r²) x, and within the coating it is x.
    let [a, b] = [1, 0];
    for (const [r, ratio] of [
      [0.5 - t / 2, 1 / k],
      [0.5 + t / 2, k],
    ]) {
      const [value, slope] = [a + b / r ** 2, ratio * (a - b / r ** 2)];
      [a, b] = [(value + slope) / 2, ((value - slope) / 2) * r ** 2];
    }
    const boundary = [{ dirichlet: `${a + b / 0.81}*x` }];
    const coefficient = `if(side < 0, ${k}, 1)`;
    const { u } = await solve(poisson(domain, { conductivity: coefficient, boundary }));
    expect(u.at([0.2, 0]) / 0.2).toBeCloseTo(1, 2);
    const flow = await solve(darcy(domain, { permeability: coefficient, boundary }));
    expect(Math.abs(flow.u.at([0.2, 0])[0] + 1)).toBeLessThan(0.02);
  });
});
