import { expect, test } from 'vitest';
import { circle, formulaMap, orientationOf, PullBack, region } from '../dist/index.js';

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

test('curves cannot be fitted to a full ring, which has no room past its box', () => {
  const pull = new PullBack(polar, upTo(2 * Math.PI));
  expect(() => pull.region(region(circle([1.5, 0], 0.3)))).toThrow(/past its box, but it overlaps/);
});
