// The pages that `npm run docs` fills keep up with the methods and the studies.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listMethods } from '../packages/forms/dist/index.js';
import { studies } from '../packages/studies/dist/index.js';
import { equationRows, printedEquationRows } from '../scripts/lib/equation-table.mjs';
import { root } from '../scripts/lib/workspace.mjs';

const read = (name) => readFileSync(join(root, 'docs', name), 'utf8');

test('the table of equations is current; "npm run docs -- equations" rewrites it', () => {
  expect(printedEquationRows()).toEqual(equationRows());
});

test.each(listMethods())(
  '$name has a page with its parameters and results',
  ({ name, parameters }) => {
    const [, file] = new RegExp(`\\[${name}\\]\\((.+?)\\)`).exec(read('methods/README.md')) ?? [];
    const page = read(`methods/${file}`);
    for (const key of Object.keys(parameters)) expect(page).toContain(`\`${key}\``);
    expect(page).toMatch(/<!-- study .*-->\s+\*\*[\s\S]*\.svg\)[\s\S]*\| passed/);
  },
);

test.each(studies)('the status page has $id and its deviations', ({ id, deviations = [] }) => {
  const page = read('studies.md');
  expect(page).toMatch(new RegExp(`\\| ${id} .*\\| passed`));
  for (const { claim, measured } of deviations)
    expect(page).toContain(`${claim}\n- Measured: ${measured}`);
});
