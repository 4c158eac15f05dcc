// Compiles the AssemblyScript kernels into a TypeScript module, so that no file is fetched at run
// time in Node or in a browser.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const flags = '-O3 --noAssert --runtime stub --importMemory --noExportMemory --enable simd';

/** As text, for a module of ours. */
async function compile(further) {
  let binary;
  const source = ['index.ts', '--baseDir', fileURLToPath(new URL('.', import.meta.url))];
  const { error, stderr } = await asc.main(
    [...source, '-o', 'kernels.wasm', ...`${flags} ${further}`.trim().split(' ')],
    {
      writeFile(_name, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString('base64');
}

const shared = '--enable threads --sharedMemory --initialMemory 1 --maximumMemory 65535';
const variants = async (further) => ({
  own: await compile(further),
  shared: await compile(`${further} ${shared}`.trim()),
});
const binaries = { PLAIN: await variants(''), FUSED: await variants('--enable relaxed-simd') };

const folder = new URL('../src/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
const text = Object.entries(binaries)
  .map(
    ([name, binary]) =>
      `export const ${name}: Record<'own' | 'shared', string> = ${JSON.stringify(binary)};\n`,
  )
  .join('');
writeFileSync(new URL('binary.ts', folder), text);
