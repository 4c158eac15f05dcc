import {
  boundaryForce,
  errorNorms,
  Field,
  integrate,
  interpolate,
  sampledMaximum,
  solve,
} from '@cutfem/assembly';
import { ball, levelSet } from '@cutfem/geometry';
import { connectivityOf, cut, explicitMesh, grid } from '@cutfem/meshes';
import { macroDomain, macroVectors } from '@cutfem/spaces';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { stokes } from '../dist/index.js';

const METHODS = ['divfree-multiplier', 'divfree-nitsche'];

function simplices(dim, cells, low = -1.13, high = 1.21) {
  return grid({ box: new Array(dim).fill([low, high]), cells, type: 'simplicial' });
}

const divergenceOf = (u) => sampledMaximum(u.space.set, 'div(u)', { u }, 2);

describe.each([2, 3])('the macro element in %iD', (dim) => {
  test('is continuous, holds linear fields and has one divergence in a macro cell, on any mesh', () => {
    const { vertices, cells } = connectivityOf(simplices(dim, 2, 0, 2));
    const numbers = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 37, maxLength: 37 });
    const property = fc.property(numbers, fc.constantFrom(0, 4), (random, shear) => {
      // The shear has a kink at y = 1, and cells that crossed it could fold.
      const moved = vertices
        .map((vertex, v) =>
          vertex.map((x, i) => (i === 1 ? x : x + random[(dim * v + i) % 37] / 800)),
        )
        .map(([x, ...rest]) => [x + shear * Math.abs(rest[0] - 1), ...rest]);
      const domain = macroDomain(cut(explicitMesh({ vertices: moved, cells })));
      // The sheared meshes are too distorted for barycentres.
      if (shear > 0) expect(new Set(domain.mesh.macroCells[0].weights).size).toBeGreaterThan(1);
      const space = macroVectors(domain);
      const u = new Field(
        space,
        new Float64Array(space.size).map((_, i) => Math.sin(i * i + random[0])),
      );
      const jumps = 'dot(minus(u) - plus(u), minus(u) - plus(u))';
      const [gaps, sizes] = [jumps, 'dot(u, u)'].map((own) =>
        integrate(domain.active.interiorFaces, own, { u }),
      );
      expect(Math.sqrt(gaps / sizes)).toBeLessThan(1e-9);
      for (const macro of [0, 3, cells.length - 1]) {
        const own = domain.active.filter((e) => Math.floor(e / (dim * (dim + 1))) === macro);
        expect(integrate(own.interiorFaces, 'abs(jump(div(u)))', { u })).toBeLessThan(1e-8);
      }
      const linear = ['1 + x - 2*y', '3*x', 'z - y'].slice(0, dim);
      expect(errorNorms(interpolate(space, linear), linear).l2).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 7, numRuns: 6 });
  });
});

