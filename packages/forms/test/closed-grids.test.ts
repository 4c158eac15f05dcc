// Mapped grids whose ends meet.
import { errorNorms, Field, integrate, solve } from '@cutfem/assembly';
import {
  ball,
  circle,
  extrude,
  formulaMap,
  levelSet,
  nurbsMap,
  region,
  surfaceMap,
} from '@cutfem/geometry';
import { connectivityOf, cut, grid } from '@cutfem/meshes';
import { aggregated, bspline, lagrange, raviartThomas } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { poisson } from '../dist/index.js';

const { PI, SQRT1_2 } = Math;
const polar = formulaMap(['x*cos(y)', 'x*sin(y)']);
const cylindrical = formulaMap(['x*cos(y)', 'x*sin(y)', 'z']);
const round = [
  [1, 2],
  [0, 2 * PI],
];
const outline = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
  [1, 0],
];
const annulus = nurbsMap({
  points: [1, 2].map((r) => outline.map(([x, y]) => [r * x, r * y])),
  weights: [1, 2].map(() => outline.map((_, k) => (k % 2 ? SQRT1_2 : 1))),
  degree: [1, 2],
  knots: [
    [0, 0, 1, 1],
    [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4],
  ],
});
const ring = (n, type) => grid({ box: round, cells: [n, 4 * n], map: polar, type });
const tube = (n) => grid({ box: [...round, [0, 1]], cells: [n, 4 * n, n], map: cylindrical });
const GRIDS = {
  'a ring': ring,
  'a ring of triangles': (n) => ring(n, 'simplicial'),
  'a NURBS annulus': (n) => grid({ map: annulus, cells: [n, 4 * n] }),
};
const wavy = (space) =>
  new Field(
    space,
    Float64Array.from({ length: space.size }, (_, i) => Math.sin(i * i)),
  );
const jumpOf = (u, what = 'jump(u)') =>
  integrate(u.space.domain.active.interiorFaces, `(${what})^2`, { u });

function refinedAtRandom(domain, seed, rounds) {
  if (rounds === 0) return domain;
  const draws = fc.sample(fc.nat(99), { seed, numRuns: domain.elementCount, unbiased: true });
  const marked = domain.active.filter((element) => draws[element] < 15 || element === 0);
  return refinedAtRandom(domain.refined(marked), seed + 100, rounds - 1);
}

