import { expect, test } from 'vitest';
import { complexRoots, rationalFejer } from '../dist/index.js';

test('a raised polynomial keeps its roots', () => {
  // 1 + 3s, at degree 3.
  const [root, ...others] = complexRoots([1, 2, 3, 4]);
  expect(others).toEqual([]);
  expect(root[0]).toBeCloseTo(-1 / 3, 14);
});

test.each([1, 4, 1e4])(
  'the rule is exact for powers of 1/(1 + %d s), and gathers at the pole',
  (a) => {
    const { points, weights } = rationalFejer([1, 1 + a], 12, 13);
    for (let k = 2; k <= 12; k++) {
      const found = points.reduce((sum, s, q) => sum + weights[q] / (1 + a * s) ** k, 0);
      expect((found * a * (k - 1)) / (1 - (1 + a) ** (1 - k))).toBeCloseTo(1, 11);
    }
    expect(points[6]).toBeLessThan(0.45);
  },
);
