import { ball, circle, crack, extrude, levelSet, polygon, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { integral, seeded, TYPES } from './support.js';

const square = (cells, type = 'cartesian', dim = 2) =>
  grid({ box: Array(dim).fill([-1, 1]), cells, type });
const along = (...path) => crack({ path });

/** The volumes of the connected pieces, in ascending order. */
function piecesOf(domain) {
  const seen = new Set();
  const volumes = [];
  for (const seed of domain.active.elements) {
    if (seen.has(seed)) continue;
    const piece = new Set([seed]);
    for (const element of piece) for (const next of domain.allNeighbours(element)) piece.add(next);
    for (const element of piece) seen.add(element);
    volumes.push(domain.interior.on(domain.active.filter((element) => piece.has(element))).size(7));
  }
  return volumes.sort((a, b) => a - b);
}

describe.each(TYPES)('on a %s grid', (type) => {
  test.each([
    ['a level set', ball([0, 0], 0.9)],
    ['a region', region(circle([0, 0], 0.9))],
  ])('random chords divide %s into its segments', (_, shape) => {
    const random = seeded(7);
    for (let k = 0; k < 12; k++) {
      const [angle, offset] = [2 * Math.PI * random(), 0.8 * random()];
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      const half = Math.sqrt(0.81 - offset ** 2);
      // Every other one stops on the circle, as nearly as six digits tell.
      const reach = k % 2 ? half * (1 - 1e-6) : 3;
      const ends = [-reach, reach].map((t) => [offset * c - t * s, offset * s + t * c]);
      const domain = cut(square(5 + k, type), shape, { cracks: [along(...ends)] });
      const segment = 0.81 * Math.acos(offset / 0.9) - offset * half;
      const volumes = piecesOf(domain);
      expect(volumes).toHaveLength(2);
      expect(volumes[0]).toBeCloseTo(segment, 8);
      expect(volumes[1]).toBeCloseTo(0.81 * Math.PI - segment, 8);
      expect(domain.cracks.faces.size()).toBeCloseTo(2 * half, 9);
      expect(domain.boundary.size(7)).toBeCloseTo(1.8 * Math.PI, 8);
      expect(domain.cracks.tips).toEqual([]);
    }
  });

  test('polylines on and near the lines of the grid keep their length, and part nothing', () => {
    const random = seeded(11);
    for (let k = 0; k < 48; k++) {
      const shift = [0, 1e-15, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 0.05][k % 8];
      const path = [-0.75, -0.25, 0.25, 0.625].map((x) =>
        [x, Math.floor(9 * random() - 4) / 8].map((own) => own + shift * (random() - 0.5)),
      );
      const domain = cut(square(8, type), undefined, { cracks: [along(...path)] });
      const length = path
        .slice(1)
        .reduce((total, [x, y], i) => total + Math.hypot(x - path[i][0], y - path[i][1]), 0);
      expect(domain.cracks.faces.size()).toBeCloseTo(length, 6);
      // ∫ n ds turns the chord to the left.
      expect(integral(domain.cracks.faces, (_, n) => n[1])).toBeCloseTo(path[3][0] - path[0][0], 6);
      expect(piecesOf(domain)).toEqual([expect.closeTo(4, 9)]);
      expect(domain.cracks.tips).toHaveLength(2);
    }
  });

  test.each([[[0, 0]], [[0.1, 0]], [[0.07, 0.11]], [[1e-6, -1e-7]]])(
    'rules integrate 1/r round a tip at %j',
    ([x, y]) => {
      const domain = cut(square(8, type), undefined, { cracks: [along([-1, y], [x, y])] });
      const corner = (a, b) => a * Math.asinh(b / a) + b * Math.asinh(a / b);
      const exact = [1 - x, 1 + x]
        .flatMap((a) => [1 - y, 1 + y].map((b) => corner(a, b)))
        .reduce((a, b) => a + b);
      expect(integral(domain.interior, (p) => 1 / Math.hypot(p[0] - x, p[1] - y), 9)).toBeCloseTo(
        exact,
        5,
      );
      expect(
        integral(domain.cracks.faces, (p) => Math.hypot(p[0] - x, p[1] - y) ** -0.5, 9),
      ).toBeCloseTo(2 * Math.sqrt(1 + x), 4);
    },
  );

  test('cracks that cross, meet or close part the body as they should', () => {
    const pieces = (...cracks) => piecesOf(cut(square(7, type), undefined, { cracks }));
    const near = (...volumes) => volumes.map((volume) => expect.closeTo(volume, 9));
    const across = along([-1, 0.2], [1, 0.2]);
    expect(pieces(across, along([0.5, -1], [0.5, 1]))).toEqual(near(0.4, 0.6, 1.2, 1.8));
    expect(pieces(across, along([0.5, -1], [0.5, 0.2]))).toEqual(near(0.6, 1.6, 1.8));
    expect(pieces(along([0, 0], [0.6, 0], [0, 0.5], [0, 0]))).toEqual(near(0.15, 3.85));
  });

  test('in space, a disc has its area, and a bent sheet halves a ball', () => {
    const disc = crack({ disc: { centre: [0.05, 0, 0.02], normal: [1, 2, 3], radius: 0.6 } });
    const holed = cut(square(5, type, 3), undefined, { cracks: [disc] });
    expect(holed.cracks.faces.size()).toBeCloseTo(0.36 * Math.PI, 9);
    expect(piecesOf(holed)).toEqual([expect.closeTo(8, 9)]);
    const points = [
      [0, -2, 0],
      [0, 2, 0],
      [3, 0, 0],
      [0, 0, 3],
    ].map((p) => p.map((x) => x + 0.03));
    const sheet = crack({
      surface: {
        points,
        triangles: [
          [0, 1, 2],
          [1, 0, 3],
        ],
      },
    });
    const [quarter, rest] = piecesOf(
      cut(square(3, type, 3), ball([0.03, 0.03, 0.03], 0.9), { cracks: [sheet] }),
    );
    expect(quarter).toBeCloseTo(0.243 * Math.PI, 6);
    expect(rest).toBeCloseTo(0.729 * Math.PI, 6);
  });
});

test('a crack divides a solid', () => {
  const bar = extrude(region(circle([0, 0], 0.7)), -0.8, 0.8);
  const disc = crack({ disc: { centre: [0, 0, 0.1], normal: [0.2, 0, 1], radius: 2 } });
  const volumes = piecesOf(cut(square(3, 'cartesian', 3), bar, { cracks: [disc] }));
  expect(volumes).toEqual([0.7, 0.9].map((length) => expect.closeTo(0.49 * Math.PI * length, 5)));
});

test('a crack across a slot leaves that open', () => {
  const domain = cut(square(5), levelSet('0.01 - abs(x - 0.07)'), {
    cracks: [along([-1, 0.1], [1, 0.1])],
  });
  expect(piecesOf(domain)).toEqual(
    [0.92 * 0.9, 1.06 * 0.9, 0.92 * 1.1, 1.06 * 1.1].map((v) => expect.closeTo(v, 9)),
  );
});

test.each([
  [() => along([0.2, 0.1], [0.2, 0.1]), /zero length/],
  [() => along([0, 0]), /list of 2 to/],
  [() => along([0, 0], [1, Number.NaN]), /path\[1\] must be 2 finite numbers/],
  [
    () => crack({ disc: { centre: [0, 0, 0], normal: [0, 0, 0], radius: 1 } }),
    /normal must not be zero/,
  ],
  [
    () => crack({ surface: { points: Array(3).fill([0, 0, 0]), triangles: [[0, 1, 3]] } }),
    /triangles\[0\]/,
  ],
  [
    () => cut(square(4), ball([0, 0], 0.5), { cracks: [along([0.6, 0], [0.9, 0])] }),
    /cracks\[0\] has no part inside/,
  ],
  [
    () =>
      cut(square(4), region(polygon([0, 0], [0.7, 0], [0, 0.7])), {
        cracks: [along([0.1, 0], [0.5, 0])],
      }),
    /no part inside/,
  ],
  [
    () => cut(square(2, 'cartesian', 3), undefined, { cracks: [along([0, 0], [1, 0])] }),
    /in 2D, but the mesh is 3D/,
  ],
])('bad cracks are refused by name %#', (make, message) => {
  expect(make).toThrow(message);
});
