import { fieldPicture, partsPictures } from '@cutfem/reports';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { placeLabels } from '../dist/picture/labels.js';

/** Cubes round the origin. Each face is a part, and the field is 1 on the faces that `isHot` picks. */
function cubes(radii, isHot = (_part) => false) {
  const [points, simplices, parts, values] = [[], [], [], []];
  for (let part = 0; part < 6 * radii.length; part++) {
    const [radius, axis, first] = [radii[Math.floor(part / 6)], (part % 6) >> 1, 4 * part];
    for (const [a, b] of [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ]) {
      points.push(...[a, b].toSpliced(axis, 0, part % 2 ? 1 : -1).map((x) => radius * x));
      values.push(Number(isHot(part)));
    }
    simplices.push(...[0, 1, 2, 0, 2, 3].map((k) => first + k));
    parts.push(part, part);
  }
  return {
    dim: 2,
    spaceDim: 3,
    points: Float64Array.from(points),
    simplices: Int32Array.from(simplices),
    parts: Int32Array.from(parts),
    fields: [{ name: 'u', components: 1, values: Float64Array.from(values) }],
  };
}

/** The places of the pixels in the top colour, as shares of the picture, leaving out the bar. */
function yellowIn(png) {
  const { width, height, data } = decode(png);
  const found = [];
  for (let at = 0; at < width * height; at++) {
    const isYellow = data[3 * at] > 150 && data[3 * at + 1] > 140 && data[3 * at + 2] < 50;
    if (isYellow && at % width < width - 130)
      found.push([(at % width) / width, at / width / height]);
  }
  return found;
}

test('the top of a cube shows at the top of the first view alone, and what is within it nowhere', async () => {
  const top = yellowIn(
    await fieldPicture(
      cubes([1], (part) => part === 5),
      { field: 'u' },
    ),
  );
  const astray = top.filter(([x, y]) => x > 0.5 || y > 0.5);
  expect(top.length).toBeGreaterThan(50_000);
  expect(astray.length).toBeLessThan(50);
  expect(
    yellowIn(
      await fieldPicture(
        cubes([1, 0.9], (part) => part > 5),
        { field: 'u' },
      ),
    ),
  ).toEqual([]);
});

test('a drawing whose y runs down has its high end at the foot', async () => {
  const points = Float64Array.of(0, 0, 4, 0, 0, 1);
  const fields = [{ name: 'u', components: 1, values: Float64Array.of(0, 0, 1) }];
  const rowsOf = async (yDown) =>
    yellowIn(
      await fieldPicture(
        { dim: 2, points, simplices: Int32Array.of(0, 1, 2), fields, yDown },
        { field: 'u' },
      ),
    ).map(([, y]) => y);
  expect(Math.max(...(await rowsOf(false)))).toBeCloseTo(0.3, 0.7);
  expect(Math.min(...(await rowsOf(true)))).toBeCloseTo(0.8, 0.7);
});

test('one picture names all faces of a cube', async () => {
  const pictures = await partsPictures(cubes([1]), { title: 'cube', names: [...'abcdef'] });
  expect(pictures.map(({ labelled }) => labelled.toSorted().join(''))).toEqual(['abcdef']);
});

test('labels point at their own parts, and never overlap', () => {
  const [width, height] = [240, 160];
  const names = Array.from({ length: 2000 }, (_, k) => `face${k}`);
  const check = (across, down) => {
    const parts = new Int32Array(width * height).map(
      (_, at) => Math.floor((at % width) / across) + 50 * Math.floor(at / width / down),
    );
    const labels = placeLabels({ parts, width, height }, names, new Set(), 30);
    expect(labels.length).toBeGreaterThan(3);
    for (const [k, label] of labels.entries()) {
      const { x, y } = label.target ?? label;
      expect(parts[y * width + x]).toBe(label.part);
      const meets = (other) =>
        2 * Math.abs(other.x - label.x) < other.width + label.width &&
        2 * Math.abs(other.y - label.y) < other.height + label.height;
      expect(labels.slice(0, k).filter(meets)).toEqual([]);
    }
  };
  const side = fc.integer({ min: 20, max: 80 });
  fc.assert(fc.property(side, side, check), { seed: 7, numRuns: 6 });
});
