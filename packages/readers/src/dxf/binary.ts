// Binary DXF holds the same groups, with each value in the type that its code gives.

import { decodeText, InputError } from '@cutfem/expressions';
import type { Group } from './group.js';

const SENTINEL = 'AutoCAD Binary DXF\r\n\x1a\0';
/** More bytes than any name has. */
const LONGEST_STRING = 4096;

export function isBinary(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, SENTINEL.length)) === SENTINEL;
}

type Kind = 'double' | 'byte' | 'short' | 'int' | 'long' | 'chunk';

/** The first and the last code of each range. All others hold text. */
const RANGES: readonly [number, number, Kind][] = [
  [10, 59, 'double'],
  [60, 79, 'short'],
  [90, 99, 'int'],
  [110, 149, 'double'],
  [160, 169, 'long'],
  [170, 179, 'short'],
  [210, 239, 'double'],
  [270, 289, 'short'],
  [290, 299, 'byte'],
  [310, 319, 'chunk'],
  [370, 389, 'short'],
  [400, 409, 'short'],
  [420, 429, 'int'],
  [440, 459, 'int'],
  [460, 469, 'double'],
  [1004, 1004, 'chunk'],
  [1010, 1059, 'double'],
  [1060, 1070, 'short'],
  [1071, 1071, 'int'],
];

export function* binaryGroups(bytes: Uint8Array, codePage: string): Generator<Group> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let next = SENTINEL.length;
  const take = (count: number): number => {
    if (count <= 0 || next + count > bytes.length)
      throw new InputError('The file is cut short: it ends before its EOF.');
    next += count;
    return next - count;
  };
  // Names repeat, and handles and keywords are ASCII, so few of the many strings need decoding.
  const decoded = new Map<string, string>();
  const readText = (): string => {
    const own = bytes.subarray(take(bytes.indexOf(0, next) + 1 - next), next - 1);
    const raw = String.fromCharCode(...own.subarray(0, LONGEST_STRING));
    if (/[\x80-\xff]/.test(raw) && !decoded.has(raw)) decoded.set(raw, decodeText(own, codePage));
    return decoded.get(raw) ?? raw;
  };
  const readers: Record<Kind, () => number> = {
    double: () => view.getFloat64(take(8), true),
    byte: () => bytes[take(1)],
    short: () => view.getInt16(take(2), true),
    int: () => view.getInt32(take(4), true),
    long: () => Number(view.getBigInt64(take(8), true)),
    chunk: () => take(1 + bytes[Math.min(next, bytes.length - 1)]),
  };
  // The first code is 0. Up to R12 a code is one byte, and 255 announces two more.
  const isShort = bytes[next + 1] !== 0;
  while (next < bytes.length) {
    const at = next;
    const first = isShort ? readers.byte() : 255;
    const code = first === 255 ? readers.short() : first;
    const kind = RANGES.find(([low, high]) => code >= low && code <= high)?.[2];
    yield { code, value: kind ? readers[kind]() : readText(), at };
  }
}
