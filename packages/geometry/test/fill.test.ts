import { arc, Bezier, circle, filledRegion, loopArea, polygon } from '@cutfem/geometry';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';

const loopsOf = (drawing) => filledRegion(drawing)?.outline.loops ?? [];
const areaOf = (drawing) => loopsOf(drawing).reduce((sum, loop) => sum + loopArea(loop), 0);
const chordsOf = (drawing) =>
  loopsOf(drawing)
    .flat()
    .reduce((sum, { size }) => sum + size, 0);
const nonzero = (...loops) => ({ loops, rule: 'nonzero' });
const evenodd = (...loops) => ({ loops, rule: 'evenodd' });
const square = (x, y, side) =>
  polygon([x, y], [x + side, y], [x + side, y + side], [x, y + side]).pieces;
const disc = (x, y, radius) => circle([x, y], radius).pieces;

test('the rules differ on a pentagram by its pentagon', () => {
  const corner = (k) => [Math.cos(0.8 * Math.PI * k), Math.sin(0.8 * Math.PI * k)];
  const star = polygon(...[0, 1, 2, 3, 4].map(corner)).pieces;
  const inner = (3 - Math.sqrt(5)) / 2;
  const whole = 5 * inner * Math.sin(Math.PI / 5);
  expect(areaOf(nonzero(star))).toBeCloseTo(whole, 13);
  expect(areaOf(evenodd(star))).toBeCloseTo(whole - 2.5 * inner ** 2 * Math.sin(0.4 * Math.PI), 13);
});

test('discs that cross, touch or coincide', () => {
  const lens = (2 * Math.PI) / 3 - Math.sqrt(3) / 2;
  const [a, b] = [disc(0, 0, 1), disc(0.6, 0.8, 1)];
  expect(areaOf(nonzero(a, b))).toBeCloseTo(2 * Math.PI - lens, 9);
  expect(areaOf({ clipped: nonzero(a), by: nonzero(b) })).toBeCloseTo(lens, 9);
  expect(areaOf(nonzero(a, disc(1.2, 1.6, 1)))).toBeCloseTo(2 * Math.PI, 9);
  expect(areaOf(evenodd(a, disc(0.3, 0.4, 0.5)))).toBeCloseTo(0.75 * Math.PI, 9);
  const turned = a.map((own) => own.mapped(([x, y]) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y]));
  expect(areaOf(nonzero(a, turned))).toBeCloseTo(Math.PI, 9);
  expect(filledRegion(evenodd(a, turned))).toBeUndefined();
  expect(loopsOf(nonzero(turned))[0]).toHaveLength(4);
});

test('shared sides and spikes are no part of the boundary', () => {
  const spike = polygon([0, 0], [-3, -1], [-6, -2]).pieces;
  const drawing = { union: [square(0, 0, 2), square(2, 0.5, 1), spike].map((l) => nonzero(l)) };
  expect([areaOf(drawing), chordsOf(drawing)]).toEqual([expect.closeTo(5, 13), 10]);
});

test('a level side is judged rightly, however its neighbours round their ends', () => {
  // A factor in the weights leaves a curve as it is, but for the last digit of its control points.
  for (let k = 1; k < 200; k++) {
    const slot = [
      ...arc([k / 10, k / 7], 0.5, Math.PI / 2, 1.5 * Math.PI).pieces,
      ...arc([k / 10 + 3, k / 7], 0.5, -Math.PI / 2, Math.PI / 2).pieces,
    ].map(({ points, w }) =>
      Bezier.through(
        points,
        w.map((own) => own * (0.3 + k / 301)),
      ),
    );
    const sides = [1, 3].map((j) => Bezier.through([slot[j].end, slot[(j + 1) % 4].start]));
    const tall = square(k / 10, k / 7 + 1, 5);
    expect(areaOf(nonzero([...sides, ...slot], tall))).toBeCloseTo(28 + Math.PI / 4, 8);
  }
});

test('a cubic that crosses itself fills its loop', () => {
  // (t² − 1, t³ − t) for |t| ≤ 2 has a loop of area 8/15, and a chord cuts off ∫ 2y dx more.
  const points = [
    [3, -6],
    [-7 / 3, 26 / 3],
    [-7 / 3, -26 / 3],
    [3, 6],
  ];
  const loop = [Bezier.through(points), Bezier.through([points[3], points[0]])];
  expect(areaOf(evenodd(loop))).toBeCloseTo(8 / 15 + 4 * (31 / 5 - 7 / 3), 9);
});

