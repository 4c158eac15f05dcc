import { parseProblem, solveProblem } from '@cutfem/problems';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packWithin } from '../dist/report/page.js';
import { fieldView } from '../dist/view/field-view.js';
import { pack, unpack } from '../dist/view/pack.js';
import { sliced } from '../dist/view/slice.js';

/** A unit disc or ball, on which u = 1 + x. */
async function drawingsOf(dim, cells) {
  const problem =
    await parseProblem(`geometry: { levelSet: "hypot(${[...'xyz'].slice(0, dim)}) - 1" }
mesh: { box: ${JSON.stringify(Array(dim).fill([-1.2, 1.3]))}, cells: ${cells} }
space: { degree: 1 }
equation: poisson
exact: 1 + x`);
  return (await solveProblem(problem)).draw(0.25);
}
const disc = await drawingsOf(2, 20);
const ball = fieldView(await drawingsOf(3, 4), false);

const pointOf = ({ points, spaceDim }, k) => [
  ...points.subarray(spaceDim * k, spaceDim * (k + 1)),
  0,
];
function areaOf(drawing, isCounted = () => true) {
  let area = 0;
  for (let at = 0; at < drawing.simplices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(drawing, drawing.simplices[at + k]));
    const minor = (i, j) => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
    if ([a, b, c].every(isCounted)) area += Math.hypot(minor(0, 1), minor(1, 2), minor(2, 0)) / 2;
  }
  return area;
}
const errorOf = (drawing, values) =>
  values.reduce((most, u, k) => Math.max(most, Math.abs(u - 1 - pointOf(drawing, k)[0])), 0);

test('the cut cells are those that the circle passes through', () => {
  const nearest = (i) => Math.max(-1.2 + i / 8, 0, 1.2 - (i + 1) / 8);
  const farthest = (i) => Math.max(Math.abs(-1.2 + i / 8), Math.abs(-1.2 + (i + 1) / 8));
  const cells = Array.from({ length: 400 }, (_, k) => [k % 20, Math.floor(k / 20)]);
  const cut = cells.filter(
    (ij) => Math.hypot(...ij.map(nearest)) < 1 && Math.hypot(...ij.map(farthest)) > 1,
  );
  const { cutCells, cells: numbers, inCutCell } = disc.drawing;
  expect(cutCells.points.length / 2 / cutCells.corners).toBe(cut.length);
  expect(new Set(numbers.filter((_, k) => inCutCell[k])).size).toBe(cut.length);
});

test("a slice of a ball is a disc with the field on it, and Archimedes' share of the sphere", () => {
  const coloured = (drawing) => ({ drawing, values: drawing.fields[0].values });
  const check = (axis, at, side) => {
    const { drawing, values } = sliced(coloured(ball.surface), coloured(ball.volume), {
      axis,
      at,
      side,
    });
    const section = areaOf(drawing, (point) => Math.abs(point[axis] - at) < 1e-12);
    expect(section / (Math.PI * (1 - at ** 2))).toBeCloseTo(1, 1);
    expect((areaOf(drawing) - section) / (2 * Math.PI * (1 + side * at))).toBeCloseTo(1, 1);
    expect(errorOf(drawing, values)).toBeLessThan(1e-4);
  };
  const place = fc.integer({ min: -60, max: 60 }).map((k) => k / 101);
  fc.assert(fc.property(fc.nat(2), place, fc.constantFrom(1, -1), check), { seed: 1, numRuns: 4 });
});

test('packing keeps integers, and reals of any size to four digits of their distance from the rest', () => {
  const check = (integers, fractions, power, offset) => {
    const reals = Float64Array.from(fractions, (own) => (offset + own / 1000) * 10 ** power);
    const found = unpack(pack({ parts: integers, values: reals }));
    expect(found.parts).toEqual(integers);
    for (const [k, value] of reals.entries())
      expect(Math.abs(found.values[k] - value)).toBeLessThan(4e-5 * 10 ** power);
  };
  const fractions = fc.array(fc.integer({ min: -1000, max: 1000 }));
  fc.assert(
    fc.property(
      fc.int32Array(),
      fractions,
      fc.integer({ min: -60, max: 60 }),
      fc.constantFrom(0, 1e7),
      check,
    ),
    { seed: 2 },
  );
  const odd = Float64Array.of(Number.NaN, Infinity, -Infinity, 1);
  expect(unpack(pack({ values: odd })).values).toEqual(odd);
});

test('a view that is too large is thinned to fit, and keeps its shape, its field and its extremes', () => {
  const whole = fieldView(disc, false);
  const size = pack(whole).length / 3;
  const packed = packWithin(whole, size);
  const { surface, extremes, isThinned } = unpack(packed);
  expect([whole.isThinned, isThinned, packed.length <= size]).toEqual([false, true, true]);
  expect(areaOf(surface)).toBeCloseTo(Math.PI, 1);
  expect(errorOf(surface, surface.fields[0].values)).toBeLessThan(1e-4);
  expect(extremes).toEqual([['u', [expect.closeTo(0, 3), expect.closeTo(2, 3)]]]);
});

test("a cracked plate's outline is its edge and the crack's two faces, and nothing else", async () => {
  const problem = await parseProblem(`geometry: { levelSet: "abs(x) + abs(y) - 1" }
mesh: { box: [[-1.13, 1.2], [-1.17, 1.2]], cells: 7 }
space: { degree: 1 }
equation: elasticity
parameters: { young: 1, poisson: 0.3, plane: stress }
cracks: [{ path: [[-0.1, 0.1], [0.6, 0.1], [0.6, 0.4]] }]
boundary: [{ dirichlet: [x, y] }]`);
  const { boundary } = (await solveProblem(problem)).draw(0.1);
  let length = 0;
  for (let at = 0; at < boundary.simplices.length; at += 2) {
    const [a, b] = [0, 1].map((k) => pointOf(boundary, boundary.simplices[at + k]));
    length += Math.hypot(a[0] - b[0], a[1] - b[1]);
  }
  expect(length / (4 * Math.SQRT2 + 2)).toBeCloseTo(1, 1);
});
