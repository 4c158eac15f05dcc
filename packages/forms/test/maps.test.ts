import { draw, errorNorms, integrate, solve } from '@cutfem/assembly';
import { elasticity, multipatchPoisson, poisson } from '@cutfem/forms';
import {
  ball,
  circle,
  extrude,
  formulaMap,
  levelSet,
  nurbsMap,
  polygon,
  region,
  revolve,
  surfaceMap,
} from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { bspline } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';

const { PI, SQRT1_2 } = Math;
const square = (half) => [0, 1].map(() => [-half, half]);
const arcs = [1, 2].map((r) => [
  [r, 0],
  [r, r],
  [0, r],
]);
const ring = nurbsMap({ points: arcs, weights: arcs.map(() => [1, SQRT1_2, 1]) });
/** The upper half of a ring, in two spans with a kink in the parameter, and mirrored. */
const halfRing = nurbsMap({
  points: [2, 1].map((r) => [
    [r, 0],
    [r, r],
    [0, r],
    [-r, r],
    [-r, 0],
  ]),
  weights: [2, 1].map(() => [1, SQRT1_2, 1, SQRT1_2, 1]),
  degree: [1, 2],
  knots: [
    [0, 0, 1, 1],
    [0, 0, 0, 0.4, 0.4, 1, 1, 1],
  ],
});
const outside = (centre, radius) => region(circle([0, 0], 5), circle(centre, radius).named('hole'));

async function ordersOn(domainOf, exact, options, equation = poisson, sizes = [12, 24]) {
  const [coarse, fine] = await Promise.all(
    sizes.map(async (cells) =>
      errorNorms((await solve(equation(domainOf(cells), { exact, ...options }))).u, exact),
    ),
  );
  return { l2: Math.log2(coarse.l2 / fine.l2), h1: Math.log2(coarse.h1 / fine.h1) };
}

describe.each([
  ['a level set', (centre, radius) => ball(centre, radius).complement()],
  ['curves', outside],
])('a mapped grid, cut by %s', (_, without) => {
  test('has the physical sizes, normals and probes', async () => {
    const domain = cut(grid({ map: halfRing, cells: [4, 10] }), without([0.1, 1.5], 0.3));
    expect(domain.interior.size(9)).toBeCloseTo(1.41 * PI, 10);
    expect(domain.boundary.size(9)).toBeCloseTo(3.6 * PI + 2, 10);
    expect(integrate(domain.boundary, 'dot(n, [x, y])/2', {}, { order: 9 })).toBeCloseTo(
      1.41 * PI,
      10,
    );
    expect(domain.boundary.where('y == 0 and x > 1.3').size()).toBeCloseTo(0.7, 10);
    expect(domain.boundary.where('hypot(x, y) > 1.9 and n[1] > 0.5').size(9)).toBeCloseTo(
      (4 * PI) / 3,
      9,
    );
    const { u } = await solve(poisson(domain, { degree: 3, exact: 'x*y' }));
    expect(u.at([-1, 1.2])).toBeCloseTo(-1.2, 3);
    expect(() => u.at([0, 0.5])).toThrow(/lies outside/);
    expect(() => u.at([0.1, 1.5])).toThrow(/lies outside/);
  });

  test.each([
    ['lagrange', 'nitsche', poisson, 'sin(2*x)*cos(y)', {}],
    ['bspline', 'aggregated', poisson, 'sin(2*x)*cos(y)', {}],
    [
      'bspline',
      'nitsche',
      elasticity,
      '[sin(x*y), x^3]',
      { young: 1, poisson: 0.3, plane: 'strain' },
    ],
  ])('keeps the orders of %s with %s', async (family, method, equation, exact, material) => {
    const domainOf = (cells) =>
      cut(grid({ map: ring, cells: [cells, 2 * cells] }), without([1.1, 1], 0.3));
    const { l2, h1 } = await ordersOn(domainOf, exact, { family, method, ...material }, equation);
    expect(l2).toBeGreaterThan(2.8);
    expect(h1).toBeGreaterThan(1.8);
  });
});

test('splines are no smoother than their map', () => {
  const { size } = bspline(cut(grid({ map: halfRing, cells: [1, 5] })), 3);
  // A knot of multiplicity 3 and three simple ones.
  expect(size).toBe(4 * (4 + 3 + 3));
});

