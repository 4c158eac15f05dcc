import { solveToTolerance } from '@cutfem/problems';
import { expect, test } from 'vitest';
import { example, POISSON, read } from './problems';

const { PI, exp, log, sin, cosh, sinh, sqrt } = Math;
const refined = async (text, overrides, tolerance, maxUnknowns?) =>
  (await solveToTolerance(await read(text, overrides), { tolerance, maxUnknowns })).result;
const series = (term, count = 200) =>
  Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b);
const factorial = (k) => (k < 2 ? 1 : k * factorial(k - 1));
const besselI = (order, x) =>
  series((k) => (x / 2) ** (2 * k + order) / (factorial(k) * factorial(k + order)), 30);

const L_SHAPE = {
  'geometry.levelSet': 'max(max(abs(x), abs(y)) - 1, min(x, -y))',
  'mesh.box': [
    [-1.07, 1.13],
    [-1.11, 1.09],
  ],
};
const ANNULUS = { 'geometry.levelSet': 'max(hypot(x, y) - 1, 0.4 - hypot(x, y))' };

/** Each has a file, its changes, a tolerance, and the true values of its outputs. */
const KNOWN = {
  'a disc with a reaction': [
    POISSON,
    {
      parameters: { reaction: 9 },
      'outputs.heat': { integral: 'u' },
      'outputs.flux': { force: 'u' },
    },
    1e-4,
    {
      centre: (4 / 9) * (1 - 1 / besselI(0, 3)),
      heat: ((4 * PI) / 9) * (1 - (2 * besselI(1, 3)) / (3 * besselI(0, 3))),
      flux: (8 * PI * besselI(1, 3)) / (3 * besselI(0, 3)),
    },
  ],
  'the torsion of an ellipse, at degree 1': [
    POISSON,
    {
      'geometry.levelSet': 'x^2 + (y/0.6)^2 - 1',
      'space.degree': 1,
      'outputs.rigidity': { integral: 'u' },
    },
    3e-3,
    { centre: 0.72 / 1.36, rigidity: (PI * 0.6 ** 3) / 1.36 },
  ],
  'the torsion of a turned square': [
    POISSON,
    {
      'geometry.levelSet': 'max(abs(0.8*x + 0.6*y), abs(0.8*y - 0.6*x)) - 0.75',
      source: 1,
      outputs: { rigidity: { integral: 'u' } },
    },
    1e-5,
    {
      rigidity:
        (1.5 ** 4 / 12) *
        (1 - (192 / PI ** 5) * series((k) => Math.tanh((k + 0.5) * PI) / (2 * k + 1) ** 5)),
    },
  ],
  "an annulus's capacity": [
    POISSON,
    {
      ...ANNULUS,
      source: 0,
      boundary: [{ where: 'hypot(x, y) < 0.7', dirichlet: 1 }, { dirichlet: 0 }],
      outputs: {
        capacity: { integral: 'dot(grad(u), grad(u))' },
        slope: { value: 'grad(u)', at: [0.7, 0] },
      },
    },
    3e-3,
    { capacity: (2 * PI) / log(2.5), slope: [-1 / (0.7 * log(2.5)), 0] },
  ],
  'a harmonic function, at degree 3': [
    POISSON,
    {
      'space.degree': 3,
      source: 0,
      'boundary[0].dirichlet': 'exp(2*x)*sin(2*y + 1)',
      'outputs.centre.at': [0.3, 0.2],
      'outputs.mean': { integral: 'u/pi' },
    },
    1e-6,
    { centre: exp(0.6) * sin(1.4), mean: sin(1) },
  ],
  'a corner that slows convergence': [
    POISSON,
    {
      ...L_SHAPE,
      source: 0,
      'boundary[0].dirichlet': 'hypot(x, y)^(2/3)*sin(2/3*(atan2(-x - y, y - x) + 3*pi/4))',
      'outputs.centre.at': [-0.5, 0.5],
    },
    1e-3,
    { centre: 0.5 ** (1 / 3) },
  ],
  'a cooling fin on splines': [
    POISSON,
    {
      'geometry.levelSet': 'max(abs(y) - 0.37, x - 0.9)',
      'mesh.box[0][0]': 0,
      space: { family: 'bspline' },
      parameters: { reaction: 4 },
      source: 0,
      boundary: [{ where: 'x == 0', dirichlet: 1 }],
      outputs: { tip: { value: 'u', at: [0.9, 0] }, heat: { integral: 'u' } },
    },
    1e-4,
    { tip: 1 / cosh(1.8), heat: (0.37 * sinh(1.8)) / cosh(1.8) },
  ],
  "Bratu's problem": [
    example('bratu'),
    { 'mesh.cells': 9 },
    1e-5,
    { centre: log(8 * (3 - 2 * sqrt(2))) },
  ],
  'Couette flow': [
    example('couette'),
    { 'mesh.cells': 18, exact: null },
    1e-3,
    { torque: (4 * PI * 0.16) / 0.84 },
  ],
  "Lamé's thick pipe": [
    POISSON,
    {
      ...ANNULUS,
      'mesh.box': [
        [0, 1.1],
        [0, 1.1],
      ],
      equation: 'elasticity',
      parameters: { young: 1000, poisson: 0.3, plane: 'stress' },
      source: null,
      boundary: [
        { where: 'x == 0', dirichlet: [0, 'free'] },
        { where: 'y == 0', dirichlet: ['free', 0] },
        { where: 'hypot(x, y) < 0.7', neumann: '-n' },
      ],
      outputs: {
        hoop: { value: 'stress[1][1]', at: [0.4, 0] },
        growth: { value: 'u[0]', at: [1, 0] },
      },
    },
    5e-3,
    { hoop: 1.16 / 0.84, growth: (2 * 0.16) / (1000 * 0.84) },
  ],
  'a ball': [
    POISSON,
    {
      'geometry.levelSet': 'hypot(x, y, z) - 1',
      'mesh.box': [
        [0, 1.1],
        [0, 1.1],
        [0, 1.1],
      ],
      parameters: { reaction: 4 },
      boundary: [{ where: 'hypot(x, y, z) > 0.999999', dirichlet: 0 }],
      'outputs.centre.at': [0, 0, 0],
    },
    1e-3,
    { centre: 1 - 2 / sinh(2) },
  ],
};

