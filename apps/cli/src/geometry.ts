import { MAX_FILE_SIZE, parseGeometry } from '@cutfem/problems';
import { readShape, sizeLimitOf } from '@cutfem/readers';
import { readerBeside, readStart } from './files.js';

export type LoadedGeometry = Awaited<ReturnType<typeof parseGeometry>> & { readonly unit?: string };

/** The shape in a geometry file or a problem file; `undefined` if the argument names neither. */
export async function loadGeometry(argument: string): Promise<LoadedGeometry | undefined> {
  if (/\.(ya?ml|json)$/i.test(argument)) {
    const source = readStart(argument, MAX_FILE_SIZE + 1);
    return parseGeometry(source, { name: argument, readFile: readerBeside(argument) });
  }
  // No formula ends like the name of a file.
  if (!/\.[a-z]\w{1,7}$/i.test(argument) || /\d\.[ed]\d+$/i.test(argument)) return undefined;
  const file = await readShape(readStart(argument, (sizeLimitOf(argument) ?? 0) + 1), argument);
  return { ...file, yDown: file.yDown ?? false };
}
