import { expect, test } from 'vitest';
import { fieldPicture } from '../dist/index.js';
import { streamlines } from '../dist/picture/streamlines.js';
import { lattice } from './drawings.js';

const VIEW = { x: [-1.1, 1.1], y: [-1.1, 1.1], width: 440, height: 440 };
const SPACING = 20;
const square = (x, y) => [2 * x - 1, 2 * y - 1];

/** In the drawing's coordinates, where a spacing is 0.1. */
function linesOf(drawing) {
  return streamlines(drawing, drawing.fields[0].values, VIEW, SPACING).map((line) =>
    line.map(([i, j]) => [(i + 0.5) / 200 - 1.1, 1.1 - (j + 0.5) / 200]),
  );
}

test.each([1, -1e-60])(
  'a rotation at the rate %d gives evenly spaced circles that turn its way',
  (rate) => {
    const lines = linesOf(lattice(8, 8, { u: (x, y) => [-rate * y, rate * x] }, square));
    const circles = lines.filter(([start]) => Math.hypot(...start) < 0.98);
    for (const line of circles) {
      const [[x, y], [nextX, nextY]] = line;
      expect(line.at(-1)).toEqual([x, y]);
      expect(Math.sign(x * nextY - y * nextX)).toBe(Math.sign(rate));
      const drift = line.map((point) => Math.abs(Math.hypot(...point) - Math.hypot(x, y)));
      expect(Math.max(...drift)).toBeLessThan(1e-3);
    }
    const radii = circles.map(([start]) => Math.hypot(...start)).sort((a, b) => a - b);
    expect(radii.length).toBeGreaterThanOrEqual(9);
    for (let k = 1; k < radii.length; k++) expect(radii[k] - radii[k - 1]).toBeCloseTo(0.1, 2);
  },
);

test('no line crosses a thin body, even if the field does', () => {
  const drawing = lattice(200, 1, { u: () => [1, 0] }, square);
  drawing.simplices = drawing.simplices.filter((_, k) => Math.floor(k / 6) !== 100);
  const sides = linesOf(drawing).map((line) => [...new Set(line.map(([x]) => x > 0.005))].join());
  expect(new Set(sides)).toEqual(new Set(['true', 'false']));
});

test('lines end in a sink, and a fluid at rest has none', () => {
  const lines = linesOf(lattice(4, 4, { u: (x, y) => [-x - 3 * y, 3 * x - y] }, square));
  expect(Math.min(...lines.map((line) => Math.hypot(...line.at(-1))))).toBeLessThan(0.1);
  expect(linesOf(lattice(4, 4, { u: () => [0, 0] }, square))).toEqual([]);
});

test('a scalar has no streamlines', async () => {
  const picture = fieldPicture(lattice(1, 1, { p: (x) => x }), { field: 'p', streamlines: true });
  await expect(picture).rejects.toThrow('not a vector in the plane');
});

test('colours are clipped at a narrow peak, and nowhere else', async () => {
  const drawing = lattice(
    20,
    20,
    { peaked: (x, y) => (x + y === 0 ? 100 : x), plain: (x) => x },
    (x, y) => [10 * x, y],
  );
  const isChanged = async (field) => {
    const [own, clipped] = await Promise.all(
      [false, true].map((clipPeaks) => fieldPicture(drawing, { field, clipPeaks })),
    );
    return Buffer.compare(own, clipped) !== 0;
  };
  expect([await isChanged('peaked'), await isChanged('plain')]).toEqual([true, false]);
});
