import { InputError } from '@cutfem/expressions';
import { readShape } from '@cutfem/readers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from './drawings.js';
import { ascii, binary, box, cube, measured, moved, tilt, turned } from './triangles.js';

const BRICK = box([0, 0, 0], [1, 2, 3.5]);
const TEXT = ascii(BRICK, 'brick');

async function expectSolid(source, volume, area, note, digits = 10) {
  const found = await measured(source);
  expect(found.volume / volume).toBeCloseTo(1, digits);
  expect(found.area / area).toBeCloseTo(1, digits);
  if (note === '') expect(found.notes).toBe('');
  else if (note) expect(found.notes).toMatch(note);
  return found;
}

const expectBrick = (source, note, digits?) => expectSolid(source, 7, 25, note, digits);
const refused = (source) => refusal(source, 'part.STL');

describe('the two formats', () => {
  test.each([
    ['ASCII', TEXT],
    ['upper case and CRLF', TEXT.toUpperCase().replaceAll('\n', '\r\n')],
    ['one line', TEXT.replaceAll('\n', ' ')],
    ['a byte-order mark and an end mark', `\ufeff${TEXT}\x1a`],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['Fortran exponents', ascii(BRICK, '', (x) => `${10 * x}.D-01`)],
    ['exponents with no letter', ascii(BRICK, '', (x) => `${10 * x}.-001`)],
    ['undefined normals', TEXT.replaceAll('normal 0 0 0', 'normal nan -1.#IND 0')],
    ['divided keywords', TEXT.replaceAll('end', 'end ')],
    ['binary', binary(BRICK)],
    ['a header that begins "solid"', binary(BRICK, { header: 'solid brick\n'.padEnd(80) })],
    [
      'zeros of both signs',
      binary(
        BRICK.with(
          0,
          BRICK[0].map((p) => p.map((x) => x || -0)),
        ),
      ),
    ],
  ])('%s', (_, source) => expectBrick(source, ''));

  test('the size settles a wrong count, and bytes after the end are ignored', async () => {
    for (const count of [0, 7, 13, 2 ** 32 - 1])
      await expectBrick(binary(BRICK, { count, header: 'solid' }), /but it holds 12/);
    for (const length of [2, 100]) {
      const padded = Buffer.concat([binary(BRICK, { header: 'solid' }), Buffer.alloc(length, 255)]);
      await expectBrick(padded, `Ignored ${length} bytes`);
    }
  });

  test('solids name the parts of the boundary', async () => {
    const text = ascii(BRICK.slice(0, 2), 'entrée 1') + ascii(BRICK.slice(2), 'x');
    const { shape, domain } = await expectBrick(Buffer.from(text, 'latin1'), '');
    expect(shape.parts).toEqual(['entrée_1', 'solid_x']);
    expect(domain.boundary.where('entrée_1').size()).toBeCloseTo(7, 10);
  });

  test.each([
    [TEXT.replace('3.5e+0', '3,5'), /Line \d+: "3,5" has a decimal comma/],
    [TEXT.replace('3.5e+0', 'NaN'), /Line \d+: Expected a finite coordinate, but found "NaN"/],
    [TEXT.replace('3.5e+0', '0x10'), /finite coordinate/],
    [TEXT.replace('3.5e+0', '1e999'), /finite coordinate/],
    [TEXT.replace('endloop', 'vertex 0 0 0 endloop'), /Line 7: .* more than three corners/],
    [TEXT.slice(0, 700), /cut short/],
    [TEXT.replace('endsolid brick', ''), /cut short/],
    [binary(BRICK).subarray(0, 500), /cut short.* counts 12 triangles, but there is room for 8/],
    [binary(BRICK, { header: 'solid'.padEnd(80) }).subarray(0, 484), /cut short/],
    [binary(BRICK).subarray(0, 60), /cut short/],
    [binary(moved(BRICK, ([x, y]) => [x, y, Number.NaN])), /Triangle 1 has the coordinate NaN/],
    [binary([]), /no triangles/],
    ['<html>Not found</html>', /Expected "solid"/],
    [ascii([BRICK[0], ...turned([BRICK[0]])]), /no volume/],
  ])('refusal %#', async (source, message) => expect(await refused(source)).toMatch(message));

  test('more triangles than the limit are refused', async () => {
    const bytes = Buffer.alloc(84 + 50 * 1_000_001);
    bytes.writeUInt32LE(1_000_001, 80);
    expect(await refused(bytes)).toMatch(/more than 1000000 triangles/);
  });
});

