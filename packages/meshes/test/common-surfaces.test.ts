// Surfaces that are one, though they are written differently.
import { circle, extrude, levelSet, region } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { cut, grid } from '../dist/index.js';

const { PI } = Math;
const disc = region(circle([0, 0], 1.4));

describe.each([
  [2, 'x^2 + y^2', 'hypot(x, y)', PI, disc],
  [3, 'x^2 + y^2 + z^2', 'hypot(x, y, z)', (4 * PI) / 3, extrude(disc, -1.4, 1.4)],
])('in %dD', (dim, square, radius, volume, body) => {
  const mesh = grid({ box: new Array(dim).fill([-1.5, 1.6]), cells: dim === 2 ? 9 : 4 });

  describe.each([
    ['alone', (text) => levelSet(text)],
    ['within a body', (text) => body.intersect(levelSet(text))],
  ])('%s', (_, shapeOf) => {
    test('a ball and its outside share nothing', () => {
      expect(() => cut(mesh, shapeOf(`max(${square} - 1, 1 - ${radius})`))).toThrow(/empty/);
    });

    test.each([
      ['a ball, twice', `max(${square} - 1, ${radius} - 1)`, 1],
      [
        'a ball and the shell round it',
        `min(${square} - 1, max(1 - ${radius}, ${radius} - 1.3))`,
        1.3,
      ],
    ])('%s has one boundary', (_, text, size) => {
      const domain = cut(mesh, shapeOf(text));
      expect(domain.interior.size(7)).toBeCloseTo(volume * size ** dim, 6);
      expect(domain.boundary.size(7)).toBeCloseTo(dim * volume * size ** (dim - 1), 6);
    });
  });
});

test('a ball less itself takes nothing from a body', () => {
  const mesh = grid({
    box: [
      [-1.5, 1.6],
      [-1.5, 1.6],
    ],
    cells: 5,
  });
  const domain = cut(mesh, disc.subtract(levelSet('max(x^2 + y^2 - 1, 1 - hypot(x, y))')));
  expect(domain.boundary.size(9)).toBeCloseTo(2.8 * PI, 8);
});
