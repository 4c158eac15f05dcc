// Reads what a declaration file exports. TypeScript 7 has no stable compiler API, so this follows
// re-exports through the syntax trees that Vite's parser gives.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseSync } from 'vite';

const KINDS = {
  ClassDeclaration: 'class',
  TSDeclareFunction: 'function',
  VariableDeclaration: 'const',
  TSEnumDeclaration: 'enum',
  TSModuleDeclaration: 'namespace',
  TSInterfaceDeclaration: 'type',
  TSTypeAliasDeclaration: 'type',
};

const modules = new Map();

function parsed(file) {
  if (!modules.has(file)) {
    const text = readFileSync(file, 'utf8');
    const { program, comments, errors } = parseSync(file, text);
    if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
    modules.set(file, { file, text, program, comments });
  }
  return modules.get(file);
}

/**
 * The exports of a .d.ts file, one for each declaration: a name may be both a value and a type, or
 * have overloads. Each has its `name` and `kind`, and the `module` and `statement` that declare it.
 */
export function exportsOf(file) {
  const module = parsed(file);
  const { program } = module;
  const exportsFrom = (source) => exportsOf(resolveDeclarations(source.value, file));

  const imported = (statement) =>
    statement.specifiers.flatMap((specifier) => {
      const { name } = specifier.local;
      if (!specifier.imported) return [{ name, kind: 'namespace' }];
      const found = renamed(exportsFrom(statement.source), specifier.imported.name, name);
      return asTypes(found, statement.importKind, specifier.importKind);
    });
  // Imports are followed only when they are exported again.
  const local = (name) =>
    program.body.flatMap((statement) => {
      if (statement.type !== 'ImportDeclaration') return declared(statement, module);
      return statement.specifiers.some((s) => s.local.name === name) ? imported(statement) : [];
    });

  return program.body.flatMap((statement) => {
    const { type, source, declaration, exportKind } = statement;
    if (type === 'ExportDefaultDeclaration') return [{ name: 'default', kind: 'const' }];
    if (type === 'ExportAllDeclaration') {
      if (statement.exported) return [{ name: statement.exported.name, kind: 'namespace' }];
      return asTypes(exportsFrom(source), exportKind);
    }
    if (type !== 'ExportNamedDeclaration') return [];
    if (declaration) return declared(statement, module);
    const available = source && exportsFrom(source);
    return statement.specifiers.flatMap((specifier) => {
      const { name } = specifier.local;
      const found = renamed(available ?? local(name), name, specifier.exported.name);
      if (found.length === 0) throw new Error(`${file}: cannot find what "${name}" is.`);
      return asTypes(found, exportKind, specifier.exportKind);
    });
  });
}

function declared(statement, module) {
  const node = statement.declaration ?? statement;
  const kind = KINDS[node.type];
  if (!kind) return [];
  return (node.declarations ?? [node]).map(({ id }) => ({
    name: id.name,
    kind,
    module,
    statement,
  }));
}

function renamed(entries, from, to) {
  return entries.filter(({ name }) => name === from).map((entry) => ({ ...entry, name: to }));
}

/** `export type` and `import type` hide the value of a class. */
function asTypes(entries, ...modifiers) {
  return modifiers.includes('type')
    ? entries.map((entry) => ({ ...entry, kind: 'type' }))
    : entries;
}

function resolveDeclarations(specifier, importer) {
  const module = specifier.startsWith('.')
    ? join(dirname(importer), specifier)
    : createRequire(importer).resolve(specifier);
  return module.replace(/\.js$/, '.d.ts');
}
