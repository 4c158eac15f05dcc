// Each key does its job. Most solutions lie in the space, so they hold to rounding.
import { converge, integrateGeometry } from '@cutfem/problems';
import { describe, expect, test } from 'vitest';
import { CUSTOM, ELASTICITY, POISSON, read, solved } from './problems.js';

const near = (value) => expect.closeTo(value, 7);

describe('poisson', () => {
  test.each([
    [{}, 1],
    [{ 'mesh.type': 'simplicial', 'mesh.cells': [5, 9] }, 1],
    [{ 'parameters.conductivity': 'k/2', 'parameters.k': 8 }, 0.25],
    [{ 'parameters.reaction': 3, source: '4 + 3*(1 - x^2 - y^2)' }, 1],
    // The flux −2 is 4·(5 − u) on the rim, so u is 5.5 there.
    [{ boundary: '[{ robin: { coefficient: 4, value: 5 } }]' }, 6.5],
    [{ boundary: '[{ where: "n[0] > 0.3", neumann: -2 }, { dirichlet: 1 }]' }, 2],
    // The mean of 1 − r² is 1/2.
    [{ boundary: '[{ neumann: -2 }]' }, 0.5],
    [{ geometry: null, boundary: '[{ where: abs(x) == 1.2, dirichlet: 0 }]' }, 2 * 1.44],
    [{ method: 'nitsche-nonsymmetric', 'method.ghost': 'patch' }, 1],
    [{ solver: 'multigrid', 'solver.tolerance': 1e-12 }, 1],
  ])('with %j', async (overrides, centre) => {
    expect((await solved(POISSON, overrides)).outputs.centre).toEqual(near(centre));
  });

  test('"exact" derives the source and every kind of boundary value', async () => {
    const { errors } = await solved(POISSON, {
      source: null,
      exact: 'x^2 + 3*x*y',
      parameters: { conductivity: '2 + x', reaction: 1 },
      boundary: [
        { where: 'x > 0.5', neumann: 'exact' },
        { where: 'y > 0', robin: { coefficient: 3, value: 'exact' } },
        { dirichlet: 'exact' },
      ],
    });
    expect(errors).toEqual({ u: { l2: near(0), h1: near(0) } });
  });

  test('errors are absolute, and h1 is the seminorm', async () => {
    const { errors } = await solved(POISSON, { exact: '1 - x^2 - y^2 + 2*x' });
    expect(errors.u).toEqual({ l2: near(Math.sqrt(Math.PI)), h1: near(2 * Math.sqrt(Math.PI)) });
  });

  test('outputs', async () => {
    const { outputs } = await solved(`${POISSON}
  half: { integral: u, where: x > 0 }
  flux: { boundaryIntegral: dn(u), where: y < 0 }
  slope: { value: grad(u), at: [cos(1), sin(1)] }
  pair: { integral: [hypot(3, 4), x] }`);
    expect(outputs).toEqual({
      centre: near(1),
      half: near(Math.PI / 4),
      flux: near(-2 * Math.PI),
      slope: [near(-2 * Math.cos(1)), near(-2 * Math.sin(1))],
      pair: [near(5 * Math.PI), near(0)],
    });
  });

  test('data may be undefined outside the domain', async () => {
    const { outputs } = await solved(POISSON, {
      'parameters.one': 'exp(log(1.000001 - x^2 - y^2))/(1.000001 - x^2 - y^2)',
      'parameters.conductivity': 'one',
      source: '4*one',
      'boundary[0].dirichlet': 'one',
    });
    expect(outputs.centre).toEqual(near(2));
  });
});

describe('elasticity', () => {
  test.each([
    ['stress', (10 * 0.7) / 100, 10],
    ['strain', (10 * 1.3 * 0.4) / 100, 4],
  ])('in plane %s', async (plane, strain, vonMises) => {
    const { outputs, warnings } = await solved(
      `${ELASTICITY}outputs:
  stress: { value: stress[1][1], at: [0.3, 0.2] }
  strain: { value: strain[0][0], at: [1, 0] }
  vonMises: { value: vonMises, at: [0, 0] }`,
      { 'parameters.plane': plane },
    );
    expect(outputs).toEqual({ stress: near(10), strain: near(strain), vonMises: near(vonMises) });
    expect(warnings).toEqual([expect.stringContaining('3 constants or rigid motions')]);
  });

  test('"free" leaves a component to slide', async () => {
    const { outputs } = await solved(ELASTICITY, {
      'mesh.box': '[[0, 1.2], [0, 1.2]]',
      boundary: [
        { where: 'x == 0', dirichlet: [0, 'free'] },
        { where: 'y == 0', dirichlet: ['free', 0] },
        { neumann: '10*n' },
      ],
      'outputs.u': { value: 'u', at: [0, 1] },
    });
    expect(outputs.u).toEqual([near(0), near(0.07)]);
  });
});

