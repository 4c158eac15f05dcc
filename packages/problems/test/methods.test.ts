import { listMethods } from '@cutfem/forms';
import { converge } from '@cutfem/problems';
import { describe, expect, test } from 'vitest';
import { CUSTOM, example, read, solved } from './problems.js';

describe.each(['Dirichlet', 'Neumann'])('from a problem file, with %s data', (kind) => {
  const suitable = listMethods().filter(
    ({ name, solves, conditions }) =>
      solves.includes('poisson') &&
      conditions.includes(kind) &&
      // It takes no level set, and has a test below.
      name !== 'projected-lookup' &&
      // It takes Dirichlet data only on walls.
      (kind === 'Neumann' || name !== 'trimmed-iga') &&
      (kind === 'Dirichlet' || !name.endsWith('-multiplier')),
  );
  test.each(suitable)('$name reaches its order', async ({ name }) => {
    const degree = name.endsWith('p0-multiplier') || name.startsWith('local') ? 1 : 2;
    const boundary = `[{ ${kind.toLowerCase()}: exact }]`;
    const problem = await read(example('compare-methods'), {
      method: name,
      boundary,
      'space.degree': degree,
    });
    const { orders } = await converge(problem, { cells: [20, 60] });
    expect(orders.u.h1).toBeGreaterThan(degree - 0.1);
    // A nonsymmetric form is proved to gain only half an order in L².
    const gain = /no-cut|phi-fem|(non|anti)symmetric/.test(name) ? 0.5 : 1;
    expect(orders.u.l2).toBeGreaterThan(degree + gain - 0.15);
  });
});

test('projected-lookup reaches its order from a problem file', async () => {
  const problem = await read(`
geometry:
  region:
    - circle: { centre: [0, 0], radius: 2 }
    - { circle: { centre: [0.5, 0.5], radius: 0.2 }, name: hole }
mesh: { box: [[0, 1], [0, 1]], cells: 8 }
space: { family: bspline, degree: 2 }
equation: poisson
method: projected-lookup
exact: sin(3*x + y)
boundary: [{ where: hole, neumann: exact }, { dirichlet: exact }]
`);
  const { orders } = await converge(problem, { cells: [12, 24] });
  expect(orders.u.h1).toBeGreaterThan(1.9);
  expect(orders.u.l2).toBeGreaterThan(2.85);
});

test.each(['auto', '2*50'])(
  'minimal-stabilisation takes the penalty %s from a file',
  async (penalty) => {
    const problem = await read(`
geometry: { levelSet: '0.2 - hypot(x - 0.52, y - 0.47)' }
mesh: { box: [[0, 1], [0, 1]], cells: 8 }
equation: stokes
method: { name: minimal-stabilisation, element: nedelec, symmetry: 0, penalty: ${penalty} }
exact: { u: [sin(3*y), cos(2*x)], p: sin(x + y) }
`);
    const { orders } = await converge(problem, { cells: [10, 20] });
    expect(orders.u.h1).toBeGreaterThan(1.9);
    expect(orders.p.l2).toBeGreaterThan(1.9);
  },
);

test("a multiplier is an output, and does not hide the user's parameter", async () => {
  const overrides = {
    method: 'barbosa-hughes-multiplier',
    'mesh.cells': 16,
    outputs: '{ total: { boundaryIntegral: multiplier, where: x^2 + y^2 > 0.9 } }',
  };
  const { outputs } = await solved(example('heat'), overrides);
  expect(outputs.total).toBeCloseTo(Math.PI * (1 - 0.25 ** 2 + 0.25), 2);
  const hidden = await solved(example('heat'), { ...overrides, 'parameters.multiplier': 3 });
  expect(hidden.outputs.total).toBeCloseTo(6 * Math.PI, 6);
});

test.each(['haslinger-renard-multiplier', 'burman-hansbo-multiplier'])(
  'the multiplier of %s gives the drag on a cylinder',
  async (method) => {
    const { outputs } = await solved(example('cylinder-drag'), { method });
    // Faxén's series for a cylinder between two walls, at a fifth of their distance.
    const k = 0.2;
    const series = -Math.log(k) - 0.9156892732 + 1.7243844 * k ** 2 - 1.730194 * k ** 4;
    const drag = (4 * Math.PI) / (series + 2.405644 * k ** 6 - 4.59131 * k ** 8);
    expect(outputs.force[0] / drag).toBeCloseTo(1, 3);
    expect(outputs.force[1]).toBeCloseTo(0, 6);
  },
);

test('inclusion: the uniform gradient inside', async () => {
  expect((await solved(example('inclusion'))).outputs.gradientInside).toBeCloseTo(2 / 101, 6);
});

test('fracture: the flux, the jump and its own pressure', async () => {
  expect((await solved(example('fracture'))).outputs).toEqual({
    flux: expect.closeTo(1 / 7, 9),
    pressureJump: expect.closeTo(5 / 7, 9),
    inFracture: expect.closeTo(0.5, 9),
  });
});

test("a fracture's errors are measured along it", async () => {
  const exact = '{ u: "if(x < 1, sin(x + y), exp(y))", uFracture: cos(3*y) }';
  const problem = await read(example('fracture'), {
    exact,
    boundary: 'null',
    'fracture.permeability': 50,
  });
  const { orders } = await converge(problem, { cells: [21, 63] });
  expect(Math.min(orders.u.l2, orders.uFracture.l2)).toBeGreaterThan(2.8);
});

describe('a custom form', () => {
  test('may have an aggregated field in place of a ghost penalty', async () => {
    const overrides = { 'fields.u.aggregated': 'true', 'form.ghostFaces': 'null' };
    const { outputs, dofs } = await solved(CUSTOM, overrides);
    expect(outputs.centre).toBeCloseTo(1, 6);
    expect(dofs).toBeLessThan((await solved(CUSTOM)).dofs);
  });

  test('may have a multiplier on the boundary', async () => {
    const { outputs } = await solved(CUSTOM, {
      'fields.m': '{ test: w, degree: 1, trace: true }',
      'form.boundary': 'm*v + (u - g)*w',
      'outputs.flux': '{ boundaryIntegral: m }',
    });
    expect(outputs).toEqual({ centre: expect.closeTo(1, 6), flux: expect.closeTo(4 * Math.PI, 6) });
  });

  test('may couple the sides of an interface', async () => {
    const { outputs } = await solved(CUSTOM, {
      'interface.levelSet': 'x^2 + y^2 - 0.25',
      'form.interface': '2*jump(u)*jump(v)',
    });
    // The flux through the circle is 1, so a contact conductance of 2 makes a jump of ½.
    expect(outputs.centre).toBeCloseTo(1.5, 6);
  });
});

test.each([
  [{ 'fracture.width': 0 }, /fracture: The fracture's "width" must be positive/],
  [{ 'fracture.widht': 1 }, /Did you mean "width"/],
  [{ 'fracture.levelSet': 'x - 3' }, /fracture\.levelSet: The interface misses the domain/],
  [{ 'interface.levelSet': 'y - 0.5' }, /not both/],
  [{ equation: 'elasticity' }, /"fracture" does not apply/],
  [{ 'outputs.flux': '{ interfaceIntegral: u }' }, /two values on the interface/],
  [{ 'outputs.inFracture.at': '[0.5, 0.5]' }, /outside .* the cells of the fracture/],
])('a fracture with %j is refused', async (overrides, message) => {
  await expect(async () => solved(example('fracture'), overrides)).rejects.toThrow(message);
});
