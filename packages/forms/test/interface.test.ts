import { assemble, errorNorms, integrate, solve } from '@cutfem/assembly';
import { elasticity, poisson } from '@cutfem/forms';
import { ball, block, ellipsoid, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { factorise } from '@cutfem/solvers';
import { describe, expect, test } from 'vitest';
import { errors, mesh, orders, TYPES } from './support.ts';

const ellipse = ellipsoid([0.03, -0.05], [0.88, 0.71]);
const divided = (background, shape, divider) =>
  cut(background, shape, { interface: typeof divider === 'string' ? levelSet(divider) : divider });

describe.each(TYPES)('on a %s grid', (type) => {
  describe.each(['nitsche', 'aggregated'])('%s', (method) => {
    test.each([
      ['inside cells', 0.13],
      ['along faces', 0.25],
      ['1e-13 from faces', 0.25 + 1e-13],
    ])('is exact for two layers that meet %s', async (_, a) => {
      const conductivity = `if(x < ${a}, 1e4, 2)`;
      const boundary = [
        { where: 'x == -1', dirichlet: 0 },
        { where: 'x == 1', neumann: 6 },
      ];
      const domain = divided(mesh(8, type), undefined, `x - ${a}`);
      const { u } = await solve(poisson(domain, { method, conductivity, boundary }));
      const exact = `if(side < 0, 6e-4*(x + 1), 6e-4*${1 + a} + 3*(x - ${a}))`;
      expect(errorNorms(u, exact).h1).toBeLessThan(1e-8);
      expect(integrate(domain.interface, 'plus(dn(u))', { u })).toBeCloseTo(6, 7);
      expect(u.at([a + 1e-7, 0.3])).toBeCloseTo(6e-4 * (1 + a) + 3e-7, 9);
    });

    test('has its orders where the interface meets a curved boundary, with jumps', async () => {
      const exact = 'if(side < 0, cos(2*x + y), exp(x*y))';
      const boundary = [{ where: 'y > 0', neumann: 'exact' }, { dirichlet: 'exact' }];
      const options = { method, exact, boundary, conductivity: 'if(side < 0, 50 + x, 1 + y^2)' };
      const measure = (n) => errors(divided(mesh(n, type), ellipse, ball([-1, 0.2], 1.2)), options);
      const { l2, h1 } = await orders(measure, 16, 40);
      expect(l2).toBeGreaterThan(2.85);
      expect(h1).toBeGreaterThan(1.9);
    });

    test('has its orders for an elastic inclusion with corners', async () => {
      const exact = 'if(side < 0, [sin(x + y), x*y^3], [exp(x*y), cos(2*y)])';
      const options = {
        method,
        exact,
        young: 'if(side < 0, 30, 1)',
        poisson: 0.3,
        plane: 'strain',
      };
      const inclusion = block([-0.45, -0.4], [0.45, 0.4]).rotate(0.3);
      const measure = (n) =>
        errors(divided(mesh(n, type), undefined, inclusion), options, elasticity);
      const { l2, h1 } = await orders(measure, 12, 24);
      expect(l2).toBeGreaterThan(2.85);
      expect(h1).toBeGreaterThan(1.9);
    });
  });

  test('a thin coating leaves the matrix definite at any contrast', () => {
    for (const contrast of [1e-6, 1, 1e6]) {
      const domain = divided(mesh(8, type), undefined, 'abs(hypot(x, y) - 0.6) - 1e-3');
      const form = poisson(domain, {
        conductivity: `if(side < 0, ${contrast}, 1)`,
        boundary: [{ dirichlet: 0 }],
      });
      expect(factorise(assemble(form).matrix, { kind: 'cholesky' }).kind).toBe('cholesky');
    }
  });
});

test('a sphere in a uniform field tends to the classical gradient inside', async () => {
  // With k = 4 inside, the gradient there is 3/(k + 2) of the far field's.
  const boundary = [{ dirichlet: 'x*(1 - 0.5*0.55^3/hypot(x, y, z)^3)' }];
  const measure = async (cells) => {
    const domain = divided(mesh(cells, 'cartesian', 3), undefined, ball([0, 0, 0], 0.55));
    const form = poisson(domain, { degree: 1, conductivity: 'if(side < 0, 4, 1)', boundary });
    return { error: Math.abs((await solve(form)).u.at([0.3, 0.1, 0]) - 0.15) };
  };
  expect((await orders(measure, 10, 24)).error).toBeGreaterThan(1.8);
});

test('multigrid does not feel the contrast', async () => {
  const domain = divided(mesh(64), undefined, ball([0.02, 0], 0.55));
  for (const contrast of [1e-6, 1e6]) {
    const options = {
      conductivity: `if(side < 0, ${contrast}, 1)`,
      source: 1,
      boundary: [{ dirichlet: 0 }],
    };
    const { report } = await solve(poisson(domain, options), { solver: 'multigrid' });
    expect(report.solver.iterations).toBeLessThan(40);
  }
});

test('a source on the interface leaves through the boundary', async () => {
  const domain = divided(mesh(16), ball([0, 0], 0.9), ball([0, 0], 0.4));
  const { u } = await solve(
    poisson(domain, { interface: { source: 1 }, boundary: [{ dirichlet: 0 }] }),
  );
  expect(u.at([0, 0])).toBeCloseTo(0.4 * Math.log(0.9 / 0.4), 3);
});

describe('a fracture', () => {
  const exact = 'if(side < 0, cos(2*x + y), exp(x*y))';
  const inner = 'sin(2*y) + x';

  async function fractureErrors(domain, options, extra = {}) {
    const fracture = { width: 0.01, permeability: '100 + 20*y', exact: inner, ...extra };
    const { u, uFracture } = await solve(poisson(domain, { exact, fracture, ...options }));
    const own = errorNorms(uFracture, inner, { over: domain.interface });
    return { ...errorNorms(u, exact), innerL2: own.l2 };
  }

  describe.each(TYPES)('on a %s grid', (type) => {
    test.each([
      ['fracture-robust', 1, { xi: 0.5 }],
      ['fracture-robust', 2, {}],
      ['fracture-robust-split-beta', 2, { xi: 0.75 }],
      ['fracture-standard', 2, {}],
    ])('%s has its orders at degree %i in a curved domain', async (method, degree, extra) => {
      const boundary = [{ where: 'y > 0', neumann: 'exact' }, { dirichlet: 'exact' }];
      const options = { method, degree, boundary, conductivity: 'if(side < 0, 5, 1)' };
      const domain = (n) => divided(mesh(n, type), ellipse, ball([-1, 0.2], 1.2));
      const found = await orders((n) => fractureErrors(domain(n), options, extra), 16, 48);
      expect(found.h1).toBeGreaterThan(degree - 0.1);
      expect(Math.min(found.l2, found.innerL2)).toBeGreaterThan(degree + 0.8);
    });

    test.each([0.13, 0.25, 0.25 + 1e-12, 0.25 - 1e-9])(
      'at x = %d drains along its length',
      async (a) => {
        const boundary = [
          { where: 'y == -1', dirichlet: 0 },
          { where: 'y == 1', dirichlet: 2 },
        ];
        const domain = divided(mesh(8, type), undefined, `x - ${a}`);
        const fracture = { width: 1e-3, permeability: 1e6 };
        const { uFracture } = await solve(poisson(domain, { boundary, fracture }));
        expect(errorNorms(uFracture, '1 + y', { over: domain.interface }).h1).toBeLessThan(1e-5);
      },
    );
  });

  test.each([0.13, 0.5, 0.5 + 1e-12])(
    'at x = %d drains along its length on tetrahedra',
    async (a) => {
      const domain = divided(mesh(4, 'simplicial', 3), undefined, `x - ${a}`);
      const boundary = [{ where: 'abs(y) == 1', dirichlet: '1 + y' }];
      const fracture = { width: 1e-3, permeability: 1e6 };
      const { uFracture } = await solve(poisson(domain, { degree: 1, boundary, fracture }));
      expect(errorNorms(uFracture, '1 + y', { over: domain.interface }).h1).toBeLessThan(1e-5);
    },
  );

  test('has its orders in 3D', async () => {
    const domain = (n) => divided(mesh(n, 'cartesian', 3), undefined, 'x + 0.3*y - 0.2*z^2 - 0.11');
    const found = await orders((n) => fractureErrors(domain(n), { degree: 1 }), 6, 12);
    expect(Math.min(found.l2, found.innerL2)).toBeGreaterThan(1.8);
  });

  test('gives the same pressure in any units', async () => {
    const found = [];
    for (const [length, k] of [
      [1, 1],
      [1e3, 1e-12],
    ]) {
      const box = [
        [0, length],
        [0, length],
      ];
      const domain = divided(grid({ box, cells: 10 }), undefined, `x + y/3 - ${0.6 * length}`);
      const boundary = [
        { where: 'y == 0', dirichlet: `x/${length}` },
        { where: `y == ${length}`, dirichlet: 2 },
      ];
      const fracture = { width: 1e-3 * length, permeability: 1e3 * k };
      const { u } = await solve(poisson(domain, { conductivity: k, boundary, fracture }));
      found.push(u.at([0.7 * length, 0.4 * length]));
    }
    expect(found[1]).toBeCloseTo(found[0], 6);
  });

  test.each([
    [{ fracture: { width: 0, permeability: 1 } }, /"width" must be positive/],
    [{ fracture: { width: 1, permeability: 'y' } }, /"permeability" must be positive/],
    [{ fracture: { width: 1, permeability: 1, xi: 0.4 } }, /from 0.5 to 1/],
    [{ fracture: { width: 1, permeability: 1 }, exact: 'x' }, /both u and uFracture/],
    [
      { fracture: { width: 1, permeability: 1 }, method: 'nitsche' },
      /with a fracture.*: fracture-robust,/,
    ],
    [
      { method: 'fracture-robust' },
      /without a fracture.*: nitsche-light, nitsche, nitsche-nonsymmetric, aggregated\.$/,
    ],
    [{ method: 'no-cut-neumann' }, /two sides of an interface/],
    [
      { fracture: { width: 1, permeability: 1, xi: 0.5 }, method: 'fracture-standard' },
      /xi above 0.5.*: fracture-robust, fracture-robust-split-beta\.$/,
    ],
  ])('refuses %j', (options, message) => {
    expect(() => poisson(divided(mesh(8), undefined, 'x - 0.1'), options)).toThrow(message);
  });
});
