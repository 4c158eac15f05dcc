import { InputError } from '@cutfem/expressions';
import type { Region, Solid } from '@cutfem/geometry';

/** What a drawing or a CAD file holds. */
export interface ShapeFile {
  /** In the file's own coordinates and unit. Its `parts` are the names that conditions can use. */
  readonly shape: Region | Solid;
  /** Of length, as `mm` or `inch`, if the file states it. */
  readonly unit?: string;
  /** What was left out or mended, each as a sentence. */
  readonly notes: readonly string[];
  /** Whether the drawing is meant to be seen with y running down, as an SVG is. */
  readonly yDown?: boolean;
}

const MIB = 2 ** 20;

export function checkSize(bytes: Uint8Array, limit: number, format: string): void {
  if (bytes.length === 0) throw new InputError('The file is empty.');
  if (bytes.length <= limit) return;
  throw new InputError(`The file is larger than ${limit / MIB} MiB, the limit for ${format}.`);
}

/** As in "1 face" and "2 faces". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}
