import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, workplace } from './run.js';

const FILE = inRepository('examples/compare-methods.yaml');

test('methods lists them all, or one with its parameters', () => {
  const { cutfem, json } = workplace();
  const { stdout } = cutfem('methods');
  for (const { name } of json('methods')) expect(stdout).toContain(`\n${name} `);
  expect(json('methods', 'nitsche', '--degree', 3).parameters.penalty).toBe(60);
  expect(cutfem('methods', 'agregated')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "aggregated"'),
  });
});

test('converge compares methods in one table and one plot', () => {
  const { json, path } = workplace();
  const flags = ['--method', 'nitsche, aggregated', '--expect', 'u.l2=2.8', '--out', 'out'];
  const { rows, methods, checks } = json('converge', FILE, '--cells', '12,24', ...flags);
  expect(rows.map(({ method }) => method)).toEqual([
    'nitsche',
    'nitsche',
    'aggregated',
    'aggregated',
  ]);
  expect(methods.aggregated.rows[1].dofs).toBeLessThan(methods.nitsche.rows[1].dofs);
  expect(checks.map(({ name }) => name)).toEqual(['nitsche: u.l2 order', 'aggregated: u.l2 order']);
  for (const file of ['convergence.svg', 'convergence.csv'])
    expect(readFileSync(path('out', file), 'utf8')).toMatch(/nitsche.*aggregated/s);
});

test('a method that does not apply is refused before any is run', () => {
  const flags = ['--cells', '8,1500', '--degree', 1, '--method', 'nitsche,phi-fem-neumann'];
  const { status, stderr } = workplace().cutfem('converge', FILE, ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /^error: .*only Neumann conditions.*apply to this problem are: nitsche-light, nitsche, /,
  );
});
