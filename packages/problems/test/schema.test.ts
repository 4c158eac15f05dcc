import { readdirSync, readFileSync } from 'node:fs';
import { problemSchema } from '@cutfem/problems';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { example, POISSON, read } from './problems';

const inRepository = (path) => new URL(`../../../${path}`, import.meta.url);
const schema = problemSchema();
const validate = new Ajv({ allowUnionTypes: true }).compile(schema);

test('the published schema is current; "npm test -- schema -u" rewrites it', () =>
  expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    '../../../problem.schema.json',
  ));

const examples = readdirSync(inRepository('examples')).filter((name) => name.endsWith('.yaml'));
const manual = readdirSync(inRepository('docs'))
  .filter((name) => name.endsWith('.md'))
  .flatMap((name) => [
    ...readFileSync(inRepository(`docs/${name}`), 'utf8').matchAll(/```yaml\n(.*?)```/gs),
  ]);

test.each([
  ...examples.map((name) => [name, example(name.replace('.yaml', ''))]),
  ...manual.map(([, text], k) => [`problem ${k} of the manual`, text]),
])('%s is plain YAML that the schema accepts', (_, text) => {
  validate(parse(text));
  expect(validate.errors).toBeNull();
});

test.each([{ mesh: { cell: 8 } }, { equation: 'heat' }, { boundary: { dirichlet: 0 } }])(
  'the schema refuses %j',
  (change) => expect(validate({ ...parse(POISSON), ...change })).toBe(false),
);

test('a JSON file may name its schema', async () => {
  const problem = await read(
    JSON.stringify({ $schema: './cutfem.schema.json', ...parse(POISSON) }),
  );
  expect(problem.equation).toBe('poisson');
});

const STRANGE = { strange: 1 };
const CIRCLE = [{ circle: { radius: 1 } }];
const custom = (rest) => ({
  equation: 'custom',
  source: null,
  boundary: null,
  fields: { u: { test: 'v' } },
  form: { interior: 'u*v' },
  ...rest,
});

/** The mapping that a schema allows at a path, in which `*` is any entry of a list or any name. */
function mappingAt(node, path) {
  if (!node || node === true) return undefined;
  if (node.$ref) return mappingAt(schema.definitions[node.$ref.split('/').pop()], path);
  const choices = node.allOf ?? node.anyOf;
  if (choices) return choices.map((own) => mappingAt(own, path)).find(Boolean);
  const [key, ...rest] = path;
  if (!key) return node.properties;
  return mappingAt(
    key === '*' ? (node.items ?? node.additionalProperties) : node.properties?.[key],
    rest,
  );
}

test.each([
  ['', STRANGE],
  ['geometry', { geometry: STRANGE }],
  ['geometry.union.*', { geometry: { union: [STRANGE, STRANGE] } }],
  ['geometry.extrude', { geometry: { extrude: STRANGE } }],
  ['geometry.solid.*', { geometry: { solid: [STRANGE] } }],
  ['geometry.rotate', { geometry: { extrude: { profile: CIRCLE, to: 1 }, rotate: STRANGE } }],
  ['geometry.region.*', { geometry: { region: [STRANGE] } }],
  ...['circle', 'arc', 'nurbs'].map((kind) => [
    `geometry.region.*.${kind}`,
    { geometry: { region: [{ [kind]: STRANGE }] } },
  ]),
  ...['mesh', 'mesh.map', 'mesh.grading', 'space', 'solver', 'interface', 'fracture'].map(
    (path) => [path, { [path]: STRANGE }],
  ),
  ['boundary.*', { boundary: [STRANGE] }],
  ['boundary.*.robin', { boundary: [{ robin: STRANGE }] }],
  ['cracks.*', { cracks: [STRANGE] }],
  ['outputs.*', { outputs: { own: STRANGE } }],
  ['fields.*', custom({ fields: { u: STRANGE } })],
  ['fields.*.ghostPenalty', custom({ fields: { u: { test: 'v', ghostPenalty: STRANGE } } })],
  ['form', custom({ form: STRANGE })],
  ['form.boundary.*', custom({ form: { boundary: [STRANGE] } })],
])('the schema has the keys that the reader takes at "%s"', async (path, overrides) => {
  const { message } = await read(POISSON, overrides).catch((error) => error);
  const taken = /The keys here are (.*)\.$/.exec(message)?.[1].split(', ') ?? [message];
  const listed = mappingAt(schema, path.split('.').filter(Boolean));
  expect(Object.keys(listed).sort()).toEqual(taken.sort());
});
