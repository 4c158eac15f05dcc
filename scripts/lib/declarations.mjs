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

/** The exports of a .d.ts file as `{ name, kind }`. A name may be both a value and a type. */
export function exportsOf(file) {
  const { program, errors } = parseSync(file, readFileSync(file, 'utf8'));
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`);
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
      if (statement.type !== 'ImportDeclaration')
        return declared(statement.declaration ?? statement);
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
    if (declaration) return declared(declaration);
    const available = source && exportsFrom(source);
    return statement.specifiers.flatMap((specifier) => {
      const { name } = specifier.local;
      const found = renamed(available ?? local(name), name, specifier.exported.name);
      if (found.length === 0) throw new Error(`${file}: cannot find what "${name}" is.`);
      return asTypes(found, exportKind, specifier.exportKind);
    });
  });
}

function declared(node) {
  const kind = KINDS[node.type];
  return kind ? (node.declarations ?? [node]).map(({ id }) => ({ name: id.name, kind })) : [];
}

function renamed(entries, from, to) {
  return entries.filter(({ name }) => name === from).map(({ kind }) => ({ name: to, kind }));
}

/** `export type` and `import type` hide the value of a class. */
function asTypes(entries, ...modifiers) {
  return modifiers.includes('type') ? entries.map(({ name }) => ({ name, kind: 'type' })) : entries;
}

function resolveDeclarations(specifier, importer) {
  const module = specifier.startsWith('.')
    ? join(dirname(importer), specifier)
    : createRequire(importer).resolve(specifier);
  return module.replace(/\.js$/, '.d.ts');
}