test.each(sweep(METHODS, (_, k) => k === 0))(
  '%s converges in a ball, with no divergence',
  async (method) => {
    const exact = { u: ['y^2', 'z^2', 'x^2'], p: 'x' };
    const errors = [];
    for (const cells of [4, 8]) {
      const domain = cut(simplices(3, cells), ball([0, 0, 0], 0.8).interpolated(1));
      const chosen = { name: method, recovery: cells > 4 ? 'nearest' : 'none' };
      const { u } = await solve(stokes(domain, { degree: 1, exact, method: chosen }));
      expect(divergenceOf(u)).toBeLessThan(1e-9);
      errors.push(errorNorms(u, exact.u).h1);
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(0.8);
  },
);

describe.each(METHODS)('%s', (method) => {
  test("gives Couette's torque, and a pressure of zero mean", async () => {
    const gap = cut(simplices(2, 28), ball([0, 0], 1).subtract(ball([0, 0], 0.5)));
    const where = 'hypot(x, y) < 0.75';
    const boundary = [{ where, dirichlet: ['-y', 'x'] }, { dirichlet: [0, 0] }];
    const form = stokes(gap, { degree: 1, boundary, method });
    const solution = await solve(form);
    const torque = boundaryForce(form, solution, { where, along: ['-y', 'x'] });
    expect(torque / ((-4 * Math.PI) / 3)).toBeCloseTo(1, 1);
    const { p } = solution;
    expect(integrate(p.space.domain.interior, 'p', { p })).toBeCloseTo(0, 9);
  });

  test.each([{ neumann: [0, 0] }, { dirichlet: ['free', 0] }])(
    "gives Poiseuille's flow between walls, with the outlet %j",
    async (outlet) => {
      const channel = cut(simplices(2, 16, 0, 1), levelSet('x - 0.9'));
      const boundary = [{ where: 'x > 0.8999999', ...outlet }, { dirichlet: ['y*(1 - y)', 0] }];
      const options = { degree: 1, viscousTerm: 'gradient', boundary, method };
      const { u, p } = await solve(stokes(channel, options));
      expect(divergenceOf(u)).toBeLessThan(1e-9);
      expect(u.at([0.5, 0.5])[0] / 0.25).toBeCloseTo(1, 1);
      // Within the exact pressure's change over one cell.
      expect(Math.abs(p.at([0.45, 0.5]) - 0.9)).toBeLessThan(2 / 16);
    },
  );

  test.each([1e-3, 1e-12, 0, -1e-12])('keeps a rigid motion on cuts %d wide', async (width) => {
    const square = cut(simplices(2, 8, -1, 1), levelSet(`max(abs(x), abs(y)) - 0.5 - ${width}`));
    const exact = { u: ['1 - y', 'x'] };
    const chosen = { name: method, curlStrength: 0 };
    const { u } = await solve(stokes(square, { degree: 1, exact, method: chosen }));
    expect(errorNorms(u, exact.u).l2).toBeLessThan(1e-8);
  });

  test('does not depend on the units', async () => {
    const speeds = [];
    for (const size of [1, 1000]) {
      const disc = cut(
        simplices(2, 8, -1.13 * size, 1.21 * size),
        ball([0, 0], size).interpolated(1),
      );
      const boundary = [{ dirichlet: [`(y/${size})^2`, 0] }];
      const { u } = await solve(
        stokes(disc, { degree: 1, viscosity: size ** 2, boundary, method }),
      );
      speeds.push(u.at([0.1 * size, 0.7 * size])[0]);
    }
    expect(speeds[1]).toBeCloseTo(speeds[0], 7);
  });

  test("keeps the names of a mesh's walls", async () => {
    const parts = { lid: [6, 7].map((v) => [v, v + 1]) };
    const square = cut(explicitMesh({ ...connectivityOf(simplices(2, 2, 0, 1)), parts }));
    const boundary = [{ where: 'lid', dirichlet: [1, 2] }];
    const { u } = await solve(stokes(square, { degree: 1, boundary, method }));
    expect(integrate(u.space.domain.boundary.where('lid'), 'y')).toBeCloseTo(1, 12);
    expect(errorNorms(u, [1, 2]).l2).toBeLessThan(1e-9);
  });

  test('says what it needs', () => {
    const options = { degree: 1, boundary: [{ dirichlet: [0, 0] }], method };
    const boxes = cut(grid({ box: simplices(2, 1).box, cells: 4 }));
    expect(() => stokes(boxes, options)).toThrow(
      /needs a simplicial mesh.*are: nitsche-light, nitsche, /,
    );
    const on = (shape) => cut(simplices(2, 6), levelSet(shape));
    expect(() => stokes(on('x'), { ...options, degree: 2 })).toThrow('needs degree 1');
    expect(() => stokes(on('abs(x) - 0.1'), options)).toThrow('a whole cell inside');
    expect(() => stokes(on('0.01 - abs(x)'), options)).toThrow('fine enough to part');
  });
});
