import { expect, test } from 'vitest';
import { conditionNumber, SparseMatrix } from '../dist/index.js';

const { PI, sin } = Math;

/** The Laplacian of separate paths of `n` nodes each. */
function paths(n, count) {
  const edges = Array.from({ length: n * count }, (_, i) => i).filter((i) => (i + 1) % n !== 0);
  const entries = edges.flatMap((i) => [
    [i, i, 1],
    [i + 1, i + 1, 1],
    [i, i + 1, -1],
    [i + 1, i, -1],
  ]);
  return SparseMatrix.fromEntries(n * count, n * count, entries);
}

test.each([1, 2])('a condition number leaves out the constants of %d paths', (count) => {
  const n = 30;
  const nullVectors = Array.from({ length: count }, (_, k) =>
    new Float64Array(n * count).fill(1, k * n),
  );
  // The eigenvalues are 4 sin²(kπ/2n), and after scaling 2 sin²(kπ/2(n − 1)).
  const plain = (sin(((n - 1) * PI) / (2 * n)) / sin(PI / (2 * n))) ** 2;
  const scaled = sin(PI / (2 * (n - 1))) ** -2;
  const matrix = paths(n, count);
  expect(conditionNumber(matrix, { nullVectors }) / plain).toBeCloseTo(1, 6);
  expect(conditionNumber(matrix, { nullVectors, scaled: true }) / scaled).toBeCloseTo(1, 6);
});

test('wrong null vectors are refused', () => {
  const attempt =
    (...nullVectors) =>
    () =>
      conditionNumber(paths(3, 1), { nullVectors });
  const ones = Float64Array.of(1, 1, 1);
  expect(attempt(Float64Array.of(1, 2, 3))).toThrow(/does not send/);
  expect(attempt(Float64Array.of(1, 1))).toThrow(/needs 3 entries/);
  expect(attempt(ones, ones)).toThrow(/independent/);
});
