// Stands for the STEP kernel in the bundle. The kernel is large and under the LGPL, so it stays in
// files of its own, which a site may lack, and is fetched only for a STEP file.

import { InputError } from '@cutfem/expressions';

let address = '';

export function locateKernel(site: string): void {
  address = new URL('opencascade/replicad_single.js', site).href;
}

export default async function start(options: object): Promise<unknown> {
  try {
    const kernel = await import(/* @vite-ignore */ address);
    return await kernel.default(options);
  } catch {
    throw new InputError(
      'Reading STEP needs Open CASCADE, which this page could not load. It must be served over HTTP, with its folder "opencascade". An STL file needs neither.',
    );
  }
}
