import { readFileSync } from 'node:fs';
import { block, levelSet } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { cut, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, TYPES, unitGrid } from './support.js';

const CASES = JSON.parse(readFileSync(new URL('hard-cuts.json', import.meta.url), 'utf8'));
const RUNS = CASES.flatMap((item) => item.cells.map((cells) => [item.name, cells, item]));

describe.each(TYPES)('on a %s grid', (type) => {
  const isQuick = ([name]) => type === 'cartesian' || !name.startsWith('torus');
  test.each(sweep(RUNS, isQuick))('%s, with %i cells', (_, cells, item) => {
    const domain = cut(grid({ box: item.box, cells, type }), levelSet(item.levelSet));
    expectClose(domain.interior.size(20), item.volume, item.relativeTolerance, 'volume');
    expectClose(domain.boundary.size(20), item.boundary, item.relativeTolerance, 'boundary');
  });

  // Powers of two, so that the position of the cut is exact.
  describe.each([3, 10, 20, 30, 40, 44, 47])('a cut of 2^-%i of a cell', (power) => {
    const t = 2 ** -power / 2;
    // Reference coordinates near 0 resolve any cut. Near 1 they are rounded, which moves it a little.
    const [nearOrigin, anywhere] = [1e-12, 1e-12 + Number.EPSILON * 2 ** power];

    test.each([2, 3])('is a slab of the right volume in %iD', (dim) => {
      for (const text of ['x - 0.5 - t', '0.5 - t - y']) {
        const tolerance = type === 'cartesian' ? nearOrigin : anywhere;
        const domain = cut(unitGrid(dim, 2, type), levelSet(text, { t }));
        expectClose(domain.interior.on(domain.cutCells).size(), t, tolerance, text);
        expectClose(domain.boundary.size(), 2 + (dim - 1) * (1 + 2 * t), 1e-12, text);
      }
    });

    test.each([2, 3])('is a corner of the right volume and surface in %iD', (dim) => {
      const terms = ['x', 'y', 'z'].slice(0, dim);
      for (const text of [`${terms.join(' + ')} - t`, `${dim} - ${terms.join(' - ')} - 2*t`]) {
        const [leg, tolerance] = text.endsWith('2*t') ? [2 * t, anywhere] : [t, nearOrigin];
        const domain = cut(unitGrid(dim, 2, type), levelSet(text, { t }));
        const wall = dim === 2 ? leg : leg ** 2 / 2;
        expectClose(domain.interior.size(), (wall * leg) / dim, tolerance, text);
        expectClose(domain.boundary.size(), (dim + Math.sqrt(dim)) * wall, tolerance, text);
      }
    });

    test('is a curved sliver of the right area', () => {
      const domain = cut(unitGrid(2, 2, type), levelSet('y - t*(1 + x^2)', { t }));
      expectClose(domain.interior.size(), (4 * t) / 3, 1e-9);
    });
  });

  describe.each([2, 3])('in %iD', (dim) => {
    const walls = 2 * dim;
    const check = (cells, shape, volume, boundary) =>
      checkConformance(unitGrid(dim, cells, type), shape, { volume, boundary, tolerance: 1e-11 });

    test.each(['x - 0.5', '0.5 - y', 'exp(x) - exp(0.5)', 'x^3 - 1/8', 'sin(pi*(y + 0.5))'])(
      'the zero set of %s lies on faces, counts once and cuts no cell',
      (text) => {
        expect(check(2, levelSet(text), 0.5, dim + 1).cutCells.elements).toHaveLength(0);
      },
    );

    test.each(['x - y', 'y - x', 'x^2 - y^2'])('the zero set of %s counts once', (text) => {
      check(3, levelSet(text), 0.5, dim + Math.SQRT2);
    });

    test.each([
      '-abs(x - 0.5)',
      '-(x - 0.5)^2',
      'min(x - 0.5, 0.5 - x)',
      '-abs(x - y)',
      '-abs(x^2 + y^2 - 0.3)',
      'min(x^2 + y^2 - 0.3, 0.6 - 2*x^2 - 2*y^2)',
      'x - x^2 - 0.25',
    ])('the zero set of %s has the domain on both sides and is no boundary', (text) => {
      for (const cells of [2, 3]) {
        const domain = cut(unitGrid(dim, cells, type), levelSet(text));
        expectClose(domain.interior.size(), 1, 1e-9, 'volume');
        expectClose(domain.boundary.size(), walls, 1e-9, 'boundary');
      }
    });

    test('blocks that touch to rounding have no gap, even when turned', () => {
      const slab = (from, to) =>
        block([from, 0.1, 0.1].slice(0, dim), [to, 0.5, 0.5].slice(0, dim));
      const pair = slab(0.1, 0.3).union(slab(0.1 + 0.2, 0.5));
      const sizes = [0.4 ** dim, walls * 0.4 ** (dim - 1)];
      for (const cells of [3, 10]) check(cells, pair, ...sizes);
      const offset = [0.3, 0.1, 0.1].slice(0, dim);
      check(3, pair.rotate(0.3, dim === 2 ? undefined : [1, 1, 3]).translate(offset), ...sizes);
    });
  });
});

test.each([
  ['x^2 + y^2 + 1', /The domain is empty/],
  ['x^2 + y^2', /The domain is empty/],
  ['1 - x', /The domain is empty/],
  ['sqrt(x) - 0.5', /not a number \(NaN\) at/],
  ['y - sqrt(x + 0.9)', /not a number \(NaN\) at/],
  ['log(-1)', /not a number \(NaN\) at/],
])('the level set %s is refused', (text, message) => {
  expect(() => cut(grid({ box: cube(2), cells: 4 }), levelSet(text))).toThrow(message);
});