test('a solid cuts a NURBS volume and a map of formulas', () => {
  const volume = nurbsMap({
    points: arcs.map((row) => row.map((point) => [0, 1].map((z) => [...point, z]))),
    weights: arcs.map(() => [1, SQRT1_2, 1].map((w) => [w, w])),
  });
  const channel = revolve(region(circle([1.5, 0.5], 0.2))).named('channel');
  const mould = cut(
    grid({ map: volume, cells: 3 }),
    extrude(region(circle([0, 0], 3)), -1, 2).subtract(channel),
  );
  expect(mould.interior.size(7)).toBeCloseTo(0.75 * PI - 0.03 * PI ** 2, 8);
  expect(mould.boundary.where('channel').size(7)).toBeCloseTo(0.3 * PI ** 2, 8);
  const wavy = grid({
    map: formulaMap(['x + 0.1*sin(y)', 'y', 'z + x*y/10']),
    box: [...square(1), [-1, 1]],
    cells: 2,
  });
  const block = extrude(region(polygon([-0.5, -0.5], [0.5, -0.5], [0, 0.5])), -0.3, 0.4);
  expect(cut(wavy, block).interior.size()).toBeCloseTo(0.35, 9);
});

test('a surface has the Laplace–Beltrami operator', async () => {
  const map = surfaceMap(['x', 'y', 'sqrt(4 - x^2 - y^2)']);
  const cap = (cells) => cut(grid({ box: square(1.1), cells, map }), ball([0, 0], 1));
  expect(cap(8).interior.size(11)).toBeCloseTo(4 * PI * (2 - Math.sqrt(3)), 9);
  // On a sphere of radius 2, −Δ(xz) = 6xz/4.
  const { l2 } = await ordersOn(cap, 'x*z', { source: '1.5*x*z' });
  expect(l2).toBeGreaterThan(2.8);
  expect(draw(cap(2), {}).spaceDim).toBe(3);
});

describe('grading at corners', () => {
  const singular = (x0, y0, turn) => {
    const [c, s] = [Math.cos(turn), Math.sin(turn)];
    const [dx, dy] = [`(x - ${x0})`, `(y - ${y0})`];
    return `hypot(${dx}, ${dy})^(2/3)*cos(2/3*atan2(${c}*${dy} - ${s}*${dx}, ${c}*${dx} + ${s}*${dy}))`;
  };
  const graded = (corners, shape) => (cells) =>
    cut(grid({ box: square(1), cells, grading: { corners, exponent: 4 } }), shape);
  const discs = [
    [-0.3, 0],
    [0.3, 0],
  ];

  test.each([
    [
      'a level set',
      [[0.03, 0.1]],
      levelSet('min(x - 0.03, 0.1 - y)'),
      singular(0.03, 0.1, 0.75 * PI),
    ],
    [
      'two corners of arcs',
      [
        [0, 0.4],
        [0, -0.4],
      ],
      region(circle(discs[0], 0.5)).union(region(circle(discs[1], 0.5))),
      `${singular(0, 0.4, -PI / 2)} + ${singular(0, -0.4, PI / 2)}`,
    ],
    [
      'a corner of curved level sets',
      [[0, 0.4]],
      ball(discs[0], 0.5).union(ball(discs[1], 0.5)),
      singular(0, 0.4, -PI / 2),
    ],
  ])('restores the order on %s', async (_, corners, shape, exact) => {
    const { l2, h1 } = await ordersOn(
      graded(corners, shape),
      exact,
      { source: 0 },
      poisson,
      [40, 80],
    );
    expect(l2).toBeGreaterThan(2.7);
    expect(h1).toBeGreaterThan(1.75);
  });
});

test('a free elastic body is refused on a mapped grid', () => {
  const options = { young: 1, poisson: 0.3, plane: 'stress', boundary: [{ neumann: 'n' }] };
  expect(() => elasticity(cut(grid({ map: ring, cells: 2 })), options)).toThrow(/must be held/);
});

describe('patches', () => {
  const whole = region(polygon([0, 0], [2, 0], [2, 1], [0, 1])).named('outer');
  const disc = region(circle([2, 0.5], 0.8)).named('joint');
  const shapes = [whole.subtract(disc), whole.intersect(disc)];
  const patches = () =>
    shapes.map((shape, k) => cut(grid({ box: shape.box, cells: 5 + k }), shape));

  test('reproduce a quadratic across a seam between grids that do not match', async () => {
    const exact = 'x^2 - x*y + 3*y';
    const boundary = [{ where: 'x == 0', dirichlet: 'exact' }, { neumann: 'exact' }];
    const { u0, u1 } = await solve(
      multipatchPoisson(patches(), { seams: ['joint'], exact, boundary }),
    );
    expect(errorNorms(u0, exact).h1 + errorNorms(u1, exact).h1).toBeLessThan(1e-8);
  });

  test('a seam or a condition that is not there is refused', () => {
    expect(() => multipatchPoisson(patches(), { seams: ['x == 0'] })).toThrow(
      /lies on 1 of the patches/,
    );
    const boundary = [{ where: 'x > 5', dirichlet: 0 }];
    expect(() => multipatchPoisson(patches(), { seams: ['joint'], boundary })).toThrow(
      /matches nothing/,
    );
  });
});
