import { expect, test } from 'vitest';
import {
  circle,
  EmptyShapeError,
  formulaMap,
  orientationOf,
  PullBack,
  region,
} from '../dist/index.js';

const polar = formulaMap(['x*cos(y)', 'x*sin(y)']);
const cylindrical = formulaMap(['x*cos(y)', 'x*sin(y)', 'z']);
const upTo = (angle, inner = 1) => [
  [inner, 2],
  [0, angle],
];

test.each([6.3, 9, 4 * Math.PI, 20])('a ring of %f radians overlaps itself', (angle) => {
  expect(() => orientationOf(polar, upTo(angle))).toThrow(/overlaps itself/);
  expect(() => orientationOf(cylindrical, [...upTo(angle), [0, 1]])).toThrow(/overlaps itself/);
});

test('a full ring, a disc and a spiral do not', () => {
  expect(orientationOf(polar, upTo(2 * Math.PI))).toBe(1);
  expect(orientationOf(polar, upTo(2 * Math.PI, 0))).toBe(1);
  const spiral = formulaMap(['(x + y/6)*cos(y)', '(x + y/6)*sin(y)']);
  expect(orientationOf(spiral, upTo(12))).toBe(1);
});

test('a full ring has no room past its box, so curves are fitted to each half of it', () => {
  const pull = new PullBack(polar, upTo(2 * Math.PI));
  expect(() => pull.region(region(circle([1.5, 0], 0.3)))).toThrow(/past its box, but it overlaps/);
  const [first, second] = new PullBack(polar, [
    [1, 2],
    [0, Math.PI, 2 * Math.PI],
  ]).charts();
  expect(first.region(region(circle([0, 1.5], 0.3))).box[0]).toEqual(
    [1.2, 1.8].map((r) => expect.closeTo(r, 2)),
  );
  expect(() => second.region(region(circle([0, 1.5], 0.3)))).toThrow(EmptyShapeError);
});
