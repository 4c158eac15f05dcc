// The text of a file, however it was saved.

/** Every format begins with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function wideEncodingOf([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

/** With plain line ends and no byte-order mark. What is neither UTF-16 nor UTF-8 is read in the `legacy` code page. */
export function decodeText(bytes: Uint8Array, legacy = 'windows-1252'): string {
  let text: string;
  try {
    const wide = wideEncodingOf(bytes);
    text = new TextDecoder(wide ?? 'utf-8', { fatal: !wide }).decode(bytes);
  } catch {
    text = new TextDecoder(legacy).decode(bytes);
  }
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}
