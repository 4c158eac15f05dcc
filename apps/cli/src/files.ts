import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '@cutfem/expressions';
import type { OutputFlags } from './terminal.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EEXIST: 'a file has that name',
  ENOTDIR: 'a part of the path is a file',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

function attempt<T>(action: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`Cannot ${action}: ${CAUSES[code] ?? message}.`);
  }
}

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
export function readStart(path: string, limit: number): Uint8Array {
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
    return bytes.subarray(0, length);
  });
}

/** Reads the files that a problem file names, from its own folder. */
export function readerBeside(file: string): (path: string, limit: number) => Uint8Array {
  return (path, limit) =>
    readStart(isAbsolute(path) ? path : join(dirname(onDisk(file)), path), limit);
}

function identity(path: string): string | undefined {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return found && `${found.dev} ${found.ino}`;
}

/** The folder of `--out`. It is made and checked before the work, so that no result is lost to it. */
export class OutputFolder {
  private readonly written: string[] = [];

  private constructor(
    private readonly folder: string,
    private readonly isJson: boolean,
    private readonly inputs: readonly string[],
  ) {
    attempt(`write to the folder ${folder}`, () => {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
      this.pathFor('result.json');
    });
  }

  static open(
    { out, json = false }: OutputFlags,
    ...inputs: (string | undefined)[]
  ): OutputFolder | undefined {
    return out === undefined
      ? undefined
      : new OutputFolder(
          out,
          json,
          inputs.flatMap((own) => own ?? []),
        );
  }

  private pathFor(name: string): string {
    const path = join(this.folder, name);
    if (this.inputs.every((input) => identity(path) !== identity(onDisk(input)))) return path;
    throw new InputError(`Writing ${path} would replace the input. Choose another --out folder.`);
  }

  /** A reader sees the old file or the whole new one. */
  write(name: string, content: string | Uint8Array, { isListed = true } = {}): void {
    attempt(`write ${join(this.folder, name)}`, () => {
      const path = this.pathFor(name);
      const draft = `${path}.${process.pid}.tmp`;
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(draft, content);
        renameSync(draft, path);
      } finally {
        rmSync(draft, { force: true });
      }
      if (isListed) this.written.push(path);
    });
  }

  /** A file of an earlier run, if there is one. */
  read(name: string): string | undefined {
    const path = join(this.folder, name);
    return attempt(`read ${path}`, () => (identity(path) ? readFileSync(path, 'utf8') : undefined));
  }

  announce(): void {
    if (this.written.length === 0) return;
    const text = ['Wrote', ...this.written.map((path) => `  ${resolve(path)}`)].join('\n');
    if (this.isJson) console.error(text);
    else console.log(`\n${text}`);
  }
}
