import { InputError } from '@cutfem/expressions';
import type { ReadFile } from '@cutfem/problems';
import { baseName } from '../names.js';
import type { Project } from '../protocol.js';

/** Only workers have it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Reads the files that a problem names, and notes each in `seen`. A browser has no folders, so only the last part of a path counts. */
export function readerOf({ files }: Project, seen: Map<string, Uint8Array>): ReadFile {
  return (path, limit) => {
    const blob = files.get(baseName(path));
    if (!blob) throw new InputError(`Cannot read ${path}: open it, or drop it on the page.`);
    try {
      const bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(0, limit)));
      seen.set(path, bytes);
      return bytes;
    } catch {
      throw new InputError(`Cannot read ${path}, which may have changed. Open it again.`);
    }
  };
}
