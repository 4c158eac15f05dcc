import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { integrateGeometry, parseGeometry } from '@cutfem/problems';
import { readShape } from '@cutfem/readers';
import { expect, test } from 'vitest';
import { REFERENCE, SAMPLES } from './samples.js';

test.skipIf(!existsSync(REFERENCE))(
  'sample STEP parts have their volumes, areas and units',
  async () => {
    const parts = JSON.parse(readFileSync(REFERENCE, 'utf8')).filter(({ file }) =>
      file.endsWith('.step'),
    );
    expect(parts).not.toEqual([]);
    for (const { file, volume, boundary, relativeTolerance, unit } of parts) {
      const read = await readShape(readFileSync(resolve(SAMPLES, file)), file);
      const sums = integrateGeometry(read.shape, { cells: 3, order: 3 });
      const allowed = Math.max(relativeTolerance, 1e-7);
      expect(Math.abs(sums.volume / volume - 1), file).toBeLessThan(allowed);
      expect(Math.abs(sums.boundary / boundary - 1), file).toBeLessThan(allowed);
      expect([read.unit, sums.warnings]).toEqual([unit, []]);
    }
  },
  120_000,
);

test.skipIf(!existsSync(REFERENCE))('sample STL parts have their volumes and areas', async () => {
  const parts = JSON.parse(readFileSync(REFERENCE, 'utf8')).filter(({ file }) =>
    file.endsWith('.stl'),
  );
  expect(parts).not.toEqual([]);
  for (const { file, volume, boundary, relativeTolerance } of parts) {
    const { shape } = await readShape(readFileSync(resolve(SAMPLES, file)), file);
    const sums = integrateGeometry(shape);
    expect(Math.abs(sums.volume / volume - 1), file).toBeLessThan(relativeTolerance);
    expect(Math.abs(sums.boundary / boundary - 1), file).toBeLessThan(relativeTolerance);
    expect(sums.warnings).toEqual([]);
  }
});

test.each([
  ['1', 0, 1 / 6],
  ['x*y^2*(z/2)^4', 7, (2 * 24) / 16 / 3628800],
  ['abs(x + y + z)^2.5', undefined, 1 / 11],
])('over flat faces, %s takes the order %s', async (of, order, integral) => {
  const [o, a, b, c] = ['0 0 0', '1 0 0', '0 1 0', '0 0 1'].map((point) => `vertex ${point}`);
  const facets = [
    [o, b, a],
    [o, a, c],
    [o, c, b],
    [a, b, c],
  ].map((corners) => `facet outer loop ${corners.join(' ')} endloop endfacet`);
  const { shape } = await readShape(`solid\n${facets.join('\n')}\nendsolid`, 'simplex.stl');
  const sums = integrateGeometry(shape, { of, cells: 1 });
  expect(sums.volume / integral).toBeCloseTo(1, order === undefined ? 5 : 12);
  if (order === undefined) expect(sums.errorEstimate).toBeDefined();
  else expect(sums.order).toBe(order);
});

const SQUARE = '{ file: square.svg, scale: 2, translate: [-1, -1] }';
const DISC = '{ levelSet: x^2 + y^2 - r^2, translate: [1, 0] }';

test.each([
  [`subtract: [${SQUARE}, ${DISC}]`, 4 - Math.PI / 8],
  [`subtract: [${DISC}, ${SQUARE}]`, Math.PI / 8],
  [`intersect: [${DISC}, ${SQUARE}]`, Math.PI / 8],
  [`union: [${DISC}, ${SQUARE}]`, 4 + Math.PI / 8],
  [`subtract: [${DISC}, { levelSet: y }]`, Math.PI / 8],
])('%s has its area', async (geometry, area) => {
  const readFile = () => new TextEncoder().encode('<svg><rect width="1" height="1"/></svg>');
  const text = `geometry: { ${geometry} }\nparameters: { r: 0.5 }\nmesh: { box: [[-2, 2], [-2, 2]] }`;
  const { shape, box } = await parseGeometry(text, { readFile });
  expect(integrateGeometry(shape, { box }).volume).toBeCloseTo(area, 8);
});
