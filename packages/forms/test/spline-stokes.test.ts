import { assemble, boundaryForce, errorNorms, integrate, solve } from '@cutfem/assembly';
import { stokes } from '@cutfem/forms';
import { ball, formulaMap, levelSet, nurbsMap } from '@cutfem/geometry';
import { agglomerate, cut, grid } from '@cutfem/meshes';
import { factorise } from '@cutfem/solvers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mesh, orders } from './support.ts';

const name = 'minimal-stabilisation';
const ELEMENTS = ['taylor-hood', 'nedelec', 'raviart-thomas'];
const SMOOTH = { u: '[sin(x)*cos(y), -cos(x)*sin(y)]', p: 'sin(x + 2*y)' };
const hole = ball([0.13, -0.07], 0.41).complement();

async function errors(domain, options) {
  const { u, p } = await solve(stokes(domain, options));
  return { u: errorNorms(u, options.exact.u).h1, p: errorNorms(p, options.exact.p).l2 };
}

const CHOICES = ELEMENTS.flatMap((element) => [
  { name, element, symmetry: 0, threshold: 1 },
  { name, element, symmetry: 1 },
  { name: 'spline-nitsche', element },
]);

test.each(CHOICES)('%o reproduces a linear flow under every kind of condition', async (method) => {
  const domain = cut(mesh(6), levelSet('x + 0.6*y - 0.83'));
  const boundary = [
    { where: 'x == -1', dirichlet: 'exact' },
    { where: 'y == -1 and x < -0.1', dirichlet: ['free', 'exact'], neumann: 'exact' },
    { where: 'y == -1', neumann: 'exact' },
    { where: 'y == 1', robin: { coefficient: 2, value: 'exact' } },
    { dirichlet: 'exact' },
  ];
  const exact = { u: '[x + 2*y, 3*x - y]', p: '1 + x - y' };
  const { u, p } = await errors(domain, { degree: 2, viscosity: 3, exact, boundary, method });
  expect(Math.max(u, p)).toBeLessThan(1e-8);
});

// In 3D the default rule on a cut cell is exact for a constant stress, and no more.
test.each(ELEMENTS)('%s reproduces a constant stress in 3D', async (element) => {
  const domain = cut(mesh(3, 'cartesian', 3), levelSet('x + 0.6*y + 0.3*z - 0.83'));
  const exact = { u: '[x + 2*z, 3*x - y, y]', p: 2 };
  const boundary = [{ where: 'z == 1', neumann: 'exact' }, { dirichlet: 'exact' }];
  const { u, p } = await errors(domain, { exact, boundary, method: { name, element } });
  expect(Math.max(u, p)).toBeLessThan(1e-7);
});

test.each(ELEMENTS)(
  '%s has its order on a bent grid, with a varying viscosity',
  async (element) => {
    const map = formulaMap(['x + 0.1*sin(2*y)', 'y + 0.1*x^2 + 0.1*x*y']);
    const options = { degree: 3, exact: SMOOTH, viscosity: '2 + x', method: { name, element } };
    const measure = (cells) => errors(cut(grid({ map, box: mesh(1).box, cells }), hole), options);
    const { u, p } = await orders(measure, 10, 20);
    expect(Math.min(u, p)).toBeGreaterThan(element === 'raviart-thomas' ? 1.8 : 2.8);
  },
);

test('Nédélec splines converge on a bent grid in 3D', async () => {
  const map = formulaMap(['x + 0.1*y*z', 'y + 0.1*x^2', 'z']);
  const options = {
    exact: { u: '[sin(y), cos(z), x^2]', p: 'x*y' },
    method: { name, element: 'nedelec' },
  };
  const domain = (cells) =>
    cut(grid({ map, box: mesh(1, 'cartesian', 3).box, cells }), levelSet('z + 0.2*x - 0.55'));
  const { u, p } = await orders((cells) => errors(domain(cells), options), 3, 6);
  expect(Math.min(u, p)).toBeGreaterThan(1.7);
}, 60_000);

test('the pressure that comes back is the extended one', async () => {
  const domain = cut(mesh(8), hole);
  const { p } = await solve(
    stokes(domain, { degree: 3, exact: SMOOTH, method: { name, threshold: 1 } }),
  );
  const withRoots = agglomerate(domain, { threshold: 1 }).withRoots(domain.interior);
  expect(integrate(withRoots, 'jump(p)^2', { p })).toBeLessThan(1e-22);
  expect(integrate(domain.ghostFaces, 'jump(p)^2', { p })).toBeGreaterThan(1e-8);
  expect(integrate(domain.interior, p)).toBeCloseTo(0, 7);
});

