// A prepared built-in form must follow every datum, also those that its method reads while it builds the form.
import { errorNorms, parameter, prepare, solve } from '@cutfem/assembly';
import { ball } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { discretise, poisson } from '../dist/index.js';

const domain = cut(grid({ box: Array(2).fill([-1.2, 1.2]), cells: 6 }), ball([0.02, 0.01], 1));
const held = (value) => [{ where: 'x < 0', dirichlet: value }];
const ELASTIC = { young: 1, poisson: 0.3, plane: 'strain', source: [0, 1], boundary: held([0, 0]) };

async function expectFollows(equation, options) {
  const a = parameter(0.25);
  const prepared = await prepare(discretise(equation, domain, { ...options, data: { a } }));
  const first = await prepared.solve();
  a.value = 0.49;
  const { u } = await prepared.solve();
  const fresh = await solve(discretise(equation, domain, { ...options, data: { a: 0.49 } }));
  const distance = ({ coefficients }) =>
    Math.max(...coefficients.map((own, i) => Math.abs(own - fresh.u.coefficients[i])));
  expect(distance(first.u)).toBeGreaterThan(1e-4);
  expect(distance(u)).toBeLessThan(1e-7);
}

test.each([
  ['poisson', { source: 'a*x', boundary: held(0) }],
  ['poisson', { boundary: held('a*y') }],
  ['poisson', { source: 1, conductivity: 'a', boundary: held(0) }],
  ['poisson', { source: 1, boundary: [{ where: 'x < a', dirichlet: 0 }] }],
  ['poisson', { source: 1, boundary: [{ robin: { coefficient: 'a' } }] }],
  ['poisson', { exact: 'sin(a*x)' }],
  ['elasticity', { ...ELASTIC, boundary: [...held([0, 0]), { neumann: ['a', 0] }] }],
  ['elasticity', { ...ELASTIC, poisson: 'a' }],
  ['stokes', { viscosity: 'a', source: ['y', 0], boundary: held([0, 0]) }],
  ['darcy', { permeability: 'a', boundary: held('y') }],
  ['convection-diffusion', { velocity: ['a', 1], source: 1, boundary: held(0) }],
])('%s with %j', expectFollows);

// biome-ignore format: a list of names
test.each([
  'nitsche-nonsymmetric', 'aggregated', 'graded-nitsche', 'barbosa-hughes-multiplier', 'local-projection-multiplier',
  'no-cut-dirichlet', 'no-cut-diffusion', 'cutfem-p0-multiplier', 'cutfem-nitsche-symmetric',
])('%s follows its loads', (method) =>
  expectFollows('poisson', { method, degree: 1, source: 'a', boundary: [{ dirichlet: 'a*x' }] }),
);

test('a new load is solved with the factors that are kept', async () => {
  const a = parameter(1);
  const prepared = await prepare(discretise('poisson', domain, { exact: 'a*x*y', data: { a } }));
  const { fields } = prepared.form;
  a.value = 3;
  expect(errorNorms((await prepared.solve()).u, '3*x*y').h1).toBeLessThan(1e-6);
  expect(prepared.form.fields.u.space).toBe(fields.u.space);
});

test('a form that is built again does not see later changes to the objects that it was given', async () => {
  const [k, boundary, data] = [parameter(1), [{ dirichlet: 0 }], { f: 4 }];
  const form = poisson(domain, { conductivity: k, boundary });
  const prepared = await prepare(form.add(domain.interior, '-f*v', { data }));
  boundary[0].dirichlet = 5;
  data.f = 100;
  k.value = 2;
  // At the centre of the unit disc, u = f/(4k).
  expect((await prepared.solve()).u.at([0.02, 0.01])).toBeCloseTo(0.5, 6);
});

test('the penalties follow a coefficient that is a callback', async () => {
  let k = 1;
  const options = { conductivity: () => k, source: 'sin(5*x)', boundary: [{ dirichlet: 0 }] };
  const form = poisson(domain, options);
  const prepared = await prepare(form);
  const first = (await prepared.solve()).u.at([0.3, 0]);
  // The solution is inversely proportional to k.
  k = 1e-6;
  expect(k * (await prepared.solve()).u.at([0.3, 0])).toBeCloseTo(first, 10);
  k = 1e3;
  expect(k * (await solve(form)).u.at([0.3, 0])).toBeCloseTo(first, 10);
});
