import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inRepository, workplace } from './run';

const NAME = 'cutfem-plugin-example';

/** A project that has installed the library and the example's package. */
function project(files = {}) {
  const { path, cutfem } = workplace(files);
  cpSync(inRepository('examples/plugin'), path(`node_modules/${NAME}`), { recursive: true });
  symlinkSync(inRepository('packages/cutfem'), path('node_modules/cutfem'), 'junction');
  const json = (command, file, ...flags) =>
    JSON.parse(
      cutfem(command, `node_modules/${NAME}/${file}`, '--plugin', NAME, '--json', ...flags).stdout,
    );
  return { path, cutfem, json };
}

test("a plugin's equation, element and shape converge at the full order", () => {
  const { rows } = project().json('converge', 'wave.yaml', '--cells', '16,32');
  expect(Math.log2(rows[0].errors.u.l2 / rows[1].errors.u.l2)).toBeGreaterThan(2.9);
});

test("a plugin's shape has the area of its triangle", () => {
  expect(project().json('integrate', 'wave.yaml').volume).toBeCloseTo(1.9 ** 2 / 2, 12);
});

test("a plugin's method and analysis give a table, which is written", () => {
  const { json, path } = project();
  const { tables } = json('solve', 'disc.yaml', '--out', 'out');
  expect(tables.sweep.rows).toEqual(
    [2, 4, 8].map((extra) => ({ extra, centre: expect.closeTo(1 + extra / 4, 3) })),
  );
  expect(readFileSync(path('out/table-sweep.csv'), 'utf8')).toContain('"extra","centre"');
});

test('other threads load the plugin too', () => {
  const { threads, outputs } = project().json(
    'solve',
    'disc.yaml',
    '--cells',
    '230',
    '--threads',
    '2',
    '--set',
    'extraSources=[1]',
  );
  expect([threads, outputs.centre]).toEqual([2, expect.closeTo(1, 4)]);
});

test('the list of methods and the schema have what a plugin adds', () => {
  const { cutfem, path } = project();
  expect(cutfem('methods', 'boundary-penalty', '--plugin', NAME).stdout).toMatch(/penalty +10000/);
  cutfem('init', '--plugin', `node_modules/${NAME}/index.js`);
  const schema = readFileSync(path('cutfem.schema.json'), 'utf8');
  for (const name of ['wavenumber', 'serendipity', 'convex', 'extraSources'])
    expect(schema).toContain(`"${name}"`);
});

test.each([
  ['absent.js', /neither a JavaScript file nor an installed package/],
  ['broken.mjs', /"broken.mjs" failed to load/],
  ['bare.mjs', /needs a default export/],
  ['misspelt.mjs', /Unknown option "method" of a plugin. Did you mean "methods"/],
  ['stray.mjs', /"poison".*Did you mean "poisson"/],
  ['other/plugin.mjs', /another copy of cutfem/],
])('the plugin %s is refused', (name, message) => {
  const { cutfem, path } = project({
    'broken.mjs': 'export default {',
    'bare.mjs': 'export const methods = {};',
    'misspelt.mjs': 'export default { method: {} };',
    'stray.mjs': 'export default { methods: { poison: [] } };',
  });
  mkdirSync(path('other/node_modules/cutfem'), { recursive: true });
  writeFileSync(path('other/node_modules/cutfem/index.js'), 'exports.InputError = class {};');
  writeFileSync(path('other/plugin.mjs'), 'export default {};');
  const { status, stderr } = cutfem('solve', `node_modules/${NAME}/disc.yaml`, '--plugin', name);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
