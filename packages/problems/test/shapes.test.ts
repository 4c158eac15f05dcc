import { integrateGeometry, parseGeometry } from '@cutfem/problems';
import { describe, expect, test } from 'vitest';
import { read, solved } from './problems.js';

const { PI } = Math;
const DISC = '[{ circle: { radius: 1 } }]';
const SQUARE = '[{ polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] }]';
const problem = (geometry, rest = 'mesh: { cells: 6 }') =>
  `geometry: ${geometry}\n${rest}\nequation: poisson\nexact: x + y\n`;
const sides = [0, 1, 2].flatMap((axis) =>
  [0, 2].map((end) => ({
    points: [0, 2].map((a) => [0, 2].map((b) => [a, b].toSpliced(axis, 0, end))),
    name: `side${axis}${end}`,
  })),
);

test.each([
  [`{ region: ${DISC}, scale: 2 }`, 4 * PI],
  ['{ region: [[{ arc: [[1, 0], [0, 1], [-1, 0]] }, { line: [[-1, 0], [1, 0]] }]] }', PI / 2],
  [
    '{ region: [[{ nurbs: { points: [[0, 0], [1, 2], [2, 0]] } }, { line: [[0, 0], [2, 0]] }]] }',
    4 / 3,
  ],
  [`{ intersect: [{ region: ${DISC} }, { region: ${SQUARE}, rotate: 1 }] }`, PI / 4],
  [`{ extrude: { profile: ${DISC}, to: 2 }, rotate: { angle: 1, axis: [1, 1, 0] } }`, 2 * PI],
  [`{ revolve: { profile: { region: ${SQUARE}, translate: [1, 0] }, to: pi } }`, 1.5 * PI],
  [
    `{ subtract: [{ solid: ${JSON.stringify(sides)} }, { extrude: { profile: ${DISC}, to: 1 } }] }`,
    8 - PI / 4,
  ],
])('%s has its volume', async (geometry, volume) => {
  const { shape } = await parseGeometry(`geometry: ${geometry}`);
  expect(integrateGeometry(shape, { cells: 2 }).volume / volume).toBeCloseTo(1, 9);
});

test('a rule that fits the boundary says how far off it is', async () => {
  const { shape } = await parseGeometry(`geometry: { region: ${DISC} }`);
  const { volume, errorEstimate, warnings } = integrateGeometry(shape, {
    rule: { name: 'positive-cells', degree: 1 },
  });
  expect(errorEstimate / Math.abs(volume / PI - 1)).toBeCloseTo(1, 3);
  expect(warnings.join()).toMatch(/differs from the default/);
});

test("a solid's named faces take conditions", async () => {
  const { outputs } = await solved(`geometry: { solid: ${JSON.stringify(sides)} }
mesh: { cells: 3 }
space: { family: bspline }
equation: poisson
boundary: [{ where: side00, dirichlet: 0 }, { where: side02, neumann: 3 }]
outputs: { far: { boundaryIntegral: u, where: side02 } }`);
  expect(outputs.far).toBeCloseTo(24, 8);
});

describe.each([
  'nitsche',
  'aggregated',
  'barbosa-hughes-multiplier',
  'local-projection-multiplier',
])('%s', (method) => {
  test.each([
    [2, '{ region: [{ circle: { radius: 1 } }] }', 'x^2 + y^2 - 1', 12],
    [
      3,
      '{ revolve: { profile: [[{ arc: [[0, -1], [1, 0], [0, 1]] }, { line: [[0, 1], [0, -1]] }]] } }',
      'x^2 + y^2 + z^2 - 1',
      5,
    ],
  ])(
    'gives one solution on a level set and on NURBS in %iD',
    async (dim, explicit, levelSet, cells) => {
      const box = JSON.stringify(new Array(dim).fill([-1.13, 1.1]));
      const rest = `mesh: { box: ${box}, cells: ${cells} }\nspace: { degree: 1 }\nmethod: ${method}`;
      const [a, b] = await Promise.all(
        [explicit, `{ levelSet: ${levelSet} }`].map((geometry) =>
          solved(problem(geometry, rest), { exact: 'sin(x + 1)*exp(y)' }),
        ),
      );
      expect(a.errors.u.h1 / b.errors.u.h1).toBeCloseTo(1, 1);
    },
  );
});

test.each([
  [
    '{ region: [[{ line: [[0, 0], [1, 0], [1, 1]] }]] }',
    undefined,
    /p.yaml:1: geometry.region: Loop 0 is open.*\(1, 1\)/,
  ],
  [
    '{ region: [{ polygon: [[0, 0], [1, 1], [1, 0], [0, 1]] }] }',
    undefined,
    /crosses itself at \(0.5, 0.5\)/,
  ],
  [
    '{ region: [{ nurbs: { points: [[0, 0], [1, 0], [0, 0]], weights: [1, -1, 1] } }] }',
    undefined,
    /region\[0\].nurbs: .*weights\[1\] is -1/,
  ],
  [
    `{ solid: ${JSON.stringify(sides.slice(1))} }`,
    undefined,
    /geometry.solid: The surfaces are open/,
  ],
  [
    '{ solid: [{ points: [[1, 2], [3, 4]] }] }',
    undefined,
    /solid\[0\]: points\[0\]\[0\] must be 3 finite/,
  ],
  [
    `{ union: [{ region: ${DISC} }, { extrude: { profile: ${DISC}, to: 1 } }] }`,
    undefined,
    /region does not combine with a solid/,
  ],
  [`{ region: ${DISC}, rule: prisms }`, undefined, /geometry.rule: A region has no rule "prisms"/],
  [
    `{ region: ${DISC}, rule: { name: folded-fan, sed: min-cells } }`,
    undefined,
    /Did you mean "seed"/,
  ],
  [
    `{ region: ${DISC} }`,
    'mesh: { cells: 4, grading: [5, 0] }',
    /mesh.grading: The corner \(5, 0\) lies outside the box/,
  ],
  [
    `{ region: ${DISC} }`,
    'mesh: { cells: 4, box: [[-1, 1], [-1, 1]], map: [x^2, y] }',
    /mesh.map: The map folds over/,
  ],
  [
    `{ region: ${DISC} }`,
    'mesh: { cells: 4, map: { points: [[[0, 0]], [[1, 0]]] } }',
    /mesh.map: Along parameter 1/,
  ],
])('%s %s is refused with its place', (geometry, rest, message) => {
  return expect(read(problem(geometry, rest))).rejects.toThrow(message);
});

test.each([5, 48, 200])('a fitted grid has the %i cells asked for', async (cells) => {
  const { mesh } = await read(problem(`{ region: ${DISC} }`, `mesh: { cells: ${cells} }`));
  expect(mesh.cells).toEqual([cells, cells]);
});
