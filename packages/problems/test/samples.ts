// Other people's files, with their sizes in reference.json, are kept beside the project.

import { resolve } from 'node:path';

export const SAMPLES = resolve(
  import.meta.dirname,
  '../../..',
  process.env.CUTFEM_SAMPLES ?? '../shared/geometry',
);
export const REFERENCE = resolve(SAMPLES, 'reference.json');
