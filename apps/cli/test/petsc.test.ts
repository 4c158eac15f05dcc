import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { COMMAND, DISC, inRepository, workplace } from './run';

const FILES = {
  'disc.yaml': DISC,
  'poisson.yaml': `geometry: { levelSet: "max(hypot(x/1.5, y, z) - 1, min(0.01 - abs(y - 0.1), x))" }
mesh: { box: [[-1.6, 1.6], [-1.1, 1.1], [-1.1, 1.1]], cells: [14, 4, 4] }
equation: poisson
exact: sin(2*x)*cos(y) + z
boundary:
  - { where: x < -1, dirichlet: exact }
  - { neumann: exact }
outputs:
  probe: { value: u, at: [0, -0.3, 0] }
  flux: { force: u, where: x < -1 }
`,
  'elasticity.yaml': `geometry: { levelSet: 0.2 - hypot(x - 1, y - 0.45) }
mesh: { box: [[0, 3], [0, 1]], cells: [30, 10] }
equation: elasticity
parameters: { young: 1000, poisson: 0.3, plane: stress }
boundary:
  - { where: x == 0, dirichlet: [0, 0] }
  - { where: x == 3, neumann: [0, -1] }
outputs:
  tip: { value: u, at: [3, 0.5] }
  energy: { integral: "inner(stress, strain)" }
`,
  'bratu.yaml': readFileSync(inRepository('examples/bratu.yaml'), 'utf8'),
  'obstacle.yaml': `geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-1.2, 1.2], [-1.2, 1.2]], cells: 20 }
equation: custom
fields: { u: { test: v, degree: 1, ghostPenalty: true, upper: 0.5 + x/4 } }
form:
  interior: dot(grad(u), grad(v)) + u^3*v - 4*v
  boundary: -dn(u)*v - dn(v)*u + 20/h*u*v
outputs: { volume: { integral: u } }
`,
  // The boundary is closed, so the pressure's constant is free.
  'stokes.yaml': `geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-1.2, 1.2], [-1.2, 1.2]], cells: 16 }
equation: stokes
exact: { u: [sin(x)*cos(y), -cos(x)*sin(y)], p: x*y + x }
outputs:
  pressure: { value: p, at: [0.3, 0.4] }
`,
};

/** In each, the ranks see unlike things. */
const UNEVEN = {
  'a bend whose arms join on one rank': [
    3,
    `geometry: { levelSet: "max(abs(hypot(x/2, y) - 0.7) - 0.2, -x - 0.03)" }
mesh: { box: [[-0.2, 2], [-1, 1]], cells: [36, 10] }
equation: stokes
exact: { u: [sin(x)*cos(y), -cos(x)*sin(y)], p: x*y + x }
`,
  ],
  'splines with strong data and no stabilisation': [
    2,
    `geometry: { levelSet: "0.2 - hypot(x - 0.4, y - 0.45)" }
mesh: { box: [[0, 4], [0, 1]], cells: [32, 8] }
space: { family: bspline }
equation: poisson
method: trimmed-iga
exact: sin(x)*cos(y)
boundary: [{ where: x == 0 or y == 0, dirichlet: exact }, { neumann: exact }]
`,
  ],
  'rubber at one end': [
    2,
    `mesh: { box: [[0, 3], [0, 1]], cells: [24, 2] }
equation: elasticity
parameters: { young: 1000, poisson: "min(0.49, max(0.3, x - 2.4))", plane: strain }
boundary:
  - { where: x == 0, dirichlet: [0, 0] }
  - { where: x == 3, neumann: [0, -1] }
outputs: { tip: { value: u, at: [3, 0.5] } }
`,
  ],
  'a field on cells at one end': [
    2,
    `geometry: { levelSet: "0.2 - hypot(x - 0.4, y - 0.45)" }
mesh: { box: [[0, 4], [0, 1]], cells: [32, 8] }
equation: custom
fields: { u: { test: v, degree: 1, ghostPenalty: true }, w: { test: q, degree: 1, on: cut } }
form:
  interior: dot(grad(u), grad(v)) + u*v - x*v
  cutCells: (w - u)*q
outputs: { near: { integral: w, on: cut } }
`,
  ],
};

/** On this machine alone, however few its cores. */
const LOCAL =
  '--allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1 --mca oob_tcp_if_include lo'.split(
    ' ',
  );

function onRanks(folder, ranks, ...args) {
  const command = [process.execPath, ...COMMAND, 'solve', ...args, '--solver', 'petsc'];
  return spawnSync('mpirun', [...LOCAL, '-n', `${ranks}`, ...command], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 100_000,
  });
}

const figuresOf = ({ dofs, volume, boundary, errors = {}, outputs }) =>
  [
    dofs,
    volume,
    boundary,
    Object.values(errors).flatMap(Object.values),
    Object.values(outputs),
  ].flat(2);

