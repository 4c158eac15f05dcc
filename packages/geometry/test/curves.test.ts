import { InputError } from '@cutfem/expressions';
import { arc, arcThrough, circle, line, loopArea, nurbs, polygon, region } from '@cutfem/geometry';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';

const areaOf = (shape) => shape.outline.loops.reduce((sum, loop) => sum + loopArea(loop), 0);
const square = (x, y, side) => polygon([x, y], [x + side, y], [x + side, y + side], [x, y + side]);
const between = (min, max) => fc.double({ min, max, noNaN: true });

/** The Cox–de Boor recursion. */
function basis(knots, i, degree, t) {
  if (degree === 0) return Number(knots[i] <= t && t < knots[i + 1]);
  const share = (k) =>
    knots[k + degree] > knots[k] ? (t - knots[k]) / (knots[k + degree] - knots[k]) : 0;
  return (
    share(i) * basis(knots, i, degree - 1, t) +
    (1 - share(i + 1)) * basis(knots, i + 1, degree - 1, t)
  );
}

test('the Bézier pieces of a NURBS curve are the curve', () => {
  const controls = fc.array(
    fc.tuple(between(-1, 1), between(-1, 1), between(0.3, 3), between(0.1, 1)),
    { minLength: 6, maxLength: 9 },
  );
  const property = fc.property(
    controls,
    fc.integer({ min: 1, max: 5 }),
    between(0, 0.999),
    (given, degree, s) => {
      const knots = [0];
      for (let k = 0; k < given.length + degree; k++)
        knots.push(knots[k] + given[k % given.length][3]);
      const weights = given.map((own) => own[2]);
      const { pieces } = nurbs({ points: given.map(([x, y]) => [x, y]), weights, degree, knots });
      for (const [span, piece] of pieces.entries()) {
        const t = knots[degree + span] + s * (knots[degree + span + 1] - knots[degree + span]);
        const shares = weights.map((weight, i) => weight * basis(knots, i, degree, t));
        const total = shares.reduce((a, b) => a + b);
        for (const axis of [0, 1])
          expect(piece.at(s)[axis]).toBeCloseTo(
            shares.reduce((sum, share, i) => sum + share * given[i][axis], 0) / total,
            12,
          );
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('arcs lie on their circles, and turn the way that they are asked', () => {
  for (const piece of arc([1, 2], 3, 1, -4).pieces) {
    const [x, y] = piece.at(0.37);
    expect(Math.hypot(x - 1, y - 2)).toBeCloseTo(3, 14);
  }
  const cap = (via) => areaOf(region([arcThrough([1, 0], via, [0, 1]), line([0, 1], [1, 0])]));
  expect(cap([0.6, 0.8])).toBeCloseTo(Math.PI / 4 - 0.5, 9);
  expect(cap([-1, 0])).toBeCloseTo((3 * Math.PI) / 4 + 0.5, 9);
});

test('the direction of curves and loops is worked out, and a loop in a loop is a hole', () => {
  const outer = [line([4, 0], [0, 0]), line([4, 0], [4, 4]), line([0, 0], [0, 4], [4, 4])];
  const shape = region(arc([2, 2], 0.5, 0, -2 * Math.PI), outer, circle([2, 2], 1));
  expect(areaOf(shape)).toBeCloseTo(16 - Math.PI + Math.PI / 4, 9);
});

test('loops may touch', () => {
  expect(areaOf(region(square(-1, -1, 2), circle([0, 0], 1)))).toBeCloseTo(4 - Math.PI, 9);
});

describe('Booleans', () => {
  const [unit, disc] = [region(square(0, 0, 1)), region(circle([0, 0], 1))];
  const lens = (2 * Math.PI) / 3 - Math.sqrt(3) / 2;
  test.each([
    ['two discs', disc, disc.translate([1, 0]), lens],
    ['a disc and a square with corners on it', disc, unit, Math.PI / 4],
    ['squares that share part of a side', unit, unit.translate([1, 0.5]), 0],
    ['squares that overlap along a side', unit, unit.translate([0.5, 0]), 0.5],
    ['discs that touch outside', disc, disc.translate([2, 0]).rotate(0.3), 0],
    ['discs that touch inside', disc, disc.scale(0.5).translate([0.5, 0]).rotate(0.3), Math.PI / 4],
    [
      'a disc and a turned half of it',
      disc,
      region([
        arc([0, 0], 1, 0.2, 0.2 + Math.PI),
        line([Math.cos(0.2), Math.sin(0.2)], [-Math.cos(0.2), -Math.sin(0.2)]),
      ]),
      Math.PI / 2,
    ],
  ])('of %s', (_, a, b, common) => {
    expect(areaOf(a.union(b))).toBeCloseTo(areaOf(a) + areaOf(b) - common, 8);
    expect(areaOf(a.subtract(b))).toBeCloseTo(areaOf(a) - common, 8);
    if (common > 0) expect(areaOf(a.intersect(b))).toBeCloseTo(common, 8);
    else expect(() => a.intersect(b)).toThrow(/empty/);
  });

  test('agree with the winding numbers of their operands', () => {
    const place = fc.integer({ min: -4, max: 4 }).map((k) => k / 4);
    const shapes = fc
      .tuple(
        fc.boolean(),
        place,
        place,
        fc.integer({ min: 2, max: 5 }),
        fc.constantFrom(0, 0, 0.4, Math.PI / 4),
      )
      .map(([isRound, x, y, size, angle]) =>
        region(isRound ? circle([x, y], size / 4) : square(x, y, size / 4)).rotate(angle),
      );
    const property = fc.property(shapes, shapes, shapes, (a, b, c) => {
      const result = a.union(b, region(square(5, 5, 1))).subtract(c);
      for (let k = 0; k < 60; k++) {
        const point = [2 * Math.sin(7.1 * k + 1), 2 * Math.sin(3.3 * k * k + 2)];
        const [inA, inB, inC] = [a, b, c].map(({ outline }) => outline.winding(point) === 1);
        expect(result.outline.winding(point)).toBe(Number((inA || inB) && !inC));
      }
    });
    fc.assert(property, { seed: 2, numRuns: runs(150) });
  });

  test('keep the names of parts', () => {
    expect(unit.named('plate').subtract(disc.scale(0.3).named('notch')).parts.toSorted()).toEqual([
      'notch',
      'plate',
    ]);
  });
});

const points = [
  [0, 0],
  [1, 1],
  [2, 0],
  [3, 1],
];
test.each([
  [
    () => region([line([0, 0], [1, 0]), line([1, 0.01], [0, 1], [0, 0])]),
    /Loop 0 is open: .* 0.01 away, between \(1, 0.01\) and \(1, 0\)/,
  ],
  [() => region(line([0, 0], [1, 0], [1, 1])), /open: its start/],
  [() => region(polygon([0, 0], [1, 1], [1, 0], [0, 1])), /Loop 0 crosses itself at \(0.5, 0.5\)/],
  [
    () => region(polygon([0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2])),
    /crosses itself at \(1, 1\)/,
  ],
  [
    () =>
      region([
        nurbs({
          points: [
            [0, 0],
            [3, 2],
            [-2, 2],
            [1, 0],
          ],
        }),
        line([1, 0], [0, 0]),
      ]),
    /crosses itself at \(0.5, /,
  ],
  [() => region(polygon([0, 0], [2, 0], [1, 0], [1, 1])), /itself at \(1, 0\)/],
  [() => region(circle([0, 0], 1), circle([1, 0], 1)), /Loop 0 crosses loop 1 at \(0.5, -?0.866/],
  [() => nurbs({ points, weights: [1, 1, 0, 1] }), /weights\[2\] is 0/],
  [() => nurbs({ points, degree: 2, knots: [0, 0, 0, 1, 1, 1] }), /need 7 knots, not 6/],
  [() => nurbs({ points, degree: 2, knots: [0, 0, 0, 2, 1, 1, 1] }), /knots\[4\] = 1 follows 2/],
  [
    () => nurbs({ points, degree: 1, knots: [0, 0, 1, 1, 2, 2] }),
    /knots\[3\] = 1 is repeated too often/,
  ],
  [() => arcThrough([0, 0], [1, 1], [2, 2]), /in line/],
  [() => circle([0, 0], 1).named('x'), /cannot name a part/],
])('bad curves are refused with their place (%#)', (build, message) => {
  expect(build).toThrow(InputError);
  expect(build).toThrow(message);
});
