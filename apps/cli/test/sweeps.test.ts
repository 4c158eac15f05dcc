import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inRepository, workplace } from './run';

const CONVERGE = [
  'converge',
  'disc.yaml',
  '--set',
  'exact=sin(x)*y',
  '--set',
  'source=null',
  '--set',
  'boundary=null',
];
const figuresOf = ({ rows, orders, outputs }) => ({
  errors: rows.map(({ errors }) => errors),
  orders,
  outputs,
});

test('shards of a convergence study merge into the report of one run', () => {
  const { cutfem, json } = workplace();
  const study = [...CONVERGE, '--cells', '6,9,12'];
  const shards = ['1/2', '2/2'].map(
    (shard) => json(...study, '--out', 'out', '--shard', shard).rows,
  );
  expect(shards.map((rows) => rows.map(({ cells }) => cells))).toEqual([[6, 12], [9]]);
  const merged = json(...study, '--out', 'out', '--resume');
  expect(figuresOf(merged)).toEqual(figuresOf(json(...study)));
  // The same times show that nothing was solved again.
  expect(merged.rows[1].seconds).toEqual(shards[1][0].seconds);
  expect(cutfem(...study, '--out', 'out', '--resume', '--degree', 1).stderr).toContain(
    '0 of 3 are done',
  );
});

test('a killed run resumes', async () => {
  const { cutfem, path } = workplace();
  const args = [
    inRepository('apps/cli/dist/main.js'),
    ...CONVERGE,
    '--cells',
    '6,9,900',
    '--out',
    'out',
  ];
  const child = spawn(process.execPath, args, { cwd: path('.'), stdio: 'ignore' });
  while (!existsSync(path('out/done/cells-9.json')) && child.exitCode === null)
    await setTimeout(20);
  child.kill('SIGKILL');
  await once(child, 'exit');
  writeFileSync(path('out/done/cells-6.json'), '{"finger');
  const { status, stderr } = cutfem(...CONVERGE, '--cells', '6,9,12', '--out', 'out', '--resume');
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/cells-6 is damaged[\s\S]*1 of 3 are done/),
  ]);
});

test('studies run side by side, in shards, and merge in the order of the list', () => {
  const { cutfem, json, path } = workplace();
  const ids = json('study', 'spectral-quadrature', '--list')
    .map(({ id }) => id)
    .slice(0, 3);
  const study = ['study', ...ids, '--quick', '--out', 'out'];
  const first = json(...study, '--shard', '1/2', '--threads', 2);
  expect([first.map(({ id }) => id), existsSync(path('out/result.json'))]).toEqual([
    [ids[0], ids[2]],
    false,
  ]);
  expect(cutfem(...study, '--resume').stderr).toContain('2 of 3 are done');
  const merged = JSON.parse(readFileSync(path('out/result.json'), 'utf8'));
  expect([merged.map(({ id }) => id), merged[2]]).toEqual([
    ids,
    { ...first[1], input: merged[0].input },
  ]);
});

test.each([
  [['--shard', '0/2', '--out', 'out'], /from 1 to n/],
  [['--shard', '1/2'], /needs --out/],
])('%j is refused', (flags, cause) => {
  const { status, stderr } = workplace().cutfem('study', ...flags);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

test('a system goes out and comes back in as Matrix Market', () => {
  const { json, path } = workplace();
  const { dofs } = json('solve', 'disc.yaml', '--matrix', '--out', 'out');
  expect(json('solve', 'out/matrix.mtx', '--rhs', 'out/rhs.mtx', '--out', 'again').dofs).toBe(dofs);
  const values = readFileSync(path('again/solution.mtx'), 'utf8')
    .trim()
    .split('\n')
    .slice(2)
    .map(Number);
  // The greatest value of 1 − x² − y² is at a node.
  expect([values.length, Math.max(...values)]).toEqual([dofs, expect.closeTo(1, 9)]);
});
