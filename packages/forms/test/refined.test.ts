// Locally refined grids, with cells halved at random, so that nodes hang beside every kind of cut.
import {
  errorNorms,
  estimate,
  Field,
  integrate,
  interpolate,
  mark,
  solve,
  transfer,
  weakForm,
} from '@cutfem/assembly';
import {
  ball,
  circle,
  crack,
  extrude,
  formulaMap,
  levelSet,
  polygon,
  region,
} from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { bspline, lagrange, raviartThomas } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { darcy, elasticity, poisson, stokes } from '../dist/index.js';

const gridIn = (dim, cells) => grid({ box: Array(dim).fill([-1, 1]), cells });

function refinedAtRandom(domain, seed, rounds = domain.dim === 2 ? 3 : 2) {
  let refined = domain;
  for (let round = 0; round < rounds; round++) {
    const draws = fc.sample(fc.nat(99), {
      seed: 100 * seed + round,
      numRuns: refined.elementCount,
      unbiased: true,
    });
    const share = domain.dim === 2 ? 20 : 12 / (1 + 3 * round);
    refined = refined.refined(
      refined.active.filter((element) => draws[element] < share || element === 0),
    );
  }
  return refined;
}

const seeds = (count) => Array.from({ length: runs(count) }, (_, k) => k + 1);
const wavy = (space) =>
  new Field(
    space,
    Float64Array.from({ length: space.size }, (_, i) => Math.sin(i * i)),
  );

const SHAPES = {
  'no shape in 2D': [2],
  'a disc': [2, ball([0.03, -0.02], 0.83)],
  'a ring with a slot': [
    2,
    levelSet('max(abs(hypot(x, y) - 0.6) - 0.25, 0.004 - abs(y - 0.3*x - 0.07))'),
  ],
  'a slot along a plane of the grid': [2, levelSet('max(hypot(x, y) - 0.9, 0.002 - abs(y))')],
  'a square on the planes of the grid': [2, levelSet('max(abs(x), abs(y)) - 0.5')],
  'a region with a hole': [
    2,
    region(
      [polygon([-0.9, -0.8], [0.8, -0.9], [0.1, 0], [0.7, 0.85], [-0.8, 0.7])],
      [circle([-0.4, 0], 0.11)],
    ),
  ],
  'no shape in 3D': [3],
  'a ball with a slot': [3, levelSet('max(hypot(x, y, z) - 0.87, 0.01 - abs(z - 0.2*x - 0.1))')],
};
const domainOf = (name) =>
  cut(gridIn(SHAPES[name][0], SHAPES[name][0] === 2 ? 4 : 3), SHAPES[name][1]);

