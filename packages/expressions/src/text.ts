// The text of a file, however it was saved.
//
// Statistical detectors do not suit these files, which are mostly digits: on the whole of a large
// file they take many seconds, and on a sample they miss a name that comes late.

import { windows1252toString } from '@exodus/bytes/single-byte.js';

/**
 * The encoding that the first bytes settle, if any. Every format begins with an ASCII character,
 * so UTF-16 without a byte-order mark has a zero in one of its first two bytes.
 */
export function evidentEncoding([a, b, c]: Uint8Array): string | null {
  if ((a > 0 && b === 0) || (a === 0xff && b === 0xfe)) return 'utf-16le';
  if ((a === 0 && b > 0) || (a === 0xfe && b === 0xff)) return 'utf-16be';
  return a === 0xef && b === 0xbb && c === 0xbf ? 'utf-8' : null;
}

/** The text, with plain line ends and no byte-order mark. Bytes that are not Unicode are read in `codePage`. */
export function decodeText(bytes: Uint8Array, codePage = 'windows-1252'): string {
  const evident = evidentEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(evident ?? 'utf-8', { fatal: !evident }).decode(bytes);
  } catch {
    // Node 20's own decoder reads Windows-1252 as Latin-1.
    text =
      codePage === 'windows-1252'
        ? windows1252toString(bytes)
        : new TextDecoder(codePage).decode(bytes);
  }
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}
