import { describe, expect, test } from 'vitest';
import { checkMutations, measured, near, refusal } from './drawings.js';

const { PI, SQRT1_2 } = Math;

// A file is a flat list of codes and values.
const at = ([x, y], code = 10) => [code, x, code + 10, y];
const line = (a, b, ...more) => [0, 'LINE', ...at(a), ...at(b, 11), ...more];
const lines = (points, ...more) =>
  points.slice(1).flatMap((end, k) => line(points[k], end, ...more));
const circle = (centre, radius, ...more) => [0, 'CIRCLE', ...at(centre), 40, radius, ...more];
const arc = (centre, radius, from, to, ...more) => [
  0,
  'ARC',
  ...at(centre),
  40,
  radius,
  50,
  from,
  51,
  to,
  ...more,
];
const pairs = (...numbers) => numbers.flatMap((x, k) => (k % 2 === 0 ? [[x, numbers[k + 1]]] : []));
const polyline = (points) => [0, 'LWPOLYLINE', 70, 1, ...points.flatMap((point) => at(point))];
const each = (code, values) => values.flatMap((value) => [code, value]);
const spline = (degree, points, knots, ...more) => [
  0,
  'SPLINE',
  71,
  degree,
  ...each(40, knots),
  ...points.flatMap((point) => at(point)),
  ...more,
];
const fitted = (points, ...more) => [0, 'SPLINE', ...points.flatMap((p) => at(p, 11)), ...more];
const block = (name, base, ...entities) => [
  0,
  'BLOCK',
  2,
  name,
  ...at(base),
  ...entities.flat(),
  0,
  'ENDBLK',
];
const insert = (name, place, ...more) => [0, 'INSERT', 2, name, ...at(place), ...more];
const section = (name, groups) => [0, 'SECTION', 2, name, ...groups.flat(), 0, 'ENDSEC'];
const groupsOf = (entities, { header = [], tables = [], blocks = [] } = {}) => [
  ...section('HEADER', header),
  ...section('TABLES', tables),
  ...section('BLOCKS', blocks),
  ...section('ENTITIES', entities),
  ...[0, 'EOF'],
];
const dxf = (entities, others?) => `${groupsOf(entities, others).join('\n')}\n`;
const read = (entities, others?) => measured(dxf(entities, others), 'a.dxf');

const CORNERS = pairs(0, 0, 10, 0, 10, 10, 0, 10);
const SQUARE = lines([...CORNERS, [0, 0]]);
const HOLE = circle([3, 3], 1);
const MIRRORED = [210, 0, 220, 0, 230, -1];
const vertex = (point, ...more) => [0, 'VERTEX', ...at(point), ...more];
const ELLIPSE = [0, 'ELLIPSE', ...at([0, 0]), ...at([0, 2], 11), 40, 0.5, 41, 0, 42, PI];
const DIAMOND = pairs(1, 0, 0, 1, -1, 0, 0, -1);

test.each([
  ['an arc through 0°', [arc([0, 0], 1, 270, 90), line([0, 1], [0, -1])], PI / 2, [0, -1, 1, 1]],
  [
    'a mirrored arc',
    [arc([2, 0], 1, 270, 90, ...MIRRORED), line([-2, 1], [-2, -1])],
    PI / 2,
    [-3, -1, -2, 1],
  ],
  ['half an ellipse', [ELLIPSE, line([0, 2], [0, -2])], PI, [-1, -2, 0, 2]],
  ['a mirrored ellipse', [ELLIPSE, MIRRORED, line([0, 2], [0, -2])], PI, [0, -2, 1, 2]],
  ['a closing bulge', [polyline(pairs(0, 0, 2, 0)), 42, 1], PI / 2, [0, 0, 2, 1]],
  [
    'an old polyline',
    [
      0,
      'POLYLINE',
      70,
      1,
      vertex([0, 0], 42, -1),
      vertex([9, 9], 70, 16),
      vertex([2, 0]),
      0,
      'SEQEND',
    ],
    PI / 2,
    [0, 0, 2, 1],
  ],
  [
    'a rational spline',
    [
      spline(2, pairs(1, 0, 1, 1, 0, 1), [0, 0, 0, 1, 1, 1], ...each(41, [1, SQRT1_2, 1])),
      lines(pairs(0, 1, 0, 0, 1, 0)),
    ],
    PI / 4,
    [0, 0, 1, 1],
  ],
  // Four parabolas join the middles of the diamond's sides, and each adds 2/3 of a corner.
  [
    'a periodic spline',
    [spline(2, DIAMOND, [0, 1, 2, 3, 4], 70, 3)],
    5 / 3,
    [-0.75, -0.75, 0.75, 0.75],
  ],
  [
    'a wrapped spline',
    [spline(2, [...DIAMOND, ...DIAMOND.slice(0, 2)], [0, 1, 2, 3, 4, 5, 6, 7, 8], 70, 3)],
    5 / 3,
    [-0.75, -0.75, 0.75, 0.75],
  ],
  // The natural spline is y = (3x − x³)/2 on its first half.
  ['fit points', [fitted(pairs(0, 0, 1, 1, 2, 0)), line([0, 0], [2, 0])], 5 / 4, [0, 0, 2, 1]],
  // The control points are (0, 0), (0, 1), (3, 1) and (3, 0).
  [
    'end tangents',
    [fitted(pairs(0, 0, 3, 0), ...at([0, 1], 12), ...at([0, -1], 13)), line([0, 0], [3, 0])],
    1.8,
    [0, 0, 3, 0.75],
  ],
  // A quarter's control points are (1, 0), (1, ½), (½, 1) and (0, 1).
  ['closed fit points', [fitted(DIAMOND, 70, 1)], 3.05, [-1, -1, 1, 1]],
])('%s', async (_, entities, area, bounds) => {
  const file = await read(entities);
  expect([file.area, ...file.bounds]).toEqual(near([area, ...bounds]));
  expect(file.notes).toBe('');
});

