// Gathers the built workspace into the one package that users install. The library is not bundled, so
// each of its classes exists once, whichever subpath it is imported from.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { bundleCommand } from './bundle.mjs';
import { filesUnder, members, readManifest, root } from './workspace.mjs';

const CODE = /\.(js|d\.ts)$/;
const WORKSPACE_IMPORT =
  /(\b(?:from|import)\s*\(?\s*['"])@cutfem\/([\w-]+)(?:\/([\w/-]+))?(?=['"])/g;

/** A plugin imports the library, so the command must then use those modules and not its joined copy. */
const LAUNCHER = `#!/usr/bin/env node
const hasPlugin = process.argv.some((arg) => /^--plugin(=|$)/.test(arg));
await import(hasPlugin ? '../cli-modules/main.js' : './joined.js');
`;

/** Copies each package's build to dist/NAME, with relative paths in place of `@cutfem/NAME`. */
export async function assembleDistribution() {
  const dist = join(root, 'dist');
  const command = join(root, readManifest(root).bin.cutfem);
  const shipped = [...members('packages'), ...members('apps').filter(({ name }) => name === 'cli')];
  rmSync(dist, { recursive: true, force: true });
  for (const { name, folder } of shipped) {
    for (const file of filesUnder(join(folder, 'dist'))) {
      const path = relative(join(folder, 'dist'), file);
      const target = join(dist, name, path);
      let content = readFileSync(file);
      if (CODE.test(path)) {
        // The compiler leaves behind the output of a source that was renamed or deleted.
        if (!existsSync(join(folder, 'src', path.replace(CODE, '.ts')))) continue;
        content = withRelativeImports(content.toString(), dirname(target), dist);
      }
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, content);
    }
  }
  const folder = dirname(command);
  await bundleCommand(folder, join(dist, 'bundle'));
  renameSync(folder, join(dist, 'cli-modules'));
  renameSync(join(dist, 'bundle'), folder);
  writeFileSync(command, LAUNCHER, { mode: 0o755 });
  cpSync(join(root, 'apps/playground/dist'), join(dist, 'playground'), { recursive: true });
}

function withRelativeImports(code, folder, dist) {
  return code.replace(WORKSPACE_IMPORT, (_, opening, name, module = 'index') => {
    const path = relative(folder, join(dist, name, `${module}.js`)).replaceAll(sep, '/');
    return `${opening}${path.startsWith('.') ? '' : './'}${path}`;
  });
}
