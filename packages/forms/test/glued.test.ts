import { assemble, errorNorms, integrate, solve } from '@cutfem/assembly';
import { crackQuantities, elasticity, localReassembly, stressIntensity } from '@cutfem/forms';
import { ball, circle, crack, region } from '@cutfem/geometry';
import { cut } from '@cutfem/meshes';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { mesh, TYPES } from './support.js';

const METHODS = ['glued-multiplier', 'glued-barbosa-hughes'];
const SHEET = { young: 70, poisson: 0.33, plane: 'stress' };
const CLAMPED = [{ dirichlet: 0 }];
const line = (...xy) => crack({ path: xy.flatMap((x, k) => (k % 2 ? [] : [[x, xy[k + 1]]])) });
const KINKED = line(-0.41, -0.2, 0.03, 0.07, 0.38, 0.02);

async function opening(domain, options, solver?) {
  const solution = await solve(elasticity(domain, options), { solver });
  const { faces } = solution.u.space.domain.cracks;
  return integrate(faces, 'opening', crackQuantities(solution, options)[0]);
}

describe.each(METHODS)('%s', (name) => {
  test.each(TYPES)(
    'reproduces a quadratic field round crossing prolongations, on a %s grid',
    async (type) => {
      const cracks = [KINKED, line(0.6, -0.45, 0.57, -0.2), line(-0.2, 2, -0.23, 0.5)];
      const domain = cut(mesh(11, type), region(circle([0.01, 0], 0.93)), { cracks });
      const exact = '[x^2 - x*y, y^2 + 2*x]';
      const { u } = await solve(
        elasticity(domain, {
          ...SHEET,
          exact,
          degree: 3,
          cracks: cracks.map(() => ({ pressure: 'exact' })),
          method: { name, multiplierDegree: 1 },
        }),
      );
      expect(errorNorms(u, exact).h1).toBeLessThan(1e-6);
    },
  );

  test('gives the uniform traction ahead of collinear cracks, in a free body', async () => {
    const cracks = [line(-0.6, 0.1, -0.2, 0.1), line(0.15, 0.1, 0.5, 0.1)];
    const domain = cut(mesh(9), ball([0, 0], 0.9), { cracks });
    const options = { ...SHEET, method: name, boundary: [{ neumann: '-3*n' }] };
    const solution = await solve(
      elasticity(domain, { ...options, cracks: [{ pressure: 3 }, { pressure: 3 }] }),
    );
    const own = solution.u.space.domain.cracks;
    expect(own.faces.size()).toBeCloseTo(0.75, 12);
    expect(own.prolongationOf(0).size()).toBeCloseTo(2 * Math.sqrt(0.8) - 0.75, 7);
    expect(solution.report.nullity).toBe(3);
    expect(
      integrate(own.prolongationOf(0), 'norm(minus(m) - 3*n)', { m: solution.multiplier0 }),
    ).toBeLessThan(1e-4);
  });

  test('opens a kinked crack as tip functions do, with either solver', async () => {
    const domain = cut(mesh(29), ball([0, 0], 0.95), { cracks: [KINKED] });
    const options = { ...SHEET, boundary: CLAMPED, cracks: [{ pressure: '1 + x' }] };
    const direct = await opening(domain, { ...options, method: name });
    expect(Math.abs(direct / (await opening(domain, options)) - 1)).toBeLessThan(0.04);
    expect((await opening(domain, { ...options, method: name }, 'dual-cg')) / direct).toBeCloseTo(
      1,
      8,
    );
  });
});

test('a glued crack has its stress intensity factors', async () => {
  const domain = cut(mesh(29), undefined, { cracks: [line(-0.3, -0.1, 0.35, 0.2)] });
  const given = { ...SHEET, boundary: CLAMPED, cracks: [{ pressure: 1 }] };
  const factor = async (options) =>
    stressIntensity(domain, await solve(elasticity(domain, options)), options)[0].tips[1].kI;
  expect(
    Math.abs((await factor({ ...given, method: METHODS[1] })) / (await factor(given)) - 1),
  ).toBeLessThan(0.04);
});

test('a piece that hangs on one short seam does not turn about it', async () => {
  // The prolongation clips a free corner within one cell.
  const domain = cut(mesh(8), undefined, {
    cracks: [
      line(-0.3, -0.1, 0.35, 0.2),
      line(0.93, 0.6, 0.5, 0.97),
      line(-0.95, 0.87, -0.88, 0.94),
    ],
  });
  const exact = '[x + 2*y, x - y]/100';
  const boundary = [{ where: 'y == -1', dirichlet: exact }, { neumann: 'exact' }];
  const cracks = domain.cracks.shapes.map(() => ({ pressure: 'exact' }));
  const { u, report } = await solve(
    elasticity(domain, { ...SHEET, exact, boundary, cracks, method: METHODS[0] }),
  );
  expect(report.nullity).toBe(0);
  expect(errorNorms(u, exact).h1).toBeLessThan(1e-7);
});

