// A project as the fragment of an address, which a browser sends to no server.

import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { Base64 } from 'js-base64';
import { baseName } from '../names.js';
import type { Project } from '../protocol.js';

/** Links are kept, so another encoding needs another key. */
const KEY = '#problem=';
/** Longer links are cut short by mail and chat programs. Files are left out to stay within it. */
const GOOD_LENGTH = 32_000;
const MAX_LENGTH = 2 ** 20;
/** Of what a link unpacks to. */
const MAX_BYTES = 4 * 2 ** 20;
const MAX_FILE_BYTES = 2 ** 19;

interface Contents {
  readonly name: string;
  readonly text: string;
  /** Each file's name, and its bytes in base 64. */
  readonly files: readonly (readonly [string, string])[];
}

function encoded(contents: Contents): string {
  const packed = deflateSync(strToU8(JSON.stringify(contents)), { level: 9 });
  const isUrlSafe = true;
  return KEY + Base64.fromUint8Array(packed, isUrlSafe);
}

/** The fragment, with as many of the files as fit, and the names of those that do not. */
export async function fragmentOf({
  name,
  text,
  files,
}: Project): Promise<{ fragment: string; omitted: string[] }> {
  let contents: Contents = { name, text, files: [] };
  const omitted: string[] = [];
  for (const [own, blob] of files) {
    const bytes = blob.size <= MAX_FILE_BYTES && (await blob.arrayBuffer().catch(() => undefined));
    const more = bytes && {
      ...contents,
      files: [...contents.files, [own, Base64.fromUint8Array(new Uint8Array(bytes))] as const],
    };
    if (more && encoded(more).length <= GOOD_LENGTH) contents = more;
    else omitted.push(own);
  }
  return { fragment: encoded(contents), omitted };
}

export function isLink(fragment: string): boolean {
  return fragment.startsWith(KEY);
}

/** There is none if the link is damaged, or too large. */
export function projectIn(fragment: string): Project | undefined {
  if (fragment.length > MAX_LENGTH) return undefined;
  try {
    const packed = Base64.toUint8Array(fragment.slice(KEY.length));
    const json = strFromU8(inflateSync(packed, { out: new Uint8Array(MAX_BYTES) }));
    const { name, text, files }: Contents = JSON.parse(json);
    if (typeof text !== 'string') return undefined;
    const blobs = files.map(
      ([own, bytes]) => [baseName(own), new Blob([Base64.toUint8Array(bytes).slice()])] as const,
    );
    return { name: baseName(name), text, files: new Map(blobs) };
  } catch {
    return undefined;
  }
}
