import { boundaryForce, errorNorms, integrate, solve, weakForm } from '@cutfem/assembly';
import { ghostPenalty, poisson, stokes } from '@cutfem/forms';
import { ball, block, circle, extrude, formulaMap, levelSet, region } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';
import { mesh, orders, spread, TYPES } from './support.js';

const DISC = ball([0.03, 0.02], 0.83);
const QUADRATIC = { u: '[x^2 + y^2, 1 - 2*x*y]', p: '2*x - y' };
const SMOOTH = { u: '[sin(x)*cos(y), -cos(x)*sin(y)]', p: 'exp(x)*y' };

async function errors(domain, options, solver) {
  const { u, p, report } = await solve(stokes(domain, options), { solver });
  return { u: errorNorms(u, options.exact.u).l2, p: errorNorms(p, options.exact.p).l2, report };
}

describe('Taylor–Hood elements reproduce a quadratic flow', () => {
  const spatial = { u: '[y^2 + z, x*z, x^2 - y]', p: 'x + 2*z' };
  const square = block([-0.6, -0.5], [0.7, 0.6]).rotate(0.3);
  const slab = extrude(region(circle([0, 0.1], 0.7)), -0.4, 0.6);
  const cube = block([-0.7, -0.6, -0.65], [0.6, 0.7, 0.8]);
  test.each([
    ['on boxes', () => cut(mesh(9), square), {}],
    ['on triangles', () => cut(mesh(9, 'simplicial'), square), {}],
    ['as splines', () => cut(mesh(9), square), { family: 'bspline' }],
    ['in a region', () => cut(mesh(9), region(circle([0, 0], 0.8))), {}],
    ['in a level set in 3D', () => cut(mesh(3, 'cartesian', 3), cube), { exact: spatial }],
    ['in a solid', () => cut(mesh(3, 'cartesian', 3), slab), { exact: spatial }],
    [
      'with a traction',
      () => cut(mesh(9), square),
      { boundary: [{ where: 'x > 0.2', neumann: 'exact' }, { dirichlet: 'exact' }] },
    ],
    ['with a varying viscosity', () => cut(mesh(9), square), { viscosity: '2 + x' }],
  ])('%s', async (_, domain, options) => {
    const { u, p } = await errors(domain(), { exact: QUADRATIC, ...options });
    expect(u).toBeLessThan(1e-6);
    expect(p).toBeLessThan(1e-5);
  });
});

test('a mapped grid keeps the orders', async () => {
  const map = formulaMap(['x + 0.1*sin(2*y)', 'y + 0.1*x^2']);
  const found = await orders(
    async (cells) => {
      const bent = grid({ box: Array(2).fill([-1.1, 1.1]), cells, map });
      const { u, p } = await errors(cut(bent, DISC), { exact: SMOOTH });
      return { u, p };
    },
    12,
    24,
  );
  expect(found.u).toBeGreaterThan(2.8);
  expect(found.p).toBeGreaterThan(1.8);
});

test.each(TYPES)('slivers do not spoil the errors on a %s grid', async (type) => {
  const found = [];
  for (const gap of [1e-2, 1e-5, 1e-9, 1e-13]) {
    const half = 0.75 + gap;
    found.push(
      await errors(cut(mesh(8, type), block([-half, -half], [half, half])), { exact: SMOOTH }),
    );
  }
  for (const field of ['u', 'p']) expect(spread(found.map((own) => own[field]))).toBeLessThan(2);
});

test.each(['direct', 'gmres'])(
  '%s: the units of length and of viscosity do not matter',
  async (solver) => {
    const relative = async (L, viscosity) => {
      const exact = { u: `[sin(y/${L}), cos(x/${L})]`, p: `${viscosity / L}*x*y/${L}^2` };
      const domain = cut(grid({ box: Array(2).fill([-L, L]), cells: 12 }), DISC.scale(L));
      const { u, p } = await errors(domain, { exact, viscosity }, solver);
      return [u / L, p / viscosity];
    };
    const plain = await relative(1, 1);
    for (const found of [await relative(1e-6, 1e-3), await relative(1e5, 1e21)])
      for (const k of [0, 1]) expect(found[k] / plain[k]).toBeCloseTo(1, 3);
  },
);

