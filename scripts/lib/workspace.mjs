// What the scripts know of the workspace. Node's own modules only: this runs before any install.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Leaves either the old file or the whole of the new one. */
export function writeAtomically(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.tmp`, text);
  renameSync(`${file}.tmp`, file);
}

/** The workspace packages in the given top-level folders. */
export function members(...groups) {
  return groups
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({ name: basename(folder), folder, manifest: readManifest(folder) }));
}

/** Every file under a folder, in a fixed order, leaving out entries with the skipped names. */
export function filesUnder(folder, skipped = []) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !skipped.includes(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path, skipped) : [path];
    })
    .sort();
}

/** The modules of the public package, by import path: `cutfem`, `cutfem/solvers` and so on. */
export function entryPoints() {
  const folder = join(root, 'packages/cutfem');
  return readdirSync(join(folder, 'src'))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => basename(file, '.ts'))
    .map((name) => ({
      specifier: name === 'index' ? 'cutfem' : `cutfem/${name}`,
      declarations: join(folder, 'dist', `${name}.d.ts`),
    }))
    .sort((a, b) => (a.specifier < b.specifier ? -1 : 1));
}
