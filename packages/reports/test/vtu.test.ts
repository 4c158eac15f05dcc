import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vtu } from '@cutfem/reports';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { lattice } from './drawings.js';

const PYTHON = '/usr/bin/python3';
const READER = `
import json, sys, meshio
mesh = meshio.read(sys.argv[1])
print(json.dumps({
    "points": mesh.points.tolist(),
    "cells": {block.type: block.data.ravel().tolist() for block in mesh.cells},
    "fields": {name: data.tolist() for name, data in mesh.point_data.items()},
}))`;

function readBack(drawing) {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-vtu-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'fields.vtu');
  writeFileSync(file, vtu(drawing));
  return JSON.parse(execFileSync(PYTHON, ['-c', READER, file], { maxBuffer: 1 << 28 }));
}

describe('meshio reads back', () => {
  const missing = spawnSync(PYTHON, ['-c', 'import meshio']).status !== 0;
  beforeEach(({ skip }) => {
    if (missing && process.env.CUTFEM_NO_SKIP !== '1') skip('needs Debian’s python3-meshio');
  });

  test('a 2D drawing, padded to 3D, whatever its fields are called', () => {
    const name = 'σ <"a" & \'b\'>';
    const fields = { p: (x) => x / 3, u: (x, y) => [x + 1, y + 2], [name]: () => [1, 2, 3, 4] };
    const corners = [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
    ];
    expect(readBack(lattice(1, 1, fields))).toEqual({
      points: corners.map(([x, y]) => [x, y, 0]),
      cells: { triangle: [0, 1, 3, 0, 3, 2] },
      fields: {
        p: [0, 1 / 3, 0, 1 / 3],
        u: corners.map(([x, y]) => [x + 1, y + 2, 0]),
        [name]: corners.map(() => [1, 2, 0, 3, 4, 0, 0, 0, 0]),
      },
    });
  });

  test('a tetrahedron, given as views into larger arrays', () => {
    const corners = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const points = Float64Array.from([9, ...corners.flat(), 9]).subarray(1, 13);
    const fields = [{ name: 'u', components: 3, values: points }];
    expect(readBack({ dim: 3, points, simplices: Int32Array.of(0, 1, 2, 3), fields })).toEqual({
      points: corners,
      cells: { tetra: [0, 1, 2, 3] },
      fields: { u: corners },
    });
  });

  test('arrays that fill one compressed block exactly, or several', () => {
    const drawing = lattice(511, 255, { u: (x, y) => Math.exp(x - y) });
    const { cells, fields } = readBack(drawing);
    expect(cells.triangle.join()).toBe(drawing.simplices.join());
    expect(fields.u.join()).toBe(drawing.fields[0].values.join());
  });
});

test('the file is smaller than the arrays that it holds', () => {
  const { points, simplices, fields } = lattice(100, 100, { u: (x, y) => Math.sin(x + 2 * y) });
  const bytes = points.byteLength + simplices.byteLength + fields[0].values.byteLength;
  expect(vtu({ dim: 2, points, simplices, fields }).length).toBeLessThan(bytes);
});

test.each([
  [{ dim: 4 }, /dimension 2 or 3/],
  [{ simplices: new Int32Array() }, /empty/],
  [{ simplices: Int32Array.of(0, 1, 4) }, /point 4/],
  [{ points: new Float64Array(8).fill(Number.NaN) }, /not finite/],
  [{ fields: [{ name: 'u', components: 2, values: new Float64Array(4) }] }, /"u" has 4 values/],
])('an inconsistent drawing is refused: %#', (changes, message) => {
  expect(() => vtu({ ...lattice(1, 1, {}), ...changes })).toThrow(message);
});
