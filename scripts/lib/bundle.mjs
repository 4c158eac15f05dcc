// Joins the command's modules into a few files, since loading hundreds takes longer than a small
// solve. The library stays as it is.
import { join } from 'node:path';
import { readManifest, root } from './workspace.mjs';

/** What every solve loads, and the many small modules that read CSS. Their own dependencies join them. */
const JOINED = [
  '@bramus/specificity',
  '@exodus/bytes',
  'commander',
  'css-select',
  'css-tree',
  'css-what',
  'damerau-levenshtein',
  'flatbush',
  'gl-matrix',
  'ml-matrix',
  'uint8array-extras',
  'yaml',
];

const { dependencies, optionalDependencies } = readManifest(root);
const OUTSIDE = Object.keys({ ...dependencies, ...optionalDependencies }).filter(
  (name) => !JOINED.includes(name),
);

/** The threads' programs lie beside its other files, where those look for them. */
export async function bundleCommand(folder, outDir) {
  const { build } = await import('vite');
  const entries = {
    joined: 'main.js',
    member: 'threads/member.js',
    'study-worker': 'threads/study-worker.js',
  };
  await build({
    configFile: false,
    logLevel: 'error',
    root: folder,
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      license: { fileName: 'third-party-licences.md' },
      ssr: true,
      target: 'node20',
      outDir,
      emptyOutDir: true,
      rolldownOptions: {
        input: Object.fromEntries(
          Object.entries(entries).map(([name, path]) => [name, join(folder, path)]),
        ),
        external: (id) => OUTSIDE.some((name) => `${id}/`.startsWith(`${name}/`)),
        output: {
          entryFileNames: '[name].js',
          chunkFileNames: '[name]-[hash].js',
          comments: false,
        },
      },
    },
  });
}
