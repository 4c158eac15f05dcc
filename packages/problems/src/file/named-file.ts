// The other files that a problem names. Only the host can read them.

import { InputError } from '@cutfem/expressions';
import type { Entry } from './entry.js';

/** The bytes of a file, by its path as the problem writes it. It need give no more than `limit` of them. */
export type ReadFile = (path: string, limit: number) => Uint8Array;

/** Parses the file that an entry names. `parse` must refuse more than `maxSize` bytes. */
export function readNamedFile<T>(
  entry: Entry,
  readFile: ReadFile | undefined,
  maxSize: number,
  parse: (bytes: Uint8Array) => T,
): T {
  const path = entry.text('the path of a file');
  if (!readFile) throw entry.error(`To read ${path}, parseProblem needs the option "readFile".`);
  const blaming = <R>(lead: string, step: () => R): R => {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError ? entry.error(lead + error.message) : error;
    }
  };
  const bytes = blaming('', () => readFile(path, maxSize + 1));
  return blaming(`${path}: `, () => parse(bytes));
}
