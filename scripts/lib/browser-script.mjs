import { dirname } from 'node:path';
import { build } from 'vite';

const LICENCES = 'licences.md';

/**
 * A module and all that it imports as one classic script, which runs from any address and from a
 * file. With it come the styles that it imports, and the licences of the packages in it.
 */
export async function browserScript(entry, { define, alias } = {}) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    root: dirname(entry),
    publicDir: false,
    define,
    resolve: { alias },
    build: {
      lib: { entry, formats: ['iife'], name: 'cutfem', cssFileName: 'style' },
      license: { fileName: LICENCES },
      target: 'es2022',
      write: false,
    },
  });
  const asset = (name) => output.find(({ fileName }) => fileName === name)?.source ?? '';
  // The heading is the bundler's own.
  const licences = asset(LICENCES).replace(/^[\s\S]*?(?=^## )/m, '');
  return { code: output[0].code, style: asset('style.css'), licences };
}
