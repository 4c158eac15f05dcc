import { arc, ball, block, circle, line, nurbs, polygon, region } from '@cutfem/geometry';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { connectivityOf, cut, explicitMesh, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { expectClose, forPoints, integral } from './support.js';

const { PI, SQRT2 } = Math;
const box = [
  [-1, 1],
  [-1, 1],
];
const rectangle = (x0, y0, x1, y1) => region(polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]));
const disc = (x, y, radius) => region(circle([x, y], radius));
const plane = rectangle(-3, -3, 3, 3);

function check(mesh, shape, sizes = {}) {
  return checkConformance(mesh, shape, {
    complement: plane.subtract(shape),
    order: 5,
    tolerance: 1e-12,
    ...sizes,
  });
}

describe.each(['cartesian', 'simplicial'])('on a %s grid', (type) => {
  const mesh = (cells) => grid({ box, cells, type });

  test.each([
    ['a disc', disc(0.03, -0.02, 0.7), 0.49 * PI, 1.4 * PI],
    ['a disc through vertices and tangent to grid lines', disc(0, 0, 0.5), PI / 4, PI],
    ['a disc tangent in mid-edge', disc(0.125, 0.125, 0.625), 0.625 ** 2 * PI, 1.25 * PI],
    [
      'a disc 1e-12 past tangency',
      disc(0.125, 0, 0.5 + 1e-12),
      (0.5 + 1e-12) ** 2 * PI,
      (1 + 2e-12) * PI,
    ],
    ['a disc tangent to the walls', disc(0, 0, 1), PI, 2 * PI],
    ['a disc past the walls', disc(1, 1, 1), PI / 4, 2 + PI / 2],
    ['a disc within one cell', disc(0.16, 0.05, 0.02), 4e-4 * PI, 0.04 * PI],
    [
      'a hole within one cell',
      rectangle(-0.6, -0.6, 0.6, 0.6).subtract(disc(0.16, 0.05, 0.02)),
      1.44 - 4e-4 * PI,
      4.8 + 0.04 * PI,
    ],
    [
      'a ring thinner than a cell',
      region(circle([0, 0], 0.61), circle([0, 0], 0.6)),
      0.0121 * PI,
      2.42 * PI,
    ],
    ['a square on grid lines', rectangle(-0.5, -0.5, 0.5, 0.5), 1, 4],
    ['half of the box', rectangle(-1, -1, 1, 0), 2, 6],
    ['a square with slivers', rectangle(-0.5 - 1e-13, -0.5, 0.5, 0.5 + 1e-13), 1, 4],
    [
      'a square along diagonals',
      region(polygon([0.5, 0], [0, 0.5], [-0.5, 0], [0, -0.5])),
      0.5,
      2 * SQRT2,
    ],
    [
      'a cusp',
      region([arc([0, 0.5], 0.5, -PI / 2, 0), line([0.5, 0.5], [0.5, 0], [0, 0])]),
      0.25 - PI / 16,
      1 + PI / 4,
    ],
  ])('%s conforms', (_, shape, volume, boundary) => {
    for (const cells of [1, 8]) check(mesh(cells), shape, { volume, boundary });
  });

  test('random NURBS loops and their Booleans conform, with positive weights at points inside', () => {
    const eighths = (min, max) => fc.integer({ min, max }).map((k) => k / 8);
    const controls = fc.array(fc.tuple(eighths(3, 9), eighths(4, 16)), {
      minLength: 5,
      maxLength: 9,
    });
    const blobs = fc.tuple(controls, fc.integer({ min: 1, max: 4 })).map(([given, degree]) => {
      const round = [...given, ...given.slice(0, degree)];
      const angle = (k) => (2 * PI * k) / given.length;
      const points = round.map(([r], k) => [r * Math.cos(angle(k)), r * Math.sin(angle(k))]);
      const knots = Array.from({ length: round.length + degree + 1 }, (_, k) => k);
      return region(nurbs({ points, degree, knots, weights: round.map(([, w]) => w) }));
    });
    const tools = fc
      .tuple(fc.boolean(), eighths(-4, 4), eighths(-4, 4), eighths(1, 2))
      .map(([isRound, x, y, r]) =>
        isRound ? disc(x, y, r) : rectangle(x - r, y - r, x + r, y + 3 * r),
      );
    const property = fc.property(
      blobs,
      tools,
      tools,
      fc.constantFrom(3, 4, 8),
      (blob, a, b, cells) => {
        const shape = blob.union(a).subtract(b);
        const domain = check(mesh(cells), shape, { tolerance: 1e-11 });
        let stray = 0;
        forPoints(domain.interior, 2, (x, weight) => {
          if (weight < 0 || shape.outline.winding(x) !== 1) stray += Math.abs(weight);
        });
        expect(stray).toBeLessThan(1e-7);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 25 });
  });

  test('a level set and curves give one volume', () => {
    const curved = rectangle(-0.7, -0.5, 0.7, 0.5)
      .rotate(0.3)
      .subtract(disc(0.5, 0.3, 0.4));
    const implicit = block([-0.7, -0.5], [0.7, 0.5])
      .rotate(0.3)
      .subtract(ball([0.5, 0.3], 0.4));
    expectClose(
      cut(mesh(9), curved).interior.size(),
      cut(mesh(9), implicit).interior.size(10),
      1e-12,
    );
  });

  test('where selects named parts, positions and normals exactly', () => {
    const shape = rectangle(-0.8, -0.75, 0.8, 2)
      .named('rim')
      .subtract(disc(0.1, 0, 0.4).named('hole'));
    const { boundary, interior } = cut(mesh(8), shape);
    expectClose(boundary.where('hole').size(), 0.8 * PI, 1e-12);
    expectClose(boundary.where('rim').size(), 5.1, 1e-12);
    expectClose(boundary.where('not (rim or hole)').size(), 1.6, 1e-12);
    expectClose(boundary.where('hole and x < 0.3').size(), (1.6 * PI) / 3, 1e-11);
    expectClose(boundary.where('hole and n[1] > 0.5').size(), (0.8 * PI) / 3, 1e-11);
    expectClose(interior.where('hypot(x - 0.1, y) < 0.43').size(), PI * (0.43 ** 2 - 0.16), 1e-10);
    expect(() => boundary.where('hoel')).toThrow(/Did you mean "hole"/);
  });

  test('a rule is graded towards a singular point', () => {
    const around = cut(mesh(5), disc(0.1, 0.2, 0.6)).interiorAround([0.1, 0.2]);
    expectClose(
      integral(around, (x) => 1 / Math.hypot(x[0] - 0.1, x[1] - 0.2)),
      1.2 * PI,
      1e-8,
    );
  });

  test('curves cut a mirrored, sheared mesh', () => {
    const { vertices, cells } = connectivityOf(mesh(5));
    const sheared = explicitMesh({ vertices: vertices.map(([x, y]) => [0.2 * y - x, y]), cells });
    checkConformance(sheared, disc(0, 0, 0.7), {
      volume: 0.49 * PI,
      boundary: 1.4 * PI,
      tolerance: 1e-12,
    });
  });
});