describe('mending', () => {
  const [a, b, c] = BRICK[0];
  const between = (t, lift = 0) => a.map((x, i) => x + t * (b[i] - x) + lift * (c[i] - x));

  test('degenerate and repeated triangles go', async () => {
    await expectBrick(ascii([...BRICK, [a, a, b]]), /1 triangle with no area/);
    await expectBrick(ascii([...BRICK, [a, between(0.5), b]]), /Closed 3 open edges/);
    await expectBrick(ascii([...BRICK, BRICK[3], ...turned([BRICK[7]])]), /2 repeated/);
    await expectBrick(ascii([...BRICK, ...BRICK]), /12 repeated/);
    await expectBrick(ascii([...BRICK, ...turned(BRICK)]), /12 repeated/);
    const fin = [a, b, [-1, -1, -1]];
    await expectBrick(ascii([...BRICK, fin, ...turned([fin])]), /United/);
  });

  test('triangles are turned to look outward', async () => {
    await expectBrick(ascii(turned(BRICK)), /inside out/);
    await expectBrick(
      ascii([...turned(BRICK.slice(0, 9)), ...BRICK.slice(9)]),
      /Turned 9 triangles/,
    );
  });

  test('nested shells alternate, whichever way they look', async () => {
    const shells = [cube(0, 5), cube(1, 4), cube(2, 3)];
    for (let ways = 0; ways < 8; ways++) {
      const triangles = shells.flatMap((shell, k) => (ways & (1 << k) ? turned(shell) : shell));
      await expectSolid(ascii(triangles), 125 - 27 + 1, 6 * 35, ways === 2 ? '' : /[Tt]urned/);
    }
    await expectSolid(
      ascii(shells[0], 'block') + ascii(shells[1], 'void'),
      98,
      204,
      /"void".* hollow/,
    );
  });

  test('T-junctions and hairline gaps close', async () => {
    const cracked = (lift) => {
      const chain = [a, between(0.2, lift), between(0.7, lift), b];
      return [...chain.slice(1).map((end, k) => [chain[k], end, c]), ...BRICK.slice(1)];
    };
    await expectBrick(ascii(cracked(0)), /Closed 4 open edges/);
    await expectBrick(ascii(cracked(1e-4)), /Closed 4 open edges, across gaps up to \d\.\de-4/, 3);
    expect(await refused(ascii(cracked(1e-2)))).toMatch(/4 free edges/);
    let k = 0;
    const loose = moved(BRICK, (corner) => corner.map((x) => x + 1e-5 * Math.sin(k++)));
    await expectBrick(ascii(loose), /Closed 36 open edges/, 4);
  });

  test('a fine surface whose triangles all miss each other closes', async () => {
    let k = 0;
    const voxels = Array.from({ length: 125 }, (_, n) =>
      [1, 5, 25].map((step) => 2 * (Math.floor(n / step) % 5)),
    );
    const cubes = voxels.flatMap((low) =>
      box(
        low,
        low.map((x) => x + 1),
      ),
    );
    const loose = moved(cubes, (corner) => corner.map((x) => x + 2e-4 * Math.sin((k++) ** 2)));
    await expectSolid(binary(loose), 125, 750, /Closed 4500 open edges/, 3);
  });

  test('an open surface is refused, with the count and place of its free edges', async () => {
    expect(await refused(binary(BRICK.slice(0, 10)))).toMatch(
      /open: it has 4 free edges, between \(0, 0, 3.5\) and \(1, 2, 3.5\)/,
    );
    const upper = box([0, 0, 3.5], [1, 2, 5]).toSpliced(8, 2);
    expect(await refused(binary([...BRICK, ...upper]))).toMatch(
      /odd number of triangles meet at 4 edges/,
    );
  });
});

