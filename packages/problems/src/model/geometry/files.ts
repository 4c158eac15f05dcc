// The drawings and CAD files that a `geometry` section names.

import { InputError } from '@cutfem/expressions';
import { readShape, type ShapeFile, sizeLimitOf } from '@cutfem/readers';
import type { Entry } from '../../file/entry.js';
import { bytesOf, type ReadFile } from '../../file/named-file.js';

/** The files that have been read, by their paths as the problem writes them. */
export type ShapeFiles = ReadonlyMap<string, ShapeFile>;

/** What a user should know of the files that a shape came from. */
export interface Provenance {
  readonly notes: readonly string[];
  readonly yDown: boolean;
}

/** Reads each file once, in advance, so that the rest of the section can be read synchronously. */
export async function loadShapeFiles(
  section: Entry | undefined,
  readFile: ReadFile | undefined,
): Promise<ShapeFiles> {
  const files = new Map<string, ShapeFile>();
  for (const entry of section?.walk() ?? []) {
    if (entry.key.toLowerCase() !== 'file') continue;
    const path = entry.text('the path of a file');
    if (files.has(path)) continue;
    const bytes = bytesOf(entry, readFile, sizeLimitOf(path) ?? 0);
    try {
      files.set(path, await readShape(bytes, path));
    } catch (error) {
      throw error instanceof InputError ? entry.error(error.message) : error;
    }
  }
  return files;
}

export function provenanceOf(files: ShapeFiles): Provenance {
  const notes = [...files].flatMap(([path, file]) => file.notes.map((note) => `${path}: ${note}`));
  const units = new Set([...files.values()].flatMap(({ unit }) => unit ?? []));
  if (units.size > 1)
    notes.push(
      `The files are in different units (${[...units].join(', ')}), and each keeps its own. Use "scale" to match them.`,
    );
  return { notes, yDown: [...files.values()].some(({ yDown }) => yDown) };
}
