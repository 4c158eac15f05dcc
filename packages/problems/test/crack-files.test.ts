import { describe, expect, test } from 'vitest';
import { solved } from './problems.js';

const MIXED = ['xfem-cutoff-mixed', 'xfem-fixed-area-mixed'];

/** Williams' field with KI = 1 is held on the boundary. */
const MODE_ONE = `
mesh: { box: [[0, 1], [0, 1]], cells: 9 }
equation: elasticity
parameters:
  young: 1
  poisson: 0.3
  plane: strain
  r: hypot(x - 0.5, y - 0.5)
  t: atan2(y - 0.5, x - 0.5)
cracks:
  - { path: [[0, 0.5], [0.5, 0.5]] }
boundary:
  - dirichlet: (1 + poisson)/young*sqrt(r/(2*pi))*(3 - 4*poisson - cos(t))*[cos(t/2), sin(t/2)]
`;

const PULLED = `
mesh: { box: [[-1, 1], [-1, 1]], cells: 9 }
equation: elasticity
parameters: { young: 1, poisson: 0.3, plane: strain }
boundary: [{ neumann: n }]
`;

const cracksAlong = (...paths) =>
  JSON.stringify(paths.map((path) => `{ path: ${path} }`)).replaceAll('"', '');

async function expectModeOne(overrides) {
  const [{ tips }] = (await solved(MODE_ONE, overrides)).cracks;
  expect(tips).toHaveLength(1);
  expect(Math.hypot(tips[0].kI - 1, tips[0].kII)).toBeLessThan(0.01);
}

describe('the mode I field gives K = 1', () => {
  test.each([16, 17])('on %i cells', (cells) => expectModeOne({ 'mesh.cells': cells }));

  test.each(MIXED)('by %s, on squares', (method) => expectModeOne({ method }));

  test.each(MIXED)('by %s, in a rubber disc that cuts triangles', (name) =>
    expectModeOne({
      method: `{ name: ${name}, pair: P2+/P1disc }`,
      'geometry.levelSet': 'r - 0.43',
      'mesh.type': 'simplicial',
      'parameters.poisson': 0.5,
    }),
  );
});

test.each([
  ['cartesian', 'P2/P1'],
  ['simplicial', 'P2+/P1disc'],
])('a crack may graze the vertices of a %s grid, with %s', (type, pair) =>
  expectModeOne({
    method: `{ name: xfem-cutoff-mixed, pair: ${pair} }`,
    'mesh.cells': 10,
    'mesh.type': type,
    'parameters.t': 'atan2(x + y - 1, x - y)',
    cracks: cracksAlong('[[0, 1.0000001], [0.5, 0.5000001]]'),
    boundary:
      '[{ dirichlet: "1.3*sqrt(r/(2*pi))*(1.8 - cos(t))*[cos(t/2 - pi/4), sin(t/2 - pi/4)]" }]',
  }),
);

test.each([
  ['[[2, 2], [3, 3]]', /cracks\[0\]: This has no part inside the body/],
  ['[[0.3, 0.3], [0.3, 0.3]]', /cracks\[0\]: The crack has zero length/],
  ['[[0.3, 0.3], [0.3, 0.300001]]', /cracks\[0\]: This has next to zero length/],
])('the crack %s is refused by name', async (path, message) => {
  await expect(solved(PULLED, { cracks: cracksAlong(path) })).rejects.toThrow(message);
});

test('a crack far shorter than a cell gets a warning', async () => {
  const { warnings } = await solved(PULLED, { cracks: cracksAlong('[[0.3, 0.3], [0.3, 0.301]]') });
  expect(warnings.join()).toMatch(/tip at \(0.3, 0.3\).* tenth of a cell/);
});

test('two cracks that cross have the factor of a cruciform crack', async () => {
  const { cracks } = await solved(PULLED, {
    'mesh.cells': 25,
    cracks: cracksAlong('[[-0.12, 0], [0.12, 0]]', '[[0, -0.12], [0, 0.12]]'),
  });
  const tips = cracks.flatMap((own) => own.tips);
  expect(tips).toHaveLength(4);
  // In an infinite plate under equal tensions, KI = 0.8636 σ√(πa). The finite one adds about 1%.
  for (const { kI } of tips)
    expect(Math.abs(kI / (0.8636 * Math.sqrt(0.12 * Math.PI)) - 1)).toBeLessThan(0.03);
});

test.each(['nitsche', ...MIXED])(
  'by %s, a piece that a crack cuts loose has no stress',
  async (method) => {
    const { outputs } = await solved(PULLED, {
      method,
      cracks: cracksAlong('[[-0.3, -0.3], [0.6, 0.6], [0.6, -0.6], [-0.3, 0.3]]'),
      outputs: '{ loose: { value: vonMises, at: [0.3, 0] } }',
    });
    expect(outputs.loose).toBeLessThan(1e-8);
  },
);

test.each([
  [{ method: '{ name: xfem-cutoff-mixed, r0: 0.6 }' }, /"r0" below "r1"/],
  [{ method: '{ name: xfem-cutoff-mixed, pair: P1+/P1 }' }, /needs a simplicial mesh/],
  [{ method: '{ name: xfem-fixed-area-mixed, radius: 3 }' }, /would enrich every vertex/],
  [
    {
      method: '{ name: xfem-cutoff-mixed, r1: 0.4 }',
      cracks: cracksAlong('[[0.3, 0.5], [0.5, 0.5]]'),
    },
    /smaller "r1"/,
  ],
  [{ method: MIXED[0], cracks: '[{ path: [[0, 0.5], [0.5, 0.5]], contact: true }]' }, /no contact/],
  // It does not go on to recommend itself.
  [
    { method: MIXED[1], cracks: cracksAlong('[[0.45, 0.5], [0.5, 0.5]]') },
    /needs smaller cells(?!.*fixed-area)/,
  ],
])('%j is refused', async (overrides, message) => {
  await expect(solved(MODE_ONE, overrides)).rejects.toThrow(message);
});
