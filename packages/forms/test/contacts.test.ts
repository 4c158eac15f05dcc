// What is joined and what is not: slots that level sets make in bodies, and parts that only touch.
import { errorNorms, integrate, solve } from '@cutfem/assembly';
import {
  ball,
  block,
  circle,
  cylinder,
  DisjointSets,
  extrude,
  levelSet,
  polygon,
  region,
  revolve,
} from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { poisson } from '../dist/index.js';

const { PI } = Math;
const rectangle = (x0, y0, x1, y1) => region(polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]));
const brick = ([x0, y0, z0], [x1, y1, z1]) => extrude(rectangle(x0, y0, x1, y1), z0, z1);
const disc = (centre, radius) => region(circle(centre, radius));
const rod = (centre, radius) => extrude(disc(centre, radius), -0.4, 0.3);

/** The number of groups of elements that share no unknown. */
function countParts(domain) {
  const space = lagrange(domain, 1);
  const groups = new DisjointSets(space.nodeCount);
  for (const element of domain.active.elements)
    for (const node of space.nodesOf(element)) groups.join(node, space.nodesOf(element)[0]);
  return new Set(Array.from({ length: space.nodeCount }, (_, node) => groups.rootOf(node))).size;
}

/** A shape's origin is put at a vertex of the grid, on an edge, on a face or within a cell. */
function placements(dim) {
  const share = fc.integer({ min: 1, max: 96 }).map((k) => k / 97);
  const angle = fc.constantFrom(0, 0, PI / 4, 0.3, 1.1);
  const drawn = fc.sample(fc.tuple(share, share, share, angle), {
    seed: 7,
    numRuns: 12,
    unbiased: true,
  });
  const fixed = [
    [0, 0, 0, 0],
    [0.5, 0, 0, 0],
    [0, 0.5, 0.5, 0],
    [0.5, 0.5, 0.5, 0],
  ];
  const all = [
    ...fixed,
    ...drawn.map((own, k) => own.map((x, i) => (i < dim && k % 4 > i ? 0 : x))),
  ].map((own, k) => ({
    offset: own.slice(0, dim),
    angle: own[3],
    type: k % 5 === 4 ? 'simplicial' : 'cartesian',
    isRefined: (k % 5) % 2 === 1,
  }));
  return sweep(all, (_, k) => (dim === 2 ? [0, 1, 3, 9, 13] : [0, 3]).includes(k));
}

function domainOf(shape, dim, { offset, angle, type, isRefined }) {
  const size = dim === 2 ? 0.25 : 0.5;
  const box = offset.map((share) => [-1.5 - share * size, 1.5 - share * size]);
  const domain = cut(grid({ box, cells: 3 / size, type }), angle ? shape.rotate(angle) : shape);
  return isRefined ? domain.refined(domain.active.filter((element) => element % 3 === 0)) : domain;
}

function testParts(dim, cases) {
  test.each(Object.entries(cases))('%s', (_, [count, shape]) => {
    // In tetrahedra, level sets that graze a solid take minutes to cut. docs/geometry.md states that limit.
    const all = placements(dim).filter(({ type }) => dim === 2 || type === 'cartesian');
    const wrong = all.filter((own) => countParts(domainOf(shape(), dim, own)) !== count);
    expect(wrong.map((own) => JSON.stringify(own)).join()).toBe('');
  });
}