test('blocks nest, turn, stretch and repeat', async () => {
  const blocks = [
    block('Disc', [5, 5], circle([5, 5], 1)),
    block('row', [0, 0], insert('DISC', [1, 0], 41, -2, 50, 90, 71, 3, 45, 4)),
  ];
  const { area, bounds, shape } = await read([insert('row', [0, 10], 8, 'Cut-1', ...MIRRORED)], {
    blocks,
  });
  expect([area, ...bounds]).toEqual(near([6 * PI, -2, 8, 8, 12]));
  expect(shape.parts).toEqual(['Cut_1']);
});

test('only what is seen in model space counts', async () => {
  const tables = [
    [0, 'LAYER', 2, 'cold', 70, 1],
    [0, 'LAYER', 2, 'dark', 62, -7],
    [0, 'LAYER', 2, 'axes', 6, 'CENTER2'],
  ];
  const unseen = [
    [8, 'COLD'],
    [8, 'dark'],
    [8, 'axes'],
    [67, 1],
    [60, 1],
  ].map((more, k) => circle([5, 5], 1 + k / 2, ...more));
  const { area, notes, unit } = await read(
    [SQUARE, ...unseen, [0, 'MTEXT', 0, 'HATCH', 0, 'DIMENSION']],
    { tables, header: [9, '$INSUNITS', 70, 4] },
  );
  expect([area, unit]).toEqual([expect.closeTo(100, 10), 'mm']);
  expect(notes).toMatch(
    /1 in paper space, 1 MTEXT, 1 HATCH, 1 DIMENSION.*"cold", "dark".*1 curve with a centre/s,
  );
});

