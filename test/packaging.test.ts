import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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

test('the compiler at the root is that of the build, and not the older one that TypeDoc needs', () => {
  const wanted = readManifest(join(root, 'tooling/dev')).devDependencies['typescript-7'];
  const printed = execFileSync(join(root, 'node_modules/.bin/tsc'), ['-v'], { encoding: 'utf8' });
  expect(printed.trim()).toBe(`Version ${wanted.split('@')[1]}`);
});
