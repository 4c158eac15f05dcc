import { expect, test } from 'vitest';
import { circle, extrude, nurbs, patch, polygon, region, revolve, solid } from '../dist/index.js';

const square = region(polygon([0, 0], [1, 0], [1, 1], [0, 1]));
const side = (axis, end) =>
  patch({ points: [0, 1].map((a) => [0, 1].map((b) => [a, b].toSpliced(axis, 0, end))) });
const sides = [0, 1, 2].flatMap((axis) => [side(axis, 0), side(axis, 1)]);
const flat = [0, 1].map((x) => [0, 1].map((y) => [x, y, 0]));

test('a solid knows its inside, whichever way its faces were given', () => {
  const { shell } = solid(...sides);
  expect(shell.contains([0.5, 0.5, 0.5])).toBe(true);
  expect(shell.contains([0.5, 1.5, 0.5])).toBe(false);
  for (const {
    meanPlane: { normal, offset },
  } of shell.patches)
    expect(normal.reduce((sum, entry) => sum + entry / 2, 0) - offset).toBeCloseTo(-0.5, 12);
});

test.each([
  [() => solid(...sides.slice(1)), /open: none meets the edge at \(0, /],
  [
    () =>
      patch({
        points: flat,
        weights: [
          [1, 1],
          [0, 1],
        ],
      }),
    /weights\[1\]\[0\] is 0/,
  ],
  [
    () =>
      patch({
        points: flat,
        knots: [
          [0, 0, 1, 1],
          [0, 1, 0, 1],
        ],
      }),
    /parameter 1: .*knots\[2\]/,
  ],
  [() => patch({ points: [flat[0], flat[1].slice(1)] }), /rows of equal length/],
  [() => patch({ points: flat, trim: region(circle([5, 5], 1)) }), /trim lies outside/],
  [() => revolve(region(circle([0.5, 0], 1))), /must lie in x ≥ 0, but leaves it at/],
  [() => patch({ points: flat, degree: 1e9 }), /parameter 0: .*from 1 to 25/],
  [() => patch({ points: flat, weights: [1, 1, 1, 1] }), /like the points: 2 rows of 2/],
  [() => patch({ points: flat, knots: [0, 1] }), /knots are a list of numbers, not 0/],
  [
    () =>
      nurbs({
        points: [
          [0, 0],
          [1, 1],
        ],
        degree: 1e9,
      }),
    /from 1 to 25/,
  ],
  [
    () =>
      nurbs({
        points: [
          [0, 0],
          [1, 1],
        ],
        weights: 3,
      }),
    /weights are a list of numbers/,
  ],
  [() => nurbs({}), /needs a list of "points"/],
  [() => solid(...sides, side(0, 1)), /Two surfaces coincide at \(1, /],
  [() => extrude(square, 0, 1, { ends: 'ab' }), /Name both ends/],
  [() => square.named(undefined), /cannot name a part/],
  [() => square.scale(1e200), /largest coordinate is 1e\+200/],
  [() => square.scale(1e-200), /largest coordinate is 1e-200/],
  [() => extrude(square, 0, 1).scale(1e200), /largest coordinate is 1e\+200/],
  [() => extrude(square, 1, 0), /not from 1 to 0/],
  [() => extrude(square, 0, 1).intersect(extrude(square, 2, 3)), /solid is empty/],
  [() => extrude(square, 0, 1).union(square), /only with other solids/],
])('bad input is refused with its place: %#', (build, message) => {
  expect(build).toThrow(message);
});