test.each([
  [/Closed 1 gap .* 0.001 at \(0/, [lines([...CORNERS, [0, 0.001]])]],
  [/Dropped 1 duplicate/, [SQUARE, line([10, 0], [0, 0])]],
  [/Dropped 1 duplicate/, [SQUARE, polyline(CORNERS)]],
  [/Dropped 1 duplicate/, [SQUARE, arc([3, 3], 1, 10, 200), arc([3, 3], 1, 200, 10)]],
  [/Dropped 1 duplicate/, [lines([[4, 0], ...CORNERS.slice(1), [0, 0], [6, 0]])]],
  [
    /Ignored 3 open lines/,
    [SQUARE, line([-1, 3], [11, 3]), line([3, 0], [3, 10]), line([0, 0], [-1, -1])],
  ],
  [/Ignored 1 open line/, [SQUARE, arc([3, 3], 1.2, 0, 270)]],
  [/2 curves across the inside/, [SQUARE, line([0, 0], [10, 10]), line([0, 10], [10, 0])]],
  [
    /2 curves across the inside/,
    [
      lines(pairs(0, 0, 6, 0, 7, 0, 10, 0, 10, 10, 7, 10, 6, 10, 0, 10, 0, 0)),
      line([6, 0], [6, 10]),
      line([7, 0], [7, 10]),
    ],
  ],
])('mended: %s', async (note, entities) => {
  const { area, notes } = await read([...entities, HOLE]);
  expect(notes).toMatch(note);
  // Closing a gap moves one end of a side.
  expect(area).toBeCloseTo(100 - PI, notes.includes('gap') ? 1 : 8);
});

test('a hole that a line ties to the outline stays a hole', async () => {
  const { area } = await read([SQUARE, lines(pairs(0, 0, 2, 2, 4, 2, 4, 4, 2, 4, 2, 2))]);
  expect(area).toBeCloseTo(96, 10);
});

describe('as it is saved', () => {
  const header = [9, '$DWGCODEPAGE', 3, 'ANSI_1251'];
  const groups = (layer) => groupsOf([circle([0, 0], 2, 8, layer, 62, 1)], { header });
  const text = (layer) => groups(layer).join('\n');
  const binary = (codeSize) => {
    const parts = groups('ось').map((item, k, all) => {
      if (typeof item === 'string') return Buffer.from(`${item}\0`);
      if (k % 2 === 0) return Buffer.from([item, 0].slice(0, codeSize));
      return Buffer.from((all[k - 1] < 60 ? Float64Array : Int16Array).of(item).buffer);
    });
    return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...parts]);
  };
  test.each([
    ['with a mark and CRLF', `\ufeff${text('ось').replaceAll('\n', ' \r\n ')}`],
    ['in UTF-16', Buffer.from(`\ufeff${text('ось')}`, 'utf16le')],
    ['in its code page', Buffer.from(text('\xee\xf1\xfc'), 'latin1')],
    ['with escapes', text('\\U+043E\\U+0441\\U+044c')],
    ['by Fortran', text('ось').replace('40\n2', '40\n0.2D+01')],
    ['in binary', binary(2)],
    ['in the binary of R12', binary(1)],
  ])('%s', async (_, bytes) => {
    const { area, shape } = await measured(bytes, 'A.DXF');
    expect([area, shape.parts]).toEqual([expect.closeTo(4 * PI, 8), ['ось']]);
  });
});

const twice = (k) =>
  block(`b${k}`, [0, 0], insert(`b${k + 1}`, [0, 0]), insert(`b${k + 1}`, [1, 0]));
test.each([
  [/open: its ends at \(0, 0\) and \(0, 1\) are 1 apart/, dxf([lines([...CORNERS, [0, 1]]), HOLE])],
  [/is open/, dxf([lines(CORNERS), HOLE])],
  [/is open/, dxf([SQUARE, arc([3, 3], 1, 0, 350)])],
  [
    /are 0.1 apart/,
    dxf([
      HOLE,
      ...pairs(0, 1, 1, 2, 2, 3, 3, 0).map(([i, j]) =>
        line(
          CORNERS[i],
          CORNERS[j].map((x, k) => 0.99 * x + 0.01 * CORNERS[i][k]),
        ),
      ),
    ]),
  ],
  [/No curves .* 1 TEXT/, dxf([0, 'TEXT'])],
  [/Line \d+, CIRCLE: "1,5" has a decimal comma/, dxf([circle([0, 0], '1,5')])],
  [/cut short/, dxf([SQUARE]).slice(0, -30)],
  [/DWG file/, 'AC1027\0\0'],
  [/no block "b"/, dxf([insert('b', [0, 0])])],
  [
    /contains itself/,
    dxf([insert('b', [0, 0])], { blocks: [block('b', [0, 0], insert('B', [1, 0]))] }),
  ],
  [
    /counting every copy/,
    dxf([insert('b', [0, 0], 70, 30000, 71, 30000, 44, 1, 45, 1)], {
      blocks: [block('b', [0, 0])],
    }),
  ],
  [
    /counting every copy/,
    dxf([insert('b0', [0, 0])], {
      blocks: [...Array.from({ length: 40 }, (_, k) => twice(k)), block('b40', [0, 0], HOLE)],
    }),
  ],
])('refused: %s', async (message, source) => {
  expect(await refusal(source, 'a.dxf')).toMatch(message);
});

test('a damaged file gives a region or a clear error', async () => {
  const blocks = [block('b', [1, 1], ELLIPSE, line([0, 2], [0, -2]), polyline(DIAMOND), [42, 0.5])];
  const entities = [
    SQUARE,
    line([0, 0], [10, 10]),
    arc([3, 3], 1, 0, 360, ...MIRRORED),
    spline(2, DIAMOND, [0, 1, 2, 3, 4], 70, 3, ...each(41, [1, 2, 1, 2])),
    fitted(pairs(5, 5, 7, 6, 6, 8), 70, 1),
    insert('b', [4, 4], 41, 2, 50, 30, 70, 2, 44, 3),
  ];
  await checkMutations(dxf(entities, { blocks }), 'a.dxf', 4);
}, 600_000);