describe.each(Object.keys(SHAPES))('%s', (name) => {
  const coarse = domainOf(name);
  const { dim } = coarse;
  const domains = seeds(dim === 2 ? 3 : 1).map((seed) => refinedAtRandom(coarse, seed));
  const degrees = dim === 2 ? [1, 2, 3, 4] : [1, 2];

  test('has the measures of the plain grid, and of a cut from scratch', () => {
    for (const domain of domains) {
      expect(domain.interior.size(12)).toBeCloseTo(coarse.interior.size(16), 5);
      expect(domain.boundary.size(12)).toBeCloseTo(coarse.boundary.size(16), 4);
      expect(cut(domain.mesh, domain.shape).elementCount).toBe(domain.elementCount);
    }
  });

  test('has faces that close every cell', () => {
    // Gauss's theorem for x, weighted by a number for each element.
    for (const domain of domains) {
      const w = wavy(lagrange(domain, 0));
      const outflow = (measure, weight) =>
        integrate(measure, `${weight}*x*n[0]`, { w }, { order: 10 });
      expect(outflow(domain.interiorFaces, 'jump(w)') + outflow(domain.boundary, 'w')).toBeCloseTo(
        integrate(domain.interior, 'w', { w }, { order: 10 }),
        6,
      );
      const set = domain.active.filter((element) => element % 3 > 0);
      expect(outflow(set.interiorFaces, 'jump(w)') + outflow(set.boundaryFaces, 'w')).toBeCloseTo(
        integrate(set.cells, 'w', { w }),
        10,
      );
    }
  });

  test.each(degrees)('has continuous functions of degree %d', (degree) => {
    for (const domain of domains) {
      const u = wavy(lagrange(domain, degree));
      expect(integrate(domain.active.interiorFaces, 'jump(u)^2', { u })).toBeLessThan(1e-20);
      const flux = wavy(raviartThomas(domain, degree - 1));
      expect(integrate(domain.active.interiorFaces, 'dot(jump(flux), n)^2', { flux })).toBeLessThan(
        1e-18,
      );
    }
  });

  test.each(degrees)('solves for a polynomial of degree %d', async (degree) => {
    const exact = `(1 + x - y/2${dim === 3 ? ' + z/3' : ''})^${degree}`;
    for (const domain of domains) {
      const { u } = await solve(poisson(domain, { degree, exact }));
      expect(errorNorms(u, exact).h1).toBeLessThan(1e-4);
    }
  });

  test('takes a field of the plain grid without change', () => {
    const old = wavy(lagrange(coarse, 2));
    const u = transfer(old, lagrange(domains[0], 2));
    const energy = (field) =>
      integrate(field.space.domain.interior, 'norm(grad(field))^2', { field }, { order: 14 });
    expect(energy(u) / energy(old)).toBeCloseTo(1, 5);
  });

  test('solves for a flow', async () => {
    const [domain] = domains;
    const third = dim === 3 ? [0] : [];
    const viscous = { u: ['y^2', 'x^2', ...third], p: 'x - y' };
    const stokesFlow = await solve(stokes(domain, { exact: viscous }));
    expect(errorNorms(stokesFlow.u, viscous.u).h1).toBeLessThan(1e-4);
    const porous = { u: [-1, 2, ...third], p: 'x - 2*y' };
    const darcyFlow = await solve(darcy(domain, { exact: porous }));
    expect(errorNorms(darcyFlow.u, porous.u).l2).toBeLessThan(1e-5);
  });
});

test.each([
  [2, 1, 9 + 3],
  [2, 2, 25 + 12],
  [3, 1, 27 + 7],
  [3, 2, 125 + 56],
])(
  'halving a corner cell of %dD adds the nodes of degree %d that do not hang',
  (dim, degree, nodes) => {
    // The cell's nodes off its inner faces go from pᵈ to (2p)ᵈ.
    const domain = cut(gridIn(dim, 2));
    expect(
      lagrange(domain.refined(domain.active.filter((element) => element === 0)), degree).size,
    ).toBe(nodes);
  },
);

test.each(['a ring with a slot', 'a slot along a plane of the grid', 'a ball with a slot'])(
  'nothing passes %s',
  async (name) => {
    for (const seed of seeds(SHAPES[name][0] === 2 ? 6 : 1)) {
      const domain = refinedAtRandom(domainOf(name), seed);
      const { report } = await solve(poisson(domain, { boundary: [] }));
      expect(report.nullity).toBe(2);
    }
  },
);

test.each(['hypot(x - 0.1, y) - 0.55', 'x - 0.5', 'abs(y - 0.25) - 0.01'])(
  'an interface at %s = 0 keeps a kink',
  async (phi) => {
    const w = phi.startsWith('hypot')
      ? '((x - 0.1)^2 + y^2 - 0.55^2)'
      : phi.startsWith('abs')
        ? '((y - 0.25)^2 - 0.01^2)'
        : '(x - 0.5)*y';
    const k = 'if(side < 0, 100, 1)';
    for (const seed of seeds(3)) {
      const domain = refinedAtRandom(
        cut(gridIn(2, 4), undefined, { interface: levelSet(phi) }),
        seed,
      );
      const { u } = await solve(
        poisson(domain, {
          conductivity: k,
          source: `-laplacian(${w})`,
          boundary: [{ dirichlet: `${w}/${k}` }],
        }),
      );
      expect(errorNorms(u, `${w}/${k}`).h1).toBeLessThan(1e-6);
    }
  },
);

