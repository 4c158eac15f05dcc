// Binary STL: a header of 80 bytes and a count, and then for each triangle a normal, three corners
// and two spare bytes. Numbers are little-endian, and coordinates have single precision.

import { InputError } from '@cutfem/expressions';
import { checkTriangleCount, type Soup } from './soup.js';

const HEADER = 84;
const RECORD = 50;

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The triangles that the header states, and those that the size has room for, which may be a fraction. */
export function countsOf(bytes: Uint8Array): { stated: number; room: number } | undefined {
  if (bytes.length < HEADER) return undefined;
  return {
    stated: viewOf(bytes).getUint32(HEADER - 4, true),
    room: (bytes.length - HEADER) / RECORD,
  };
}

export function bytesAfter(bytes: Uint8Array, count: number): number {
  return bytes.length - HEADER - RECORD * count;
}

export function readBinary(bytes: Uint8Array, count: number): Soup {
  checkTriangleCount(count);
  const view = viewOf(bytes);
  const corners = new Float64Array(9 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    const first = HEADER + RECORD * triangle + 12;
    for (let k = 0; k < 9; k++) {
      const x = view.getFloat32(first + 4 * k, true);
      if (!Number.isFinite(x))
        throw new InputError(`Triangle ${triangle + 1} has the coordinate ${x}.`);
      corners[9 * triangle + k] = x;
    }
  }
  return { corners, solids: new Int32Array(count), labels: [''] };
}
