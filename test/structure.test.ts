// Rules on the shape of the source, which no type checker or linter sees.
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { parseSync } from 'vite';
import { expect, test } from 'vitest';
import { filesUnder, members, root } from '../scripts/lib/workspace.mjs';

const parse = (code) => parseSync('x.ts', code).program;
const sources = members('packages', 'apps')
  .flatMap(({ folder }) => filesUnder(join(folder, 'src')))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => {
    const code = readFileSync(file, 'utf8');
    return { file: relative(root, file), code, program: parse(code) };
  });

function* nodesIn(node) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type) yield node;
  for (const child of Object.values(node)) yield* nodesIn(child);
}

/** Each circle once, as a path that ends where it begins. */
function circlesIn(graph) {
  const [circles, done] = [[], new Set()];
  const visit = (path) => {
    for (const next of graph.get(path.at(-1)) ?? []) {
      if (path.includes(next)) circles.push([...path.slice(path.indexOf(next)), next].join(' → '));
      else if (!done.has(next)) visit([...path, next]);
    }
    done.add(path.at(-1));
  };
  for (const file of graph.keys()) if (!done.has(file)) visit([file]);
  return circles;
}

test('no files import each other in a circle, types included', () => {
  const sample = new Map(Object.entries({ a: ['b', 'd'], b: ['c', 'd'], c: ['b'] }));
  expect(circlesIn(sample)).toEqual(['b → c → b']);
  const importsOf = ({ file, program }) =>
    [...nodesIn(program)]
      .map(({ source }) => source?.value)
      .filter((specifier) => specifier?.startsWith?.('.'))
      .map((specifier) => join(dirname(file), specifier.replace(/\.js$/, '.ts')));
  expect(circlesIn(new Map(sources.map((own) => [own.file, importsOf(own)])))).toEqual([]);
});

const CHANGES = /^(push|pop|shift|unshift|splice|set|add|delete|clear|fill|sort|copyWithin)$/;
const ownerOf = (node) => (node?.type === 'MemberExpression' ? ownerOf(node.object) : node?.name);

/** The top-level variables that can be assigned, that start empty, or that a function changes. */
function stateIn(program) {
  const declarations = program.body
    .map((statement) => statement.declaration ?? statement)
    .filter(({ type, declare }) => type === 'VariableDeclaration' && !declare);
  const functions = [...nodesIn(program)].filter(({ type }) => /Function/.test(type));
  const inner = functions.flatMap((own) => [...nodesIn(own)]);
  const shadowed = new Set(
    inner.flatMap(({ id, params = [] }) => [id, ...params].map((own) => own?.name)),
  );
  const changed = inner.flatMap(({ type, left, argument, callee }) => {
    if (type === 'AssignmentExpression' || type === 'UpdateExpression')
      return [ownerOf(left ?? argument)];
    return type === 'CallExpression' && CHANGES.test(callee.property?.name)
      ? [ownerOf(callee)]
      : [];
  });
  const isBuffer = (init) =>
    init?.type === 'NewExpression' &&
    (init.arguments.length === 0 ||
      (/Array$/.test(init.callee.name) && init.arguments[0].value > 0)) &&
    !/^(Text(En|De)coder|RegExp)$/.test(init.callee.name);
  return declarations.flatMap(({ kind, declarations: own }) =>
    own
      .filter(
        ({ id, init }) =>
          kind !== 'const' ||
          isBuffer(init) ||
          (id.name && changed.includes(id.name) && !shadowed.has(id.name)),
      )
      .map(({ id }) => id.name),
  );
}

test('no module of the library holds state', () => {
  const sample = `let a = 0; const b = new Map(); const c = []; const d = new Float64Array(3);
    const e = new Set([1]); function f() { c.push(e.has(1)); }`;
  expect(stateIn(parse(sample))).toEqual([...'abcd']);
  const found = sources
    .filter(({ file }) => file.startsWith('packages'))
    .flatMap(({ file, program }) => stateIn(program).map((name) => `${file}: ${name}`));
  expect(found).toEqual([
    // Two numbers that a function returns, read at once by its caller. An array for each call would be slow.
    'packages/expressions/src/interval.ts: range',
    // This module is the program of a report's page.
    'packages/reports/src/viewer/in-report.ts: viewer',
  ]);
});

const READS_MESSAGE =
  /\b(error|cause|e)\.message\.(includes|startsWith|endsWith|match|search|indexOf)\(|\.(test|exec)\((\w+\.)?message\)/;

test('no error is told by its text', () => {
  expect('/singular/.test(error.message)').toMatch(READS_MESSAGE);
  const found = sources.filter(({ code }) => READS_MESSAGE.test(code)).map(({ file }) => file);
  // The engine says that its memory has run out in no other way.
  expect(found).toEqual(['packages/reports/src/results/failure.ts']);
});
