import { independentRows, SparseMatrix } from '@cutfem/solvers';
import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';

function independent(vectors) {
  const gram = SparseMatrix.fromRows(vectors.length, vectors.length, (i, row) => {
    for (const [j, other] of vectors.entries()) {
      const product = other.reduce((sum, entry, k) => sum + entry * vectors[i][k], 0);
      if (product !== 0 || i === j) row.add(j, product);
    }
  });
  return independentRows(gram, [Float64Array.from(vectors.keys())]);
}

function rankOf(vectors) {
  if (vectors.length === 0) return 0;
  const { diagonal } = new SingularValueDecomposition(new Matrix(vectors), { autoTranspose: true });
  return diagonal.filter((value) => value > 1e-9).length;
}

test('the rows kept are a basis, whatever their scales', () => {
  const local = fc.record({
    entries: fc.array(fc.integer({ min: -1, max: 1 }), { minLength: 3, maxLength: 3 }),
    exponent: fc.integer({ min: -4, max: 4 }),
  });
  const family = fc.array(local, { minLength: 1, maxLength: 120, size: 'max' });
  const property = fc.property(family, fc.constantFrom(0.3, 0.6, 0.9), (items, stride) => {
    // Each vector has three neighbouring entries, and there are more vectors than dimensions.
    const length = Math.ceil(stride * items.length) + 3;
    const vectors = items.map(({ entries }, i) =>
      Array.from({ length }, (_, k) => entries[k - Math.floor(stride * i)] ?? 0),
    );
    const kept = independent(vectors.map((own, i) => own.map((x) => x * 10 ** items[i].exponent)));
    expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b));
    expect(kept.length).toBe(rankOf(vectors));
    expect(rankOf(kept.map((i) => vectors[i]))).toBe(kept.length);
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});

test('a dependence among all the rows is found', () => {
  // The edges of a cycle sum to zero, and no fewer of them do.
  const size = 150;
  const edges = Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, k) => Number(k === i) - Number(k === (i + 1) % size)),
  );
  expect(independent(edges).length).toBe(size - 1);
});

test('a basis is well conditioned where the first that comes is not', () => {
  // The first 80 have a singular value near 2⁻⁸⁰, and the last one fills the gap.
  const size = 80;
  const vectors = Array.from({ length: size + 1 }, (_, i) =>
    Array.from({ length: size }, (_, k) => Number(k === i) - 2 * Number(k === i - 1)),
  );
  const kept = independent(vectors);
  expect(kept.length).toBe(size);
  expect(rankOf(kept.map((i) => vectors[i]))).toBe(size);
});

test('zero rows are never kept', () => {
  expect(independent([[0], [0]])).toEqual([]);
  expect(independent([[0], [3]])).toEqual([1]);
});
