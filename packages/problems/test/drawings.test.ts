import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { polygon, region } from '@cutfem/geometry';
import { integrateGeometry, parseProblem, solveProblem } from '@cutfem/problems';
import { readShape } from '@cutfem/readers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { REFERENCE, SAMPLES } from './samples.js';

test.skipIf(!existsSync(REFERENCE))(
  'sample drawings have their areas and perimeters',
  async () => {
    const all = JSON.parse(readFileSync(REFERENCE, 'utf8'));
    const drawings = all.filter(({ dimension }) => dimension === 2);
    expect(drawings).not.toEqual([]);
    for (const { file, volume, boundary, relativeTolerance } of drawings) {
      const { shape } = await readShape(readFileSync(resolve(SAMPLES, file)), file);
      const sums = integrateGeometry(shape, { cells: 16 });
      expect(Math.abs(sums.volume / volume - 1), file).toBeLessThan(relativeTolerance);
      expect(Math.abs(sums.boundary / boundary - 1), file).toBeLessThan(relativeTolerance);
    }
  },
  60_000,
);

test('a side that is a few roundings off a grid line keeps its length', () => {
  const offsets = fc.array(fc.integer({ min: -24, max: 24 }), { minLength: 5, maxLength: 5 });
  const property = fc.property(offsets, fc.constantFrom(1, 5), (steps, far) => {
    const side = [0, 1, 1.2, 2, 4].map((y, k) => [3 + steps[k] * 2 * Number.EPSILON, y]);
    const box = [
      [1, 5],
      [-1, 5],
    ];
    const { volume, boundary } = integrateGeometry(region(polygon(...side, [far, 3])), {
      box,
      cells: [4, 6],
      order: 2,
    });
    expect(volume).toBeCloseTo(4, 12);
    expect(boundary).toBeCloseTo(4 + Math.sqrt(5) + Math.sqrt(13), 12);
  });
  fc.assert(property, { seed: 5, numRuns: runs(100) });
}, 60_000);

const circle = (layer, radius) => `0\nCIRCLE\n8\n${layer}\n10\n0\n20\n0\n40\n${radius}\n`;
const RINGS = {
  'ring.dxf': `0\nSECTION\n2\nENTITIES\n${circle('rim', 2)}${circle('bore', 1)}0\nENDSEC\n0\nEOF\n`,
  'ring.svg': `<svg><clipPath id="c"><path id="bore" d="M-3-3h6v6h-6zM1 0A1 1 0 0 0-1 0 1 1 0 0 0 1 0"/></clipPath>
    <g id="rim" clip-path="url(#c)"><circle r="2"/></g></svg>`,
};

test.each(Object.keys(RINGS))('a condition names a part of %s', async (file) => {
  // u = r² lies in the space.
  const text = `geometry: { file: ${file} }
mesh: { cells: 8 }
equation: poisson
source: -4
boundary:
  - { where: bore, dirichlet: 1 }
  - { where: rim, neumann: 4 }
outputs:
  probe: { value: u, at: [0, 1.5] }
`;
  const readFile = (path) => new TextEncoder().encode(RINGS[path]);
  const { result } = await solveProblem(await parseProblem(text, { name: 'p.yaml', readFile }));
  expect(result.outputs.probe).toBeCloseTo(2.25, 6);
});
