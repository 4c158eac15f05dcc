import { parseGeometry } from '@cutfem/problems';
import { readShape, sizeLimitOf } from '@cutfem/readers';
import { Inputs } from './inputs.js';
import type { PluginFlags } from './plugins.js';
import { readProblemFile } from './problem.js';
import type { Source } from './results.js';

type LoadedGeometry = Awaited<ReturnType<typeof parseGeometry>> & {
  readonly unit?: string;
  readonly source: Source;
};

/** The shape in a geometry file or a problem file; `undefined` if the argument names neither. */
export async function loadGeometry(
  argument: string,
  flags: PluginFlags,
): Promise<LoadedGeometry | undefined> {
  if (/\.(ya?ml|json)$/i.test(argument)) {
    const { bytes, options, source } = await readProblemFile(argument, flags);
    return { ...(await parseGeometry(bytes, options)), source };
  }
  // No formula ends like the name of a file.
  if (!/\.[a-z]\w{1,7}$/i.test(argument) || /\d\.[ed]\d+$/i.test(argument)) return undefined;
  const inputs = new Inputs();
  const file = await readShape(inputs.read(argument, (sizeLimitOf(argument) ?? 0) + 1), argument);
  return { ...file, yDown: file.yDown ?? false, source: { inputs } };
}