test('unstabilised Raviart–Thomas splines with m = 0 have no divergence', async () => {
  const method = { name: 'spline-nitsche', element: 'raviart-thomas', symmetry: 0 };
  const domain = cut(mesh(6), levelSet('x + 0.6*y - 0.83'));
  const boundary = [{ where: 'y == 1', neumann: 'exact' }, { dirichlet: 'exact' }];
  const { u } = await solve(stokes(domain, { degree: 3, exact: SMOOTH, boundary, method }));
  expect(integrate(domain.interior, 'div(u)^2', { u })).toBeLessThan(1e-20);
});

test.each(ELEMENTS)('%s gives the buoyancy of a disc in a fluid at rest', async (element) => {
  const form = stokes(cut(mesh(8), hole), {
    source: [0, -1],
    boundary: [{ dirichlet: 0 }],
    method: { name, element },
  });
  const force = boundaryForce(form, await solve(form), { where: 'hypot(x, y) < 0.9' });
  expect(force).toEqual([expect.closeTo(0, 5), expect.closeTo(Math.PI * 0.41 ** 2, 5)]);
});

test('data are strong only on walls that one part covers', () => {
  const strong = (boundary) => {
    const { fixed } = stokes(cut(mesh(4), levelSet('x + y - 1.4')), {
      boundary,
      method: name,
    }).field('u');
    return fixed.reduce((sum, { on }) => sum + on.size(), 0);
  };
  expect(strong([{ dirichlet: 0 }])).toBeCloseTo(4, 12);
  expect(strong([{ where: 'x < 0.9', dirichlet: 0 }])).toBeCloseTo(2, 12);
  expect(strong([{ where: 'x == -1', dirichlet: '-n' }])).toBe(0);
});

test('the automatic penalty makes the form coercive on any disc', () => {
  const between = (low, high) =>
    fc.integer({ min: 0, max: 1e6 }).map((i) => low + ((high - low) * i) / 1e6);
  const isCoercive = (x, radius, element, threshold) => {
    const domain = cut(mesh(8), ball([x, 0.02], radius));
    const options = {
      degree: 3,
      boundary: [{ dirichlet: 0 }],
      method: { name, element, threshold },
    };
    const form = stokes(domain, options);
    const velocities = [...new Array(form.field('u').space.size).keys()];
    const matrix = assemble(form).matrix.submatrix(velocities);
    // Functions on a sliver may be dependent to rounding.
    for (const i of velocities) matrix.values[matrix.find(i, i)] *= 1 + 1e-12;
    return factorise(matrix, { allowSingular: true }).kind === 'cholesky';
  };
  const cases = [
    between(-0.1, 0.1),
    between(0.6, 0.85),
    fc.constantFrom(...ELEMENTS),
    fc.constantFrom(0.25, 1),
  ];
  fc.assert(fc.property(...cases, isCoercive), { seed: 5, numRuns: 10 });
});

test('what it cannot solve is refused', () => {
  const attempt = (domain, options, parameters) => () =>
    stokes(domain, { exact: SMOOTH, ...options, method: { name, ...parameters } });
  const domain = cut(mesh(6), hole);
  expect(attempt(cut(mesh(6, 'simplicial'), hole))).toThrow(
    /needs a Cartesian grid.*apply.*nitsche/,
  );
  expect(attempt(domain, { degree: 1 })).toThrow(/degree of 2 or more/);
  expect(attempt(domain, { family: 'bspline', regularity: 1 })).toThrow(/at most 0 at degree 2/);
  expect(attempt(domain, {}, { symmetry: 0.5 })).toThrow(/symmetry of 0 or 1/);
  expect(attempt(domain, {}, { penalty: 'big' })).toThrow(/auto or a number/);
  expect(attempt(domain, {}, { element: 'mini' })).toThrow(/one of taylor-hood/);
  expect(attempt(domain, {}, { threshold: 2 })).toThrow(/from 0 to 1/);
  expect(attempt(cut(mesh(6), levelSet('abs(y - 0.1) - 0.03')))).toThrow(/needs a good cell/);
  const points = [0, 1, 2].map((x) => [0, 1].map((y) => [x, y + Number(x === 1)]));
  const kinked = cut(grid({ map: nurbsMap({ points, degree: 1 }), cells: 4 }));
  expect(attempt(kinked, {}, { element: 'nedelec' })).toThrow(/continuous derivative/);
});
