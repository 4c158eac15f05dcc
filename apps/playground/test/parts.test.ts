import { deflateRawSync } from 'node:zlib';
import { parseProblem, solveProblem } from '@cutfem/problems';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeOf } from '../src/page/error-place.js';
import { fragmentOf, projectIn } from '../src/page/link.js';
import { numericParameters, sliderRange } from '../src/page/parameters.js';
import { faultIn } from '../src/worker/fault.js';

test('a link carries any text and small files, in characters that need no escaping', async () => {
  const check = async (text, bytes) => {
    const files = new Map([['a b.stl', new Blob([bytes])]]);
    const { fragment, omitted } = await fragmentOf({ name: 'é.yaml', text, files });
    const found = projectIn(fragment);
    expect([fragment, omitted]).toEqual([expect.stringMatching(/^#problem=[\w-]+$/), []]);
    expect([found.name, found.text]).toEqual(['é.yaml', text]);
    expect(new Uint8Array(await found.files.get('a b.stl').arrayBuffer())).toEqual(bytes);
  };
  const property = fc.asyncProperty(fc.string({ unit: 'binary' }), fc.uint8Array(), check);
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a link names the files that it leaves out, and a bad one is refused', async () => {
  const files = new Map([['big.stl', new Blob([new Uint8Array(2 ** 20)])]]);
  const { fragment, omitted } = await fragmentOf({ name: 'a', text: 'equation: poisson', files });
  expect(omitted).toEqual(['big.stl']);
  const linkTo = (value) =>
    `#problem=${deflateRawSync(JSON.stringify(value)).toString('base64url')}`;
  expect(projectIn(linkTo({ name: '../a', text: 'b', files: [] }))).toMatchObject({
    name: 'a',
    text: 'b',
  });
  const huge = linkTo({ name: 'a', text: 'x'.repeat(5e6), files: [] });
  for (const bad of [fragment.slice(0, -9), '#problem=%', linkTo({ text: 1 }), linkTo(null), huge])
    expect(projectIn(bad)).toBeUndefined();
});

test('numbers and constant formulas get sliders, in either style of YAML', () => {
  const flow =
    'outputs: { a: { value: u[0] } }\nparameters: { r: hypot(x, u[1]), k: 2e3, plane: stress, b: "pi/2" }';
  const block =
    'parameters:\n  v: [1, 2]\n  k: 2e3 # stiff\n  c: 2*k\n  b: "pi/2"\nmesh: { cells: 3';
  for (const text of [flow, block]) {
    const found = numericParameters(text).map(({ name, value, from, to }) => [
      name,
      value,
      text.slice(from, to),
    ]);
    expect(found).toEqual([
      ['k', 2000, '2e3'],
      ['b', Math.PI / 2, '"pi/2"'],
    ]);
  }
});

test('a slider holds its value and keeps its sign, and a Poisson ratio stays below a half', () => {
  for (const value of [1e-9, -3.7, 210e9]) {
    const { min, max } = sliderRange({ name: 'a', value });
    expect([min < value, value < max, min * max > 0]).toEqual([true, true, true]);
  }
  expect(sliderRange({ name: 'poisson', value: 0.3 }).max).toBeLessThan(0.5);
});

test.each([
  ['source: 1 + sinn(x)', 'sinn'],
  ['source: 2*wide + 1', 'wide'],
  ['sorce: 1', 'sorce: 1'],
])('the error in "%s" is marked at "%s"', async (line, marked) => {
  const text = `mesh: { box: [[0, 1], [0, 1]], cells: 2 }\n${line}\nequation: poisson`;
  const error = await parseProblem(text, { name: 'a:1.yaml' })
    .then(solveProblem)
    .catch((own) => own);
  const { from, to } = placeOf(faultIn(error, 'a:1.yaml'), text);
  expect(text.slice(from, to)).toBe(marked);
});
