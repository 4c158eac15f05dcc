// The Matrix Market exchange format, for real matrices and vectors.

import { evidentEncoding, InputError } from '@cutfem/expressions';
import { concatUint8Arrays } from 'uint8array-extras';
import { SparseMatrix } from './matrix.js';

export const MAX_MATRIX_FILE_SIZE: number = 2 ** 30;
const MAX_ROWS = 3e7;
const BLOCK_BYTES = 2 ** 22;

/** Each line that has any content, with its number. A block at a time, since a file may exceed the longest string. */
function* linesOf(source: Uint8Array | string): Generator<[text: string, number: number]> {
  const bytes = typeof source === 'string' ? new TextEncoder().encode(source) : source;
  const decoder = new TextDecoder(evidentEncoding(bytes) ?? 'utf-8');
  let [rest, number] = ['', 0];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    const stream = at + BLOCK_BYTES < bytes.length;
    const lines = (rest + decoder.decode(bytes.subarray(at, at + BLOCK_BYTES), { stream })).split(
      /\r\n|\n|\r(?!$)/,
    );
    rest = stream ? (lines.pop() as string) : '';
    if (rest.length > BLOCK_BYTES)
      throw new InputError(
        `Line ${number + lines.length + 1} is too long for a Matrix Market file.`,
      );
    for (const line of lines) {
      const text = line.trim();
      number++;
      if (text !== '') yield [text, number];
    }
  }
}

function numbersIn([text, number]: [string, number], count: number): number[] {
  const values = text.split(/\s+/).map((word) => Number(word) || Number(word.replace(/d/i, 'e')));
  if (values.length === count && values.every(Number.isFinite)) return values;
  const hint = /\d,\d/.test(text) ? ' Write decimals with a point, not a comma.' : '';
  throw new InputError(
    `Line ${number}: Expected ${count} finite number${count > 1 ? 's' : ''}, but found "${text.slice(0, 60)}".${hint}`,
  );
}

/** Entries in the order of the file. */
interface Entries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** `mirror` is the factor from an entry to the one across the diagonal, or 0 if the file has both. */
function assembled(
  height: number,
  width: number,
  { rows, columns, values }: Entries,
  mirror: number,
): SparseMatrix {
  const starts = new Int32Array(height + 2);
  const visit = (take: (row: number, entry: number) => void): void => {
    for (let k = 0; k < values.length; k++) {
      take(rows[k], k);
      if (mirror !== 0 && rows[k] !== columns[k]) take(columns[k], ~k);
    }
  };
  visit((row) => starts[row + 2]++);
  for (let row = 0; row < height; row++) starts[row + 2] += starts[row + 1];
  const order = new Int32Array(starts[height + 1]);
  visit((row, entry) => {
    order[starts[row + 1]++] = entry;
  });
  return SparseMatrix.fromRows(height, width, (i, row) => {
    for (const k of order.subarray(starts[i], starts[i + 1])) {
      if (k >= 0) row.add(columns[k], values[k]);
      else row.add(rows[~k], mirror * values[~k]);
    }
  });
}

const MIRRORS: Readonly<Record<string, number>> = {
  general: 0,
  symmetric: 1,
  'skew-symmetric': -1,
};

/** Reads a sparse or dense real matrix. A vector is one column. Entries at one place add up. */
export function readMatrixMarket(source: Uint8Array | string): SparseMatrix {
  if (source.length > MAX_MATRIX_FILE_SIZE)
    throw new InputError('The file is larger than 1 GiB, the limit for a matrix.');
  const lines = linesOf(source);
  const banner = /^%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(\w+)\s+(\S+)/.exec(
    lines.next().value?.[0].toLowerCase() ?? '',
  );
  if (!banner)
    throw new InputError(
      'A Matrix Market file begins like "%%MatrixMarket matrix coordinate real general".',
    );
  const [, format, field, symmetry] = banner;
  if (!['real', 'double', 'integer'].includes(field) || !Object.hasOwn(MIRRORS, symmetry))
    throw new InputError(`Only real matrices are read, and not a ${field} ${symmetry} one.`);
  const mirror = MIRRORS[symmetry];
  const next = (): [string, number] => {
    for (let line = lines.next(); !line.done; line = lines.next())
      if (line.value[0][0] !== '%') return line.value;
    throw new InputError('The file is cut short: it has fewer entries than it states.');
  };

  const isSparse = format === 'coordinate';
  const [height, width, stated] = numbersIn(next(), isSparse ? 3 : 2);
  const count = stated ?? (mirror === 0 ? height * width : (height * (height + mirror)) / 2);
  if (
    ![height, width].every((size) => Number.isInteger(size) && size > 0 && size <= MAX_ROWS) ||
    (mirror !== 0 && height !== width)
  )
    throw new InputError(
      `A ${symmetry} matrix cannot be ${height}×${width}. Each side is from 1 to ${MAX_ROWS}.`,
    );
  if (!(Number.isInteger(count) && count >= 0 && 2 * count <= source.length))
    throw new InputError(
      `The file is cut short: it cannot hold the ${count} entries that it states.`,
    );
  const entries = {
    rows: new Int32Array(count),
    columns: new Int32Array(count),
    values: new Float64Array(count),
  };
  // A dense matrix is listed by columns, each from the diagonal down if it is mirrored.
  let [row, column] = [Number(mirror < 0), 0];
  for (let k = 0; k < count; k++) {
    const line = next();
    const [i, j, value] = isSparse
      ? numbersIn(line, 3)
      : [row + 1, column + 1, ...numbersIn(line, 1)];
    if (
      !(Number.isInteger(i) && Number.isInteger(j) && i >= 1 && i <= height && j >= 1 && j <= width)
    )
      throw new InputError(
        `Line ${line[1]}: Entry (${i}, ${j}) lies outside the ${height}×${width} matrix. Indices start at 1.`,
      );
    entries.rows[k] = i - 1;
    entries.columns[k] = j - 1;
    entries.values[k] = value;
    if (++row === height)
      [row, column] = [mirror === 0 ? 0 : column + 1 + Number(mirror < 0), column + 1];
  }
  for (const [text, number] of lines) {
    if (text[0] !== '%')
      throw new InputError(
        `Line ${number}: The file has more than the ${count} entries that it states.`,
      );
  }
  return assembled(height, width, entries, mirror);
}

/** A matrix in coordinates, or a vector as a dense column, with every digit. */
export function writeMatrixMarket(given: SparseMatrix | Float64Array): Uint8Array {
  const blocks: Uint8Array[] = [];
  let text = '';
  const flush = (): void => {
    blocks.push(new TextEncoder().encode(text));
    text = '';
  };
  const write = (line: string): void => {
    text += `${line}\n`;
    if (text.length > BLOCK_BYTES) flush();
  };
  if (given instanceof SparseMatrix) {
    const { rows, columns, rowStart, columnIndex, values } = given;
    write(`%%MatrixMarket matrix coordinate real general\n${rows} ${columns} ${values.length}`);
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        write(`${i + 1} ${columnIndex[k] + 1} ${values[k]}`);
    }
  } else {
    write(`%%MatrixMarket matrix array real general\n${given.length} 1`);
    for (const value of given) write(`${value}`);
  }
  flush();
  return concatUint8Arrays(blocks);
}
