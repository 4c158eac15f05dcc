// The files that a command reads.

import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { ReadFile } from '@cutfem/problems';
import { attempt } from './file-errors.js';

/** macOS stores accents apart from their letters, and other systems tell the two forms apart. */
function withAccentsOnDisk(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const folder = withAccentsOnDisk(dirname(path));
  const name = basename(path).normalize('NFKC');
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const found = isFolder && readdirSync(folder).find((own) => own.normalize('NFKC') === name);
  return found ? join(folder, found) : path;
}

/** The file that a path means, though it was written on another system. */
function onDisk(path: string): string {
  return existsSync(path) ? path : withAccentsOnDisk(path.replaceAll('\\', '/'));
}

/** At most the first `limit` bytes, so that a huge file or an endless pipe is never held. */
function readStart(path: string, limit: number): Uint8Array {
  return attempt(`read ${path}`, () => {
    const file = openSync(onDisk(path), 'r');
    const bytes = new Uint8Array(limit);
    let length = 0;
    try {
      for (let got = -1; got !== 0 && length < limit; length += got)
        got = readSync(file, bytes, length, limit - length, null);
    } finally {
      closeSync(file);
    }
    return bytes.slice(0, length);
  });
}

/** Reads each file once, and keeps it for other threads and for the record of the run. */
export class Inputs {
  /** By the names that the command or the problem gave them. */
  readonly files = new Map<string, Uint8Array>();
  /** Where they are, so that no result is written over them. */
  readonly paths: string[] = [];

  read(name: string, limit: number, path = name): Uint8Array {
    const known = this.files.get(name);
    if (known) return known;
    const bytes = readStart(path, limit);
    this.files.set(name, bytes);
    this.paths.push(onDisk(path));
    return bytes;
  }

  /** Reads the files that a problem file names, from its own folder. */
  beside(file: string): ReadFile {
    return (name, limit) =>
      this.read(name, limit, isAbsolute(name) ? name : join(dirname(onDisk(file)), name));
  }
}
