// Equations and methods of a user's own, and the slips that their authors make.
import { errorNorms, solve, weakForm } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { cut, grid } from '@cutfem/meshes';
import { expect, test } from 'vitest';
import { discretise, key, poseProblem } from '../dist/index.js';

const domain = cut(grid({ box: Array(2).fill([0, 1]), cells: 2 }));
const formIn = (name, { space, c, source: f }) =>
  weakForm({ fields: { [name]: { space: space(), test: 'v' } }, data: { c, f } }).add(
    domain.interior,
    `(c*${name} - f)*v`,
  );
const method = { name: 'plain', summary: 'Galerkin', form: (problem) => formIn('u', problem) };
const equation = {
  name: 'projection',
  statement: 'c u = f',
  fields: { u: { summary: 'the solution' } },
  coefficients: { c: key.value('c', { default: '4' }) },
  conditions: { dirichlet: 'u', neumann: '0' },
  pose: (own, options) =>
    poseProblem(own, options, { coefficients: { c: options.c }, operator: 'c*u', flux: '0' }),
  methods: [method],
};

test.each([
  [{}, 'x/4'],
  [{ c: undefined }, 'x/4'],
  [{ c: 2 }, 'x/2'],
])('a coefficient has its default unless it is given: %j', async (options, exact) => {
  const { u } = await solve(discretise(equation, domain, { source: 'x', ...options }));
  expect(errorNorms(u, exact).l2).toBeLessThan(1e-12);
});

function expectRefused(definition, message) {
  expect(() => discretise(definition, domain, {})).toThrow(InputError);
  expect(() => discretise(definition, domain, {})).toThrow(message);
}

test.each([
  [/Did you mean "handles"/, { handle: ['interface'] }],
  [/"defaults" of the method "plain" must be a function/, { defaults: { penalty: 1 } }],
  [/Did you mean "Dirichlet"/, { conditions: ['dirichlet'] }],
  [/must return a weak form/, { form() {} }],
  [/must return a weak form/, { form: async (problem) => formIn('u', problem) }],
  [/has no field "u"/, { form: (problem) => formIn('w', problem) }],
])('a method is refused with %s', (message, change) => {
  expectRefused({ ...equation, methods: [{ ...method, ...change }] }, message);
});

test.each([
  [/Did you mean "quantities"/, { quantites: {} }],
  [/"c" of the equation "projection" must be made with "key"/, { coefficients: { c: 4 } }],
  [/"pose" of the equation "projection" must return a problem/, { pose() {} }],
  [/needs a list of methods/, { methods: method }],
])('an equation is refused with %s', (message, change) => {
  expectRefused({ ...equation, ...change }, message);
});
