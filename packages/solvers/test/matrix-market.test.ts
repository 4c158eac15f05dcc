import { readMatrixMarket, SparseMatrix, writeMatrixMarket } from '@cutfem/solvers';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const dense = (a) =>
  Array.from({ length: a.rows }, (_, i) =>
    Array.from({ length: a.columns }, (__, j) => a.get(i, j) + 0),
  );
const SYMMETRIC =
  '%%MatrixMarket matrix coordinate real symmetric\n% A comment\n2 2 2\n1 1 1.5D0\n2 1 -2\n';

test.each([
  [
    SYMMETRIC,
    [
      [1.5, -2],
      [-2, 0],
    ],
  ],
  [
    Buffer.from(`\ufeff${SYMMETRIC.replaceAll('\n', '\r\n').toUpperCase()}`, 'utf16le'),
    [
      [1.5, -2],
      [-2, 0],
    ],
  ],
  [
    '%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4',
    [
      [1, 3],
      [2, 4],
    ],
  ],
  [
    '%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3',
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    '%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3',
    [
      [0, -1, -2],
      [1, 0, -3],
      [2, 3, 0],
    ],
  ],
])('each layout is read', (source, expected) => {
  expect(dense(readMatrixMarket(source))).toEqual(expected);
});

test('what is written reads back with every digit', () => {
  const entry = fc.tuple(fc.nat(4), fc.nat(2), fc.double({ noNaN: true, min: -1e300, max: 1e300 }));
  const property = fc.property(fc.array(entry), (entries) => {
    const matrix = SparseMatrix.fromEntries(5, 3, entries);
    expect(dense(readMatrixMarket(writeMatrixMarket(matrix)))).toEqual(dense(matrix));
  });
  fc.assert(property, { seed: 1 });
  expect(dense(readMatrixMarket(writeMatrixMarket(Float64Array.of(0.1, 0, 1 / 3))))).toEqual([
    [0.1],
    [0],
    [1 / 3],
  ]);
});

test.each([
  [SYMMETRIC.slice(0, -7), /cut short/],
  [`${SYMMETRIC}2 2 1`, /Line 6: .*more than the 2 entries/],
  [SYMMETRIC.replace('1.5D0', '1,5'), /Line 4: .*comma/],
  [SYMMETRIC.replace('2 1 -2', '0 1 -2'), /Indices start at 1/],
  [SYMMETRIC.replace('real', 'complex'), /Only real/],
  [SYMMETRIC.replace('2 2 2', '2 2 2000000000'), /cannot hold/],
])('a faulty file is refused with the cause', (text, cause) => {
  expect(() => readMatrixMarket(text)).toThrow(cause);
});

test('a mutated file is read or refused', () => {
  const property = fc.property(
    fc.nat(SYMMETRIC.length),
    fc.nat(4),
    fc.constantFrom('', '-', '9', '\n', ' ', '%', '\0'),
    (at, length, put) => {
      try {
        expect(
          readMatrixMarket(
            SYMMETRIC.slice(0, at) + put + SYMMETRIC.slice(at + length),
          ).values.every(Number.isFinite),
        ).toBe(true);
      } catch (error) {
        expect(error.name).toBe('InputError');
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 400 });
});
