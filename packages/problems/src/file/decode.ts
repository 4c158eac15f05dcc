import { decodeText } from '@cutfem/expressions';
import { LocatedError } from './entry.js';

/** The most bytes or characters that a problem file may have. */
export const MAX_FILE_SIZE: number = 2 ** 20;

/** A file's text, with plain line ends and spaces. */
export function decode(source: string | Uint8Array, name: string): string {
  if (source.length > MAX_FILE_SIZE) {
    throw new LocatedError(
      { origin: name },
      'The file is larger than 1 MiB, the limit for a problem file.',
    );
  }
  const text = typeof source === 'string' ? source : decodeText(source);
  if (text.includes('\0')) {
    throw new LocatedError({ origin: name }, 'This is not YAML or JSON text in UTF-8 or UTF-16.');
  }
  return text
    .replaceAll('\ufeff', '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ');
}
