import { errorNorms, solve, weakForm } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, levelSet } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';
import { mesh } from './support.ts';

const round = (cells, dim = 2) =>
  cut(mesh(cells, 'cartesian', dim), undefined, { interface: ball(Array(dim).fill(0), 0.4) });
const coarse = round(15);

// Symmetry makes the level exact. The refined grid touches the circle, and its elements are not symmetric there.
describe.each([
  ['direct', round(21), 7],
  ['direct', coarse.refined(coarse.cutCells), 4],
  ['multigrid', round(32), 7],
])('by the %s solver', (solver, domain, digits) => {
  test.each([1e-14, 1e8, 1e12, 1e14])('a conductor of contrast %s finds its level', async (k) => {
    const exact = `1 + x*if(side < 0, ${2 / (1 + k)}, 1 - ${(0.16 * (k - 1)) / (k + 1)}/(x^2 + y^2))`;
    const form = poisson(domain, {
      conductivity: `if(side < 0, ${k}, 1)`,
      boundary: [{ dirichlet: exact }],
    });
    const { u } = await solve(form, { solver });
    expect(u.at([0, 0])).toBeCloseTo(1, digits);
    expect(errorNorms(u, exact).h1).toBeLessThan(0.02);
  });

  test.each([1e-14, 1e14])(
    'an elastic inclusion of contrast %s moves with its matrix',
    async (k) => {
      const exact = `[1 - y, 2 + x] + [x, y]*if(side < 0, ${2 / (1 + k)}, 1 + ${(0.16 * (1 - k)) / (1 + k)}/(x^2 + y^2))`;
      const options = { young: `if(side < 0, ${k}, 1)`, poisson: 0, plane: 'stress' };
      const { u } = await solve(
        elasticity(domain, { ...options, boundary: [{ dirichlet: exact }] }),
        { solver },
      );
      expect(u.at([0, 0])[1]).toBeCloseTo(2, digits);
      expect(errorNorms(u, exact).h1).toBeLessThan(0.03);
    },
  );
});

test('a rigid ball follows a rigid motion of its matrix', async () => {
  const exact = '[1 - y + 2*z, x, 3 - 2*x]';
  const options = { degree: 1, young: 'if(side < 0, 1e14, 1)', poisson: 0.3 };
  const { u } = await solve(
    elasticity(round(5, 3), { ...options, boundary: [{ dirichlet: exact }] }),
  );
  expect(errorNorms(u, exact).h1).toBeLessThan(1e-7);
});

test('several conductors in series float, also when nothing holds the whole', async () => {
  // Three plates take 0.6 of the length 2, and the rest has a unit slope.
  const plates = levelSet('min(abs(x + 0.52), abs(x), abs(x - 0.52)) - 0.1');
  const domain = cut(mesh(9), undefined, { interface: plates });
  for (const left of [{ dirichlet: 0 }, { neumann: -1 }]) {
    const boundary = [
      { where: 'x == -1', ...left },
      { where: 'x == 1', neumann: 1 },
    ];
    const { u } = await solve(poisson(domain, { conductivity: 'if(side < 0, 1e14, 1)', boundary }));
    expect(u.at([1, 0]) - u.at([-1, 0])).toBeCloseTo(1.4, 8);
    expect(u.at([0.52, 0]) - u.at([0, 0])).toBeCloseTo(0.32, 8);
  }
});

test('a stiff piece that its neighbour does not hold is still singular', async () => {
  // The outside feels the inclusion, whose own equation has no term that fixes its level.
  const form = weakForm({ fields: { u: { space: lagrange(coarse, 1), test: 'v' } } })
    .add(coarse.interior, 'if(side < 0, 1e12, 1)*dot(grad(u), grad(v)) - v')
    .add(coarse.boundary, 'u*v')
    .add(coarse.interface, '-jump(u)*plus(v)');
  await expect(solve(form)).rejects.toThrow(/singular/);
});