test.each([
  [0.13, 0.21],
  [0, 0],
])('a crack from height %d to %d parts the square', async (left, right) => {
  const cracks = [
    crack({
      path: [
        [-1.1, left],
        [1.1, right],
      ],
    }),
  ];
  const boundary = [
    { where: 'y == 1', dirichlet: 1 },
    { where: 'y == -1', dirichlet: 0 },
  ];
  for (const seed of seeds(3)) {
    const domain = refinedAtRandom(cut(gridIn(2, 4), undefined, { cracks }), seed);
    const { u } = await solve(poisson(domain, { boundary }));
    expect(integrate(domain.interior, 'u', { u })).toBeCloseTo(2 - left - right, 8);
    expect(domain.cracks.faces.size()).toBeCloseTo(2 * Math.hypot(1, (right - left) / 2.2), 10);
  }
});

test.each([1, 2, 3])('aggregation holds polynomials of degree %d', async (degree) => {
  const exact = `(1 + x - y/2)^${degree}`;
  for (const seed of seeds(4)) {
    const domain = refinedAtRandom(cut(gridIn(2, 8), ball([0.03, -0.02], 0.83)), seed);
    const { u } = await solve(poisson(domain, { degree, exact, method: 'aggregated' }));
    expect(errorNorms(u, exact).h1).toBeLessThan(1e-4);
  }
});

test('a solid carries a uniform stress', async () => {
  const solid = extrude(SHAPES['a region with a hole'][1], -0.7, 0.6);
  const domain = refinedAtRandom(cut(gridIn(3, 3), solid), 1, 1);
  const exact = ['x + y', 'z', '-x'];
  const { u } = await solve(elasticity(domain, { degree: 1, young: 1, poisson: 0.3, exact }));
  expect(errorNorms(u, exact).h1).toBeLessThan(1e-5);
});

test('an uneven, mapped grid is refined in its own coordinates', async () => {
  const mesh = grid({
    knots: [
      [1, 1.2, 2],
      [0, 0.3, 0.9, 1.5],
    ],
    map: formulaMap(['x*cos(y)', 'x*sin(y)']),
  });
  const domain = refinedAtRandom(cut(mesh), 1);
  const exact = 'hypot(x, y)*atan2(y, x)';
  expect(domain.interior.size()).toBeCloseTo(2.25, 12);
  expect(errorNorms((await solve(poisson(domain, { exact }))).u, exact).h1).toBeLessThan(1e-5);
});

test('strong Dirichlet values reach nodes that hang on a wall', async () => {
  const domain = refinedAtRandom(cut(gridIn(3, 2)), 2);
  const value = 'x*y*z + x^2 - y^2';
  const fields = {
    u: { space: lagrange(domain, 2), test: 'v', fixed: [{ on: domain.boundary, value }] },
  };
  const { u } = await solve(weakForm({ fields }).add(domain.interior, 'dot(grad(u), grad(v))'));
  expect(errorNorms(u, value).h1).toBeLessThan(1e-10);
  expect(errorNorms(interpolate(u.space, value), value).h1).toBeLessThan(1e-10);
});

test.each([
  [2, 1],
  [2, 2],
  [2, 3],
  [3, 1],
  [3, 2],
])('multigrid in %dD at degree %d is not slowed by the levels', async (dim, degree) => {
  let domain = cut(
    gridIn(dim, dim === 2 ? Math.round(48 / degree) : 16 / degree),
    ball(Array(dim).fill(0.02), 0.9),
  );
  const counts = [];
  for (let level = 0; level < (dim === 2 ? 5 : 3); level++) {
    const near = domain.boundary.where(`x > 0.92 - ${0.3 / 4 ** level}`).support();
    domain = domain.refined(level === 0 && dim === 2 ? domain.active : near);
    const { u, report } = await solve(poisson(domain, { degree, exact: 'x + y' }), {
      solver: 'multigrid',
    });
    expect(errorNorms(u, 'x + y').h1).toBeLessThan(1e-5);
    counts.push(report.solver.iterations);
  }
  expect(Math.max(...counts)).toBeLessThan(1.5 * counts[0]);
});