test.each(Object.keys(KNOWN))(
  'the true error is within 3 times the estimate for %s',
  async (name) => {
    const [text, overrides, tolerance, truths] = KNOWN[name];
    const { outputs, estimates, converged } = await refined(text, overrides, tolerance);
    expect(converged).toBe(true);
    for (const [output, truth] of Object.entries(truths)) {
      const error = Math.hypot(
        ...[truth].flat().map((own, k) => own - [outputs[output]].flat()[k]),
      );
      expect(error, output).toBeLessThan(3 * estimates[output].error);
      expect(estimates[output].relativeError).toBeLessThan(tolerance);
    }
  },
);

test('a gradient at a re-entrant corner is said not to converge, beside an integral that does', async () => {
  const outputs = { peak: { value: 'norm(grad(u))', at: [0, 0] }, heat: { integral: 'u' } };
  const { estimates, converged, grids } = await refined(POISSON, { ...L_SHAPE, outputs }, 1e-2);
  expect([converged, estimates.peak.status, estimates.heat.status]).toEqual([
    false,
    'diverging',
    'converged',
  ]);
  expect(grids.at(-1).dofs).toBeLessThan(50_000);
});

test('an output that symmetry makes zero does not refine for ever', async () => {
  const overrides = { source: 'x', 'outputs.moment': { integral: 'x*u' } };
  const { estimates, converged } = await refined(POISSON, overrides, 1e-3, 20_000);
  expect([converged, estimates.centre.status]).toEqual([true, 'zero']);
});

test('a strip that is one cell thick is refined across too', async () => {
  const strip = {
    'geometry.levelSet': -1,
    mesh: {
      box: [
        [0, 8],
        [0, 1],
      ],
      cells: [16, 1],
    },
    source: 'pi^2*sin(pi*y)',
    boundary: [{ where: 'y == 0 or y == 1', dirichlet: 0 }],
    outputs: { heat: { integral: 'u' } },
  };
  const { outputs, estimates } = await refined(POISSON, strip, 1e-3);
  expect(Math.abs(outputs.heat - 16 / PI)).toBeLessThan(estimates.heat.error);
});

test('an integral over a tiny domain is not taken for rounding', async () => {
  const tiny = {
    'geometry.levelSet': 'hypot(x, y) - 1e-6',
    mesh: {
      box: [
        [-1.1e-6, 1.1e-6],
        [-1.1e-6, 1.1e-6],
      ],
      cells: 9,
    },
    source: 0,
    'boundary[0].dirichlet': 1,
    outputs: { spot: { integral: 'u*exp(-1e15*(x^2 + y^2))' } },
  };
  const { outputs, estimates } = await refined(POISSON, tiny, 1e-2);
  expect(estimates.spot.status).toBe('converged');
  expect(outputs.spot / (PI * 1e-15)).toBeCloseTo(1, 1);
});

test('the limit on unknowns is kept, and reported', async () => {
  const { estimates, converged, dofs } = await refined(
    POISSON,
    { source: 'exp(3*x)' },
    1e-10,
    3000,
  );
  expect([converged, estimates.centre.status]).toEqual([false, 'unfinished']);
  expect(dofs).toBeLessThan(3000);
});

test('a tolerance below rounding is refused', () =>
  expect(refined(POISSON, {}, 1e-14)).rejects.toThrow(/from 1e-10/));

test('with no outputs, the energy is the goal', async () => {
  const { estimates, converged } = await refined(POISSON, { ...L_SHAPE, outputs: null }, 1e-4);
  expect([converged, Object.keys(estimates)]).toEqual([true, ['energy']]);
});