test('random cracks keep a uniform stress, however their prolongations cross', async () => {
  const coordinate = fc.integer({ min: -16, max: 16 }).map((k) => k / 20);
  const segment = fc
    .tuple(coordinate, coordinate, coordinate, coordinate)
    .filter(([a, b, c, d]) => Math.hypot(a - c, b - d) > 0.3);
  const exact = '[x + 2*y, x - y]/100';
  const property = fc.asyncProperty(segment, segment, async (...ends) => {
    const domain = cut(mesh(8), undefined, { cracks: ends.map((xy) => line(...xy)) });
    const cracks = ends.map(() => ({ pressure: 'exact' }));
    const { u } = await solve(elasticity(domain, { ...SHEET, exact, cracks, method: METHODS[1] }));
    expect(errorNorms(u, exact).h1).toBeLessThan(1e-7);
  });
  await fc.assert(property, { seed: 1, numRuns: runs(12) });
}, 60_000);

test('contact holds a glued crack shut', async () => {
  const domain = cut(mesh(9), undefined, { cracks: [line(-0.3, -0.1, 0.35, 0.2)] });
  const exact = '-[x, y]/100';
  const { u } = await solve(
    elasticity(domain, { ...SHEET, exact, method: METHODS[1], cracks: [{ contact: true }] }),
  );
  expect(errorNorms(u, exact).h1).toBeLessThan(1e-8);
});

describe('a curved crack of triangles', () => {
  const steps = [-0.5, 0.02, 0.52];
  const points = steps.flatMap((y) => steps.map((x) => [x, y, 0.06 + 0.3 * x * x - 0.2 * y * y]));
  const triangles = [0, 1, 3, 4].flatMap((k) => [
    [k, k + 1, k + 4],
    [k, k + 4, k + 3],
  ]);
  const cracks = [crack({ surface: { points, triangles } })];
  const options = { young: 10, poisson: 0.2, boundary: CLAMPED, cracks: [{ pressure: 1 }] };

  test('and its cone part the body, whose volume they keep', () => {
    const domain = cut(mesh(4, 'cartesian', 3), undefined, { cracks });
    const own = elasticity(domain, { ...options, degree: 1, method: METHODS[1] }).fields.u.space
      .domain;
    const beyond = new Set(own.cracks.faces.definition.elements[1]);
    for (const element of beyond) for (const next of own.allNeighbours(element)) beyond.add(next);
    for (const element of own.cracks.prolongationOf(0).definition.elements[0])
      expect(beyond.has(element)).toBe(false);
    expect(own.interior.size()).toBeCloseTo(8, 9);
    expect(own.cracks.faces.size()).toBeCloseTo(domain.cracks.faces.size(), 9);
  });

  test('opens nearly as a disc of its area does', async () => {
    const domain = cut(mesh(6, 'cartesian', 3), undefined, { cracks });
    // Sneddon's volume in an infinite body. Walls, a square's corners and coarse cells lessen it.
    const disc = ((16 * 0.96) / 30) * (1.02 ** 2 / Math.PI) ** 1.5;
    const share = (await opening(domain, { ...options, method: METHODS[1] })) / disc;
    expect(share).toBeGreaterThan(0.65);
    expect(share).toBeLessThan(1);
  }, 60_000);
});

describe('local reassembly', () => {
  const options = {
    ...SHEET,
    young: '70*exp(x)',
    source: ['y', 1],
    boundary: CLAMPED,
    method: METHODS[1],
  };

  test.each([
    ['simplicial', {}],
    ['cartesian', { young: 70 }],
    ['cartesian', { family: 'bspline' }],
  ])('equals full assembly on a %s grid, with %o', (type, given) => {
    const [background, shape] = [mesh(9, type), ball([0, 0], 0.9)];
    const moving = localReassembly({ ...options, ...given });
    for (const [step, y] of [0.3, -0.25, 0.05].entries()) {
      const domain = cut(background, shape, { cracks: [line(-0.3, y, 0.3, 0.1 - y)] });
      const cracks = [{ pressure: 1 + step }];
      const local = assemble(moving.formOn(domain, cracks));
      const full = assemble(elasticity(domain, { ...options, ...given, cracks }));
      const apart = (a, b) =>
        a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
      expect(apart(local.matrix.values, full.matrix.values)).toBeLessThan(1e-9);
      expect(apart(local.rhs, full.rhs)).toBeLessThan(1e-13);
      expect(moving.reusedCells > domain.elementCount / 2).toBe(step > 0);
    }
  });

  test('refuses another mesh, and tip functions', () => {
    const domainOf = () => cut(mesh(9), undefined, { cracks: [KINKED] });
    const moving = localReassembly(options);
    moving.formOn(domainOf());
    expect(() => moving.formOn(domainOf())).toThrow(/same mesh and shape/);
    expect(() => localReassembly(SHEET).formOn(domainOf())).toThrow(/tip functions/);
  });
});

test('what cannot be glued, or solved by dual CG, says why', async () => {
  expect(() => elasticity(cut(mesh(4)), { ...SHEET, method: METHODS[0] })).toThrow(
    /the domain has none/,
  );
  const domain = cut(mesh(9), undefined, { cracks: [line(-0.3, 0, 0.3, 0.1)] });
  const options = {
    ...SHEET,
    boundary: [{ where: 'y == -1', dirichlet: 0 }],
    cracks: [{ pressure: 1 }],
  };
  await expect(opening(domain, options, 'dual-cg')).rejects.toThrow(/last fields are multipliers/);
  await expect(opening(domain, { ...options, method: METHODS[0] }, 'dual-cg')).rejects.toThrow(
    /held by them alone/,
  );
});
