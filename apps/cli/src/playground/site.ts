// The files of the playground's site.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@cutfem/expressions';

/** By path within the site. Each is read when it is wanted. */
export type Site = ReadonlyMap<string, () => Uint8Array | string>;

const KERNEL = 'replicad-opencascadejs';

export function pageFiles(): Site {
  // As seen from an installed package, and from a checkout.
  const folder = ['../playground', '../../../playground/dist']
    .map((path) => fileURLToPath(new URL(path, import.meta.url)))
    .find((path) => existsSync(join(path, 'index.html')));
  if (!folder) throw new InputError("The playground's files are missing. Install cutfem again.");
  return new Map(readdirSync(folder).map((name) => [name, () => readFileSync(join(folder, name))]));
}

function kernelFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve(`${KERNEL}/package.json`));
  } catch {
    return undefined;
  }
}

/** The STEP kernel as it is published, with its licence. There are no files if it is not installed. */
export function kernelFiles(): Site {
  const folder = kernelFolder();
  if (!folder) return new Map();
  const file = (path: string) => () => readFileSync(join(folder, path));
  const { version } = JSON.parse(file('package.json')().toString());
  const notice = `These files are Open CASCADE Technology, compiled to WebAssembly. They are unchanged from the
npm package ${KERNEL} ${version}, and are under the GNU LGPL 2.1: see LICENSE.txt.
The playground loads them only to read a STEP file. You may replace them with another build.
`;
  return new Map<string, () => Uint8Array | string>([
    ['opencascade/replicad_single.js', file('dist/replicad_single.js')],
    ['opencascade/replicad_single.wasm', file('dist/replicad_single.wasm')],
    ['opencascade/LICENSE.txt', file('LICENSE')],
    ['opencascade/NOTICE.txt', () => notice],
  ]);
}
