const BASE64 = new TextEncoder().encode(
  'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
);

/** Encodes into bytes, since a large array would exceed the longest string. */
export function base64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, j = 0; i < bytes.length; i += 3, j += 4) {
    const word = (bytes[i] << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
    text[j] = BASE64[word >> 18];
    text[j + 1] = BASE64[(word >> 12) & 63];
    text[j + 2] = BASE64[(word >> 6) & 63];
    text[j + 3] = BASE64[word & 63];
  }
  return text.fill('='.charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
}

export function base64Text(bytes: Uint8Array): string {
  return new TextDecoder().decode(base64(bytes));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
