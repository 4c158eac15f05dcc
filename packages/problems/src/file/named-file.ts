// The other files that a problem names. Only the host can read them.

import { InputError } from '@cutfem/expressions';
import type { Entry } from './entry.js';

/** The bytes of a file, by its path as the problem writes it. It need give no more than `limit` of them. */
export type ReadFile = (path: string, limit: number) => Uint8Array;

function blaming<T>(entry: Entry, lead: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError ? entry.error(lead + error.message) : error;
  }
}

/** The file that an entry names, or one byte more than `maxSize` of it. */
export function bytesOf(entry: Entry, readFile: ReadFile | undefined, maxSize: number): Uint8Array {
  const path = entry.verbatim('the path of a file');
  if (/\p{Cc}/u.test(path))
    throw entry.error(
      'Within double quotes, "\\" begins an escape. Write the path with "/", or without them.',
    );
  if (!readFile) throw entry.error(`To read ${path}, parseProblem needs the option "readFile".`);
  return blaming(entry, '', () => readFile(path, maxSize + 1));
}

/** Parses the file that an entry names. `parse` must refuse more than `maxSize` bytes. */
export function readNamedFile<T>(
  entry: Entry,
  readFile: ReadFile | undefined,
  maxSize: number,
  parse: (bytes: Uint8Array) => T,
): T {
  const bytes = bytesOf(entry, readFile, maxSize);
  return blaming(entry, `${entry.text()}: `, () => parse(bytes));
}
