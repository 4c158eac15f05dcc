import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { workplace } from './run.js';

const STRIP = `mesh: { box: [[0, 1], [-2, 2]], cells: [9, 35] }
equation: elasticity
parameters: { young: 1000, poisson: 0.5, plane: strain }
cracks: [{ path: [[0, 0], [0.5, 0]] }]
boundary: [{ where: abs(y) == 2, neumann: n }]
`;

/** VTK's compressed arrays: a header of block sizes, then the blocks, each part in base 64. */
function pointsOf(file) {
  const [, text] = /Name="Points"[^>]*>([^<]*)/.exec(readFileSync(file, 'utf8'));
  const blocks = Buffer.from(text.slice(0, 8), 'base64').readUInt32LE(0);
  expect(blocks).toBe(1);
  const bytes = inflateSync(Buffer.from(text.slice(24), 'base64'));
  return Array.from({ length: bytes.length / 24 }, (_, k) =>
    [0, 8].map((offset) => bytes.readDoubleLE(24 * k + offset)),
  );
}

test('solve takes a mixed method, and writes the body with its crack open', () => {
  const { json, path } = workplace({ 'strip.yaml': STRIP });
  const { cracks } = json('solve', 'strip.yaml', '--method', 'xfem-cutoff-mixed', '--out', 'out');
  // Tables give 2.8245 σ√(πa), for any material.
  expect(cracks[0].tips[0].kI / (2.8245 * Math.sqrt(Math.PI / 2))).toBeCloseTo(1, 2);

  const [before, after] = ['solution', 'deformed'].map((name) =>
    pointsOf(path('out', `${name}.vtu`)),
  );
  const mouth = after.filter((_, k) => Math.hypot(...before[k]) < 1e-4).map(([, y]) => y);
  expect(Math.max(...mouth)).toBeGreaterThan(0.02);
  expect(Math.min(...mouth)).toBeLessThan(-0.02);
  expect(readFileSync(path('out/deformed.png')).toString('latin1', 1, 4)).toBe('PNG');
  expect(readFileSync(path('out/deformed.png')).toString('latin1', 1, 4)).toBe('PNG');
});
