import { boundaryForce, errorNorms, integrate, parameter, prepare, solve } from '@cutfem/assembly';
import { darcy, discretise, elasticity, poisson, stokes } from '@cutfem/forms';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh } from './support.ts';

const R = 0.83;
const AREA = Math.PI * R ** 2;
const disc = cut(mesh(10), ball([0, 0], R));
const film = (coefficient, value = 0) => [{ robin: { coefficient, value } }];
const SOLID = { young: 1, plane: 'strain' };
const EQUATIONS = [
  ['poisson', {}, 'sin(2*x)*exp(y)'],
  ['convection-diffusion', { velocity: [3, 1] }, 'sin(2*x)*exp(y)'],
  ['elasticity', { ...SOLID, poisson: 0.3 }, '[sin(x)*cos(y), x*y^3]'],
  ['elasticity', { ...SOLID, poisson: 0.5 }, '[sin(x)*cos(y), -cos(x)*sin(y)]'],
  ['stokes', {}, '[sin(x)*cos(y), -cos(x)*sin(y)]'],
];

describe.each([
  ['a disc', disc, 2],
  ['a refined disc', disc.refined(disc.cutCells), 2],
  ['a ball', cut(mesh(4, 'cartesian', 3), ball([0, 0, 0], R)), 3],
])('on %s', (_, domain, dim) => {
  test('a film of any stiffness passes the source, with the drop that this takes', async () => {
    for (const coefficient of [-0.3, 1e-20, 1e-11, 1, 400, 1e6, 1e14, 1e20, 1e300]) {
      const form = poisson(domain, { source: 2 * dim, boundary: film(coefficient, 20) });
      const solution = await solve(form);
      const centre = 20 + (2 * R) / coefficient + R ** 2;
      expect(solution.u.at(Array(dim).fill(0)) / centre).toBeCloseTo(1, 4);
      expect(boundaryForce(form, solution) / domain.interior.size()).toBeCloseTo(2 * dim, 3);
    }
  });
});

test.each(EQUATIONS)('a film does not lock in %s with %o', async (name, options, u) => {
  const exact = name === 'stokes' ? { u, p: 'x*y' } : u;
  const error = async (boundary) =>
    errorNorms((await solve(discretise(name, disc, { ...options, exact, boundary }))).u, u).h1;
  const held = await error([{ dirichlet: 'exact' }]);
  for (const coefficient of [1e-3, 300, 1e4, 1e12, 1e20, '10^(8 + 14*x)'])
    expect(await error(film(coefficient, 'exact'))).toBeLessThan(1.2 * held);
});

test.each([1e-20, 1e-12, 1e-6, 1e3, 1e14, 1e20])(
  'springs of %s bear the weight',
  async (coefficient) => {
    const options = { source: [2, 'x'], boundary: film(coefficient, [1, 3]) };
    for (const form of [
      elasticity(disc, { ...options, ...SOLID, poisson: 0.3 }),
      stokes(disc, options),
    ])
      expect(boundaryForce(form, await solve(form), { along: [1, 0] })).toBeCloseTo(2 * AREA, 4);
  },
);

test('a film at an outlet takes its share of an unresolved layer', async () => {
  // With u = 1 upstream, the layer at x = 1 passes the flux α/(1 + α).
  const channel = cut(
    grid({
      box: [
        [0, 1],
        [0, 1],
      ],
      cells: 8,
    }),
  );
  for (const coefficient of [1e-5, 0.3, 5, 1e20]) {
    const form = discretise('convection-diffusion', channel, {
      velocity: [1, 0],
      conductivity: 1e-7,
      boundary: [
        { where: 'x == 0', dirichlet: 1 },
        { where: 'x == 1', robin: { coefficient } },
      ],
    });
    const flux = boundaryForce(form, await solve(form), { where: 'x == 1' });
    expect(flux * (1 + 1 / coefficient)).toBeCloseTo(1, 2);
  }
});

test('a prepared form follows its coefficient from soft to stiff', async () => {
  const alpha = parameter(1);
  const form = poisson(disc, { source: 4, boundary: film(alpha, 20) });
  const prepared = await prepare(form);
  for (const value of [1, 1e18, 2]) {
    alpha.value = value;
    const solution = await prepared.solve();
    expect(solution.u.at([R, 0])).toBeCloseTo(20 + (2 * R) / value, 5);
    expect(boundaryForce(form, solution)).toBeCloseTo(4 * AREA, 5);
  }
});

test("Darcy's Robin condition runs from a wall to a given pressure", async () => {
  const p = 'sin(2*x)*exp(y)';
  const run = async (rest) => {
    const boundary = [{ where: 'x > 0.2', dirichlet: 'exact' }, ...rest];
    const { u } = await solve(darcy(disc, { exact: { p }, boundary }));
    return errorNorms(u, `-grad(${p})`).l2;
  };
  const wall = await run([{ neumann: 'exact' }]);
  for (const coefficient of [1e-20, 1e-6, 1, 1e20])
    expect(await run(film(coefficient, 'exact'))).toBeLessThan(1.2 * wall);
  const boundary = [{ where: 'x > 0.2', dirichlet: 0 }, ...film(0, 5)];
  const { u } = await solve(darcy(disc, { source: 1, boundary }));
  expect(integrate(disc.boundary.where('x > 0.2'), 'dot(u, n)', { u })).toBeCloseTo(AREA, 5);
});
