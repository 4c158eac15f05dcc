import { readShape } from '@cutfem/readers';
import { cut, grid } from '../../meshes/dist/index.js';

/** Twelve triangles that look outward. `other` takes the other diagonal of each face. */
export function box(low, high, other = false) {
  return [0, 1, 2].flatMap((axis) =>
    [0, 1].flatMap((side) => {
      const corners = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ].map((pair) => {
        const picks = [side, ...pair];
        return [0, 1, 2].map((i) => (picks[(i + 3 - axis) % 3] ? high : low)[i]);
      });
      if (side === 0) corners.reverse();
      if (other) corners.push(corners.shift());
      const [a, b, c, d] = corners;
      return [
        [a, b, c],
        [a, c, d],
      ];
    }),
  );
}

export const cube = (from, to) => box([from, from, from], [to, to, to]);
export const turned = (triangles) => triangles.map((corners) => corners.toReversed());
export const moved = (triangles, move) => triangles.map((corners) => corners.map(move));

/** A rotation, after which no face is flat in single precision. */
export const tilt = ([x, y, z]) => [
  (2 * x + 3 * y + 6 * z) / 7,
  (3 * x - 6 * y + 2 * z) / 7,
  (6 * x + 2 * y - 3 * z) / 7,
];

export function ascii(triangles, name = '', format = (x) => x.toExponential()) {
  const facets = triangles.flatMap((corners) => [
    '  facet normal 0 0 0',
    '    outer loop',
    ...corners.map((corner) => `      vertex ${corner.map(format).join(' ')}`),
    '    endloop',
    '  endfacet',
  ]);
  return [`solid ${name}`, ...facets, `endsolid ${name}`, ''].join('\n');
}

export function binary(triangles, { header = '', count = triangles.length } = {}) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(count, 80);
  for (const [t, corners] of triangles.entries())
    for (const [k, x] of corners.flat().entries()) bytes.writeFloatLE(x, 96 + 50 * t + 4 * k);
  return bytes;
}

/** The file as the cutter sees it. */
export async function measured(source, cells = 3) {
  const { shape, notes } = await readShape(source, 'part.stl');
  const around = shape.box.map(([low, high]) => [
    low - 0.13 * (high - low),
    high + 0.07 * (high - low),
  ]);
  const domain = cut(grid({ box: around, cells }), shape, { split: false });
  const [volume, area] = [domain.interior.size(0), domain.boundary.size(0)];
  return { shape, domain, volume, area, notes: notes.join('\n') };
}
