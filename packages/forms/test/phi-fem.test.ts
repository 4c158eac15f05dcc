import { errorNorms, evaluate, integrate, solve } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { poisson } from '@cutfem/forms';
import { ball, block, ellipsoid, halfSpace, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { errors, mesh, orders, TYPES } from './support.ts';

const METHOD = 'phi-fem-neumann';
const CONTINUOUS = 'phi-fem-neumann-continuous-p';

// No interpolant holds this level set exactly.
const EGG = '(x - 0.03)^2*exp(0.4*y)/0.7 + (y + 0.05)^2/0.45 - 1';
const egg = levelSet(EGG);
const ellipse = ellipsoid([0.03, -0.05], [0.85, 0.62]);
const exact = 'cos(2*x + y) + x*y^2';
const boundary = [{ neumann: 'exact' }];

/** The flux of `exact` on the egg, and something else off it, so that p is not zero. */
const data = { phi: EGG, k: '2 + x*y', solution: exact };
const FLUX = 'k*dot(grad(solution), grad(phi))/norm(grad(phi))';
const onEgg = {
  exact,
  data,
  conductivity: 'k',
  reaction: '1 + x^2',
  boundary: [{ neumann: `${FLUX} + (1 + y)*phi` }],
};

/** Theorem 2.1 of the paper gives the orders p and p + 1/2. */
async function expectOrders(options, type, shape = egg, counts = [16, 32]) {
  const measure = (cells) => errors(cut(mesh(cells, type), shape), { method: METHOD, ...options });
  const { h1, l2 } = await orders(measure, ...counts);
  expect(h1).toBeGreaterThan(options.degree - 0.1);
  expect(l2).toBeGreaterThan(options.degree + 0.5);
}

describe.each(TYPES)('on a %s grid', (type) => {
  test.each([1, 2, 3])('degree %i has its orders, with varying coefficients', (degree) =>
    expectOrders({ ...onEgg, degree }, type),
  );

  test.each([2, 3])('a continuous p has the orders of degree %i', (degree) =>
    expectOrders({ ...onEgg, degree, method: CONTINUOUS }, type, egg, [12, 24]),
  );

  test('with no reaction, the defaults are about as accurate as cut integration', async () => {
    for (const cells of [16, 48]) {
      const domain = cut(mesh(cells, type), ellipse);
      const options = { degree: 1, exact, boundary };
      const own = await errors(domain, { ...options, method: METHOD });
      const reference = await errors(domain, options);
      expect(own.h1).toBeLessThan(1.1 * reference.h1);
      expect(own.l2).toBeLessThan(2 * reference.l2);
    }
  });

  test('a linear solution is exact in 3D', async () => {
    const domain = cut(mesh(4, type, 3), ellipsoid([0.02, 0.01, -0.03], [0.95, 0.92, 0.9]));
    const options = { degree: 1, exact: '1 + x - 2*y + z', conductivity: 3, reaction: 2 };
    const { h1 } = await errors(domain, { ...options, method: METHOD, boundary });
    expect(h1).toBeLessThan(1e-9);
  });
});

test('the orders hold in 3D', async () => {
  const shape = ellipsoid([0.02, 0.01, -0.03], [0.9, 0.8, 0.7]);
  const options = { method: METHOD, degree: 1, exact: 'sin(x + y)*exp(z)', reaction: 1, boundary };
  const { h1, l2 } = await orders(
    (cells) => errors(cut(mesh(cells, 'cartesian', 3), shape), options),
    6,
    12,
  );
  expect(h1).toBeGreaterThan(0.9);
  expect(l2).toBeGreaterThan(1.5);
});

test('a continuous p takes fewer unknowns', () => {
  const domain = cut(mesh(12), egg);
  const size = (method) => poisson(domain, { ...onEgg, method }).size;
  expect(size(CONTINUOUS)).toBeLessThan(size(METHOD));
});

test('with no reaction, each piece keeps a free constant', async () => {
  const discs = cut(mesh(24), ball([-0.5, 0], 0.3).union(ball([0.5, 0.1], 0.35)));
  const options = { method: METHOD, exact: '5 + x^2 + y', boundary };
  const { u, report } = await solve(poisson(discs, options));
  expect(report.nullity).toBe(2);
  expect(errorNorms(u, options.exact).l2).toBeLessThan(1e-9);
  expect(integrate(discs.active.cells, 'u', { u })).toBeCloseTo(0, 10);
});

describe('parts of the boundary', () => {
  test('may extend their data differently, and meet inside a cell', () => {
    // Each formula is wrong well beyond its own part.
    const parts = [
      { where: 'x < 0.1', neumann: `${FLUX} + phi + (x > 0.4)` },
      { where: 'y > 0.07', neumann: `${FLUX} + phi + (y < -0.3)` },
      { neumann: `${FLUX} + phi + (x < -0.2)` },
    ];
    return expectOrders({ ...onEgg, degree: 2, boundary: parts }, 'simplicial');
  });

  test('have no flux where no condition matches', () => {
    // The radial derivative, 2r − 0.7, is 1.1 on the outer circle and 0 on the inner.
    const options = {
      degree: 2,
      exact: 'x^2 + y^2 - 0.7*sqrt(x^2 + y^2)',
      reaction: 1,
      boundary: [{ where: 'x^2 + y^2 > 0.4', neumann: 1.1 }],
    };
    return expectOrders(options, 'cartesian', ball([0, 0], 0.9).subtract(ball([0, 0], 0.35)));
  });

  test('may lie along faces of the mesh', async () => {
    const domain = cut(mesh(8), block([-0.75, -0.5], [0.5, 0.8]));
    const options = { method: METHOD, exact: 'x^2 + x*y - 3*y^2', reaction: 2, boundary };
    expect((await errors(domain, options)).h1).toBeLessThan(1e-8);
  });
});

describe('the answer', () => {
  /** One physical problem, with every length multiplied by `unit`. */
  async function probe({
    factor = 1,
    unit = 1,
    stiffness = 1,
    padding = 0,
    scaling = 'invariant',
  }) {
    const side = [-unit, unit * (1 + padding / 6)];
    const shape = levelSet(`${factor}*(${EGG})`).scale(unit);
    const domain = cut(grid({ box: [side, side], cells: 12 + padding }), shape);
    const form = poisson(domain, {
      method: { name: METHOD, scaling },
      degree: 1,
      conductivity: 'K*(2 + x/L)',
      reaction: 'K/L^2',
      source: 'K*sin(3*y/L)/L^2',
      boundary: [{ neumann: 'K*(1 + x/L)/L' }],
      data: { L: unit, K: stiffness },
    });
    const { u } = await solve(form);
    return evaluate(domain, 'u', [0.6 * unit, 0.2 * unit], { u });
  }

  test.each([
    { factor: 1000 },
    { factor: 1e-9 },
    { unit: 1000 },
    { unit: 1e-6 },
    { stiffness: 1e9 },
    { padding: 6 },
  ])('does not change with %o', async (change) => {
    expect(await probe(change)).toBeCloseTo(await probe({}), 8);
  });

  test("changes with the scale of φ under the paper's scaling", async () => {
    const scaling = 'paper';
    const change = (await probe({ scaling, factor: 1000 })) - (await probe({ scaling }));
    expect(Math.abs(change)).toBeGreaterThan(1e-4);
  });
});

test("the paper's h is the diameter of a cell", async () => {
  // On the band, p = −h (flux·∇φ + g|∇φ|)/φ. With u constant, g = φ and |∇φ| = 1, that is −h.
  const distance = 'sqrt(x^2 + y^2) - 0.7';
  const domain = cut(mesh(16, 'simplicial'), levelSet(distance));
  const method = { name: METHOD, scaling: 'paper' };
  const options = { method, reaction: 1, source: 1, boundary: [{ neumann: distance }] };
  const { p } = await solve(poisson(domain, options));
  expect(evaluate(domain, 'p', [0.42, 0.55], { p })).toBeCloseTo(-Math.SQRT2 / 8, 4);
});

test.each([
  [{ boundary: [{ dirichlet: 0 }] }, /boundary\[0\] is Dirichlet/],
  [{ boundary: [{ robin: { coefficient: 1 } }] }, /boundary\[0\] is Robin/],
  [{ shape: halfSpace([0.1, 0], [1, 0.2]) }, /clear of the box/],
  [{ shape: undefined }, /zero set of a level set/],
  [{ shape: ball([0.1, 0.1], 0.08) }, /a whole cell inside/],
  [{ source: 'sqrt(0.49 - x^2 - y^2)' }, /source is not finite/],
  [{ conductivity: '0.5 - x^2 - y^2' }, /conductivity is not positive/],
  [{ boundary: [{ neumann: 'sqrt(0.5 - x^2 - y^2)' }] }, /Neumann data .* not finite/],
  // The disc pokes into a cell whose vertices all lie where the level set is constant.
  [
    {
      shape: levelSet('min((x - 0.125)^2 + y^2 - 0.76^2, 1e-6)'),
      method: { name: METHOD, levelSetDegree: 1 },
    },
    /flat or not finite/,
  ],
  [{ method: { name: METHOD, levelSetDegree: 0 } }, /whole number from 1 to 10, not 0/],
  [{ method: { name: METHOD, levelSetDegree: 2.5 } }, /whole number from 1 to 10, not 2.5/],
  [{ method: { name: METHOD, levelSetDegree: 11 } }, /whole number from 1 to 10, not 11/],
  [{ method: { name: METHOD, boundaryPenalty: 0 } }, /positive boundaryPenalty/],
  [{ method: { name: METHOD, fluxPenalty: 0 } }, /positive fluxPenalty/],
  [{ method: CONTINUOUS, degree: 1 }, /needs degree 2 or more/],
])('refusal %# names its cause and an alternative', (given, reason) => {
  const { shape, ...options } = { shape: ball([0, 0], 0.7), ...given };
  const build = () => poisson(cut(mesh(8), shape), { method: METHOD, reaction: 1, ...options });
  expect(build).toThrow(InputError);
  expect(build).toThrow(reason);
  expect(build).toThrow(/apply to this problem are: nitsche/);
});