describe("the pressure's constant", () => {
  const lid = { where: 'y == 1', dirichlet: ['1 - x^2', 0] };
  const wall = { dirichlet: [0, 0] };

  test('is fixed on each closed piece, and on no open one', async () => {
    const pair = ball([-0.5, 0], 0.4).union(ball([0.5, 0], 0.4));
    const nullity = async (boundary) =>
      (await solve(stokes(cut(mesh(14), pair), { source: ['y', 1], boundary }))).report.nullity;
    expect(await nullity([wall])).toBe(2);
    expect(await nullity([{ where: 'x > 0.8', neumann: [0, 0] }, wall])).toBe(1);
    expect(await nullity([{ where: 'abs(x) > 0.89', neumann: [0, 0] }, wall])).toBe(0);
  });

  test('has zero mean in a driven cavity, also with slip on its sides', async () => {
    const domain = cut(mesh(8));
    for (const sides of [[], [{ where: 'abs(x) == 1', dirichlet: [0, 'free'] }]]) {
      const { p, report } = await solve(stokes(domain, { boundary: [lid, ...sides, wall] }));
      expect(report.nullity).toBe(1);
      expect(Math.abs(integrate(domain.interior, 'p', { p }))).toBeLessThan(1e-12);
    }
  });

  test('a net flux is named with its value', () => {
    const boundary = [{ where: 'x == -1', dirichlet: ['1 - y^2', 0] }, wall];
    expect(() => stokes(cut(mesh(8)), { boundary })).toThrow(/net flux of 1.33333 into the domain/);
  });
});

describe("a user's own flow", () => {
  const VARIANTS = {
    symmetric: ['', '+ q*dot(u - g, n)', {}],
    nonsymmetric: ['', '', {}],
    nonlinear: ['+ dot(dot(grad(u), u) - dot(grad(exact), exact), v)', '+ q*dot(u - g, n)', {}],
    'with a discontinuous pressure': ['', '+ q*dot(u - g, n)', { discontinuous: true }],
  };
  function formOf(variant, g, cells = 16) {
    const [convection, flux, { discontinuous }] = VARIANTS[variant];
    const domain = cut(mesh(cells), DISC);
    const fields = {
      u: { space: lagrange(domain, discontinuous ? 3 : 2, { components: 2 }), test: 'v' },
      p: { space: lagrange(domain, 1, { discontinuous }), test: 'q' },
    };
    const data = { exact: SMOOTH.u, g, f: `2*exact + grad(${SMOOTH.p})` };
    return weakForm({ fields, data })
      .add(
        domain.interior,
        `inner(grad(u), grad(v)) - p*div(v) - q*div(u) - dot(f, v) ${convection}`,
      )
      .add(domain.boundary, `-dot(dn(u) - p*n, v) - dot(dn(v), u - g) + 80/h*dot(u - g, v) ${flux}`)
      .add(ghostPenalty('u'))
      .add(ghostPenalty('p', { weight: '-0.1*h^2' }));
  }

  test.each(Object.keys(VARIANTS))(
    '%s: the constant is found, and a net flux refused',
    async (variant) => {
      const { u, p, report } = await solve(formOf(variant, 'exact'));
      expect(report.nullity).toBe(1);
      expect(errorNorms(u, SMOOTH.u).l2).toBeLessThan(2e-4);
      expect(errorNorms(p, SMOOTH.p).l2).toBeLessThan(1e-2);
      const failure = await solve(formOf(variant, 'exact + [x, 0]')).catch((error) => error);
      const [, flux] = /net flux of (\S+) through/.exec(failure.message);
      expect(flux / (Math.PI * 0.83 ** 2)).toBeCloseTo(1, 1);
    },
  );

  test('block multigrid needs to be told nothing of it', async () => {
    const { u, report } = await solve(formOf('nonlinear', 'exact', 32), { solver: 'gmres' });
    expect(report.solver.iterations).toBeLessThan(60);
    expect(errorNorms(u, SMOOTH.u).l2).toBeLessThan(3e-5);
  });
});

