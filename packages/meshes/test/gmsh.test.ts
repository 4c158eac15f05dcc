import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@cutfem/expressions';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { connectivityOf, cut, MAX_MESH_SIZE, readGmsh } from '../dist/index.js';
import { expectClose, seeded } from './support.js';

/** A 2 × 1 rectangle of two triangles, with sparse node numbers and a section that is not read. */
const RECTANGLE = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 1 "left side"
1 2 "walls"
$EndPhysicalNames
$Notes
$Nodes
$EndNotes
$Nodes
4
10 0 0 0
20 2 0 0
30 2 1 0
7 0 1 0
$EndNodes
$Elements
6
1 1 2 1 1 7 10
2 1 2 2 1 7 10
3 1 2 2 2 10 20
4 1 2 9 3 20 30
5 2 2 0 1 10 20 30
6 2 2 0 1 10 30 7
$EndElements
`;

/** A triangle with legs 3 and 4 in binary format 4.1, as a machine of any kind would write it. */
function binaryTriangle(isLittleEndian, sizeBytes) {
  const packed = (length, method, convert) => (values) =>
    values.map((value) => {
      const view = new DataView(new ArrayBuffer(length));
      view[method](0, convert(value), isLittleEndian);
      return Buffer.from(view.buffer);
    });
  const [ints, reals] = [packed(4, 'setInt32', Number), packed(8, 'setFloat64', Number)];
  const sizes = sizeBytes === 8 ? packed(8, 'setBigUint64', BigInt) : ints;
  const parts = [
    [`$MeshFormat\n4.1 1 ${sizeBytes}\n`, ints([1]), '\n$EndMeshFormat\n$Nodes\n'],
    [sizes([1, 3, 1, 3]), ints([2, 1, 0]), sizes([3, 1, 2, 3]), reals([0, 0, 0, 3, 0, 0, 0, 4, 0])],
    ['\n$EndNodes\n$Elements\n', sizes([1, 1, 1, 1]), ints([2, 1, 2]), sizes([1, 1, 1, 2, 3])],
    ['\n$EndElements\n'],
  ];
  return Buffer.concat(parts.flat(2).map((part) => Buffer.from(part)));
}

test.each([
  ['text', RECTANGLE],
  [
    'Windows lines and a byte-order mark',
    Buffer.from(`\ufeff${RECTANGLE.replaceAll('\n', '\r\n')}`),
  ],
  ['carriage returns', RECTANGLE.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${RECTANGLE}`, 'utf16le')],
])('physical groups name parts, which may overlap: %s', (_, source) => {
  const { interior, boundary } = cut(readGmsh(source));
  expectClose(interior.size(), 2, 1e-14);
  const lengths = { left_side: 1, walls: 3, group_9: 1, 'not walls': 3, 'walls and x > 0.5': 1.5 };
  for (const [where, length] of Object.entries(lengths))
    expectClose(boundary.where(where).size(), length, 1e-13, where);
});

test.each([
  [true, 8],
  [false, 8],
  [true, 4],
  [false, 4],
])('binary data, little-endian %s, with sizes of %i bytes', (isLittleEndian, sizeBytes) => {
  expectClose(cut(readGmsh(binaryTriangle(isLittleEndian, sizeBytes))).boundary.size(), 12, 1e-14);
});

describe('bad files are refused', () => {
  test.each([
    [RECTANGLE, '', /empty/],
    [RECTANGLE, 'solid part', /no Gmsh mesh/],
    ['2.2 0 8', '4 0 8', /Line 2: The format 4 is not read/],
    ['$Nodes\n4', '$Nodes\n4000000000', /may have 4000000 nodes/],
    ['$Nodes\n4', '$Nodes\n3000000', /cannot hold 3000000 nodes/],
    ['$Nodes\n4', '$Nodes\n3', /Expected \$EndNodes/],
    ['20 2 0 0', '20 2,5 0 0', /Line 15: Expected a number in \$Nodes, not "2,5"/],
    ['20 2 0 0', '20 1e999 0 0', /A coordinate is Infinity/],
    ['20 2 0 0', '10 2 0 0', /Node 10 is defined twice/],
    ['20 2 0 0', '20 2 0 1', /not in a plane/],
    ['20 2 0 0', '20 4 2 0', /Cell 5 has no volume/],
    ['10 30 7', '10 30 8', /Element 6 has the node 8/],
    ['6 2 2 0 1 10 30 7', '6 3 2 0 1 10 20 30 7', /3-node triangles and 4-node quadrilaterals/],
    ['6 2 2 0 1', '6 42 2 0 1', /type 42/],
    ['"walls"', '"left-side"', /both be called left_side/],
  ])('case %#', (old, bad, message) => {
    expect(() => readGmsh(RECTANGLE.replace(old, () => bad))).toThrow(message);
  });

  test('past the limit', () => {
    expect(() => readGmsh(new Uint8Array(MAX_MESH_SIZE + 1))).toThrow(/larger than 256 MiB/);
  });

  const files = [Buffer.from(RECTANGLE), binaryTriangle(true, 8)];

  test('cut short anywhere', () => {
    for (const file of files) {
      for (let length = 0; length < file.length - 1; length++)
        expect(() => readGmsh(file.subarray(0, length)), `at ${length}`).toThrow(InputError);
    }
  });

  test('or still a mesh, when bytes are changed', () => {
    const random = seeded(1);
    for (let trial = 0; trial < 2000; trial++) {
      const file = Buffer.from(files[trial % 2]);
      file[Math.floor(random(0, file.length))] = trial % 4 < 2 ? random(45, 58) : random(0, 256);
      let outcome: unknown;
      try {
        outcome = readGmsh(file).box.flat().every(Number.isFinite);
      } catch (error) {
        outcome = error instanceof InputError || error;
      }
      expect(outcome).toBe(true);
    }
  });
});

