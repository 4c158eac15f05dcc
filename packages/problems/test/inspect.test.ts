import { drawBoundary } from '@cutfem/assembly';
import { cut, grid } from '@cutfem/meshes';
import { inspectGeometry, parseGeometry } from '@cutfem/problems';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const { PI } = Math;
const near = (value, digits = 7) =>
  Array.isArray(value) ? value.map((v) => near(v, digits)) : expect.closeTo(value, digits);

async function inspected(text, cells?) {
  const { shape, box } = await parseGeometry(text);
  return inspectGeometry(shape, { box, cells });
}

test('a turned rectangle far from the origin, with a named hole', async () => {
  const { result } = await inspected(`geometry:
  region:
    - line: [[1000, 0], [1004, 3], [1001, 7], [997, 4], [1000, 0]]
    - { circle: { centre: [1000.5, 3.5], radius: 1 }, name: bore }`);
  const moment = 625 / 12 - PI / 4;
  expect(result).toMatchObject({
    size: near([7, 7]),
    volume: near(25 - PI),
    boundary: near(20 + 2 * PI),
    centroid: near([1000.5, 3.5]),
    principalMoments: near([moment, moment]),
    parts: [
      { name: 'bore', size: near(2 * PI), centroid: near([1000.5, 3.5]), normal: near([0, 0]) },
    ],
  });
});

test('an eighth of a ball, which its box cuts off', async () => {
  const { result } = await inspected(
    'geometry: { levelSet: x^2 + y^2 + z^2 - 1 }\nmesh: { box: [[0, 1.2], [0, 1.2], [0, 1.2]] }',
    4,
  );
  const shift = (PI / 6) * (3 / 8) ** 2;
  const [own, mixed] = [2 * (PI / 30 - shift), shift - 1 / 15];
  expect(result).toMatchObject({
    size: near([1, 1, 1], 3),
    volume: near(PI / 6),
    centroid: near([3 / 8, 3 / 8, 3 / 8]),
    inertia: near([0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? own : mixed)))),
    principalMoments: near([own - mixed, own - mixed, own + 2 * mixed].sort((a, b) => a - b)),
    parts: [],
  });
});

/** The area of a boundary's triangles, and the volume that their normals enclose. */
function measured({ points, simplices, normals }) {
  let [area, volume] = [0, 0];
  for (let k = 0; k < simplices.length; k += 3) {
    const corners = [...simplices.subarray(k, k + 3)].map((point) => 3 * point);
    const [u, v] = [1, 2].map((c) =>
      [0, 1, 2].map((i) => points[corners[c] + i] - points[corners[0] + i]),
    );
    const size =
      Math.hypot(
        ...[0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]),
      ) / 2;
    area += size;
    for (const at of corners)
      for (const i of [0, 1, 2]) volume += (size * points[at + i] * normals[at + i]) / 9;
  }
  return { area, volume };
}

const ROD = '{ extrude: { profile: { region: [{ circle: { radius: 1 } }] }, from: 0, to: 1 } }';

test.each([
  ['a level set with an edge', '{ levelSet: "max(hypot(x, y, z) - 1, -z)" }', 3 * PI, (2 * PI) / 3],
  ['a level set at a wall', '{ levelSet: "hypot(x, y) - 1" }', 8 * PI, 3 * PI],
  ['a solid', ROD, 4 * PI, PI],
  [
    'a solid less a level set',
    `{ subtract: [${ROD}, { levelSet: "hypot(x, y) - 0.5" }] }`,
    4.5 * PI,
    0.75 * PI,
  ],
])(
  'the drawn boundary of %s has its area, and looks outward',
  async (_, geometry, area, volume) => {
    const { shape } = await parseGeometry(
      `geometry: ${geometry}\nmesh: { box: [[-2, 2], [-2, 2], [-2, 2]] }`,
    );
    const check = (shift) => {
      const box = [0, 1, 2].map((i) => [-1.5 + i * shift, 1.5 + i * shift]);
      const found = measured(
        drawBoundary(cut(grid({ box, cells: 6 }), shape), {}, { resolution: 2 }),
      );
      expect(Math.abs(found.area / area - 1)).toBeLessThan(0.02);
      expect(Math.abs(found.volume / volume - 1)).toBeLessThan(0.02);
    };
    // With no shift, flat faces lie on the grid's planes.
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 99 }).map((k) => k / 500),
        check,
      ),
      { seed: 7, numRuns: 1, examples: [[0]] },
    );
  },
);
