import { errorNorms, integrate, solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, block, circle, extrude, levelSet, polygon, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { mesh } from './support.ts';

const KINDS = {
  'a level set': { rectangle: (x0, y0, x1, y1) => block([x0, y0], [x1, y1]), disc: ball },
  curves: {
    rectangle: (x0, y0, x1, y1) => region(polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1])),
    disc: (centre, radius) => region(circle(centre, radius)),
  },
};
const SPACES = [
  ['cartesian', 'lagrange'],
  ['simplicial', 'lagrange'],
  ['cartesian', 'bspline'],
];
/** A fiftieth of a cell, on 8 cells. */
const WIDTH = 0.005;

/** The heat that passes from the wall x = 1 to the wall x = −1, as the energy that it dissipates. */
async function heatThrough(domain, options = {}) {
  const boundary = [{ where: 'abs(x) == 1', dirichlet: '(x + 1)/2' }];
  const { u } = await solve(poisson(domain, { boundary, ...options }));
  return integrate(domain.interior, 'dot(grad(u), grad(u))', { u });
}

describe.each(Object.entries(KINDS))('as %s', (_, { rectangle, disc }) => {
  const bar = rectangle(-2, -0.4, 2, 0.4);

  describe.each(SPACES)('on a %s grid of %s', (type, family) => {
    test.each([
      ['inside cells', rectangle(0.1, -2, 0.1 + WIDTH, 2)],
      ['across a grid line', rectangle(-WIDTH / 2, -2, WIDTH / 2, 2)],
      ['with one side on a grid line', rectangle(0, -2, WIDTH, 2)],
      ['at a slant', rectangle(0.1, -2, 0.1 + WIDTH, 2).rotate(0.5)],
      ['along the diagonals', rectangle(-WIDTH / 2, -2, WIDTH / 2, 2).rotate(-Math.PI / 4)],
      ['curved', disc([-0.9, 0], 0.8 + WIDTH).subtract(disc([-0.9, 0], 0.8))],
    ])('a slot %s passes no heat', async (_, slot) => {
      expect(await heatThrough(cut(mesh(8, type), bar.subtract(slot)), { family })).toBeLessThan(
        1e-18,
      );
    });

    test('each side of a slot keeps its own smooth solution', async () => {
      const domain = cut(
        mesh(8, type),
        bar.subtract(rectangle(0.1, -2, 0.1 + WIDTH, 2).rotate(0.3)),
      );
      const exact = `if(cos(0.3)*x + sin(0.3)*y < ${0.1 + WIDTH / 2}, x^2 + y, 5 - x*y)`;
      for (const method of ['nitsche', 'aggregated']) {
        const { u } = await solve(poisson(domain, { family, method, exact }));
        expect(errorNorms(u, exact).h1).toBeLessThan(1e-7);
        expect(u.at([0.1 / Math.cos(0.3) - 1e-3, 0])).toBeCloseTo(0.0107, 3);
        expect(u.at([0.1 / Math.cos(0.3) + 7e-3, 0])).toBeCloseTo(5, 6);
      }
    });
  });

  test('unsplit, the slot is welded', async () => {
    const domain = cut(mesh(8), bar.subtract(rectangle(0.1, -2, 0.1 + WIDTH, 2)), { split: false });
    expect(await heatThrough(domain)).toBeGreaterThan(0.39);
  });

  // The cell that holds the slot's end is one piece, so the prongs begin at its far side.
  test.each([
    [0.5, 0.5],
    [0.52, 0.55],
  ])(
    'a tuning fork slotted from x = %d bends as on a grid that resolves the slot',
    async (end, root) => {
      const width = 0.05 / 50;
      const fork = rectangle(-1, -0.2, 2, 0.2).subtract(rectangle(end, -width / 2, 3, width / 2));
      const opening = async (background, options) => {
        const boundary = [
          { where: 'x == 0', dirichlet: [0, 0] },
          { where: 'x == 2', neumann: '[0, sign(y)]' },
        ];
        const material = { young: 1e3, poisson: 0.3, plane: 'stress' };
        const { u } = await solve(
          elasticity(cut(background, fork, options), { ...material, boundary }),
        );
        return u.at([2, 0.1])[1];
      };
      const along = Array.from({ length: 101 }, (_, k) => k / 50);
      const across = [width / 6, width / 2, 0.005, 0.02, 0.05, 0.1, 0.15, 0.2];
      const resolving = grid({ knots: [along, [...across.map((y) => -y).reverse(), ...across]] });
      const coarse = grid({
        box: [
          [0, 2],
          [-0.223, 0.227],
        ],
        cells: [40, 9],
      });
      const ratio = (await opening(coarse)) / (await opening(resolving, { split: false }));
      expect(Math.abs(ratio / ((2 - root) / (2 - end)) ** 3 - 1)).toBeLessThan(0.025);
    },
  );
});

