import {
  accessSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@cutfem/expressions';
import { attempt } from './file-errors.js';

const MOST_LISTED = 12;

function identity(path: string): string | undefined {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return found && `${found.dev} ${found.ino}`;
}

/** The folder of `--out`. It is made and checked before the work, so that no result is lost to it. */
export class OutputFolder {
  private readonly written: string[] = [];

  constructor(
    private readonly folder: string,
    private readonly inputs: readonly string[] = [],
  ) {
    attempt(`write to the folder ${folder}`, () => {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
      this.pathFor('result.json');
    });
  }

  private pathFor(name: string): string {
    const path = join(this.folder, name);
    if (this.inputs.every((input) => identity(path) !== identity(input))) return path;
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
      if (isListed) this.written.push(name);
    });
  }

  /** A file of an earlier run, if there is one. */
  read(name: string): string | undefined {
    const path = join(this.folder, name);
    return attempt(`read ${path}`, () => (identity(path) ? readFileSync(path, 'utf8') : undefined));
  }

  /** Lists what was written. Files in folders of their own are counted, if they are many. */
  announce(print: (text: string) => void = console.log): void {
    const paths = this.written.map((name) => resolve(this.folder, name));
    const own = paths.filter((path) => dirname(path) === resolve(this.folder));
    const lines =
      paths.length > MOST_LISTED && own.length < paths.length
        ? [...own, `and ${paths.length - own.length} files in folders beside them`]
        : paths;
    if (lines.length > 0) print(['\nWrote', ...lines].join('\n  '));
  }
}
