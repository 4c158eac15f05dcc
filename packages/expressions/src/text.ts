// The text of a file, however it was saved.

// In a browser this is the built-in decoder.
import { getBOMEncoding, TextDecoder as StandardDecoder } from '@exodus/bytes/encoding-browser.js';
import { analyse } from 'chardet';

/** The detector reads only some megabytes a second, so it gets two blocks of this many bytes. */
const BLOCK = 2 ** 14;

/** Where the first byte beyond ASCII is, since those before it are the same in every code page. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  let first = 0;
  while (first < bytes.length && bytes[first] < 128) first++;
  const start = first < bytes.length ? first - (first % BLOCK) : 0;
  // A line end after the file's last byte shows whether that is a whole character.
  const sample = new Uint8Array(Math.min(2 * BLOCK, bytes.length - start + 1)).fill(10);
  sample.set(bytes.subarray(start, start + sample.length));
  return sample;
}

/**
 * A decoder for the form of Unicode that the bytes are in, or else for the format's `codePage`.
 * Code pages are not guessed, since a few names in a file of numbers cannot tell them apart.
 * Node 20's own decoder would read Windows-1252 as Latin-1.
 */
export function decoderFor(bytes: Uint8Array, codePage = 'windows-1252'): TextDecoder {
  const unicode = analyse(sampleOf(bytes)).find(({ name }) => /^UTF-(8|16)/.test(name));
  return new StandardDecoder(getBOMEncoding(bytes) ?? unicode?.name ?? codePage);
}

/** With plain line ends and no byte-order mark. */
export function decodeText(bytes: Uint8Array, codePage?: string): string {
  return decoderFor(bytes, codePage)
    .decode(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r\n?/g, '\n');
}
