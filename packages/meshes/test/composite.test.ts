import { ball, circle, extrude, levelSet, polygon, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';

const { PI, sqrt, acos } = Math;
const square = region(polygon([-1, -1], [1, -1], [1, 1], [-1, 1]));
const disc = region(circle([0, 0], 1).named('rim'));
const cube = extrude(square, -1, 1, { ends: ['base', 'top'] });
const rod = extrude(disc, -1, 1);

/** The volume, the boundary, and ∮ x·n / dim, which is the volume again. */
function sizes(shape, dim, cells, half = 2.1, type = 'cartesian') {
  const domain = cut(grid({ box: new Array(dim).fill([-half, half]), cells, type }), shape);
  const read = domain.boundary.reader(7);
  let enclosed = 0;
  for (let index = 0; index < domain.boundary.count; index++) {
    const site = read(index);
    const { count, weights, normals } = site.rule;
    for (let q = 0; q < count; q++)
      enclosed +=
        weights[q] * site.position(q).reduce((sum, x, i) => sum + x * normals[3 * q + i], 0);
  }
  return [domain.interior.size(7), domain.boundary.size(7), enclosed / dim];
}

const near = (volume, boundary, digits) =>
  [volume, boundary, volume].map((own) => expect.closeTo(own, digits));

test('a disc and a round level set make a lens, a crescent and their union', () => {
  const property = fc.property(
    fc.double({ min: 0.2, max: 1.4, noNaN: true }),
    fc.nat(359),
    fc.integer({ min: 3, max: 9 }),
    (d, degrees, cells) => {
      const other = ball([d, 0], 1).rotate((degrees * PI) / 180);
      const angle = 2 * acos(d / 2);
      const lens = angle - (d / 2) * sqrt(4 - d * d);
      expect(sizes(disc.intersect(other), 2, cells, 2.5)).toEqual(near(lens, 2 * angle, 8));
      expect(sizes(disc.subtract(other), 2, cells, 2.5)).toEqual(near(PI - lens, 2 * PI, 8));
      expect(sizes(disc.complement().intersect(other), 2, cells, 2.5)).toEqual(
        near(PI - lens, 2 * PI, 8),
      );
      expect(sizes(disc.union(other), 2, cells, 2.5, 'simplicial')).toEqual(
        near(2 * PI - lens, 4 * PI - 2 * angle, 8),
      );
    },
  );
  fc.assert(property, { seed: 3, numRuns: runs(12) });
});

test.each([
  ['a diameter on a grid line', disc.intersect(levelSet('x')), PI / 2, PI + 2],
  ['a diagonal through two corners', square.intersect(levelSet('x + y')), 2, 4 + sqrt(8)],
  ['a block that touches a side', square.union(levelSet('max(1 - x, x - 2, abs(y) - 1)')), 6, 10],
  ['a notch flush with two sides', square.subtract(levelSet('max(-x, x - 1, -y, y - 1)')), 3, 8],
  ['the same circle', disc.intersect(ball([0, 0], 1)), PI, 2 * PI],
  ['the outside', disc.complement(), 16 - PI, 16 + 2 * PI],
  [
    'a second body',
    square.intersect(levelSet('x')).subtract(disc.scale(0.5)),
    2 - PI / 8,
    5 + PI / 2,
  ],
  [
    'a moved shape',
    disc.intersect(levelSet('x')).scale(0.5).rotate(1).translate([1, 0]),
    PI / 8,
    PI / 2 + 1,
  ],
])('in the plane: %s', (_, shape, volume, boundary) => {
  for (const cells of [4, 7]) expect(sizes(shape, 2, cells, 2)).toEqual(near(volume, boundary, 8));
});

test.each([
  ['a dent', cube.subtract(ball([0, 0, 1], 0.5)), 8 - PI / 12, 24 + PI / 4],
  ['a dome', cube.union(ball([0, 0, 1], 0.5)), 8 + PI / 12, 24 + PI / 4],
  ['half a rod', rod.intersect(levelSet('y')), PI, 3 * PI + 4],
  ['a slanted cut', rod.intersect(levelSet('z - x/2')), PI, 3 * PI + PI * sqrt(1.25)],
  [
    'a flush bore',
    cube.subtract(levelSet('max(hypot(x, y) - 0.5, abs(z) - 1)')),
    8 - PI / 2,
    24 + 1.5 * PI,
  ],
])('in space: %s', (_, shape, volume, boundary) => {
  for (const cells of [4, 5]) expect(sizes(shape, 3, cells, 2)).toEqual(near(volume, boundary, 5));
});

test("the body's parts keep their names", () => {
  const domain = cut(grid({ box: cube.box, cells: 3 }), cube.subtract(ball([0, 0, 1], 0.5)));
  expect(domain.boundary.where('top').size()).toBeCloseTo(4 - PI / 4, 6);
});

test('a second body that cannot merge with the first is refused', () => {
  expect(() => square.intersect(levelSet('x')).union(disc)).toThrow(/with each other first/);
});
