import { decodeText, InputError } from '@cutfem/expressions';
import { counted, type ShapeFile } from '../shape-file.js';
import { readAscii } from './ascii.js';
import { bytesAfter, countsOf, readBinary } from './binary.js';
import { mend } from './mend.js';
import { MAX_TRIANGLES } from './soup.js';

/** A binary header may begin with "solid" too, but the numbers after it have control characters. */
function isText(bytes: Uint8Array): boolean {
  const codes = Array.from(decodeText(bytes.subarray(0, 160)), (letter) => letter.charCodeAt(0));
  return codes.every((code) => code >= 32 || (code >= 9 && code <= 13));
}

function readRecords(bytes: Uint8Array, count: number, stated: number): ShapeFile {
  const { shape, notes } = mend(readBinary(bytes, count));
  const extra = bytesAfter(bytes, count);
  const own = [];
  if (count !== stated)
    own.push(`Its header counts ${counted(stated, 'triangle')}, but it holds ${count}.`);
  if (extra > 0) own.push(`Ignored ${counted(extra, 'byte')} after the last triangle.`);
  return { shape, notes: [...own, ...notes] };
}

export function readStl(bytes: Uint8Array): ShapeFile {
  const counts = countsOf(bytes);
  if ((!counts || counts.stated !== counts.room) && isText(bytes))
    return mend(readAscii(decodeText(bytes)));
  if (!counts) throw new InputError('The file is cut short, or is not STL.');
  const { stated, room } = counts;
  // The size settles a wrong count only if the triangles then close.
  if (stated !== room && Number.isInteger(room)) {
    try {
      return readRecords(bytes, room, stated);
    } catch (error) {
      if (!(error instanceof InputError) || stated === 0 || room > MAX_TRIANGLES) throw error;
    }
  }
  if (stated <= room) return readRecords(bytes, stated, stated);
  throw new InputError(
    `The file is cut short, or is not STL: its header counts ${counted(stated, 'triangle')}, but there is room for ${Math.floor(room)}.`,
  );
}