describe('with PETSc', () => {
  const missing = spawnSync('dpkg-query', ['-s', 'libpetsc-real3.18', 'openmpi-bin']).status !== 0;
  beforeEach(({ skip }) => {
    if (missing && process.env.CUTFEM_NO_SKIP !== '1')
      skip('needs Debian’s libpetsc-real3.18 and openmpi-bin');
  });

  test.each([
    ['poisson.yaml', 2],
    ['elasticity.yaml', 1],
    ['stokes.yaml', 4],
    ['bratu.yaml', 2],
    ['obstacle.yaml', 2],
  ])(
    'ranks give the serial answer to %s',
    (file, usual) => {
      const { path, cutfem } = workplace(FILES);
      const folder = path('.');
      const serial = figuresOf(JSON.parse(cutfem('solve', file, '--no-adapt', '--json').stdout));
      for (const ranks of sweep([1, 2, 4], (count) => count === usual)) {
        const { stdout, stderr, status } = onRanks(folder, ranks, file, '--json');
        expect(status, stderr).toBe(0);
        const result = JSON.parse(stdout);
        expect(result.rankMemoryMb).toHaveLength(ranks);
        for (const [k, own] of figuresOf(result).entries())
          expect(Math.abs(own - serial[k])).toBeLessThan(1e-8 * Math.max(1, Math.abs(serial[k])));
      }
    },
    240_000,
  );

  test.each(sweep(Object.keys(UNEVEN), (name) => name.startsWith('rubber')))(
    'ranks stay in step on %s',
    (name) => {
      const [ranks, text] = UNEVEN[name];
      const { path, cutfem } = workplace({ 'part.yaml': text });
      const serial = figuresOf(
        JSON.parse(cutfem('solve', 'part.yaml', '--no-adapt', '--json').stdout),
      );
      const { stdout, stderr, status } = onRanks(path('.'), ranks, 'part.yaml', '--json');
      expect(status, stderr).toBe(0);
      expect(figuresOf(JSON.parse(stdout))).toEqual(serial.map((own) => expect.closeTo(own, 6)));
    },
    120_000,
  );

  test('a weak reaction holds the constant', () => {
    // With no flux, ∫ c u = ∫ f, which is 1e-5 times the area 2.
    const folder = workplace({
      'weak.yaml': `mesh: { box: [[-1, 1], [0, 1]], cells: [16, 8] }
equation: poisson
parameters: { reaction: 1e-7 }
source: x + 1e-5
boundary: [{ neumann: 0 }]
outputs: { total: { integral: u } }
`,
    }).path('.');
    const { stdout, stderr, status } = onRanks(folder, 2, 'weak.yaml', '--json');
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).outputs.total).toBeCloseTo(200, 1);
  }, 120_000);

  test('a load that only seems to balance is not solved for', () => {
    // For -u'' + u' = f with no flux, the condition is ∫ f exp(-x) = 0, and not ∫ f = 0.
    const folder = workplace({
      'drift.yaml': `mesh: { box: [[-1, 1], [0, 1]], cells: [16, 4] }
equation: custom
fields: { u: { test: v, degree: 1 } }
form: { interior: "dot(grad(u), grad(v)) + grad(u)[0]*v - x*v" }
`,
    }).path('.');
    const { status, stderr } = onRanks(folder, 2, 'drift.yaml');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/condition of balance/)]);
  });

  test('options are passed on, and the fields are written in pieces', () => {
    const folder = workplace(FILES).path('.');
    const { stdout } = onRanks(
      folder,
      2,
      'disc.yaml',
      '--petsc',
      '-pc_type jacobi',
      '--out',
      'out',
    );
    expect(stdout.match(/petsc cg \+ jacobi/g)).toHaveLength(1);
    const read = (name) => readFileSync(join(folder, 'out', name), 'utf8');
    const pieces = [...read('solution.pvtu').matchAll(/Source="(.*?)"/g)].map(([, name]) =>
      read(name),
    );
    expect(pieces).toEqual([
      expect.stringContaining('Name="u"'),
      expect.stringContaining('Name="u"'),
    ]);
  });

  test.each([
    [
      'one rank meets bad data',
      ['--cells', '24', '--set', 'source=sqrt(0.9 - y)'],
      2,
      /source.* is NaN/,
    ],
    [
      'empty layers part two small pieces',
      ['--cells', '40', '--set', 'geometry.levelSet=hypot(x, abs(y) - 0.9) - 0.005'],
      2,
      /Each rank needs 3 layers/,
    ],
    ['the solver stops early', ['--petsc', '-ksp_max_it 2 -pc_type none'], 1, /did not converge/],
  ])('the job ends with the message when %s', (_, flags, code, message) => {
    const { status, stderr } = onRanks(workplace(FILES).path('.'), 2, 'disc.yaml', ...flags);
    expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
  });
});

test('without PETSc, the solver says what to install', () => {
  const env = { ...process.env, CUTFEM_PETSC_LIBRARY: 'libabsent.so' };
  const args = [...COMMAND, 'solve', 'disc.yaml', '--solver', 'petsc'];
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: workplace().path('.'),
    encoding: 'utf8',
    env,
  });
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('apt install libpetsc-real3.18 openmpi-bin'),
  ]);
});