describe('several bodies', () => {
  test('those that touch or overlap are united, and named', async () => {
    const pair = (second) => ascii(cube(0, 2), 'base') + ascii(second, 'lid');
    const united = /United .*"base", "lid"/;
    await expectSolid(pair(box([2, 2, 0], [4, 4, 2])), 16, 48, '');
    await expectSolid(pair(box([0, 0, 2], [2, 2, 4])), 16, 40, united);
    await expectSolid(pair(turned(box([0, 0, 2], [2, 2, 4]))), 16, 40, united);
    await expectSolid(pair(turned(cube(1, 3))), 15, 42, united);
    // Flush within a body, a shell is a pocket only if it looks inward.
    await expectSolid(pair(box([0.5, 0.5, 1], [1.5, 1.5, 2])), 8, 24, united);
    await expectSolid(pair(turned(box([0.5, 0.5, 1], [1.5, 1.5, 2]))), 7, 28, united);
  });

  test('cavities may overlap, and a surface may cross itself', async () => {
    await expectSolid(ascii([...cube(0, 5), ...turned([...cube(1, 3), ...cube(2, 4)])]), 110, 192);
    // The prism on a pentagram, whose middle is covered twice.
    const star = [0, 2, 4, 6, 8].map((k) => [
      Math.cos(0.4 * Math.PI * k),
      Math.sin(0.4 * Math.PI * k),
    ]);
    const prism = star.flatMap((from, k) => {
      const [p, q, r, s] = [0, 1].flatMap((z) => [
        [...from, z],
        [...star[(k + 1) % 5], z],
      ]);
      return [
        [p, q, s],
        [p, s, r],
        [[0, 0, 1], r, s],
        [[0, 0, 0], q, p],
      ];
    });
    const inner = (3 - Math.sqrt(5)) / 2;
    const area = 5 * inner * Math.sin(Math.PI / 5);
    const side = Math.sqrt(1 + inner ** 2 - 2 * inner * Math.cos(Math.PI / 5));
    await expectSolid(ascii(prism), area, 2 * area + 10 * side, /United/);
  });

  test('boxes on a lattice have the volume and area of their voxels, also when tilted and rounded', async () => {
    const range = fc
      .uniqueArray(fc.nat(3), { minLength: 2, maxLength: 2 })
      .map((ends) => ends.sort());
    const body = fc.tuple(fc.tuple(range, range, range), fc.boolean());
    const property = fc.asyncProperty(
      fc.array(body, { minLength: 2, maxLength: 5 }),
      fc.boolean(),
      async (bodies, isTilted) => {
        const isFree = (ranges) => ranges.every(([low, high]) => low === 1 && high === 2);
        fc.pre(!bodies.some(([ranges]) => isFree(ranges)));
        const holds = (voxel) =>
          bodies.some(([ranges]) =>
            ranges.every(([low, high], i) => voxel[i] >= low && voxel[i] < high),
          );
        const voxels = Array.from({ length: 27 }, (_, k) =>
          [1, 3, 9].map((step) => Math.floor(k / step) % 3),
        ).filter(holds);
        const faces = voxels.flatMap((voxel) =>
          [0, 1, 2].flatMap((i) =>
            [-1, 1].filter((step) => !holds(voxel.with(i, voxel[i] + step))),
          ),
        );
        const triangles = bodies.flatMap(([ranges, other]) =>
          box(...[0, 1].map((end) => ranges.map((ends) => ends[end])), other),
        );
        const source = binary(isTilted ? moved(triangles, tilt) : triangles);
        await expectSolid(source, voxels.length, faces.length, undefined, isTilted ? 5 : 10);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 40 });
  });
});

describe('a damaged file gives a solid or an InputError', () => {
  const triangles = [...cube(0, 3), ...turned(cube(1, 2)), ...box([1, 1, 3], [2, 4, 4])];

  async function check(source) {
    const found = await measured(source, 2).catch((error) => error);
    if (found instanceof Error) expect(found).toBeInstanceOf(InputError);
    else expect(found.volume).toBeGreaterThan(0);
  }

  const edits = (value) => fc.array(fc.tuple(fc.nat(), value), { minLength: 1, maxLength: 4 });
  const options = { seed: 11, numRuns: 100 };

  test('in its words', async () => {
    const words = ascii(triangles, 'part').split(/(?=\s)/);
    const word = fc.constantFrom(
      '',
      ' 1e30',
      ' -1e-300',
      ' 1.0001',
      ' 1,5',
      ' solid',
      ' endsolid',
      '\0',
      ' vertex',
    );
    const property = fc.asyncProperty(edits(word), (changes) =>
      check(changes.reduce((own, [at, text]) => own.with(at % own.length, text), words).join('')),
    );
    await fc.assert(property, options);
  });

  test('in its bytes', async () => {
    const property = fc.asyncProperty(
      edits(fc.nat(255)),
      fc.option(fc.nat(2000), { freq: 2 }),
      (changes, length) => {
        const bytes = binary(triangles);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        return check(bytes.subarray(0, length ?? undefined));
      },
    );
    await fc.assert(property, options);
  });

  test('in its vertices, so that it stays closed but crosses itself', async () => {
    const point = fc.tuple(...[0, 1, 2].map(() => fc.nat(8).map((k) => k / 2)));
    const property = fc.asyncProperty(edits(point), async (changes) => {
      const targets = new Map(changes.map(([at, to]) => [`${triangles.flat()[at % 108]}`, to]));
      const source = binary(moved(triangles, (corner) => targets.get(`${corner}`) ?? corner));
      const error = await readShape(source, 'part.stl').then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error) return void expect(error).toBeInstanceOf(InputError);
      // Only the boundary of a set has a volume that is the same on every grid.
      const [coarse, fine] = [await measured(source, 2), await measured(source, 3)];
      expect(coarse.volume / fine.volume).toBeCloseTo(1, 6);
    });
    await fc.assert(property, { ...options, numRuns: options.numRuns / 4 });
  });
});
