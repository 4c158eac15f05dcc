import {
  BlockWriter,
  blockTarget,
  cg,
  conditionNumber,
  extremeEigenvalues,
  extremeSingularValues,
  factorise,
  gmres,
  minres,
  multigrid,
  newton,
  ONE_THREAD,
  Pattern,
  SparseMatrix,
  solveLinear,
  writerBytes,
} from '@cutfem/solvers';
import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';

/** The five-point Laplacian on an m×m grid, with optional convection and shift. */
function gridEntries(m, { convection = 0, shift = 0, neumann = false } = {}) {
  const entries = [];
  for (let i = 0; i < m * m; i++) {
    const [x, y] = [i % m, Math.floor(i / m)];
    const neighbours = [
      x > 0 && i - 1,
      x < m - 1 && i + 1,
      y > 0 && i - m,
      y < m - 1 && i + m,
    ].filter((j) => j !== false);
    entries.push([i, i, (neumann ? neighbours.length : 4) - shift]);
    for (const j of neighbours) entries.push([i, j, -1 + convection * Math.sign(j - i)]);
  }
  return entries;
}
const laplacian = (m, options) => SparseMatrix.fromEntries(m * m, m * m, gridEntries(m, options));
const coordinatesOf = (m) =>
  [(i) => i % m, (i) => Math.floor(i / m)].map((f) =>
    Float64Array.from({ length: m * m }, (_, i) => f(i)),
  );
const wave = (n) => Float64Array.from({ length: n }, (_, i) => Math.sin(i + 1) + 0.5);

function times(matrix, x) {
  const y = new Float64Array(matrix.rows);
  matrix.apply(x, y);
  return y;
}
const distance = (x, y) => x.reduce((most, v, i) => Math.max(most, Math.abs(v - y[i])), 0);

/** A sparse matrix with many zeros on its diagonal, and the same as a dense oracle. */
function randomMatrix(seed, size, symmetric) {
  const numbers = fc.sample(fc.noBias(fc.integer({ min: 0, max: 1e6 })), {
    seed,
    numRuns: 12 * size,
  });
  const next = () => numbers.pop() / (1e6 + 1);
  const entries = [];
  for (let i = 0; i < size; i++) {
    if (next() < 0.4) entries.push([i, i, next() - 0.5]);
    for (const j of [
      (i + 1) % size,
      (i + 2 + Math.floor(9 * next())) % size,
      Math.floor(size * next()),
    ]) {
      const value = next() - 0.5;
      entries.push([i, j, value]);
      if (symmetric) entries.push([j, i, value]);
    }
  }
  const dense = Matrix.zeros(size, size);
  for (const [i, j, value] of entries) dense.set(i, j, dense.get(i, j) + value);
  return { sparse: SparseMatrix.fromEntries(size, size, entries), dense };
}

