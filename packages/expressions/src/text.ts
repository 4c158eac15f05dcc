// The text of a file, however it was saved.
//
// Statistical detectors do not suit these files, which are mostly digits: on the whole of a large
// file they take many seconds, and on a sample they miss a name that comes late.

// Node 20's own decoder reads Windows-1252 as Latin-1. In a browser this is the built-in decoder.
import { getBOMEncoding, TextDecoder as StandardDecoder } from '@exodus/bytes/encoding-browser.js';

/**
 * The encoding that the first bytes settle, if any. Every format begins with an ASCII character,
 * so UTF-16 without a byte-order mark has a zero in one of its first two bytes.
 */
export function evidentEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] > 0 && bytes[1] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0) return 'utf-16be';
  return getBOMEncoding(bytes);
}

/** The text, with plain line ends and no byte-order mark. Bytes that are not Unicode are read in `codePage`. */
export function decodeText(bytes: Uint8Array, codePage = 'windows-1252'): string {
  const evident = evidentEncoding(bytes);
  let text: string;
  try {
    text = new StandardDecoder(evident ?? 'utf-8', { fatal: !evident }).decode(bytes);
  } catch {
    text = new StandardDecoder(codePage).decode(bytes);
  }
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}
