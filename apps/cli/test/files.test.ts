import { execFileSync, spawnSync } from 'node:child_process';
import {
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { DISC, workplace } from './run.js';

const text = (path) => readFileSync(path, 'utf8');

describe('--out', () => {
  test('writes beside the user, and says where', () => {
    const { cutfem, path } = workplace();
    const { stdout } = cutfem('solve', 'disc.yaml', '--out', 'new/folder');
    const names = [
      'grids.csv',
      'grids.tex',
      'outputs.csv',
      'outputs.tex',
      'report.html',
      'result.json',
      'solution.vtu',
      'u.png',
    ];
    expect(readdirSync(path('new/folder')).sort()).toEqual(names);
    for (const name of names) expect(stdout).toContain(path('new/folder', name));
    expect(JSON.parse(text(path('new/folder/result.json'))).outputs.centre).toBeCloseTo(1, 8);
    expect(text(path('new/folder/report.html'))).toMatch(/<td>centre<\/td><td[^>]*>1</);
  });

  test('swaps a whole new file in, and never writes into the old one', () => {
    const { json, path } = workplace({ 'disc.yaml': DISC, 'result.json': 'old' });
    // A second name for the old file sees any write into it.
    linkSync(path('result.json'), path('held'));
    const result = json('solve', 'disc.yaml', '--out', '.');
    expect(text(path('held'))).toBe('old');
    expect(JSON.parse(text(path('result.json')))).toEqual(result);
  });

  test('keeps earlier results when the solve fails', () => {
    const { cutfem, path } = workplace({ 'disc.yaml': DISC, 'result.json': 'old' });
    expect(cutfem('solve', 'disc.yaml', '--set', 'source=log(x)', '--out', '.').status).toBe(2);
    expect(text(path('result.json'))).toBe('old');
  });

  test('leaves no draft when a write fails', () => {
    const { cutfem, path } = workplace();
    mkdirSync(path('out/solution.vtu'), { recursive: true });
    const { status, stderr } = cutfem('solve', 'disc.yaml', '--out', 'out');
    expect(status).toBe(2);
    expect(stderr).toContain('solution.vtu: it is a folder');
    expect(readdirSync(path('out')).sort()).toEqual(['result.json', 'solution.vtu']);
  });

  test.each([
    ['result.json', 'solve'],
    ['report.html', 'solve'],
    ['convergence.csv', 'converge'],
  ])('never replaces an input called %s, by any path', (name, command) => {
    const { cutfem, path } = workplace({ [name]: DISC });
    symlinkSync(path(), path('alias'), 'junction');
    const { status, stderr } = cutfem(command, name, '--cells', '4,8', '--out', 'alias');
    expect(status).toBe(2);
    expect(stderr).toContain('would replace the input');
    expect(text(path(name))).toBe(DISC);
  });
});

const PYTHON = '/usr/bin/python3';
const READER = `
import json, math, sys, meshio, numpy as np
mesh = meshio.read(sys.argv[1])
dim = int(sys.argv[2])
points = mesh.points[:, :dim]
corners = points[mesh.cells_dict["triangle" if dim == 2 else "tetra"]]
radii = np.linalg.norm(points, axis=1)
print(json.dumps({
    "size": abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / math.factorial(dim),
    "radius": radii.max(),
    "error": abs(mesh.point_data["u"].ravel() - (1 - radii**2)).max(),
}))`;

describe('meshio reads the solution, clipped to the domain', () => {
  const missing = spawnSync(PYTHON, ['-c', 'import meshio']).status !== 0;
  beforeEach(({ skip }) => {
    if (missing && process.env.CUTFEM_NO_SKIP !== '1') skip('needs Debian’s python3-meshio');
  });

  const ball = DISC.replace('y^2', 'y^2 + z^2')
    .replace(']], cells: 8', '], [-1.2, 1.2]], cells: 5')
    .replace('source: 4', 'source: 6')
    .replace('[0, 0]', '[0, 0, 0]');
  test.each([
    [2, DISC, Math.PI],
    [3, ball, (4 * Math.PI) / 3],
  ])('in %iD', (dim, problem, size) => {
    const { json, path } = workplace({ 'p.yaml': problem });
    json('solve', 'p.yaml', '--out', '.');
    const found = JSON.parse(execFileSync(PYTHON, ['-c', READER, path('solution.vtu'), dim]));
    // Flat facets fall a little short of the curved boundary.
    expect(Math.abs(found.size / size - 1)).toBeLessThan(0.03);
    expect(found.radius).toBeCloseTo(1, 5);
    expect(found.error).toBeLessThan(1e-5);
  });
});

test('a path is found however its accents, its separators and its text were saved', () => {
  const problem = DISC.replace(/{ levelSet.*/, '{ file: pièces\\à moi.SVG }');
  const { json, path } = workplace({ 'é 1.YML': Buffer.from(problem, 'latin1') });
  mkdirSync(path('pièces'.normalize('NFD')));
  const drawing = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>';
  writeFileSync(path('pièces/à moi.SVG'.normalize('NFD')), drawing);
  const result = json(
    'solve',
    'é 1.YML'.normalize('NFD'),
    '--method',
    'Nitsche',
    '--cells',
    '0.6D1',
  );
  expect(result.outputs.centre).toBeCloseTo(1, 7);
});
