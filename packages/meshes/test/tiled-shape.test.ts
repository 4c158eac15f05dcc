import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { cut, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';

const dot = (a, b) => a.reduce((sum, own, i) => sum + own * b[i], 0);
const KUHN = { 2: ['013', '023'], 3: ['0137', '0157', '0237', '0267', '0457', '0467'] };

/** Kuhn's simplices of a box, or the simplex itself. */
function simplicesOf(corners) {
  const dim = corners[0].length;
  if (corners.length === dim + 1) return [corners];
  return KUHN[dim].map((own) => [...own].map((v) => corners[v]));
}

/** The half space n·x < c. A simplex is halved at each edge that crosses its plane. */
function halfSpace(n, c) {
  const side = (point) => (Math.abs(dot(n, point) - c) < 1e-14 ? 0 : dot(n, point) - c);
  const clipped = (simplex) => {
    const [i, j] = [-1, 1].map((sign) => simplex.findIndex((point) => sign * side(point) > 0));
    if (i < 0 || j < 0) return i < 0 ? [] : [simplex];
    const [a, b] = [simplex[i], simplex[j]];
    const crossing = a.map((own, k) => own + ((b[k] - own) * side(a)) / (side(a) - side(b)));
    return [i, j].flatMap((k) => clipped(simplex.with(k, crossing)));
  };
  return {
    kind: 'half space',
    holds(low, high) {
      const [least, most] = [-1, 1].map((sign) =>
        side(n.map((own, i) => (sign * own > 0 ? high : low)[i])),
      );
      return least > 0 ? false : most < 0 || undefined;
    },
    tiles: (corners) => simplicesOf(corners).flatMap(clipped),
  };
}

const check = (mesh, n, c, sizes) => {
  const complement = halfSpace(
    n.map((own) => -own),
    -c,
  );
  checkConformance(mesh, halfSpace(n, c), { complement, tolerance: 1e-11, ...sizes });
};

describe.each([2, 3].flatMap((dim) => ['cartesian', 'simplicial'].map((type) => ({ dim, type }))))(
  "a user's tiles on a $type grid in $dim dimensions",
  ({ dim, type }) => {
    const mesh = grid({ box: Array(dim).fill([-1, 1]), cells: 4, type });
    const padded = (n) => n.slice(0, dim);

    test('conform for any plane through the centre', () => {
      const component = fc.integer({ min: 1, max: 97 });
      const property = fc.property(fc.tuple(component, component, component), ([a, b, c]) =>
        check(mesh, padded([a / 97, -b / 89, c / 83]), 0, { volume: 2 ** dim / 2 }),
      );
      fc.assert(property, { seed: 3, numRuns: runs(3) });
    });

    test('conform for a plane along the faces', () => {
      const boundary = dim === 2 ? 7 : 20;
      check(mesh, padded([1, 0, 0]), 0.5, { volume: 0.75 * 2 ** dim, boundary });
    });
  },
);

test('a tile outside its cell is refused', () => {
  const shape = {
    kind: 'blob',
    holds: () => undefined,
    tiles: () => [
      [
        [0, 0],
        [9, 0],
        [0, 9],
      ],
    ],
  };
  const mesh = grid({ box: Array(2).fill([0, 1]), cells: 2 });
  expect(() => cut(mesh, shape).interior.size()).toThrow(
    /A tile of the blob must be 3 points within its cell/,
  );
});
