import { readFileSync } from 'node:fs';
import { parseProblem, problemSchema, solveProblem } from '@cutfem/problems';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { TEMPLATES } from '../src/templates';
import { DISC, workplace } from './run';

test.each(Object.keys(TEMPLATES))('the template %s fits the schema, and solves', async (name) => {
  const ajv = new Ajv({ allowUnionTypes: true });
  ajv.validate(problemSchema(), parse(TEMPLATES[name]));
  expect(ajv.errors).toBeNull();
  const { result } = await solveProblem(await parseProblem(TEMPLATES[name]));
  expect(result.warnings).toEqual([]);
});

test('init writes a file with its schema, and never over one', () => {
  const { cutfem, path } = workplace();
  expect(cutfem('init', 'new/form.yaml', '--template', 'custom').status).toBe(0);
  const [, schema] = /\$schema=(\S+)/.exec(readFileSync(path('new/form.yaml'), 'utf8'));
  expect(JSON.parse(readFileSync(path('new', schema), 'utf8'))).toEqual(problemSchema());
  const { status, stderr } = cutfem('init', 'disc.yaml');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/exists already/)]);
  expect(readFileSync(path('disc.yaml'), 'utf8')).toBe(DISC);
});

test('verify exits with 1 on a fault, and names it', () => {
  const { cutfem } = workplace({ 'form.yaml': TEMPLATES.custom });
  const verify = (...flags) =>
    cutfem('verify', 'form.yaml', '--cells', '8,16', '--shifts', 3, ...flags);
  expect(verify().status).toBe(0);
  const { status, stdout } = verify('--set', 'fields.u.ghostPenalty=false');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/conditioning: FAULT/)]);
});

test('a tolerance prints estimates, and exits with 1 if it is missed', () => {
  const { cutfem } = workplace();
  const solve = (...flags) =>
    cutfem('solve', 'disc.yaml', '--set', 'source=exp(x)', '--tolerance', ...flags);
  expect(solve('1e-2')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/centre .* ± .* \(.*%\)/),
  });
  expect(solve('1e-9', '--max-unknowns', 1000)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/"centre" is not within/),
  });
});