describe('block multigrid', () => {
  test.each(['gmres', 'minres'])('%s gives the direct answer', async (solver) => {
    const form = stokes(cut(mesh(32), DISC), { exact: SMOOTH });
    const [direct, iterative] = [
      await solve(form, { solver: 'direct' }),
      await solve(form, { solver }),
    ];
    expect(iterative.report.solver.name).toBe(`${solver} + block multigrid`);
    for (const name of ['u', 'p'])
      expect(errorNorms(iterative[name], direct[name]).l2).toBeLessThan(1e-7);
  });

  test('its iterations depend neither on the cells nor on the length of a channel', async () => {
    const counts = [];
    for (const [length, across] of [
      [5, 8],
      [5, 16],
      [40, 8],
    ]) {
      const box = [
        [0, length],
        [-0.55, 0.56],
      ];
      const domain = cut(
        grid({ box, cells: [length * across, across] }),
        levelSet('abs(y) - 0.45 - 0.05*sin(x)'),
      );
      const boundary = [
        { where: `x == 0 or x == ${length}`, neumann: 'x*n' },
        { dirichlet: [0, 0] },
      ];
      counts.push(
        (await solve(stokes(domain, { boundary }), { solver: 'gmres' })).report.solver.iterations,
      );
    }
    expect(spread(counts)).toBeLessThan(1.3);
  });
});

describe('the consistent force', () => {
  // A Stokeslet of strength [4π, 0] at the origin, which the body round it must balance.
  const exact = { u: '[x^2/r2 - log(r2)/2, x*y/r2]', p: '2*x/r2' };
  const options = { exact, data: { r2: 'x^2 + y^2' } };
  const body = 'hypot(x, y) < 0.6';
  const holed = (cells) => cut(mesh(cells), levelSet('0.37 - hypot(x - 0.02, y)'));

  test('converges at twice the order of the stress', async () => {
    const found = await orders(
      async (cells) => {
        const form = stokes(holed(cells), options);
        const solution = await solve(form);
        const [drag] = boundaryForce(form, solution, { where: body });
        // The force acts at the origin, so about (0, 1) it has an arm of 1.
        const torque = boundaryForce(form, solution, { where: body, along: ['1 - y', 'x'] });
        return { drag: Math.abs(drag + 4 * Math.PI), torque: Math.abs(torque + 4 * Math.PI) };
      },
      16,
      32,
    );
    expect(Math.min(found.drag, found.torque)).toBeGreaterThan(3.8);
  });

  test('of a scalar field is the flux, and balances the source to rounding', async () => {
    const domain = holed(8);
    const form = poisson(domain, { source: 3, boundary: [{ dirichlet: 'x*y' }] });
    expect(boundaryForce(form, await solve(form)) / domain.interior.size()).toBeCloseTo(3, 7);
  });

  test('is refused where a form has no flux', async () => {
    const domain = cut(mesh(8), DISC);
    const whole = poisson(domain, { method: 'no-cut-dirichlet', degree: 1, exact: 'x' });
    expect(() => boundaryForce(whole, {})).toThrow(/no consistent flux/);
    const strong = poisson(holed(8), {
      method: 'trimmed-iga',
      boundary: [{ where: 'x == 1', dirichlet: 0 }],
    });
    const solution = await solve(strong);
    expect(() => boundaryForce(strong, solution)).toThrow(/imposed strongly/);
  });
});
