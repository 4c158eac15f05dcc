import { expect } from 'vitest';
import { grid } from '../dist/index.js';

export const TYPES = ['cartesian', 'simplicial'];

/** The same range along each axis. */
export const cube = (dim, low = -1, high = 1) => Array.from({ length: dim }, () => [low, high]);

export const unitGrid = (dim, cells, type) => grid({ box: cube(dim, 0, 1), cells, type });

/** Calls `visit(x, weight, n, site)` at each point of a measure. `x` and `n` are reused. */
export function forPoints(measure, order, visit) {
  const read = measure.reader(order);
  const x = [0, 0, 0];
  const n = [0, 0, 0];
  for (let index = 0; index < measure.count; index++) {
    const site = read(index);
    const { points, weights, normals, count } = site.rule;
    const { frame } = site.cells[0];
    for (let q = 0; q < count; q++) {
      for (let i = 0; i < 3; i++) {
        x[i] = frame[i];
        for (let j = 0; j < 3; j++) x[i] += frame[3 + 3 * j + i] * points[3 * q + j];
        n[i] = normals[3 * q + i];
      }
      visit(x, weights[q], n, site);
    }
  }
}

/** The integral of `f(x, n)`, by Kahan's summation. */
export function integral(measure, f, order = 6) {
  let sum = 0;
  let lost = 0;
  forPoints(measure, order, (x, weight, n) => {
    const term = weight * f(x, n) - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  });
  return sum;
}

/** The error is relative to `scale`, by default the expected value. */
export function expectClose(actual, expected, tolerance, what = '', scale = Math.abs(expected)) {
  const message = `${what}: ${actual} should be ${expected}`;
  expect(Math.abs(actual - expected) / scale, message).toBeLessThanOrEqual(tolerance);
}

/** Uniform numbers in [low, high), from Park and Miller's generator. */
export function seeded(seed) {
  let state = seed + 1;
  const next = (low = 0, high = 1) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
  for (let i = 0; i < 5; i++) next();
  return next;
}

export function shuffled(items, random) {
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}
