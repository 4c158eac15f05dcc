import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { exportsOf } from '../scripts/lib/declarations.mjs';
import { members, readManifest, root } from '../scripts/lib/workspace.mjs';

const manifest = readManifest(root);
const ranges = ({ dependencies = {}, optionalDependencies = {} }) => [
  ...Object.entries(dependencies).map(([name, range]) => `${name} ${range}`),
  ...Object.entries(optionalDependencies).map(([name, range]) => `${name} ${range}, optional`),
];

test('the root depends on exactly the third-party packages that the shipped code needs', () => {
  const shipped = [...members('packages'), ...members('apps').filter(({ name }) => name === 'cli')];
  const needed = shipped
    .flatMap((member) => ranges(member.manifest))
    .filter((entry) => !entry.startsWith('@cutfem/'));
  expect(ranges(manifest).sort()).toEqual([...new Set(needed)].sort());
});

test('the root has nothing that slows or breaks an install from git', () => {
  expect(manifest).not.toHaveProperty('devDependencies');
  expect(manifest).not.toHaveProperty('workspaces');
});

test('the lockfile names no registry', () => {
  expect(readFileSync(join(root, 'pnpm-lock.yaml'), 'utf8')).not.toMatch(/tarball: /);
});

test('the API list follows every form of export', () => {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-api-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = {
    a: 'export declare class A {} export declare function f(): void; export interface I {}',
    b: 'declare const hidden: 1; export declare const b: 1; export type b = 1; export {};',
    index: `import { f } from './a.js'; declare const c: 1; export { f as g, c };
      export { type A, I as J } from './a.js'; export * from './b.js'; export * as all from './a.js';`,
  };
  for (const [name, code] of Object.entries(files))
    writeFileSync(join(folder, `${name}.d.ts`), code);
  const listed = exportsOf(join(folder, 'index.d.ts')).map(({ name, kind }) => `${kind} ${name}`);
  expect(listed.join(', ')).toBe(
    'function g, const c, type A, type J, const b, type b, namespace all',
  );
});
