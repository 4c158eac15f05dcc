import { Bezier, Outline } from '@cutfem/geometry';
import { expect, test } from 'vitest';

test('the winding number is found at a curve that is only a point', () => {
  const corners = [
    [1, 1],
    [2, 1],
    [1, 2],
  ];
  const sides = corners.map((corner, k) => Bezier.through([corner, corners[(k + 1) % 3]]));
  const speck = Bezier.through([
    [1.2, 1.2],
    [1.2, 1.2],
    [1.2, 1.2],
  ]);
  expect(new Outline([sides, [speck]]).winding([1.2, 1.2])).toBe(1);
});
