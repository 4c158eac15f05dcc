import { errorNorms, integrate, solve } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { poisson } from '@cutfem/forms';
import { ball, block, ellipsoid, halfSpace } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import { describe, expect, test } from 'vitest';
import { errors, mesh } from './support.ts';

const dirichlet = { dirichlet: 'exact' };
const neumann = { neumann: 'exact' };
const robin = { robin: { coefficient: '2 + x', value: 'exact' } };
const left = (condition) => ({ where: 'x < 0.1', ...condition });

/** The most general boundary that each method takes. */
const BOUNDARIES = {
  'no-cut-dirichlet': [left(dirichlet), { where: 'x >= 0.1', ...dirichlet }],
  'no-cut-diffusion': [dirichlet],
  'no-cut-neumann': [neumann],
  'no-cut-robin-flux': [left(robin), neumann],
  'no-cut-robin-nitsche': [left(robin), dirichlet],
  'cutfem-p0-multiplier': [dirichlet],
  'cutfem-nitsche-symmetric': [left(dirichlet), robin],
  'cutfem-nitsche-antisymmetric': [left(dirichlet), neumann],
  'cutfem-neumann': [neumann],
};

const ellipse = ellipsoid([0.03, -0.05], [0.85, 0.62]);

describe.each(Object.entries(BOUNDARIES))('%s', (method, boundary) => {
  const hasMultiplier = method === 'cutfem-p0-multiplier';
  const degrees = hasMultiplier ? [1] : [1, 2];

  describe.each(['cartesian', 'simplicial'])('on a %s grid', (type) => {
    test.each(degrees)('reaches its orders at degree %i', async (degree) => {
      const exact = 'cos(2*x + y) + x*y^2';
      const options = { method, degree, boundary, exact, conductivity: '2 + x*y' };
      // The first-order error of the Robin–Nitsche form leads only on finer meshes.
      const cells = method === 'no-cut-robin-nitsche' && degree === 1 ? 32 : 16;
      const coarse = await errors(cut(mesh(cells, type), ellipse), options);
      const fine = await errors(cut(mesh(4 * cells, type), ellipse), options);
      const order = (norm) => Math.log2(coarse[norm] / fine[norm]) / 2;
      // p + 1/2 is proved in L². The Robin–Nitsche form inherits the error of ∂u/∂n, of order p.
      const gain = method === 'no-cut-robin-nitsche' ? 0 : 0.5;
      expect(order('h1')).toBeGreaterThan(degree - 0.1);
      expect(order('l2')).toBeGreaterThan(degree + gain - 0.1);
    });

    test('is exact for a polynomial in 3D, with a reaction', async () => {
      const domain = cut(mesh(5, type, 3), ball([0.02, 0.01, -0.03], 0.9).interpolated(1));
      // A constant multiplier can match only a constant flux.
      const exact = hasMultiplier ? '3' : '1 + x - 2*y + z';
      const options = { method, degree: 1, boundary, exact, conductivity: 3, reaction: 2 };
      // Interpolation on boxes leaves curved faces, which are not integrated exactly.
      expect((await errors(domain, options)).h1).toBeLessThan(type === 'simplicial' ? 1e-9 : 1e-3);
    });

    test.skipIf(hasMultiplier).each([
      ['fills the mesh', undefined],
      ['reaches the walls', halfSpace([0.23, 0], [1, 0.4])],
      [
        'has a notch partly along faces',
        block([-0.75, -0.75], [0.75, 0.8]).subtract(block([0.25, 0.1], [2, 2])),
      ],
    ])('is exact for a quadratic on a domain that %s', async (_, shape) => {
      const exact = 'x^2 + x*y - 3*y^2 + x';
      const options = { method, boundary, exact, conductivity: '3 + x', reaction: 2 };
      expect((await errors(cut(mesh(8, type), shape), options)).h1).toBeLessThan(1e-8);
    });
  });
});

describe.each(['no-cut-neumann', 'cutfem-neumann'])('%s with nothing to hold u', (method) => {
  const discs = cut(mesh(32), ball([-0.5, 0], 0.3).union(ball([0.5, 0.1], 0.35)));

  test('leaves one constant free on each piece', async () => {
    const exact = '5 + x^2 + y';
    const { u, report } = await solve(poisson(discs, { method, exact, boundary: [neumann] }));
    expect(report.nullity).toBe(2);
    expect(errorNorms(u, exact).l2).toBeLessThan(1e-6);
    expect(integrate(discs.active.cells, 'u', { u })).toBeCloseTo(0, 10);
  });

  test('refuses loads that do not balance, and says where', () => {
    const options = { method, source: 'if(x < 0, 1, 0)' };
    expect(() => poisson(discs, options)).toThrow(/near \(-0\.5, 0\).*do not balance/);
  });
});

test.each([
  ['no-cut-dirichlet', { boundary: [left(dirichlet), neumann] }, /boundary\[1\] is Neumann/],
  ['no-cut-dirichlet', { boundary: [left(dirichlet)] }, /has no condition/],
  ['no-cut-diffusion', { boundary: [robin] }, /boundary\[0\] is Robin/],
  ['no-cut-neumann', { boundary: [dirichlet] }, /is Dirichlet/],
  ['no-cut-robin-flux', { boundary: [left(robin), dirichlet] }, /is Dirichlet/],
  ['no-cut-robin-nitsche', { boundary: [{ robin: { coefficient: 0 } }] }, /to be positive/],
  ['cutfem-neumann', { boundary: [dirichlet] }, /is Dirichlet/],
  ['cutfem-p0-multiplier', { degree: 2 }, /needs degree 1/],
  ['cutfem-p0-multiplier', { degree: 1, shape: halfSpace([0.1, 0], [1, 0]) }, /faces or walls/],
  ['no-cut-dirichlet', { source: 'sqrt(0.49 - x^2 - y^2)' }, /source is not finite/],
  ['no-cut-dirichlet', { conductivity: '0.5 - x^2 - y^2' }, /conductivity is not positive/],
  ['no-cut-dirichlet', { shape: ball([0.1, 0.1], 0.08) }, /a whole cell inside/],
])(
  '%s refuses case %# and names an alternative',
  (method, { shape = ball([0, 0], 0.7), ...options }, reason) => {
    const build = () => poisson(cut(mesh(8), shape), { method, exact: 'x', ...options });
    expect(build).toThrow(InputError);
    expect(build).toThrow(reason);
    expect(build).toThrow(/apply to this problem are: nitsche-light, nitsche, /);
  },
);
