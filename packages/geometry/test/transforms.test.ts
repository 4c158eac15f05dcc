import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { ball, extrude, halfSpace, Leaf, polygon, region } from '../dist/index.js';
import { imageOf, rotation } from '../dist/transforms.js';

const rectangle = region(polygon([0.1, 0.2], [0.7, 0.2], [0.7, 0.3], [0.1, 0.3]));

test('quarter turns are exact', () => {
  expect(rectangle.rotate(Math.PI / 2).box).toEqual([
    [-0.3, -0.2],
    [0.1, 0.7],
  ]);
  expect(extrude(rectangle, 0.4, 0.9).rotate(Math.PI, [1, 0, 0]).box).toEqual([
    [0.1, 0.7],
    [-0.3, -0.2],
    [-0.9, -0.4],
  ]);
  const turned = halfSpace([0, 0, 0], [1, 0, 0]).rotate(-Math.PI / 2, [0, 1, 0]);
  expect(new Leaf(turned.expression(3)).normal).toEqual([0, 0, 1]);
});

test('a translation and a scaling keep every digit', () => {
  expect(rectangle.translate([1 / 3, 0]).scale(Math.E).box[0]).toEqual([
    (0.1 + 1 / 3) * Math.E,
    (0.7 + 1 / 3) * Math.E,
  ]);
});

test.each([1e-200, 1e-7, 1, 1e200])(
  'a third of a turn about a diagonal of size %d cycles the axes',
  (size) => {
    const [angle, axis] = [(2 * Math.PI) / 3, [size, size, size]];
    expect(imageOf([1, 2, 3], rotation(angle, axis))).toEqual([3, 1, 2]);
    const turned = new Leaf(ball([1, 2, 3], 1).rotate(angle, axis).expression(3));
    expect(turned.jetAt([3, 1, 2])[0]).toBeCloseTo(-1, 14);
  },
);

test('a rotation about z adds its angle, in double precision', () => {
  const angles = fc.double({ min: -7, max: 7, noNaN: true });
  const property = fc.property(angles, angles, (start, angle) => {
    const [x, y, z] = imageOf([Math.cos(start), Math.sin(start), 0.3], rotation(angle));
    expect(Math.hypot(x - Math.cos(start + angle), y - Math.sin(start + angle))).toBeLessThan(
      4e-15,
    );
    expect(z).toBe(0.3);
  });
  fc.assert(property, { seed: 4, numRuns: runs(400) });
});