describe.each([
  [2, () => rectangle(-0.7, -0.4, 0.7, 0.45), () => disc([0, 0], 0.7)],
  [3, () => brick([-0.7, -0.4, -0.3], [0.7, 0.45, 0.2]), () => rod([0, 0], 0.7)],
])('in %dD, level sets in a body', (dim, bar, round) => {
  const box = (x0, y0, x1, y1) =>
    block([x0, y0, -0.31].slice(0, dim), [x1, y1, 0.21].slice(0, dim));
  testParts(dim, {
    'a slot': [2, () => bar().subtract(levelSet('abs(x) - 0.003'))],
    'a slot of 1e-8': [2, () => round().subtract(levelSet('abs(x - 0.2*y) - 5e-9'))],
    'a slot with a wall at the origin': [2, () => bar().intersect(levelSet('x*(0.004 - x)'))],
    'a slot that ends just outside': [2, () => bar().subtract(box(0, -0.41, 0.002, 0.46))],
    'a slot that ends just inside': [1, () => bar().subtract(box(0, -0.39, 0.002, 0.46))],
    'two slots': [3, () => bar().subtract(levelSet('abs(abs(x) - 0.01) - 0.001'))],
    'a curved slot': [2, () => round().subtract(levelSet('abs(hypot(x - 0.8, y) - 0.8) - 1e-5'))],
    'a slot of one smooth function': [2, () => bar().subtract(levelSet('x^2/1e-4 + y^2 - 1'))],
    'a thin layer': [1, () => round().intersect(levelSet('abs(x - 0.2*y) - 1e-4'))],
    'two thin layers': [2, () => bar().intersect(levelSet('abs(abs(x) - 0.01) - 1e-4'))],
    'a hole that breaks through both sides': [
      2,
      () =>
        bar()
          .translate([0, 0.4, 0].slice(0, dim))
          .subtract(levelSet('hypot(x, y - 0.425) - 0.426')),
    ],
    'a hole': [1, () => round().subtract(levelSet('hypot(x - 0.6, y) - 0.3'))],
    'a block that is glued on': [1, () => bar().union(box(0.7, -0.2, 0.9, 0.2))],
    'a block beyond a gap': [2, () => bar().union(box(0.701, -0.2, 0.9, 0.2))],
    'blocks that share a face': [
      1,
      () => round().intersect(box(-1, -1, 0, 1).union(box(0, -1, 1, 1))),
    ],
    'blocks that share a corner': [
      2,
      () => bar().intersect(box(-1, -1, 0, 0).union(box(0, 0, 1, 1))),
    ],
    'a disc within its ring': [
      1,
      () => bar().intersect(levelSet('min(x^2 + y^2 - 0.25, 0.5 - hypot(x, y))')),
    ],
  });
});

describe.each([
  ['level sets', (x0, y0, x1, y1) => block([x0, y0], [x1, y1]), ball],
  ['regions', rectangle, disc],
])('%s that touch at a point', (_, box, round) => {
  testParts(2, {
    blocks: [2, () => box(-0.7, -0.4, 0, 0).union(box(0, 0, 0.6, 0.5))],
    'blocks that overlap a little': [1, () => box(-0.7, -0.4, 1e-4, 0).union(box(0, 0, 0.6, 0.5))],
    'a corner on a side': [2, () => box(-0.7, -0.4, 0.7, 0).union(box(0, 0, 0.6, 0.5).rotate(0.6))],
    'a notch that reaches the far side': [
      2,
      () => box(-0.5, 0, 0.5, 0.2).subtract(box(0, 0, 0.9, 0.9).rotate(0.7)),
    ],
    discs: [2, () => round([-0.4, 0], 0.4).union(round([0.3, 0], 0.3))],
    'discs that overlap a little': [1, () => round([-0.4, 0], 0.4001).union(round([0.3, 0], 0.3))],
    'a disc on a side': [2, () => box(-0.7, -0.4, 0.7, 0).union(round([0, 0.3], 0.3))],
    'a hole that reaches both sides': [
      2,
      () => box(-0.7, 0, 0.7, 0.6).subtract(round([0, 0.3], 0.3)),
    ],
  });
});

test('the squares of a checkerboard are apart', () => {
  const board = levelSet('max(sin(2*pi*x)*sin(2*pi*y), abs(x) - 0.9, abs(y) - 0.9)');
  for (const own of placements(2)) expect(countParts(domainOf(board, 2, own))).toBe(8);
});

const globe = ([x, y, z], radius) =>
  revolve(disc([0, 0], radius).intersect(rectangle(0, -1, 1, 1))).translate([x, y, z]);