describe('custom', () => {
  test.each([
    [{}, 1],
    [
      {
        'form.interior': 'dot(grad(u), grad(v)) + u^3*v - f*v',
        'parameters.f': '4 + (1 - x^2 - y^2)^3',
      },
      1,
    ],
    [{ 'form.ghostFaces': null, 'fields.u.ghostPenalty': 'patch' }, 1],
    [{ 'form.boundary': [{ where: 'x > 0', form: '2*v' }, { form: '(u - 1)*v + 2*v' }] }, 2],
  ])('with %j', async (overrides, centre) => {
    expect((await solved(CUSTOM, overrides)).outputs.centre).toBeCloseTo(centre, 6);
  });

  test('"initial" picks the root', async () => {
    const overrides = { form: { activeCells: '(u^2 - 4)*v' }, 'fields.u.initial': -1 };
    expect((await solved(CUSTOM, overrides)).outputs.centre).toEqual(near(-2));
  });

  test('an overridden degree reaches the fields', async () => {
    expect((await read(CUSTOM, { 'space.degree': 3 })).degree).toBe(3);
  });
});

describe('overrides', () => {
  test('apply in order, and null removes', async () => {
    const { outputs } = await solved(POISSON, [
      ['boundary[1]', '{ dirichlet: 5 }'],
      ['boundary[2]', '{ dirichlet: 7 }'],
      ['boundary[0]', null],
      ['boundary[0]', 'null'],
    ]);
    expect(outputs.centre).toEqual(near(8));
  });

  test('do not make the parameters of what they replace unused', async () => {
    const text = `${POISSON}  scaled: { integral: a*u }\nparameters: { a: 2 }`;
    expect((await read(text, { 'outputs.scaled': null })).equation).toBe('poisson');
    expect((await read(text, { 'outputs.scaled.integral': 'u' })).equation).toBe('poisson');
  });
});

describe('a file', () => {
  const json = JSON.stringify(
    {
      geometry: { levelSet: 'x^2 + y^2 - 1' },
      mesh: { box: '[[-2, 2], [-2, 2]]', cells: 5 },
      equation: 'poisson',
      source: 4,
      boundary: [{ dirichlet: 0 }],
      outputs: { centre: { value: 'u', at: [0, 0] } },
    },
    null,
    '\t',
  );
  test.each([
    ['as JSON', json],
    ['from Windows', Buffer.from(`\ufeff${POISSON.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\ufeff${POISSON}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(POISSON, 'utf16le').swap16()],
    ['with a Latin-1 comment', Buffer.from(`# Wärme\n${POISSON}`, 'latin1')],
    ['with no-break spaces', POISSON.replaceAll(' ', '\u00a0')],
    [
      'with an alias',
      POISSON.replace('dirichlet: 0', 'dirichlet: &o 0').replace('[0, 0]', '[*o, *o]'),
    ],
  ])('is read %s', async (_, source) => {
    expect((await solved(source)).outputs.centre).toEqual(near(1));
  });
});

describe('converge', () => {
  test.each([
    [1, [8, 16, 32]],
    [1, [10, 13, 17]],
    [2, [6, 12]],
    [2, [5, 10, 20]],
  ])('bounds the error of each output at degree %i on %j', async (degree, cells) => {
    // The solution is 1 − r⁴.
    const problem = await read(POISSON, {
      source: '16*(x^2 + y^2)',
      'space.degree': degree,
      'outputs.heat': { integral: 'u' },
    });
    const { outputs } = await converge(problem, { cells });
    for (const [name, wanted] of Object.entries({ centre: 1, heat: (2 * Math.PI) / 3 })) {
      expect(Math.abs(outputs[name].value - wanted)).toBeLessThan(outputs[name].errorEstimate);
      expect(outputs[name].errorEstimate).toBeLessThan(0.25);
    }
  });

  test('warns when the errors are only rounding', async () => {
    const { warnings } = await converge(await read(POISSON, { exact: '1 - x^2 - y^2' }), {
      cells: [4, 8],
    });
    expect(warnings).toContainEqual(expect.stringContaining('"u" is at rounding level'));
  });
});

describe('integrateGeometry', () => {
  const box = [
    [-1.3, 1.2],
    [-1.1, 1.4],
  ];
  test('takes a vector, and a normal on the boundary alone', () => {
    const disc = (of) => integrateGeometry('x^2 + y^2 - 1', { box, of });
    expect(disc('[x^2, y]').volume).toEqual([near(Math.PI / 4), near(0)]);
    expect(disc('x*n[0]')).toMatchObject({ volume: null, boundary: near(Math.PI) });
  });

  test('warns when it cannot reach its accuracy', () => {
    const { warnings } = integrateGeometry('hypot(x, y) - 0.1', { box, of: 'hypot(x, y)^-1.5' });
    expect(warnings).toEqual([expect.stringContaining('was not reached')]);
  });
});
