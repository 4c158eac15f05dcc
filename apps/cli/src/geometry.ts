import { parseGeometry } from '@cutfem/problems';
import { readShape, sizeLimitOf } from '@cutfem/readers';
import { Inputs } from './inputs.js';
import { readProblemFile } from './problem.js';
import type { Source } from './results.js';

type LoadedGeometry = Awaited<ReturnType<typeof parseGeometry>> & {
  readonly unit?: string;
  readonly source: Source;
};

/** The shape in a geometry file or a problem file; `undefined` if the argument names neither. */
export async function loadGeometry(argument: string): Promise<LoadedGeometry | undefined> {
  if (/\.(ya?ml|json)$/i.test(argument)) {
    const { bytes, options, source } = readProblemFile(argument);
    return { ...(await parseGeometry(bytes, options)), source };
  }
  // No formula ends like the name of a file.
  if (!/\.[a-z]\w{1,7}$/i.test(argument) || /\d\.[ed]\d+$/i.test(argument)) return undefined;
  const inputs = new Inputs();
  const file = await readShape(inputs.read(argument, (sizeLimitOf(argument) ?? 0) + 1), argument);
  return { ...file, yDown: file.yDown ?? false, source: { inputs } };
}
