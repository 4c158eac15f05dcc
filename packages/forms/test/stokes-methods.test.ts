// The papers' methods for Stokes flow, on shapes and data that their studies do not use.

import { assemble, errorNorms, integrate, solve } from '@cutfem/assembly';
import { stokes } from '@cutfem/forms';
import { ball, block, levelSet } from '@cutfem/geometry';
import { cut, grid } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { mesh, orders, spread, TYPES } from './support.js';

const nitsche = (parameters) => ({ name: 'burman-hansbo-nitsche', ...parameters });
const residual = (parameters) => ({ name: 'haslinger-renard-multiplier', ...parameters });
const penalised = (parameters) => ({ name: 'burman-hansbo-multiplier', ...parameters });

const OBSTACLE = levelSet('1 - ((x - 0.1 + 0.3*y)/0.55)^2 - ((y + 0.07)/0.4)^2');
const EXACT = { u: ['sin(2*x + y) + y^2', '-2*sin(2*x + y) + cos(x)'], p: 'exp(x)*cos(2*y)' };

async function errors(domain, options) {
  const { u, p } = await solve(stokes(domain, options));
  return { ...errorNorms(u, options.exact.u), p: errorNorms(p, options.exact.p).l2 };
}

const VARIANTS = [
  [1, 'cartesian', nitsche()],
  [1, 'simplicial', nitsche({ pair: 'mini' })],
  [1, 'simplicial', nitsche({ pair: 'mini', ghost: 'patch-projection' })],
  [1, 'simplicial', nitsche({ pair: 'discontinuous' })],
  [1, 'cartesian', nitsche({ pair: 'discontinuous', ghost: 'patch-projection' })],
  [1, 'simplicial', nitsche({ stabilisation: 'local-projection' })],
  [1, 'simplicial', nitsche({ stabilisation: 'brezzi-pitkaranta', ghostOn: 'velocity' })],
  [2, 'simplicial', nitsche()],
  [2, 'simplicial', nitsche({ ghost: 'patch-projection' })],
  [2, 'cartesian', nitsche({ pair: 'equal-order' })],
  [1, 'simplicial', residual()],
  [1, 'cartesian', residual({ pair: 'discontinuous', multiplierDegree: 1 })],
  [2, 'cartesian', residual()],
  [3, 'simplicial', residual()],
  [1, 'cartesian', penalised()],
  [1, 'simplicial', penalised({ multiplierDegree: 1, stabilisation: 'gradient' })],
  [2, 'cartesian', penalised()],
  [3, 'simplicial', penalised()],
];

test.each(VARIANTS)('degree %i, %s, %j reaches its order', async (degree, type, method) => {
  const boundary = [
    { where: 'x == 1', neumann: 'exact' },
    // Part of the obstacle, and one wall, hold a single component.
    {
      where: 'y == 1 or 0.4 < x < 0.9 and abs(y) < 0.9',
      dirichlet: ['free', 'exact'],
      neumann: 'exact',
    },
    { dirichlet: 'exact' },
  ];
  const options = { degree, method, boundary, exact: EXACT, viscosity: '2 + sin(x*y + x)' };
  const found = await orders((cells) => errors(cut(mesh(cells, type), OBSTACLE), options), 12, 24);
  expect(found.l2).toBeGreaterThan(degree + 0.7);
  expect(Math.min(found.h1, found.p)).toBeGreaterThan(degree - 0.2);
});

const DEFAULTS = [nitsche(), nitsche({ ghost: 'patch-projection' }), residual(), penalised()];

describe.each(DEFAULTS)('%j', (method) => {
  test.each(TYPES)('is as accurate on slivers, and along faces, of a %s mesh', async (type) => {
    for (const degree of [1, 2]) {
      const found = [];
      for (const gap of [0.1, 1e-2, 1e-4, 1e-9, 0]) {
        const domain = cut(mesh(8, type), levelSet(`x - 0.5 - ${gap}`));
        found.push(await errors(domain, { degree, method, exact: EXACT }));
      }
      for (const norm of ['h1', 'p']) {
        const [onFace, ...whenCut] = found.map((own) => own[norm]).reverse();
        expect(spread(whenCut)).toBeLessThan(2);
        // With no cut cell there is no ghost penalty, and so the error may be far less.
        expect(onFace).toBeLessThan(2 * whenCut[0]);
      }
    }
  });

  test('does not depend on the units', async () => {
    const solved = async (length, viscosity) => {
      const background = grid({ box: Array(2).fill([-length, length]), cells: 8 });
      const domain = cut(background, ball([0.1 * length, 0], 0.45 * length).complement());
      const boundary = [{ where: `y == ${length}`, dirichlet: [1, 0] }, { dirichlet: 0 }];
      const { u, p } = await solve(stokes(domain, { method, viscosity, boundary }));
      const point = [-0.6 * length, 0.6 * length];
      return [...u.at(point), (p.at(point) * length) / viscosity];
    };
    const plain = await solved(1, 1);
    expect(await solved(1e-3, 1e4)).toEqual(plain.map((value) => expect.closeTo(value, 6)));
  });

  test('gives each closed piece a pressure of zero mean', async () => {
    const discs = ball([-0.55, 0], 0.35).union(ball([0.55, 0.1], 0.35));
    const options = { method, source: [0, -1], boundary: [{ dirichlet: 0 }] };
    const { p } = await solve(stokes(cut(mesh(16), discs), options));
    // The pressure is hydrostatic, and zero at each centre.
    expect([p.at([-0.55, 0.2]), p.at([0.55, 0])]).toEqual([
      expect.closeTo(-0.2, 3),
      expect.closeTo(0.1, 3),
    ]);
  });
});

