import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sweep } from '../../../test/sweep.js';
import { DISC, inRepository, workplace } from './run.js';

const near = (value) => expect.closeTo(value, 8);
const number = expect.any(Number);

describe('solve', () => {
  test('gives the published stress of NAFEMS LE1 within 0.5%', () => {
    const { outputs } = workplace().json('solve', inRepository('examples/nafems-le1.yaml'));
    expect(Math.abs(outputs.stressAtD / 92.7e6 - 1)).toBeLessThan(0.005);
  });

  test('prints one JSON value, and its warnings and paths elsewhere', () => {
    const flags = ['--json', '--threads', 2, '--out', 'out', '--set', 'exact=1 - x^2 - y^2'];
    const { stdout, stderr } = workplace().cutfem('solve', 'disc.yaml', ...flags);
    expect(JSON.parse(stdout)).toMatchObject({
      dofs: number,
      volume: near(Math.PI),
      boundary: near(2 * Math.PI),
      errors: { u: { l2: near(0), h1: near(0) } },
      outputs: { centre: near(1) },
      seconds: { cut: number, assemble: number, solve: number, total: number },
      peakMemoryMb: number,
    });
    expect(stderr).toMatch(/u\.png/);
  });

  test('prints a summary', () => {
    const { stdout } = workplace().cutfem('solve', 'disc.yaml');
    expect(stdout).toMatch(/^area +3.1415927$[\s\S]*^centre +1 ± /m);
  });

  test('takes flags that override the file or supply what it leaves out', () => {
    const { json } = workplace({ 'disc.yaml': DISC.replace(', cells: 8', '') });
    const result = json(
      ...['solve', 'disc.yaml', '--cells', '3,2', '--degree', 3, '--solver', 'gmres'],
      ...['--set', 'method.penalty=1', '--method', 'nitsche-nonsymmetric'],
      ...['--set', 'geometry=null', '--set', 'boundary[0].dirichlet=2 - x^2 - y^2'],
    );
    expect(result).toMatchObject({ dofs: 10 * 7, outputs: { centre: near(2) } });
    expect(result.solver.name).toContain('gmres');
  });

  test("keeps the file's tolerance under --solver", () => {
    const { json } = workplace({ 'disc.yaml': `${DISC}solver: { tolerance: 1e-3 }` });
    const { solver } = json('solve', 'disc.yaml', '--cells', 48, '--solver', 'multigrid');
    expect(solver.residual).toBeLessThan(1e-3);
    expect(solver.residual).toBeGreaterThan(1e-8);
  });
});

describe('converge', () => {
  const start = ['converge', inRepository('examples/manufactured.yaml'), '--cells', '32,16'];

  test('measures orders and plots them', () => {
    const { json, path } = workplace();
    const { rows, orders } = json(...start, '--expect', 'u.l2=2.9,u.h1=1.9', '--out', 'out');
    expect(rows.map(({ cells }) => cells)).toEqual([16, 32]);
    expect(orders.u.l2).toEqual(near(Math.log2(rows[0].errors.u.l2 / rows[1].errors.u.l2)));
    expect(readFileSync(path('out/convergence.svg'), 'utf8')).toContain('slope 3');
  });

  test('exits with 1 when an order is too low, and still prints its result', () => {
    const flags = ['--degree', 1, '--expect', 'u.l2=2.9', '--json'];
    const { status, stdout, stderr } = workplace().cutfem(...start, ...flags);
    expect(status).toBe(1);
    expect(stderr).toMatch(/FAILED: u.l2 order/);
    expect(JSON.parse(stdout).checks).toMatchObject([{ passed: false }]);
  });

  test('extrapolates the outputs without "exact"', () => {
    const flags = ['--cells', '8,16,32', '--degree', 1];
    const { centre } = workplace().json('converge', 'disc.yaml', ...flags).outputs;
    expect(Math.abs(centre.value - 1)).toBeLessThan(centre.errorEstimate);
    expect(centre.errorEstimate).toBeLessThan(0.05);
  });
});

describe('integrate', () => {
  test('reaches 1e-9 by itself, with arguments that begin with a minus', () => {
    const flags = ['--box', '-1.1,1.2,-1,1.3,-1.4,1', '--of', '-z^2'];
    const { volume, boundary } = workplace().json('integrate', '-1 + x^2 + y^2 + z^2', ...flags);
    expect(Math.abs(volume / ((-4 * Math.PI) / 15) - 1)).toBeLessThan(1e-9);
    expect(Math.abs(boundary / ((-4 * Math.PI) / 3) - 1)).toBeLessThan(1e-9);
  });

  test('is exact to --order on uncut cells, and no further', () => {
    const flags = ['--box', '0,1,0,1', '--cells', 1, '--order', 3, '--of', '[x^3, x^4]'];
    // Two Gauss points give 7/36 for x⁴.
    expect(workplace().json('integrate', '-1', ...flags)).toMatchObject({
      volume: [near(1 / 4), near(7 / 36)],
      points: 4,
    });
  });

  test('cuts by chords with --rule polygonal', () => {
    const flags = ['--box', '0,1,0,1', '--cells', 1, '--rule', 'polygonal'];
    // The interpolant of x² − 1/4 on [0, 1] vanishes at 1/4.
    expect(workplace().json('integrate', 'x^2 - 0.25', ...flags).volume).toEqual(near(0.25));
  });

  const cases = JSON.parse(
    readFileSync(inRepository('packages/meshes/test/hard-cuts.json'), 'utf8'),
  );
  const grids = cases.flatMap((one) => one.cells.map((cells) => ({ ...one, cells })));
  // The library's own tests take them all.
  test.each(sweep(grids, (_, k) => k % 5 === 0 || k === grids.length - 1))(
    'a hard cut: $name, on $cells cells',
    ({ levelSet, box, cells, relativeTolerance, ...wanted }) => {
      const flags = ['--box', box.flat(), '--cells', cells, '--order', 20];
      const found = workplace({}).json('integrate', levelSet, ...flags);
      for (const key of ['volume', 'boundary'])
        expect(Math.abs(found[key] / wanted[key] - 1), key).toBeLessThan(relativeTolerance);
    },
  );
});

describe('study', () => {
  test('lists ids and titles by prefix', () => {
    const list = workplace().json('study', 'no-cut/neumann', '--list');
    expect(list.length).toBeGreaterThan(1);
    for (const entry of list)
      expect(entry).toEqual({
        id: expect.stringMatching(/^no-cut\/neumann/),
        title: expect.any(String),
      });
  });

  test('runs one and writes its report', () => {
    const { json, path } = workplace();
    const id = 'no-cut/dirichlet-convergence';
    const [result, ...others] = json('study', id, '--quick', '--out', 'out');
    expect(others).toEqual([]);
    expect(result).toMatchObject({ id, passed: true, rows: expect.any(Array) });
    expect(result.checks[0]).toMatchObject({ expected: expect.any(String), measured: number });
    expect(readFileSync(path('out/report.html'), 'utf8')).toContain(`<b>${id}</b>`);
    expect(readFileSync(path('out', id, 'checks.csv'), 'utf8')).toContain(
      `,${result.checks[0].measured},`,
    );
    expect(readFileSync(path('out', id, 'plot-1.svg'), 'utf8')).toContain('<svg');
  });
});