describe('direct solvers', () => {
  test.each([
    ['cholesky', {}],
    ['ldlt', { shift: 3.99 }],
    ['lu', { convection: 300, shift: 3 }],
  ])('the default picks %s, with or without coordinates', (name, options) => {
    const matrix = laplacian(70, options);
    const x = wave(matrix.rows);
    for (const coordinates of [undefined, () => coordinatesOf(70)]) {
      const result = solveLinear(matrix, times(matrix, x), { coordinates });
      expect(result.name).toBe(name);
      expect(distance(result.x, x)).toBeLessThan(1e-8);
    }
  });

  test('random indefinite and nonsymmetric matrices, and their transposes', () => {
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 3, max: 200 }),
      fc.boolean(),
      (seed, size, symmetric) => {
        const { sparse, dense } = randomMatrix(seed, size, symmetric);
        const inverse = factorise(sparse, { allowSingular: true });
        const b = wave(size);
        const x = new Float64Array(size);
        for (const [method, oracle] of [
          ['apply', dense],
          ['applyTransposed', dense.transpose()],
        ]) {
          inverse[method](b, x);
          const image = oracle.mmul(Matrix.columnVector([...x])).to1DArray();
          expect(distance(b, image)).toBeLessThan(1e-9 * Math.max(...x.map(Math.abs)));
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test('a Neumann matrix is singular, until a dense row fixes its mean', () => {
    const [m, n] = [60, 3600];
    const entries = gridEntries(m, { neumann: true }).map(([i, j, v]) => [i, j, v * 0.37]);
    for (const solver of ['direct', 'ldlt', 'lu']) {
      expect(() =>
        solveLinear(SparseMatrix.fromEntries(n, n, entries), wave(n), { solver }),
      ).toThrow(/singular/);
    }
    for (let i = 0; i < m * m; i++) entries.push([i, n, 1e-9], [n, i, 1e-9]);
    const bordered = SparseMatrix.fromEntries(n + 1, n + 1, entries);
    const x = wave(n + 1);
    x[n] = 1e9;
    const found = solveLinear(bordered, times(bordered, x)).x;
    expect(distance(found.subarray(0, n), x)).toBeLessThan(1e-8);
  });

  test('a solver that does not apply says why', () => {
    const b = wave(100);
    expect(() => solveLinear(laplacian(10, { shift: 3 }), b, { solver: 'cholesky' })).toThrow(
      /not positive definite/,
    );
    expect(() => solveLinear(laplacian(10, { convection: 1e-6 }), b, { solver: 'cg' })).toThrow(
      /symmetric/,
    );
    expect(() => solveLinear(laplacian(10), b, { solver: 'colesky' })).toThrow(
      /Did you mean "cholesky"/,
    );
    expect(() => solveLinear(laplacian(10, { shift: Number.NaN }), b)).toThrow(/NaN/);
    expect(() => new SparseMatrix(10, 10, 1e9)).toThrow(/too large for memory/);
  });
});

describe('iterative solvers', () => {
  test.each([
    ['cg', cg, {}],
    ['minres', minres, { shift: 0.5 }],
    ['gmres', gmres, { convection: 0.4 }],
  ])('%s converges, and refuses to return early', (_, method, options) => {
    const matrix = laplacian(25, options);
    const x = wave(matrix.rows);
    const b = times(matrix, x);
    expect(distance(method(matrix, b, { tolerance: 1e-12 }).x, x)).toBeLessThan(1e-8);
    expect(() => method(matrix, b, { maxIterations: 3 })).toThrow(/did not converge/);
  });

  test('multigrid iterations do not grow with the grid', () => {
    const counts = [75, 301].map((m) => {
      const matrix = laplacian(m);
      const none = new Uint8Array(m * m);
      const layout = {
        positions: coordinatesOf(m),
        spacing: [1, 1],
        components: none,
        nearCut: none,
        degree: 1,
        simplicial: false,
      };
      return cg(matrix, wave(m * m), { preconditioner: multigrid(matrix, layout) }).iterations;
    });
    expect(counts[1]).toBeLessThanOrEqual(counts[0] + 2);
  });
});

describe('spectra', () => {
  test('the Laplacian has eigenvalues 4 ∓ 4 cos(π/(m+1))', () => {
    const spread = 4 * Math.cos(Math.PI / 41);
    const { smallest, largest } = extremeEigenvalues(laplacian(40));
    expect(smallest).toBeCloseTo(4 - spread, 9);
    expect(largest).toBeCloseTo(4 + spread, 6);
    expect(conditionNumber(laplacian(40)) / ((4 + spread) / (4 - spread))).toBeCloseTo(1, 6);
  });

  test('random matrices agree with a dense solver', () => {
    const property = fc.property(fc.nat(), fc.boolean(), (seed, symmetric) => {
      const { sparse, dense } = randomMatrix(seed, 40, symmetric);
      const singular = new SingularValueDecomposition(dense).diagonal;
      const found = extremeSingularValues(sparse);
      expect(found.largest / singular[0]).toBeCloseTo(1, 5);
      expect(found.smallest / singular.at(-1)).toBeCloseTo(1, 5);
      if (!symmetric) return;
      const eigenvalues = new EigenvalueDecomposition(dense).realEigenvalues;
      expect(extremeEigenvalues(sparse).smallest).toBeCloseTo(Math.min(...eigenvalues), 5);
    });
    fc.assert(property, { seed: 2, numRuns: 20 });
  });
});

test('blocks add up, also where an unknown repeats', () => {
  const pattern = new Pattern(4, ONE_THREAD);
  pattern.add(Int32Array.of(2, 0));
  pattern.add(Int32Array.of(3, 2, 3));
  const matrix = pattern.matrix(writerBytes(3));
  const writer = new BlockWriter(blockTarget(matrix, 3, 1), ({ kernels }) => kernels);
  writer.add(2, Int32Array.of(2, 0), Float64Array.of(1, 2, 3, 4));
  writer.add(3, Int32Array.of(3, 2, 3), Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9));
  const rows = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => matrix.get(i, j)));
  expect(rows).toEqual([
    [4, 0, 3, 0],
    [0, 0, 0, 0],
    [2, 0, 6, 10],
    [0, 0, 10, 20],
  ]);
});

test("Newton's line search finds the root of atan, and reports that x² + 1 has none", () => {
  const system = (f, slope) => ({
    residual: (x) => x.map(f),
    step: (x, r) => r.map((v) => -v / slope(x[0])),
  });
  const { x } = newton(
    system(
      (t) => Math.atan(t - 1),
      (t) => 1 / (1 + (t - 1) ** 2),
    ),
    Float64Array.of(10),
  );
  expect(x[0]).toBeCloseTo(1, 12);
  expect(() =>
    newton(
      system(
        (t) => t * t + 1,
        (t) => 2 * t,
      ),
      Float64Array.of(3),
    ),
  ).toThrow(/diverged/);
});

test.each([1e-170, 1e170])('a right-hand side of size %d is solved', (size) => {
  const matrix = SparseMatrix.fromEntries(1, 1, [[0, 0, 4]]);
  for (const solver of ['direct', 'cg'])
    expect(solveLinear(matrix, Float64Array.of(size), { solver }).x[0] / size).toBeCloseTo(
      0.25,
      12,
    );
});

test('a constraint whose diagonal is rounding does not make a matrix singular', () => {
  // A chain of springs under a unit load, with its sum held at zero.
  const size = 200;
  const entries = [[size, size, -1e-40]];
  for (let i = 0; i < size; i++) {
    entries.push([i, i, 2], [i, size, 1], [size, i, 1]);
    if (i > 0) entries.push([i, i - 1, -1], [i - 1, i, -1]);
  }
  const b = new Float64Array(size + 1).fill(1, 0, size);
  const { x } = solveLinear(SparseMatrix.fromEntries(size + 1, size + 1, entries), b);
  expect(x[size]).toBeCloseTo(1, 10);
});
