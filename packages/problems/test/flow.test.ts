import { expect, test } from 'vitest';
import { parseProblem, solveProblem } from '../dist/index.js';
import { solved } from './problems.js';

const DISC = `
geometry: { levelSet: hypot(x - 0.03, y) - 0.8 }
mesh: { box: [[-1, 1], [-1, 1]], cells: 8 }
`;

test.each(['2', '[[2, 1], [1, 3]]'])(
  'darcy with the permeability %s and gravity',
  async (kappa) => {
    const { errors } = await solved(`${DISC}
equation: darcy
parameters: { permeability: ${kappa} }
force: [0, -9.81]
exact: { p: 1 + x - 2*y }
boundary: [{ where: x > 0, dirichlet: exact }, { neumann: exact }]`);
    expect(Math.max(errors.u.l2, errors.p.l2)).toBeLessThan(1e-5);
  },
);

const AT_REST = `${DISC}
equation: stokes
source: [0, -2]
boundary: [{ dirichlet: [0, 0] }]
`;

test('a fluid at rest presses on its vessel with its weight', async () => {
  const { outputs, warnings } = await solved(`${AT_REST}
outputs:
  load: { force: u }
  torque: { force: u, along: [-y, x] }
  arm: { formula: "torque/load[1]" }`);
  expect(outputs.load[0]).toBeCloseTo(0, 6);
  expect(outputs.load[1]).toBeCloseTo(-2 * Math.PI * 0.64, 6);
  expect(outputs.arm).toBeCloseTo(0.03, 6);
  expect(warnings).toEqual([expect.stringMatching(/constant in "p" free/)]);
});

test.each([
  ['a: { force: w }', /no field "w"|Unknown name "w"/],
  ['a: { force: p }', /"p" is a pressure/],
  ['a: { force: u, at: [0, 0] }', /"force" takes "where" and "along", not "at"/],
  ['a: { force: u, where: x > 2 }', /matches nothing/],
  ['a: { formula: 2*b }, b: { integral: p }', /only the outputs above it, and "b" is not one/],
  ['a: { integral: 1 }, b: { formula: 1/(a - a) }', /must be finite/],
])('the output %s is refused', async (outputs, message) => {
  await expect((async () => solved(`${AT_REST}outputs: { ${outputs} }`))()).rejects.toThrow(
    message,
  );
});

test.each(['divfree-multiplier', 'divfree-nitsche'])(
  '%s reports on its own domain, with the recovered pressure',
  async (method) => {
    const { volume, outputs } =
      await solved(`${AT_REST.replace('cells: 8', 'cells: 16, type: simplicial')}
space: { degree: 1 }
method: ${method}
outputs:
  load: { force: u }
  bottom: { value: p, at: [0.03, -0.8] }`);
    expect(volume).toBeCloseTo(Math.PI * 0.64, 6);
    expect(outputs.load[1]).toBeCloseTo(-2 * Math.PI * 0.64, 4);
    // p = −2y, taken from up to two cells away.
    expect(Math.abs(outputs.bottom - 1.6)).toBeLessThan(2 * 2 * 0.125);
  },
);

test('a custom form with a pressure names its velocity for the pictures', async () => {
  const problem = await parseProblem(`${DISC}
equation: custom
fields: { head: { test: q, degree: 1 }, flow: { test: v, degree: 1, components: 2 } }
form: { interior: "dot(flow + grad(head), v) + (head - x)*q" }`);
  expect((await solveProblem(problem)).draw().velocity).toBe('flow');
});

test('CG is refused for a flow', async () => {
  await expect(solved(`${AT_REST}solver: cg`)).rejects.toThrow(/indefinite. Use "gmres"/);
});

test.each(['direct', 'gmres'])('%s: layers in series that meet in cut cells', async (solver) => {
  const { outputs, solver: report } = await solved(`
geometry: { levelSet: abs(y - 0.5) - 0.41 }
mesh: { box: [[0, 1], [0, 1]], cells: 32 }
equation: darcy
parameters: { permeability: "if(abs(x - 0.5) < 0.25, 1, 1e-6)" }
boundary: [{ where: x == 0, dirichlet: 1 }, { where: x == 1, dirichlet: 0 }]
solver: ${solver}
outputs:
  rate: { boundaryIntegral: "dot(u, n)", where: x == 1 }
  beside: { value: p, at: [0.26, 0.9] }`);
  expect(outputs.rate * (0.5 + 0.5e6)).toBeCloseTo(0.82, 5);
  expect(outputs.beside).toBeCloseTo(0.5, 5);
  // Past this, `auto` gives up.
  expect(report.iterations).toBeLessThan(300);
});
