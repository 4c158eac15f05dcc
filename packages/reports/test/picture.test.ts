import { fieldPicture } from '@cutfem/reports';
import { interpolateViridis } from 'd3-scale-chromatic';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { lattice } from './drawings.js';

// A pixel is the mean of several samples, so it may lie between two neighbours in the colour map.
const levels = new Map();
for (let i = 1; i < 256; i++) {
  const [a, b] = [i - 0.5, i + 0.5].map((k) =>
    Buffer.from(interpolateViridis(k / 256).slice(1), 'hex'),
  );
  const between = (k) =>
    Array.from({ length: Math.abs(a[k] - b[k]) + 1 }, (_, j) => Math.min(a[k], b[k]) + j);
  for (const red of between(0)) {
    for (const green of between(1)) {
      for (const blue of between(2)) levels.set((red << 16) | (green << 8) | blue, i / 256);
    }
  }
}

/** Reads the domain back as a viewer would: the coloured pixels to the left of the colour bar. */
async function look(drawing, options = { field: 'u' }) {
  const { width, height, data } = decode(await fieldPicture(drawing, options));
  const colour = (at) => (data[3 * at] << 16) | (data[3 * at + 1] << 8) | data[3 * at + 2];
  const pixels = [];
  for (let x = 0; x < width; x++) {
    const before = pixels.length;
    for (let y = 0; y < height; y++) {
      const level = levels.get(colour(y * width + x));
      if (level !== undefined) pixels.push({ x, y, level });
    }
    if (before > 0 && pixels.length === before) break;
  }
  const range = (key) =>
    [Math.min, Math.max].map((pick) => pixels.reduce((a, p) => pick(a, p[key]), pixels[0][key]));
  const [[left, right], [top, bottom]] = [range('x'), range('y')];
  const size = [right - left + 1, bottom - top + 1];
  const errorFrom = (f) =>
    pixels.reduce((worst, { x, y, level }) => {
      const expected = f((x - left + 0.5) / size[0], (bottom - y + 0.5) / size[1]);
      return Math.max(worst, Math.abs(level - expected));
    }, 0);
  return { size, filled: pixels.length / (size[0] * size[1]), errorFrom };
}

test('colours follow the field, with y upwards, equal scales and no gaps', async () => {
  const picture = await look(lattice(7, 5, { u: (x, y) => 5 + x + 3 * y }, (s, t) => [2 * s, t]));
  expect(picture.size[0] / picture.size[1]).toBeCloseTo(2, 1);
  expect(picture.filled).toBe(1);
  expect(picture.errorFrom((s, t) => (2 * s + 3 * t) / 5)).toBeLessThan(0.01);
});

test('only the domain is coloured', async () => {
  const ring = (s, t) => [Math.cos, Math.sin].map((f) => (1 + s) * f(2 * Math.PI * t));
  const { filled } = await look(lattice(3, 200, { u: () => 1 }, ring));
  expect(filled).toBeCloseTo((3 * Math.PI) / 16, 2);
});

test.each([
  [{ field: 'u' }, (x, y) => Math.hypot(3 * x, 4 * y) / 5],
  [{ field: 'u', component: 1 }, (_, y) => 1 - y],
  [{ field: 'stress', component: [1, 0] }, (x) => x],
])('%j shows the right scalar', async (options, expected) => {
  const fields = { u: (x, y) => [3 * x, -4 * y], stress: (x, y) => [0, y, x, 0] };
  expect((await look(lattice(40, 40, fields), options)).errorFrom(expected)).toBeLessThan(0.01);
});

test.each([0, 7e-30, -3e12])('the constant %d has one colour despite rounding', async (value) => {
  const picture = await look(lattice(4, 4, { u: (x) => value * (1 + 1e-14 * x) }));
  expect(picture.errorFrom(() => 0.5)).toBeLessThan(0.01);
});

test.each([
  [1e6, 1],
  [1e-9, 1e-3],
])('a domain of %d by %d stays visible', async (a, b) => {
  const { size } = await look(lattice(4, 4, { u: () => 1 }, (s, t) => [a * s, b * t]));
  expect(Math.min(...size)).toBeGreaterThan(60);
});

test('grid lines are drawn unless they are dense', async () => {
  const withGrid = (n) => {
    const lines = Array.from({ length: n * n }, (_, k) => [k % n, Math.floor(k / n)]).flatMap(
      ([i, j]) => [i, j, i + 1, j],
    );
    return { ...lattice(1, 1, { u: () => 1 }), gridLines: Float64Array.from(lines, (c) => c / n) };
  };
  expect((await look(withGrid(20))).filled).toBeLessThan(0.99);
  expect((await look(withGrid(300))).filled).toBe(1);
});

test.each([
  [{ field: 'sterss' }, /Did you mean "stress"/],
  [{ field: 'stress', component: [0, 2] }, /no component \[0,2\]/],
  [{ field: 'bad' }, /no finite value/],
])('%j is refused', async (options, message) => {
  const drawing = lattice(1, 1, { stress: () => [1, 2, 3, 4], bad: () => Number.NaN });
  await expect(fieldPicture(drawing, options)).rejects.toThrow(message);
});
