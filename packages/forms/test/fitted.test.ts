// Fitted meshes, with isoparametric cells, and the methods for Darcy flow that need them.
import { errorNorms, integrate, solve, weakForm } from '@cutfem/assembly';
import { ball } from '@cutfem/geometry';
import { connectivityOf, cut, explicitMesh, grid } from '@cutfem/meshes';
import { lagrange } from '@cutfem/spaces';
import { describe, expect, test } from 'vitest';
import { cube, seeded, shuffled, TYPES } from '../../meshes/test/support.js';
import { darcy, poisson } from '../dist/index.js';

/** The unit box in cells of an order, whose inner vertices are moved. Half of the cells are mirrored. */
function bent(dim, type, order, cells = 2) {
  const straight = grid({ box: cube(dim, 0, 1), cells, type });
  const corners = connectivityOf(straight);
  const axes = type === 'simplicial' ? [1, 2, 3] : [1, 2, 4];
  const numbers = new Map();
  const random = seeded(order);
  const own = shuffled(corners.cells, random).map((cell) => {
    const [origin, ...ends] = [0, ...axes.slice(0, dim)].map((v) => corners.vertices[cell[v]]);
    const turned = shuffled(ends, random);
    return straight.reference.lattice(order).map((index) => {
      const steps = origin.map((x, i) =>
        Math.round(
          cells * turned.reduce((sum, end, j) => sum + index[j] * (end[i] - x), order * x),
        ),
      );
      if (!numbers.has(steps.join())) numbers.set(steps.join(), numbers.size);
      return numbers.get(steps.join());
    });
  });
  const vertices = [...numbers.keys()].map((key) => {
    const point = key.split(',').map((steps) => steps / (cells * order));
    const bump = point.reduce((product, x) => product * 4 * x * (1 - x), 1);
    return point.map((x, i) => x + (0.06 - 0.05 * i) * bump);
  });
  return cut(explicitMesh({ vertices, cells: own }));
}

describe.each([
  [2, 'cartesian', 1],
  [2, 'cartesian', 3],
  [2, 'simplicial', 2],
  [3, 'cartesian', 1],
  [3, 'simplicial', 2],
])('%iD %s cells of order %i', (dim, type, order) => {
  const domain = bent(dim, type, order);

  test('pass the patch test, and give point values', async () => {
    expect(domain.mesh.isoparametric).toBeDefined();
    const { u } = await solve(poisson(domain, { degree: order, exact: '1 + x - 2*y' }));
    expect(errorNorms(u, '1 + x - 2*y').h1).toBeLessThan(1e-10);
    expect(u.at([0.3, 0.9, 1].slice(0, dim))).toBeCloseTo(-0.5, 10);
    expect(() => u.at([1.1, 0.5, 0.5].slice(0, dim))).toThrow(/outside/);
  });

  test('are divided where a condition changes', () => {
    expect(integrate(domain.interior.where('x < 0.4'), 1, {}, { order: 10 })).toBeCloseTo(0.4, 6);
    expect(domain.boundary.where('y == 1 and x > 0.3').size()).toBeCloseTo(0.7, 9);
  });

  test('meet across their faces', async () => {
    const fields = { u: { space: lagrange(domain, order, { discontinuous: true }), test: 'v' } };
    const form = weakForm({ fields })
      .add(domain.interior, '(u - x - 2*y)*v')
      .add(domain.active.interiorFaces, 'jump(u)*jump(v) + jump(dn(u))*jump(dn(v))');
    expect(errorNorms((await solve(form)).u, 'x + 2*y').l2).toBeLessThan(1e-9);
  });

  test('cannot be cut', () => {
    expect(() => cut(domain.mesh, ball(new Array(dim).fill(0), 1))).toThrow(/its own domain/);
  });
});

const NITSCHE = ['darcy-nitsche-symmetric', 'darcy-nitsche-nonsymmetric'];
const METHODS = [...NITSCHE, 'darcy-penalty'];
const box = (dim, cells, type?, side = 1) => cut(grid({ box: cube(dim, 0, side), cells, type }));

describe.each(NITSCHE)('%s', (method) => {
  test.each([2, 3].flatMap((dim) => TYPES.map((type) => [dim, type])))(
    'is exact for a linear pressure in %iD, %s, with every kind of condition',
    async (dim, type) => {
      const permeability = `2*I + outer(${dim === 2 ? '[1, 2], [1, 2]' : '[1, 2, 1], [1, 2, 1]'})`;
      const boundary = [
        { where: 'x == 0', dirichlet: 'exact' },
        { where: 'y == 1', robin: { coefficient: 3, value: 'exact' } },
        { neumann: 'exact' },
      ];
      const exact = { p: '1 + x - 2*y' };
      const { p } = await solve(
        darcy(box(dim, 2, type), { method, permeability, boundary, exact }),
      );
      expect(errorNorms(p, exact.p).l2).toBeLessThan(1e-11);
    },
  );
});

describe.each(METHODS)('%s', (method) => {
  const error = async (domain, options = {}, L = 1) => {
    const exact = { p: `sin(2*x/${L})*exp(y/${L})` };
    const boundary = [{ neumann: 'exact' }];
    const { p } = await solve(darcy(domain, { method, exact, boundary, ...options }));
    expect(integrate(domain.interior, p) / L ** 2).toBeCloseTo(0, 9);
    return errorNorms(p, exact.p).l2 / L;
  };

  test('does not depend on the units', async () => {
    const scaled = await error(box(2, 4, 'simplicial', 1e3), { permeability: 1e-9 }, 1e3);
    expect(scaled / (await error(box(2, 4, 'simplicial')))).toBeCloseTo(1, 6);
  });

  test('has its order with splines', async () => {
    const errorAt = (cells) => error(box(2, cells), { family: 'bspline' });
    expect(Math.log2((await errorAt(8)) / (await errorAt(16)))).toBeGreaterThan(1.85);
  });

  test('refuses a cut mesh, and names the method for it', () => {
    const domain = cut(grid({ box: cube(2), cells: 4 }), ball([0, 0], 0.8));
    expect(() => darcy(domain, { method })).toThrow(/fits the boundary.*divergence-preserving/);
  });
});

test('darcy-penalty needs a penalty', () => {
  const method = { name: 'darcy-penalty', penalty: 0 };
  expect(() => darcy(box(2, 2), { method })).toThrow(/above 0/);
});
