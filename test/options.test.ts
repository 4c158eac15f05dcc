// Every exported function that takes options must refuse one that it does not know. The list of
// them comes from the API reference, so a new function is tested without being named here.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assemble } from '../packages/cutfem/dist/assembly.js';
import * as cutfem from '../packages/cutfem/dist/index.js';
import { root } from '../scripts/lib/workspace.mjs';

const pages = readdirSync(join(root, 'docs/api')).filter(
  (name) => !/^(README|index)\.md$/.test(name),
);
const signatures = pages.flatMap((page) => {
  const text = readFileSync(join(root, 'docs/api', page), 'utf8');
  return [...text.matchAll(/^### function (\w+)\n+(?:#### .*\n+)?> (.*)$/gm)].map(
    ([, name, line]) => {
      const plain = line.replace(/\]\([^)]*\)/g, '').replace(/\\\{.*?\\\}(?!;)/g, ' {}');
      const parts = plain
        .slice(0, plain.lastIndexOf('): '))
        .split(/(?:\*\*\(|>\(|, )`(?=[\w.]+\??`:)/);
      return { path: page.replace('.md', ''), name, parameters: parts.slice(1) };
    },
  );
});
const isOptions = (parameter) => /^options\b|^(?!equation).*Options`/.test(parameter);
// `poseProblem` is handed the options of a user's equation, which `discretise` has checked against its definition.
const takers = signatures.filter(
  ({ name, parameters }) => parameters.some(isOptions) && name !== 'poseProblem',
);

const mesh = cutfem.grid({
  box: [
    [0, 1],
    [0, 1],
  ],
  cells: 2,
});
const domain = cutfem.cut(mesh);
const form = cutfem.poisson(domain, { reaction: 1 });
const field = cutfem.interpolate(cutfem.lagrange(domain, 1), 'x');
/** By the first type that a parameter names. A function looks at any other only after its options. */
const SAMPLES = {
  Mesh: mesh,
  Domain: domain,
  CellSet: domain.active,
  Measure: domain.boundary,
  Shape: cutfem.region([cutfem.circle([0, 0], 1)]),
  SparseMatrix: assemble(form).matrix,
  NodalElement: { degree: 1, polynomials: [], nodes: [] },
  Field: field,
  Space: field.space,
  WeakForm: form,
  number: 2,
  string: 'poisson',
};
const sampleFor = (parameter) =>
  /^equation/.test(parameter)
    ? 'poisson'
    : SAMPLES[/: \W*(?:readonly \W*)?(\w+)/.exec(parameter)?.[1]];

test('the reference lists the functions that take options', () => {
  expect(takers.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['grid', 'solve', 'poisson', 'parseProblem']),
  );
});

test.each(takers)('$name refuses an unknown option', async ({ path, name, parameters }) => {
  const { [name]: own } = await import(
    `../packages/cutfem/dist/${path === 'cutfem' ? 'index' : path}.js`
  );
  const args = parameters.map((parameter) =>
    isOptions(parameter)
      ? { name: /RuleOptions/.test(parameter) ? 'green-spectral' : undefined, misspelt: 1 }
      : sampleFor(parameter),
  );
  await expect((async () => own(...args))()).rejects.toThrow(
    /(Unknown option|no setting) "misspelt"/,
  );
});