test.each([
  [1, nitsche({ pair: 'mini', ghost: 'patch-projection' })],
  [2, nitsche()],
  [2, nitsche({ pair: 'equal-order', stabilisation: 'local-projection' })],
  [2, residual()],
  [2, penalised()],
])('in 3D, degree %i with %j reproduces a flow of that degree', async (degree, method) => {
  const u = degree === 1 ? ['y + x', 'z - y', '2*x'] : ['y^2 + x', 'x*z - y', 'x*y'];
  const exact = { u, p: 'x - 2*y + z' };
  // The traction on a plane is as smooth as the multiplier.
  const domain = cut(mesh(2, 'simplicial', 3), levelSet('z - 0.2*x + 0.1*y - 0.43'));
  const found = await errors(domain, { degree, method, exact });
  expect(Math.max(found.h1, found.p)).toBeLessThan(1e-5);
});

describe.each([residual(), penalised()])('the multiplier of %j', (method) => {
  test('gives the torque in Couette flow', async () => {
    const [a, b, viscosity] = [0.4, 0.95, 3];
    const ring = cut(mesh(24), ball([0, 0], b).subtract(ball([0, 0], a)));
    const where = 'hypot(x, y) < 0.7';
    const boundary = [{ where, dirichlet: ['-y', 'x'] }, { dirichlet: 0 }];
    const { multiplier } = await solve(stokes(ring, { method, viscosity, boundary }));
    const torque = integrate(ring.boundary.where(where), 'cross([x, y], multiplier)', {
      multiplier,
    });
    const exact = (-4 * Math.PI * viscosity * (a * b) ** 2) / (b * b - a * a);
    expect(torque / exact).toBeCloseTo(1, 3);
  });

  /** The relative error of the upward force on a body in a closed box of still fluid. */
  async function buoyancy(background, body, volume, degree) {
    const fluid = cut(background, body.complement());
    const up = [0, 0, 1].slice(-fluid.dim);
    const options = { method, degree, source: up.map((c) => -2 * c), boundary: [{ dirichlet: 0 }] };
    const { multiplier } = await solve(stokes(fluid, options));
    const surface = fluid.boundary.where(`hypot(x, y${fluid.dim === 3 ? ', z' : ''}) < 0.9`);
    const lift = integrate(surface, 'dot(multiplier, up)', { multiplier, up });
    return { force: Math.abs(lift / (2 * volume) - 1) };
  }

  test('gives the buoyancy of a ball', async () => {
    const [body, volume] = [ball([0.05, 0, -0.03], 0.6), (4 / 3) * Math.PI * 0.6 ** 3];
    expect((await buoyancy(mesh(4, 'cartesian', 3), body, volume, 2)).force).toBeLessThan(0.05);
  });

  test('gives the force at order 2 on a body whose sides run along the faces', async () => {
    const body = block([-0.25, -0.5], [0.5, 0.25]);
    const measure = (cells) => buoyancy(mesh(cells, 'simplicial'), body, 0.75 ** 2, 1);
    expect((await orders(measure, 16, 32)).force).toBeGreaterThan(1.8);
  });
});

test.each(DEFAULTS)('%j has a symmetric matrix', (method) => {
  const form = stokes(cut(mesh(6), OBSTACLE), { method, exact: EXACT, viscosity: '2 + x' });
  expect(assemble(form).matrix.isSymmetric()).toBe(true);
});

test.each([
  [{ method: nitsche({ pair: 'mini' }), degree: 1 }, /simplicial mesh for the pair "mini"/],
  [{ method: nitsche({ pair: 'taylor-hood' }), degree: 1 }, /degree 2 or more/],
  [{ method: nitsche({ stabilisation: 'jump' }) }, /"taylor-hood" cannot take "jump"/],
  [{ method: nitsche(), family: 'bspline' }, /Lagrange elements.*apply.*: nitsche/],
  [{ method: residual({ pair: 'equal-order' }) }, /only at degree 1/],
  [{ method: residual({ pair: 'mini' }) }, /must be one of taylor-hood/],
  [{ method: residual({ threshold: 2 }) }, /share of a cell/],
  [{ method: residual({ multiplierDegree: 3 }) }, /from 0 to 2 as multiplierDegree/],
  [{ method: residual(), boundary: [{ where: 'x == -1', dirichlet: 0 }] }, /away from the walls/],
  [{ method: penalised({ gamma: 0 }) }, /positive gamma/],
  [
    { method: penalised({ stabilisation: 'gradient' }), degree: 1 },
    /multiplierDegree of 1 or more/,
  ],
])('%j is refused', (options, message) => {
  expect(() => stokes(cut(mesh(6), OBSTACLE), { exact: EXACT, ...options })).toThrow(message);
});
