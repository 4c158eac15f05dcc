// Compiles the AssemblyScript kernels into a TypeScript module, so that no file is fetched at run
// time in Node or in a browser.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const flags = '-O3 --noAssert --runtime stub --importMemory --noExportMemory --enable simd';
let binary;
const { error, stderr } = await asc.main(
  [
    'index.ts',
    '-o',
    'kernels.wasm',
    ...flags.split(' '),
    '--baseDir',
    fileURLToPath(new URL('.', import.meta.url)),
  ],
  {
    writeFile(_name, contents) {
      binary = contents;
    },
  },
);
if (error) throw new Error(stderr.toString());

const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
const text = `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`;
writeFileSync(new URL('binary.ts', folder), text);