test('a chain of 500 discs is one loop', () => {
  const union = Array.from({ length: 500 }, (_, k) => nonzero(disc(k, 0, 1)));
  const [loop, ...others] = loopsOf({ union });
  const lens = (2 * Math.PI) / 3 - Math.sqrt(3) / 2;
  expect(others).toEqual([]);
  expect(loopArea(loop)).toBeCloseTo(500 * Math.PI - 499 * lens, 5);
});

/** By the crossings of a fine polygon, or NaN for a point too near it to tell. */
function windingOf(corners, [x, y]) {
  let winding = 0;
  for (const [k, [x1, y1]] of corners.entries()) {
    const [x0, y0] = corners.at(k - 1);
    if (Math.hypot(x1 - x, y1 - y) < 0.01 + Math.hypot(x1 - x0, y1 - y0)) return NaN;
    if (y0 > y !== y1 > y && x0 + ((y - y0) * (x1 - x0)) / (y1 - y0) > x)
      winding += Math.sign(y1 - y0);
  }
  return winding;
}

// On a coarse lattice, curves often touch, coincide and have cusps. The shakes make them nearly do so.
const node = fc.tuple(fc.integer({ min: 0, max: 4 }), fc.integer({ min: 0, max: 4 }));
const freehand = fc
  .array(fc.array(node, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 5 })
  .map((runs) => runs.map((run, k) => Bezier.through([runs.at(k - 1).at(-1), ...run])));
const round = fc
  .tuple(node, fc.integer({ min: 1, max: 4 }))
  .map(([[x, y], r]) => disc(x, y, r / 2));
const shaken = fc
  .tuple(fc.oneof(freehand, round), fc.integer({ min: 5, max: 17 }), node, fc.boolean())
  .map(([loop, digits, [a, b], isDoubled]) => {
    const size = 10 ** -digits;
    const shake = ([x, y]) => [x + size * (a - 2 + y / 3), y + size * (b - x)];
    const copy = loop.flatMap((own) => [own.part(0, 0.3), own.part(0.3, 1)]);
    return [copy.map((own) => own.mapped(shake)), ...(isDoubled ? [loop] : [])];
  });
const shapes = fc.array(
  fc.record({
    loops: fc.array(shaken, { minLength: 1, maxLength: 3 }).map((lists) => lists.flat()),
    rule: fc.constantFrom('nonzero', 'evenodd'),
  }),
  { minLength: 1, maxLength: 3 },
);

test('a union of tangled loops holds the points that their winding numbers say', () => {
  const fine = (loop) =>
    loop.flatMap((own) => Array.from({ length: 100 }, (_, k) => own.at(k / 100)));
  const property = fc.property(shapes, fc.constantFrom(0, 0.7), (given, angle) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const turn = ([x, y]) => [c * x - s * y, s * x + c * y];
    const union = given.map(({ loops, rule }) => ({
      loops: loops.map((loop) => loop.map((own) => own.mapped(turn))),
      rule,
    }));
    const region = filledRegion({ union });
    const polygons = given.map(({ loops }) => loops.map(fine));
    for (let k = 1; k <= 30; k++) {
      const point = [4 * ((k * 0.754877666) % 1), 4 * ((k * 0.569840291) % 1)];
      const windings = polygons.map((own) => own.reduce((sum, p) => sum + windingOf(p, point), 0));
      if (windings.some(Number.isNaN)) continue;
      const isFilled = windings.some((w, i) => (given[i].rule === 'evenodd' ? w % 2 : w) !== 0);
      expect(region?.outline.winding(turn(point)) ?? 0).toBe(Number(isFilled));
    }
  });
  fc.assert(property, { seed: 11, numRuns: runs(40), endOnFailure: true });
}, 600_000);

test('the areas of a union and an intersection add up to those of the two', () => {
  const property = fc.property(shapes, shapes, (first, second) => {
    const [a, b] = [{ union: first }, { union: second }];
    const together = areaOf({ union: [a, b] }) + areaOf({ clipped: a, by: b });
    expect(together).toBeCloseTo(areaOf(a) + areaOf(b), 6);
  });
  fc.assert(property, { seed: 12, numRuns: runs(15), endOnFailure: true });
}, 600_000);
