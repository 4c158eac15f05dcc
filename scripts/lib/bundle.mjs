// Joins the command's modules into a few files, since loading hundreds takes longer than a small
// solve. The library stays as it is.
import { isAbsolute, join } from 'node:path';

/** What every solve loads. Other packages stay outside. */
const JOINED = [
  '@exodus/bytes',
  'chardet',
  'commander',
  'damerau-levenshtein',
  'flatbush',
  'flatqueue',
  'ml-matrix',
  'is-any-array',
  'ml-array-rescale',
  'ml-array-max',
  'ml-array-min',
  'uint8array-extras',
  'yaml',
];

const isJoined = (id) => JOINED.some((name) => `${id}/`.startsWith(`${name}/`));

/** The threads' programs lie beside its other files, where those look for them. */
export async function bundleCommand(folder, outDir) {
  const { build } = await import('vite');
  const entries = {
    main: 'main.js',
    member: 'threads/member.js',
    'study-worker': 'threads/study-worker.js',
  };
  await build({
    configFile: false,
    logLevel: 'error',
    root: folder,
    publicDir: false,
    ssr: { noExternal: JOINED },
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
        external: (id) => !id.startsWith('.') && !isAbsolute(id) && !isJoined(id),
        output: {
          entryFileNames: '[name].js',
          chunkFileNames: '[name]-[hash].js',
          comments: false,
        },
      },
    },
  });
}