describe.each([
  ['level sets', block, ([x, y], radius) => cylinder([x, y, -0.4], [x, y, 0.3], radius), ball],
  ['solids', brick, rod, globe],
])('%s that touch in space', (_, box, round, sphere) => {
  const first = () => box([-0.7, -0.4, -0.3], [0, 0, 0]);
  testParts(3, {
    'at a corner': [2, () => first().union(box([0, 0, 0], [0.6, 0.4, 0.3]))],
    'along an edge': [2, () => first().union(box([0, 0, -0.3], [0.6, 0.4, 0]))],
    'along part of an edge': [2, () => first().union(box([0, 0, -0.2], [0.6, 0.4, 0.3]))],
    'on a narrow strip': [1, () => first().union(box([-0.001, 0, -0.2], [0.6, 0.4, 0.3]))],
    'an edge on a face': [
      2,
      () =>
        box([-0.7, -0.4, -0.4], [0.7, 0, 0.4]).union(
          box([0, 0, -0.2], [0.6, 0.4, 0.3]).rotate(0.6),
        ),
    ],
    cylinders: [2, () => round([-0.4, 0], 0.4).union(round([0.3, 0], 0.3))],
    balls: [2, () => sphere([-0.4, 0, 0], 0.4).union(sphere([0.3, 0, 0], 0.3))],
  });
});

test('no heat passes a slot in a region, and each side keeps its own solution', async () => {
  const shape = rectangle(0, 0, 1, 0.5).subtract(levelSet('abs(x - 0.513) - 0.005'));
  const domain = cut(
    grid({
      box: [
        [-0.03, 1.04],
        [-0.02, 0.53],
      ],
      cells: [16, 8],
    }),
    shape,
  );
  const boundary = [
    { where: 'x < 0.001', dirichlet: 1 },
    { where: 'x > 0.999', dirichlet: 0 },
  ];
  const { u } = await solve(poisson(domain, { boundary }));
  expect(integrate(domain.interior, 'dot(grad(u), grad(u))', { u })).toBeLessThan(1e-16);
  expect([u.at([0.507, 0.499]), u.at([0.519, 0.499])]).toEqual(
    [1, 0].map((own) => expect.closeTo(own, 8)),
  );
  expect(domain.interior.size()).toBeCloseTo(0.495, 9);
  expect(domain.boundary.size()).toBeCloseTo(3.98, 9);
});

test.each([
  ['a level set', 2, (centre, radius) => ball(centre, radius).complement()],
  ['a region', 2, (centre, radius) => rectangle(-2, -2, 2, 2).subtract(disc(centre, radius))],
  ['a level set in space', 3, ([x, y], r) => levelSet(`${r} - hypot(x - ${x}, y - ${y})`)],
  ['a solid', 3, (centre, r) => extrude(rectangle(-2, -2, 2, 2).subtract(disc(centre, r)), -2, 2)],
])('the horns beside a hole that touches a grid plane stay joined, for %s', (_, dim, holed) => {
  const hundredths = (min, max) => fc.integer({ min, max }).map((k) => k / 100);
  const property = fc.asyncProperty(hundredths(0, 49), hundredths(10, 45), async (x, radius) => {
    const mesh = grid({
      box: [
        [-1, 1],
        [-1, 1],
        [0, 1],
      ].slice(0, dim),
      cells: [4, 4, 1].slice(0, dim),
    });
    const boundary = [{ where: 'abs(x) == 1', dirichlet: 'exact' }, { neumann: 'exact' }];
    const exact = 'x^2 - x*y + y';
    const { u } = await solve(
      poisson(cut(mesh, holed([x, radius - 0.5], radius)), { exact, boundary }),
    );
    expect(errorNorms(u, exact).h1).toBeLessThan(1e-6);
  });
  return fc.assert(property, {
    seed: 3,
    numRuns: 12,
    endOnFailure: true,
    includeErrorInReport: true,
  });
});