test('what cannot be refined says so', () => {
  const triangles = cut(grid({ box: Array(2).fill([0, 1]), cells: 2, type: 'simplicial' }));
  expect(() => triangles.refined(triangles.active)).toThrow(/Only a Cartesian grid can be refined/);
  let domain = cut(gridIn(2, 2));
  expect(() => domain.refined(triangles.active)).toThrow(/a set of its own cells/);
  expect(() => bspline(domain.refined(domain.active), 2)).toThrow(/not refined locally/);
  expect(() => {
    for (let k = 0; k < 40; k++)
      domain = domain.refined(domain.active.filter((element) => element === 0));
  }).toThrow(/can be halved only 26 times/);
});

describe('the estimate of a built-in form follows its error', () => {
  const domain = refinedAtRandom(cut(gridIn(2, 8), ball([0.02, 0.01], 0.87)), 1, 1);
  const flow = ['sin(x)*cos(y)', '-cos(x)*sin(y)'];
  const seepage = ['-cos(x)*exp(2*y)', '-2*sin(x)*exp(2*y)'];
  const halves = [{ where: 'x < 0', dirichlet: 'exact' }, { neumann: 'exact' }];
  const inclusion = refinedAtRandom(
    cut(gridIn(2, 8), undefined, { interface: ball([0, 0], 0.55) }),
    1,
    1,
  );
  const kinked = 'sin(x^2 + y^2 - 0.55^2)/if(side < 0, 1e6, 1)';

  // Each stiffness is about 1 where the error is, so that the plain norm is the energy's.
  test.each([
    [
      'elasticity',
      () =>
        elasticity(domain, {
          young: 1,
          poisson: 0.3,
          plane: 'strain',
          exact: flow,
          boundary: halves,
        }),
      flow,
      'h1',
    ],
    [
      'Stokes flow',
      () => stokes(domain, { viscosity: 0.5, exact: { u: flow, p: 'x*y' }, boundary: halves }),
      flow,
      'h1',
    ],
    [
      'Darcy flow',
      () => darcy(domain, { exact: { u: seepage, p: 'sin(x)*exp(2*y)' } }),
      seepage,
      'l2',
    ],
    [
      'a stiff inclusion',
      () => poisson(inclusion, { conductivity: 'if(side < 0, 1e6, 1)', exact: kinked }),
      kinked,
      'h1',
    ],
  ])('for %s', async (_, make, exact, norm) => {
    const form = make();
    const solution = await solve(form);
    const ratio = (await estimate(form, solution)).error / errorNorms(solution.u, exact)[norm];
    expect(ratio).toBeGreaterThan(0.5);
    expect(ratio).toBeLessThan(5);
  });
});

test('refinement by the estimate finds the opening of an insulating crack', async () => {
  // Across a unit gradient, a crack of half length 1 has the jump 2√(1 − x²). The far walls change it by about 0.1%.
  const cracks = [
    crack({
      path: [
        [-1, 0.1],
        [1, 0.1],
      ],
    }),
  ];
  let domain = cut(grid({ box: Array(2).fill([-40, 43]), cells: 41 }), undefined, { cracks });
  let opening = 0;
  for (let step = 0; step < 14; step++) {
    const form = poisson(domain, { boundary: [{ dirichlet: 'y' }] });
    const { u } = await solve(form);
    opening = integrate(domain.cracks.faces, 'abs(jump(u))', { u });
    domain = domain.refined(mark((await estimate(form, { u })).indicators, 0.8));
  }
  expect(opening / Math.PI).toBeCloseTo(1, 2);
});