test('a slot that one smooth function makes passes no heat', async () => {
  const shape = levelSet(`${(WIDTH / 2) ** 2} - (x - 0.1 - y/5)^2`);
  expect(await heatThrough(cut(mesh(8), shape))).toBeLessThan(1e-18);
});

test.each(['cartesian', 'simplicial'])('a slot in 3D passes no heat on a %s grid', async (type) => {
  const shape = levelSet(`${WIDTH / 2} - abs(x - 0.1 - y/5 + z/7)`);
  expect(await heatThrough(cut(mesh(4, type, 3), shape), { degree: 1 })).toBeLessThan(1e-18);
});

describe('in a solid', () => {
  const { rectangle, disc } = KINDS.curves;
  const bar = extrude(rectangle(-2, -0.7, 2, 0.7), -0.6, 2);
  const flat = (x) => extrude(rectangle(x, -3, x + WIDTH, 3), -3, 3);

  test.each([
    ['inside cells', 'cartesian', flat(0.1)],
    ['with one side on a grid plane', 'cartesian', flat(0)],
    ['across a grid plane', 'cartesian', flat(-WIDTH / 2)],
    ['at a slant', 'cartesian', flat(0.1).rotate(0.4, [1, 2, 3])],
    ['at a slant', 'simplicial', flat(0.1).rotate(0.4, [1, 2, 3])],
    [
      'curved',
      'cartesian',
      extrude(disc([-1, 0], 1.1 + WIDTH).subtract(disc([-1, 0], 1.1)), -3, 3),
    ],
  ])('a slot %s passes no heat on a %s grid', async (_, type, slot) => {
    const background = mesh(type === 'cartesian' ? 4 : 3, type, 3);
    const domain = cut(background, bar.subtract(slot));
    expect(await heatThrough(domain, { degree: 1 })).toBeLessThan(1e-18);
    // Nothing else is parted, and each piece has its own volume and boundary.
    const exact = 'x + 2*y - z';
    const { u } = await solve(
      poisson(domain, {
        degree: 1,
        exact,
        boundary: [{ where: 'abs(x) == 1', dirichlet: exact }, { neumann: 'dot(n, [1, 2, -1])' }],
      }),
    );
    expect(errorNorms(u, exact).h1).toBeLessThan(1e-6);
  });
});

test('a thin insulating layer resists as its thickness says', async () => {
  const domain = cut(mesh(8), undefined, { interface: levelSet('abs(x - 0.1) - 0.001') });
  const boundary = [{ where: 'abs(x) == 1', dirichlet: '(x + 1)/2' }];
  const { u } = await solve(poisson(domain, { boundary, conductivity: 'if(side < 0, 1e-3, 1)' }));
  expect(u.at([0, 0])).toBeCloseTo(1 / 3.998, 8);
});

test('a disc whose centre is a vertex stays one piece', () => {
  const box = [
    [-1.2, 1.2],
    [-1.2, 1.2],
  ];
  const domain = cut(grid({ box, cells: 8 }), levelSet('hypot(x - 0.6, y) - 0.3'));
  expect(domain.elementCount).toBe(4);
  expect(lagrange(domain, 1).size).toBe(9);
});

test('no function is split on a convex shape, however it meets the grid', () => {
  const eighths = (min, max) => fc.integer({ min, max }).map((k) => k / 8);
  const forms = [
    'hypot(x - a, y - b) - r',
    '(x - a)^2 + 4*(y - b)^2 - r^2',
    'abs(x - a) + abs(y - b) - r',
    'max(hypot(x - a, y - b) - r, a - x, b - y)',
    'min(max(abs(x - a), abs(y - b)) - r, hypot(x - a, y - b) - r)',
    'hypot(max(abs(x - a) - r/2, 0), y - b) - r/2',
    '(x - a)^4 + (y - b)^4 - r^4',
  ];
  const property = fc.property(
    fc.constantFrom(...forms),
    fc.record({ a: eighths(-3, 3), b: eighths(-3, 3), r: eighths(1, 5) }),
    fc.constantFrom(3, 4, 8),
    fc.constantFrom('cartesian', 'simplicial'),
    (text, parameters, cells, type) => {
      const range = [-1, 1];
      const background = grid({ box: [range, range], cells, type });
      const [parted, whole] = [true, false].map(
        (split) => lagrange(cut(background, levelSet(text, parameters), { split }), 1).size,
      );
      expect(parted).toBe(whole);
    },
  );
  fc.assert(property, { seed: 1, numRuns: runs(400) });
});
