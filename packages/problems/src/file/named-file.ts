// Reads the files that a problem names, through a function that the host supplies.

import { InputError } from '@cutfem/expressions';
import type { Entry } from './entry.js';

/** Reads a file, given its path as the problem writes it. It may stop after `limit` bytes. */
export type ReadFile = (path: string, limit: number) => Uint8Array;

function blaming<T>(entry: Entry, prefix: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError ? entry.error(prefix + error.message) : error;
  }
}

/**
 * The bytes of the file that an entry names. At most `maxSize` + 1 are asked for, so the caller can
 * tell that a file is too large.
 */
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
