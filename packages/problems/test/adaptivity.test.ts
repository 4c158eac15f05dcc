// What a solve does when it is told nothing: the grid that it chooses, when it keeps one, and what it reports.
import { solveProblem } from '@cutfem/problems';
import { describe, expect, test } from 'vitest';
import { adapted, POISSON, read } from './problems.js';

const { cos, sin, hypot } = Math;
/** Its first grid is too coarse for 1%. The centre is at 1/I₀(20). */
const STEEP = { source: 0, 'parameters.reaction': 400, 'boundary[0].dirichlet': 1 };

describe('the grid', () => {
  test.each([
    [{ 'mesh.adapt': false }, false],
    [{ method: 'nitsche' }, false],
    [{ exact: 'besselI(0, 20*hypot(x, y))/besselI(0, 20)' }, false],
    [{ 'mesh.adapt': false, tolerance: 0.01 }, true],
  ])('stays with %j', async (overrides, isEstimated) => {
    const { dofs, estimates } = await adapted(POISSON, { ...STEEP, ...overrides });
    // The disc of the file meets 52 of its 8² cells, which have this many nodes at degree 2.
    expect(dofs).toBe(241);
    expect(estimates?.centre.status).toBe(isEstimated ? 'unfinished' : undefined);
  });

  test('is refined with an exact solution if a tolerance is given', async () => {
    const { converged, grids } = await adapted(POISSON, {
      exact: 'sin(5*x)',
      source: null,
      'boundary[0].dirichlet': 'exact',
      'outputs.centre.at': [0.3, 0],
      tolerance: 1e-4,
    });
    expect([converged, grids.length > 1]).toEqual([true, true]);
  });

  test('of a mesh file stays, and is estimated', async () => {
    const { outputs, estimates, grids } = await adapted(`mesh: { file: well.msh }
equation: poisson
boundary: [{ dirichlet: sin(x)*exp(y) }]
outputs: { probe: { value: u, at: [0.4, 0.3] } }`);
    expect(grids).toHaveLength(1);
    const error = Math.abs(outputs.probe - sin(0.4) * Math.exp(0.3));
    expect(estimates.probe.error).toBeGreaterThan(error / 2);
    expect(estimates.probe.status).toBe('converged');
  });

  test('gives provisional answers, and stops on a signal', async () => {
    const stop = new AbortController();
    const seen = [];
    const onProvisional = ({ result }) => {
      if (seen.push(result.dofs) === 2) stop.abort();
    };
    const { dofs, converged } = await adapted(POISSON, STEEP, {
      onProvisional,
      signal: stop.signal,
    });
    expect([seen[0], seen[1], converged]).toEqual([241, dofs, false]);
  });
});

describe('a turned part', () => {
  const L = '[{ polygon: [[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [0, 2]] }]';
  const place = 'rotate: 0.7, translate: [40, -7]';
  const at = (a, b) => [40 + a * cos(0.7) - b * sin(0.7), -7 + a * sin(0.7) + b * cos(0.7)];

  test.each([
    ['poisson', 'grad(u)'],
    ['darcy', '-u'],
  ])('has no cut cell, and keeps its coordinates in %s', async (equation, slope) => {
    const { result, domain } = await solveProblem(
      await read(`geometry: { region: ${L}, ${place} }
mesh: { cells: 6 }
equation: ${equation}
boundary: [{ dirichlet: 2*x - 3*y }]
outputs: { slope: { value: "${slope}", at: [${at(2, 0.5)}] } }`),
    );
    expect(domain.cutCells.elements).toHaveLength(0);
    expect(result.outputs.slope).toEqual([2, -3].map((own) => expect.closeTo(own, 7)));
  });

  test('holds a component along x, and not along its own axis', async () => {
    const { outputs } =
      await adapted(`geometry: { extrude: { profile: ${L}, to: 1 }, rotate: { angle: 0.7, axis: [1, 2, 3] } }
mesh: { cells: 3 }
equation: elasticity
parameters: { young: 1, poisson: 0.25 }
boundary: [{ where: "n[2] < 0", dirichlet: [x, -y/4, -z/4] }, { dirichlet: [x, free, free] }]
outputs: { stress: { integral: stress/4 } }`);
    expect(outputs.stress.flat()).toEqual(
      [1, 0, 0, 0, 0, 0, 0, 0, 0].map((own) => expect.closeTo(own, 6)),
    );
  });

  test('takes the joint of two arcs for no corner', async () => {
    const hole = L.replace(/]$/, ', { circle: { centre: [2, 0.3], radius: 0.001 } }]');
    const { outputs, converged } = await adapted(`geometry: { region: ${hole}, ${place} }
mesh: { cells: 6 }
equation: poisson
boundary: [{ where: "hypot(x - ${at(2, 0.3)[0]}, y - ${at(2, 0.3)[1]}) > 0.01", dirichlet: cos(0.7)*x + sin(0.7)*y }]
outputs: { speed: { value: norm(grad(u)), at: [${at(2, 0.299)}] } }`);
    expect([converged, outputs.speed]).toEqual([true, expect.closeTo(2, 1.7)]);
  });

  test('names the corner that makes an output singular, early', async () => {
    const { estimates, dofs } = await adapted(`geometry: { region: ${L}, ${place} }
equation: poisson
source: 1
boundary: [{ dirichlet: 0 }]
outputs:
  corner: { value: norm(grad(u)), at: [${at(1, 1)}] }
  power: { integral: "norm(grad(u))^8" }
  side: { value: norm(grad(u)), at: [${at(2, 0)}] }`);
    expect(Object.values(estimates).map(({ status }) => status)).toEqual([
      'diverging',
      'diverging',
      'converged',
    ]);
    for (const { singularAt } of [estimates.corner, estimates.power])
      expect(hypot(...at(1, 1).map((own, i) => own - singularAt[i]))).toBeLessThan(0.02);
    expect(dofs).toBeLessThan(20_000);
  });
});

test('an output that only the grid has lost is not called zero', async () => {
  const { outputs, estimates } = await adapted(`mesh: { box: [[0, 1], [0, 1]], cells: 4 }
equation: poisson
source: if(hypot(x - 0.37, y - 0.61) < 1e-5, 1, 0)
boundary: [{ where: x == 0, dirichlet: 0 }]
outputs: { flux: { force: u, where: x == 0 } }`);
  expect(estimates.flux.status).toBe('converged');
  expect(outputs.flux / (Math.PI * 1e-10)).toBeCloseTo(1, 3);
});

test('a hole that matters to no output costs little', async () => {
  const plate = (levelSet) =>
    adapted(POISSON, {
      'geometry.levelSet': levelSet,
      boundary: [{ where: 'hypot(x, y) > 0.99', dirichlet: 0 }],
    });
  const [plain, holed] = [
    await plate('hypot(x, y) - 1'),
    await plate('max(hypot(x, y) - 1, 1e-3 - hypot(x - 0.5, y - 0.4))'),
  ];
  expect(holed.converged).toBe(true);
  expect(holed.dofs).toBeLessThan(1.5 * plain.dofs);
});
