import { InputError } from '@cutfem/expressions';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EEXIST: 'a file has that name',
  ENOTDIR: 'a part of the path is a file',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

/** Runs a step on files, and puts the system's refusal in plain words. */
export function attempt<T>(action: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`Cannot ${action}: ${CAUSES[code] ?? message}.`);
  }
}
