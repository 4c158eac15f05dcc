import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { parseSync } from 'vite';
import { describe, expect, test } from 'vitest';
import { filesUnder, members, root } from '../scripts/lib/workspace.mjs';

/** A package may use only those before it. Apps may use them all. */
const LAYERS = [
  'expressions',
  'solvers',
  'geometry',
  'readers',
  'quadrature',
  'meshes',
  'spaces',
  'assembly',
  'forms',
  'problems',
  'reports',
  'studies',
  'cutfem',
];

function specifiersIn(node) {
  if (typeof node !== 'object' || node === null) return [];
  const own = typeof node.source?.value === 'string' ? [node.source.value] : [];
  return [...own, ...Object.values(node).flatMap(specifiersIn)];
}

const sourcesIn = (folder) => filesUnder(join(folder, 'src')).filter((f) => f.endsWith('.ts'));

function importsIn(folder) {
  return sourcesIn(folder).flatMap((file) => {
    const { program } = parseSync(file, readFileSync(file, 'utf8'));
    return specifiersIn(program).map((specifier) => ({ file: relative(root, file), specifier }));
  });
}

test('every package has a layer', () => {
  const names = members('packages').map(({ name }) => name);
  expect(names.sort()).toEqual(LAYERS.toSorted());
});

test('every form of import is seen', () => {
  const code = `import 'a'; import type { B } from 'b'; export * from 'c'; export { d } from 'd';
    const e = () => import('e'); type F = import('f').F;`;
  expect(specifiersIn(parseSync('x.ts', code).program)).toEqual([...'abcdef']);
});

/**
 * A study states problems and measures their answers. It starts no form of its own, and from the
 * layers that methods are built of it takes only these, as measurements or as independent references.
 */
const FOR_STUDIES = {
  '@cutfem/solvers': ['cg', 'conditionNumber'],
  '@cutfem/quadrature': ['complexRoots', 'gauss', 'rationalFejer'],
  '@cutfem/spaces': ['lagrange'],
};

function numericsIn(code) {
  const isAllowed = (source, name) => FOR_STUDIES[source]?.includes(name) ?? name !== 'weakForm';
  return parseSync('study.ts', code)
    .program.body.filter(
      ({ type, importKind }) => type === 'ImportDeclaration' && importKind !== 'type',
    )
    .flatMap(({ source, specifiers }) =>
      specifiers
        .filter(({ importKind }) => importKind !== 'type')
        .map(({ imported }) => imported?.name ?? '*')
        .filter((name) => !isAllowed(source.value, name)),
    );
}

test('no study builds a form, a space, a rule or a solver of its own', () => {
  const sample = `import { solve, weakForm } from '@cutfem/assembly';
    import { gauss, Rule, type Vector } from '@cutfem/quadrature';`;
  expect(numericsIn(sample)).toEqual(['weakForm', 'Rule']);
  const found = sourcesIn(join(root, 'packages/studies')).flatMap((file) =>
    numericsIn(readFileSync(file, 'utf8')).map((name) => `${relative(root, file)}: ${name}`),
  );
  expect(found).toEqual([]);
});

describe.each(members('packages', 'apps'))('$name', ({ name, folder, manifest }) => {
  const isLibrary = relative(root, folder).startsWith('packages');
  const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  const imports = importsIn(folder);

  test('depends only on earlier layers', () => {
    const earlier = isLibrary ? LAYERS.slice(0, LAYERS.indexOf(name)) : LAYERS;
    const used = dependencies.filter((d) => d.startsWith('@cutfem/')).map((d) => d.split('/')[1]);
    expect(used.filter((layer) => !earlier.includes(layer))).toEqual([]);
  });

  test('imports only its own sources and its declared dependencies', () => {
    const allowed = ({ file, specifier }) =>
      specifier.startsWith('.')
        ? join(root, dirname(file), specifier).startsWith(join(folder, 'src') + sep)
        : isBuiltin(specifier) || dependencies.some((d) => `${specifier}/`.startsWith(`${d}/`));
    expect(imports.filter((entry) => !allowed(entry))).toEqual([]);
  });

  if (!isLibrary) return;
  test('uses no Node API', () => {
    expect(imports.filter(({ specifier }) => isBuiltin(specifier))).toEqual([]);
    // Without Node's types, the compiler refuses globals such as `process` and `Buffer`.
    const typesIn = (file) => JSON.parse(readFileSync(file, 'utf8')).compilerOptions?.types;
    const types =
      typesIn(join(folder, 'tsconfig.json')) ?? typesIn(join(root, 'tsconfig.base.json'));
    expect(types).not.toContain('node');
    const loadsNodeTypes = (file) => /<reference types=.node/.test(readFileSync(file, 'utf8'));
    expect(sourcesIn(folder).filter(loadsNodeTypes)).toEqual([]);
  });
});