describe('files that Gmsh writes', () => {
  const missing = spawnSync('gmsh', ['--version']).status !== 0;
  beforeEach(({ skip }) => {
    if (missing && process.env.CUTFEM_NO_SKIP !== '1') skip('needs Debian’s gmsh');
  });

  function meshed(script, ...flags) {
    const cwd = mkdtempSync(join(tmpdir(), 'cutfem-gmsh-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    writeFileSync(join(cwd, 'part.geo'), `${script}\n`);
    spawnSync('gmsh', ['part.geo', '-3', '-o', 'part.msh', ...flags], { cwd, timeout: 60_000 });
    return readGmsh(readFileSync(join(cwd, 'part.msh')));
  }

  /** The segment from x = 1 to 2, swept by `motion` in the plane, and in 3D then raised by 1. */
  function swept(dim, isBox, motion, order) {
    const layers = (count) => `Layers{${count}}; ${isBox ? 'Recombine;' : ''}`;
    const groups =
      dim === 2
        ? 'Physical Surface(1) = {5}; Physical Surface(2) = {5}; Physical Curve("rim") = {4};'
        : `e[] = Extrude {0, 0, 1} { Surface{5}; ${layers(1)} };
           Physical Volume(1) = {e[1]}; Physical Surface("rim") = {e[3]};`;
    return `Point(1) = {1, 0, 0}; Extrude {1, 0, 0} { Point{1}; Layers{2}; }
      Extrude ${motion} { Curve{1}; ${layers(6)} }
      ${groups} Mesh.ElementOrder = ${order};`;
  }
  const TURN = '{{0, 0, 1}, {0, 0, 0}, Pi/2}';

  describe.each([
    ['triangles', 2, false],
    ['quadrilaterals', 2, true],
    ['tetrahedra', 3, false],
    ['hexahedra', 3, true],
  ])('%s', (_, dim, isBox) => {
    // One node out of its place would make a cell curved.
    test.each([1, 2, 3, 4, 5])('straight ones of order %i are affine', (order) => {
      const mesh = meshed(swept(dim, isBox, '{0.3, 2, 0}', order));
      expect(mesh.isoparametric).toBeUndefined();
      expectClose(cut(mesh).interior.size(), 2, 1e-9);
    });

    test.each([0, 1])('a quarter ring of order 2, incomplete: %i', (incomplete) => {
      const script = `${swept(dim, isBox, TURN, 2)} Mesh.SecondOrderIncomplete = ${incomplete};`;
      const { interior, boundary } = cut(meshed(script));
      // Chords would miss these by 1e-2 and 3e-3.
      expectClose(interior.size(), 0.75 * Math.PI, 1e-4);
      expectClose(boundary.where('rim').size(), Math.PI, 1e-4);
    });

    test('every format gives one mesh', () => {
      const script = swept(dim, isBox, TURN, 2);
      const { cells, vertices } = connectivityOf(meshed(script));
      for (const flags of ['msh41 -bin -save_parametric', 'msh22', 'msh22 -bin']) {
        const mesh = meshed(script, '-format', ...flags.split(' '));
        const near = vertices.map((vertex) => vertex.map((x) => expect.closeTo(x, 13)));
        expect(connectivityOf(mesh)).toEqual({ cells, vertices: near });
        expect(mesh.wallParts.names).toEqual([['rim']]);
      }
    });
  });

  test('a partitioned mesh is whole', () => {
    const { boundary } = cut(meshed(swept(2, false, '{0, 2, 0}', 1), '-part', '3'));
    expectClose(boundary.size(), 6, 1e-12);
    expectClose(boundary.where('rim').size(), 2, 1e-12);
  });

  test('prisms are refused by name', () => {
    const script = swept(3, false, TURN, 1).replace('Layers{1};', 'Layers{1}; Recombine;');
    expect(() => meshed(script)).toThrow(/6-node prisms/);
  });
});
