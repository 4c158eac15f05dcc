import { verifyProblem } from '@cutfem/problems';
import { describe, expect, test } from 'vitest';
import { CUSTOM, example, POISSON, read } from './problems';

const QUICK = { cells: [8, 16], shifts: 5 };
const audit = async (text, overrides = {}, options = QUICK) =>
  verifyProblem(await read(text, overrides), options);
const withStatus = ({ findings }, wanted) =>
  findings.filter(({ status }) => status === wanted).map(({ name }) => name);
const messageOf = ({ findings }, wanted) => findings.find(({ name }) => name === wanted).message;

const DATA = {
  'no exact solution': { 'parameters.g': '1 + x*y' },
  'an exact solution': {
    exact: 'g',
    'parameters.g': 'sin(2*x)*exp(y)',
    'parameters.f': '3*g',
  },
};

describe.each(Object.keys(DATA))("Nitsche's method with %s", (kind) => {
  const changed = (overrides) => audit(CUSTOM, { ...DATA[kind], ...overrides });

  test('passes every part', async () => {
    const result = await changed({});
    expect(result.findings.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(Math.min(...result.shifts.map(({ smallestCut }) => smallestCut))).toBeLessThan(1e-10);
  });

  test.each([
    ['is missing', '-dn(v)*(u - g) + 60/h*(u - g)*v'],
    ['has the wrong sign', 'dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v'],
    ['is off by a hundredth', '-0.99*dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v'],
    ['lacks the data', '-dn(u)*v - dn(v)*u + 60/h*(u - g)*v'],
    ['is left to a large penalty', '1000/h*(u - g)*v'],
  ])('is inconsistent if a consistency term %s', async (_, boundary) => {
    const result = await changed({ 'form.boundary': boundary });
    expect(result.passed).toBe(false);
    expect(withStatus(result, 'fault')).toContain('consistency');
  });

  test('is not coercive with a small penalty, and the factor that it names mends that', async () => {
    const withPenalty = (penalty) =>
      changed({ 'form.boundary': `-dn(u)*v - dn(v)*(u - g) + ${penalty}/h*(u - g)*v` });
    const result = await withPenalty(2);
    expect(withStatus(result, 'fault')).toContain('coercivity');
    expect(withStatus(result, 'fault')).not.toContain('consistency');
    const [, factor] = /too small: (\d+) times/.exec(messageOf(result, 'coercivity'));
    expect((await withPenalty(2 * 2 * factor)).passed).toBe(true);
  });

  test.each([
    ['none', null],
    ['only first derivatives', '0.1*h*jump(dn(u))*jump(dn(v))'],
  ])('is ill conditioned with a ghost penalty on %s', async (_, ghostFaces) => {
    const result = await changed({ 'form.ghostFaces': ghostFaces });
    expect(messageOf(result, 'conditioning')).toMatch(/ghost penalty is missing/);
    expect(withStatus(result, 'fault')).not.toContain('consistency');
  });

  test('is inconsistent if its ghost penalty acts on more than jumps', async () => {
    const ghostFaces =
      '0.1*h*avg(dn(u))*jump(dn(v)) + 0.1*h*jump(dn(u))*jump(dn(v)) + 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))';
    const result = await changed({ 'form.ghostFaces': ghostFaces });
    expect(withStatus(result, 'fault')).toContain('consistency');
  });
});

test('data that do not match the exact solution are a fault', async () => {
  const result = await audit(CUSTOM, { ...DATA['an exact solution'], 'parameters.f': '2*g' });
  expect(messageOf(result, 'consistency')).toMatch(/data do not match/);
});

test('a wrong source does not pass for weak consistency at degree 1', async () => {
  const overrides = { ...DATA['an exact solution'], 'fields.u.degree': 1, 'parameters.f': '2.9*g' };
  expect(withStatus(await audit(CUSTOM, overrides), 'fault')).toContain('consistency');
});

test.each([
  [300, 'fault'],
  [1e5, 'note'],
])('a penalty of %d, with no h, earns a %s', async (penalty, status) => {
  const boundary = `-dn(u)*v - dn(v)*(u - g) + ${penalty}*(u - g)*v`;
  const result = await audit(CUSTOM, { 'form.boundary': boundary, 'mesh.cells': 200 });
  expect(withStatus(result, status)).toContain('coercivity');
  expect(messageOf(result, 'coercivity')).toMatch(/does not grow as 1\/h/);
});

const squareIn = (half) => ({
  'geometry.levelSet': 'max(abs(x), abs(y)) - 1',
  'mesh.box': [
    [-half, half],
    [-half, half],
  ],
});

test.each([
  ['on the planes of the grid', squareIn(2)],
  ['close to the walls', squareIn(1.1)],
  [
    'in a box fitted to it',
    {
      geometry: {
        region: [
          {
            polygon: [
              [-1, -1],
              [1, -1],
              [1, 1],
              [-1, 1],
            ],
          },
        ],
      },
      'mesh.box': null,
    },
  ],
])('a square %s needs its ghost penalty', async (_, square) => {
  expect(withStatus(await audit(CUSTOM, square), 'passed')).toHaveLength(5);
  const bare = await audit(CUSTOM, { ...square, 'form.ghostFaces': null });
  expect(withStatus(bare, 'fault')).toContain('conditioning');
});

test('conditioning is unchecked where no shift leaves a sliver', async () => {
  const result = await audit(CUSTOM, { ...squareIn(1.01), 'form.ghostFaces': null });
  expect(withStatus(result, 'unchecked')).toEqual(['conditioning']);
});

const ELASTIC = {
  'fields.u': { test: 'v', degree: 2, components: 2, ghostPenalty: { weight: '1e11' } },
  parameters: {
    s: '1e11*(2*sym(grad(u)) + div(u)*I)',
    t: '1e11*(2*sym(grad(v)) + div(v)*I)',
    slip: 'dot(u, n) - 1e-6',
  },
  form: {
    interior: 'inner(s, grad(v)) + 1e11*dot(u, v)',
    boundary: '-dot(n, dot(s, n))*dot(v, n) - dot(n, dot(t, n))*slip + 2e13/h*slip*dot(v, n)',
  },
  outputs: null,
};

test.each([
  ['nonsymmetric, with no penalty', { 'form.boundary': '-dn(u)*v + dn(v)*(u - g)' }],
  ['Robin', { 'form.boundary': '3*(u - g)*v' }],
  ['Neumann alone', { 'form.boundary': '-x*v', 'parameters.f': 0 }],
  [
    "Robin, by Nitsche's method",
    { 'form.boundary': '-dn(u)*v + (0.1*dn(u) + u - g)*(v - h/60*dn(v))/(0.1 + h/60)' },
  ],
  ['Helmholtz, which is indefinite', { 'form.interior': 'dot(grad(u), grad(v)) - 10*u*v - f*v' }],
  [
    'written with the opposite sign',
    {
      'form.interior': 'f*v - dot(grad(u), grad(v))',
      'form.boundary': 'dn(u)*v + dn(v)*(u - g) - 60/h*(u - g)*v',
      'form.ghostFaces': '-0.1*h*jump(dn(u))*jump(dn(v)) - 0.01*h^3*jump(dn(u, 2))*jump(dn(v, 2))',
    },
  ],
  [
    'nonlinear diffusion',
    {
      'form.interior': '(1 + u^2)*dot(grad(u), grad(v)) - f*v',
      'form.boundary': '(1 + u^2)*(-dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v)',
    },
  ],
  ['elasticity in pascals, with a sliding wall', ELASTIC],
  ['on a mapped grid', { 'mesh.map': ['x + 0.05*sin(y)', 'y + 0.05*x^2'] }],
])('a sound form is not accused: %s', async (_, overrides) => {
  const result = await audit(CUSTOM, overrides);
  expect(result.findings.filter(({ status }) => /fault|unchecked/.test(status))).toEqual([]);
});

test('a coefficient that the flux lacks is found in a nonlinear form', async () => {
  const result = await audit(CUSTOM, {
    'parameters.g': 1,
    'form.interior': '(1 + u^2)*dot(grad(u), grad(v)) - f*v',
  });
  expect(withStatus(result, 'fault')).toEqual(['consistency']);
});

test("a flow's faults are found in its pressure", async () => {
  const options = { cells: [12, 24], shifts: 3 };
  const couette = (overrides) => audit(example('couette'), { exact: null, ...overrides }, options);
  expect((await couette({})).passed).toBe(true);
  const noPressure = await couette({ 'parameters.traction': '2*mu*dot(sym(grad(u)), n)' });
  expect(withStatus(noPressure, 'fault')).toContain('consistency');
  const noGhost = await couette({ 'form.ghostFaces': null });
  expect(messageOf(noGhost, 'conditioning')).toMatch(/Nothing controls "p"/);
});

test('a built-in equation is audited too, on a box that its shape reaches', async () => {
  const boundary = [{ where: 'x == 0', neumann: 0 }, { dirichlet: 0 }];
  const half = { 'mesh.box[0][0]': 0, boundary };
  expect(withStatus(await audit(POISSON, half), 'passed')).toHaveLength(5);
  const weak = await audit(POISSON, { ...half, method: { name: 'nitsche', ghost: 'none' } });
  expect(withStatus(weak, 'fault')).toContain('conditioning');
});

test('the terms on an interface are checked too', async () => {
  const withFlux = (flux) =>
    audit(CUSTOM, {
      interface: { levelSet: 'x - 0.2*y - 0.13' },
      'parameters.k': 'if(side < 0, 2, 1)',
      'form.interior': 'k*dot(grad(u), grad(v)) - f*v',
      'form.boundary': 'k*(-dn(u)*v - dn(v)*(u - g) + 60/h*(u - g)*v)',
      'form.interface': `-avg(${flux})*jump(v) - avg(k*dn(v))*jump(u) + 120/h*jump(u)*jump(v)`,
    });
  expect(withStatus(await withFlux('k*dn(u)'), 'passed')).toHaveLength(5);
  expect(messageOf(await withFlux('dn(u)'), 'consistency')).toMatch(/on the interface impose/);
});

test('an unstable pair of spaces is a fault', async () => {
  const equal = { exact: null, 'fields.p.degree': 2 };
  const result = await audit(example('couette'), equal, { cells: [12, 24], shifts: 2 });
  expect(result.passed).toBe(false);
});

test.each([
  [{ cells: [8] }, /two or more/],
  [{ shifts: 1e6 }, /from 2 to 1000/],
])('%j is refused', (options, message) =>
  expect(audit(CUSTOM, {}, options)).rejects.toThrow(message),
);