describe.each(Object.entries(GRIDS))('%s', (_, gridOf) => {
  test('has two circles as its boundary, and continuous functions', () => {
    const domain = cut(gridOf(2));
    expect(domain.boundary.size(15)).toBeCloseTo(6 * PI, 9);
    expect(lagrange(domain, 3).size).toBe(7 * 24);
    expect(jumpOf(wavy(lagrange(domain, 3)))).toBeLessThan(1e-20);
    expect(jumpOf(wavy(raviartThomas(domain, 1)), 'dot(jump(u), n)')).toBeLessThan(1e-20);
  });

  test.each([
    ['a level set', ball([1.5, 0.04], 0.3).complement()],
    ['curves', region(circle([0, 0], 5), circle([1.5, 0.04], 0.3))],
  ])('keeps its order with a hole across the seam, by %s', async (_, shape) => {
    const exact = 'sin(x + y)';
    const errors = [];
    for (const n of [8, 16]) {
      const domain = cut(gridOf(n), shape);
      expect(domain.interior.size(9)).toBeCloseTo(2.91 * PI, 8);
      expect(domain.boundary.size(9)).toBeCloseTo(6.6 * PI, 7);
      const { u } = await solve(poisson(domain, { exact, degree: 2, method: 'nitsche' }));
      errors.push(errorNorms(u, exact).h1);
      for (const y of [-1e-9, 0, 1e-9]) expect(u.at([1.9, y])).toBeCloseTo(Math.sin(1.9), 2);
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  });
});

test('a box that stops short has a slit', () => {
  const box = round.with(1, [1e-6, 2 * PI - 1e-6]);
  expect(cut(grid({ box, cells: 4, map: polar })).boundary.size()).toBeCloseTo(6 * PI + 2, 4);
});

test('two cells cannot go round', () => {
  expect(() => grid({ box: round, cells: 2, map: polar })).toThrow(/at least 3 cells/);
});

test('the cells of a closed grid are listed in its own coordinates', () => {
  const { vertices, cells } = connectivityOf(ring(1));
  expect(vertices).toHaveLength(10);
  for (const [first, , , last] of cells)
    expect(vertices[last][1] - vertices[first][1]).toBeCloseTo(PI / 2, 12);
});

test('splines are periodic', () => {
  const domain = cut(ring(2));
  const space = bspline(domain, 3);
  expect(space.size).toBe(5 * 8);
  expect(jumpOf(wavy(space), 'norm(jump(grad(u))) + abs(jump(u))')).toBeLessThan(1e-20);
  expect(jumpOf(wavy(bspline(cut(GRIDS['a NURBS annulus'](2)), 2)))).toBeLessThan(1e-20);
});

test('a root may lie across the seam', () => {
  // The domain ends just past the seam, and the grid's own x is the radius.
  const domain = cut(ring(4), levelSet('y - 0.01'));
  const space = aggregated(lagrange(domain, 1));
  for (const { weights } of space.constraints.values())
    expect(Math.max(...weights.map(Math.abs))).toBeLessThan(2.01);
  expect(space.constraints.size).toBe(10);
});

test.each([1, 2, 3])('refined at random, with seed %d, it stays closed', async (seed) => {
  for (const domain of [
    refinedAtRandom(cut(ring(1)), seed, 3),
    refinedAtRandom(cut(tube(1)), seed, 2),
  ]) {
    expect(domain.boundary.size()).toBeCloseTo(domain.dim === 2 ? 6 * PI : 12 * PI, 9);
    expect(jumpOf(wavy(lagrange(domain, 2)))).toBeLessThan(1e-20);
    expect(jumpOf(wavy(raviartThomas(domain, 1)), 'dot(jump(u), n)')).toBeLessThan(1e-18);
  }
});

test('two slots part a ring in two, though one of them crosses the seam', async () => {
  const domain = cut(ring(4), levelSet('0.002 - abs(y - 0.1*x + 0.15)'));
  for (const own of [domain, refinedAtRandom(domain, 1, 2)])
    expect((await solve(poisson(own, { boundary: [] }))).report.nullity).toBe(2);
});

test('a solid cuts a tube across its seam', () => {
  const domain = cut(tube(2), extrude(region(circle([1.5, 0.1], 0.3)), 0.2, 0.7));
  expect(domain.interior.size(9)).toBeCloseTo(0.045 * PI, 6);
  expect(domain.boundary.size(9)).toBeCloseTo(0.48 * PI, 6);
});

test('multigrid converges round the seam', async () => {
  for (const domain of [cut(ring(32)), refinedAtRandom(cut(ring(16)), 1, 2), cut(tube(6))]) {
    const form = poisson(domain, { exact: 'y', degree: 2 });
    const { u, report } = await solve(form, { solver: 'multigrid' });
    expect(errorNorms(u, 'y').l2).toBeLessThan(2e-3);
    expect(report.solver.iterations).toBeLessThan(40);
  }
});

test('a torus has no boundary', () => {
  const map = surfaceMap(['(2 + cos(x))*cos(y)', '(2 + cos(x))*sin(y)', 'sin(x)']);
  const domain = cut(grid({ box: [round[1], round[1]], cells: 6, map }));
  expect(domain.boundary.size()).toBe(0);
  expect(domain.interior.size(9)).toBeCloseTo(8 * PI * PI, 8);
  expect(lagrange(domain, 2).size).toBe(144);
});
