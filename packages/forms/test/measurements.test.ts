import {
  differenceNorms,
  errorNorms,
  Field,
  interpolate,
  nodalResiduals,
  solve,
  weakForm,
} from '@cutfem/assembly';
import { coercivityLimit, continuityConstant, stokes } from '@cutfem/forms';
import { ball, polygon, region } from '@cutfem/geometry';
import { CutCellRules, cut, grid, measureRule } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { expect, test } from 'vitest';

const square = (cells, type = 'cartesian') => grid({ box: [0, 1].map(() => [0, 1]), cells, type });
const STIFFNESS = 'dot(grad(u), grad(v))';

test('the constants of stability are those of one bilinear cell', () => {
  const domain = cut(square(1));
  const fields = { u: { space: lagrange(domain, 1), test: 'v' } };
  const formOf = (integrand) => weakForm({ fields }).add(domain.interior, integrand);
  // A linear function on [0, 1] has the quotient 12, along each axis.
  const mass = (form) => form.add(domain.interior, 'u*v');
  expect(continuityConstant(formOf(STIFFNESS), 'u', mass)).toBeCloseTo(24, 8);
  const withMass = (weight) => formOf(`${STIFFNESS} + (${weight})*u*v`);
  expect(coercivityLimit(withMass(1), withMass(-3), 'u')).toBeCloseTo(0.25, 6);
  for (const weight of [1, 2])
    expect(coercivityLimit(withMass(1), withMass(weight), 'u')).toBe(Infinity);
  expect(() => continuityConstant(formOf('u^2*v'), 'u', mass)).toThrow('linear');
});

test('the residuals are the reactions where a field is fixed, and zero elsewhere', async () => {
  const domain = cut(square(2));
  const fixed = [{ on: domain.boundary.where('x == 0'), value: 1 }];
  const form = weakForm({ fields: { u: { space: lagrange(domain, 1), test: 'v', fixed } } });
  const solution = await solve(form.add(domain.interior, `${STIFFNESS} - 4*v`));
  const { u } = nodalResiduals(form, solution);
  const [x, y] = solution.u.space.coordinates;
  for (const [node, value] of u.entries()) {
    const share = y[node] === 0.5 ? 0.5 : 0.25;
    expect(value).toBeCloseTo(x[node] === 0 ? -4 * share : 0, 10);
  }
});

test('fields on different meshes are compared by a rule, modulo null modes', () => {
  const field = interpolate(lagrange(cut(square(2)), 2), 'x^2');
  const other = interpolate(lagrange(cut(square(3, 'simplicial')), 1), 'x');
  const rule = measureRule(cut(square(1)).interior, 5);
  const { l2, h1 } = differenceNorms(field, other, rule);
  expect(l2 ** 2).toBeCloseTo(1 / 30, 12);
  expect(h1 ** 2).toBeCloseTo(1 / 3, 12);
  const floating = new Field(field.space, field.coefficients, [interpolate(field.space, 1)]);
  expect(differenceNorms(floating, other, rule).l2 ** 2).toBeCloseTo(1 / 180, 12);
});

test('rules on a cut cell give the moments of a triangle', () => {
  const rules = new CutCellRules(cut(square(1), region(polygon([0, 0], [1, 0], [0, 1]))));
  const rule = { name: 'folded-fan', points: 3 };
  expect(rules.integrals(rule, [(x, y) => x * y])[0][0]).toBeCloseTo(1 / 24, 14);
  const [moments] = rules.bernsteinMoments(rule, 1, 'cell');
  for (const [k, exact] of [5, 3, 3, 1].entries()) expect(moments[k]).toBeCloseTo(exact / 24, 14);
});

test('no pressure disturbs the velocity of divfree-fitted', async () => {
  const mesh = square(3, 'simplicial');
  const exact = { u: ['x + y', '2*x - y'], p: '1000*x*y' };
  const options = { method: 'divfree-fitted', degree: 1, exact };
  const outlet = [{ where: 'x == 1', neumann: 'exact' }, { dirichlet: 'exact' }];
  for (const boundary of [undefined, outlet]) {
    const { u } = await solve(stokes(cut(mesh), { ...options, boundary }));
    expect(errorNorms(u, exact.u).h1).toBeLessThan(1e-9);
  }
  expect(() => stokes(cut(mesh, ball([0.5, 0.5], 0.45)), options)).toThrow('fits the boundary');
});
