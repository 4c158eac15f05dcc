import fc from 'fast-check';
import start from 'replicad-opencascadejs';
import { expect, test } from 'vitest';
import { cut, grid } from '../../meshes/dist/index.js';
import { readShape } from '../dist/index.js';
import { readExchange } from '../dist/step/exchange.js';

const { PI, sqrt } = Math;
const oc = await start({ print() {}, printErr() {} });

const at = (x, y, z) => new oc.gp_Pnt(x, y, z);
const box = (corner, a, b, c) => new oc.BRepPrimAPI_MakeBox(at(...corner), a, b, c).Shape();
const rod = (foot, axis, radius, length) =>
  new oc.BRepPrimAPI_MakeCylinder(
    new oc.gp_Ax2(at(...foot), new oc.gp_Dir(...axis)),
    radius,
    length,
  ).Shape();

function partsOf(shape, kind) {
  const found = [];
  for (const all = new oc.TopExp_Explorer(shape, `TopAbs_${kind}`); all.More(); all.Next())
    found.push(all.Current());
  return found;
}

function written(...shapes) {
  const writer = new oc.STEPControl_Writer();
  for (const shape of shapes)
    writer.Transfer(shape, 'STEPControl_AsIs', true, new oc.Message_ProgressRange());
  writer.Write('/part.step');
  return oc.FS.readFile('/part.step', { encoding: 'utf8' });
}

function rounded(shape, radius) {
  const fillet = new oc.BRepFilletAPI_MakeFillet(shape, 'ChFi3d_Rational');
  for (const edge of partsOf(shape, 'EDGE')) fillet.Add(radius, oc.TopoDS.Edge(edge));
  return fillet.Shape();
}

const domainOf = (shape, cells = 4) =>
  cut(grid({ box: shape.box.map(([low, high]) => [low - 0.3, high + 0.3]), cells }), shape);

const brick = written(box([0, 0, 0], 1, 2, 3));

test.each([
  ['poles and a seam', () => new oc.BRepPrimAPI_MakeSphere(2).Shape(), (32 * PI) / 3, 16 * PI],
  ['two seams', () => new oc.BRepPrimAPI_MakeTorus(3, 1).Shape(), 6 * PI ** 2, 12 * PI ** 2],
  // Steiner's formula, round a cube of side 2.
  ['fillets', () => rounded(box([0, 0, 0], 4, 4, 4), 1), 32 + 6 * PI + (4 * PI) / 3, 24 + 16 * PI],
  [
    "Steinmetz's solid",
    () =>
      new oc.BRepAlgoAPI_Common(
        rod([0, 0, -2], [0, 0, 1], 1, 4),
        rod([-2, 0, 0], [1, 0, 0], 1, 4),
      ).Shape(),
    16 / 3,
    16,
  ],
  [
    'a slanted bore',
    () =>
      new oc.BRepAlgoAPI_Cut(box([-4, -4, 0], 8, 8, 1), rod([-3, 0, -3], [1, 0, 1], 1, 9)).Shape(),
    64 - PI * sqrt(2),
    160,
  ],
])('a part with %s has its volume and area', async (_, make, volume, area) => {
  const { shape, unit, notes } = await readShape(written(make()), 'part.STP');
  const domain = domainOf(shape);
  expect(domain.interior.size() / volume).toBeCloseTo(1, 6);
  // The bore's wall, 2π√2, is as large as its two mouths.
  expect(domain.boundary.size() / area).toBeCloseTo(1, 6);
  expect([unit, notes, domain.triangulation]).toEqual(['mm', [], undefined]);
});

test('the solids of an assembly are united, and faces take their names or numbers', async () => {
  const text = written(box([0, 0, 0], 1, 2, 3), box([1, 0, 0], 1, 1, 1)).replace(
    "ADVANCED_FACE(''",
    "ADVANCED_FACE('c\\X2\\00F4\\X0\\t\\X\\E9 bas'",
  );
  const { shape, notes } = await readShape(text, 'part.step');
  const domain = domainOf(shape);
  expect([domain.interior.size(), domain.boundary.size()]).toEqual([
    expect.closeTo(7),
    expect.closeTo(26),
  ]);
  expect(domain.boundary.where('côté_bas').size()).toBeCloseTo(6, 9);
  expect(shape.parts).toContain('face2');
  expect(notes).toEqual(['United 2 solids.']);
});

test('a file keeps its unit, however it was saved', async () => {
  const text = brick
    .replace('.MILLI.', '$')
    .replaceAll(/(\b\d\.)(?=[,)])/g, '$1D+00')
    .replaceAll('\n', '\r\n');
  const { shape, unit } = await readShape(Buffer.from(`\ufeff${text}`, 'utf16le'), 'part.step');
  expect([unit, shape.box.flat()]).toEqual([
    'm',
    [0, 1, 0, 2, 0, 3].map((end) => expect.closeTo(end, 9)),
  ]);
});

test('loose faces are sewn, and refused with their free edges if they do not close', async () => {
  const faces = partsOf(box([0, 0, 0], 1, 2, 3), 'FACE');
  const { shape, notes } = await readShape(written(...faces), 'part.step');
  expect([domainOf(shape).interior.size(), notes.join()]).toEqual([
    expect.closeTo(6),
    expect.stringMatching(/6 faces were sewn/),
  ]);
  await expect(readShape(written(...faces.slice(1)), 'part.step')).rejects.toThrow(
    /open.*4 free edges, as at \(0, /,
  );
});

test.each([
  [brick.slice(0, 5000), /cut short/],
  ['solid cube', /not a STEP file/],
  [brick.replace(/#20 = .*\n/, ''), /refers to #20/],
  [brick.replace('DATA;', `DATA;#0=A${'('.repeat(1e5)}`), /nested more than 64/],
])('a damaged file is refused with the cause', async (text, cause) => {
  await expect(readShape(text, 'part.step')).rejects.toThrow(cause);
});

test('mutated statements are read or refused', () => {
  const edit = fc.tuple(
    fc.nat(brick.length),
    fc.nat(40),
    fc.constantFrom('', "'", '(', ')', ';', '/*', '#', '=', '\0', '#1'),
  );
  let accepted = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const text = edits.reduce(
      (own, [from, length, put]) => own.slice(0, from) + put + own.slice(from + length),
      brick,
    );
    try {
      readExchange(text);
      accepted++;
    } catch (error) {
      expect(error.name).toBe('InputError');
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(accepted).toBeGreaterThan(5);
});
