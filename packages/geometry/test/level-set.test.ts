import { compilePoint, InputError } from '@cutfem/expressions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import {
  ball,
  block,
  cylinder,
  decompose,
  ellipsoid,
  halfSpace,
  holds,
  levelSet,
  prune,
  torus,
} from '../dist/index.js';

const out = new Float64Array(4);

function valueAt(shape, [x, y, z = 0], dim = 2) {
  compilePoint([shape.expression(dim)])(x, y, z, out);
  return out[0];
}

function formulas(depth) {
  const leaves = fc.constantFrom('x', 'y', '0.3', '(x - 0.4)', '(x + y)', '(x^2 + y^2 - 0.5)');
  if (depth === 0) return leaves;
  const patterns = `min(A,B) max(A,B) abs(A) (-A) (A+B) (A-B) (A*B) (A/B) (-2*A) (A)^2 (A)^3 (A)^-1 cbrt(A)
    exp(A) ((A)^2-(B)^2) if(A<B,A,y) sign(A) floor(3*A) atan2(A,B) sin(2*atan2(A,B)) cos(atan2(A,B)/2)`;
  const part = fc.oneof(leaves, formulas(depth - 1), formulas(depth - 1));
  return fc
    .tuple(fc.constantFrom(...patterns.split(/\s+/)), part, part)
    .map(([pattern, a, b]) => pattern.replace(/[AB]/g, (name) => (name === 'A' ? a : b)));
}

test('the tree of smooth leaves is the region where the function is negative', () => {
  const coordinate = (offset) =>
    fc.noBias(fc.integer({ min: -999, max: 999 })).map((i) => i / 997 + offset);
  let checked = 0;
  const point = fc.tuple(coordinate(1.3e-4), coordinate(Math.PI / 1e4));
  const property = fc.property(formulas(3), point, (text, [x, y]) => {
    const shape = levelSet(`(${text}) - 0*x`);
    let value = 0;
    try {
      value = valueAt(shape, [x, y]);
    } catch (error) {
      return /not a condition/.test(error.message);
    }
    // Where a part of the formula is zero on a whole region, either side may claim it.
    if (!(Math.abs(value) > 1e-6 && Math.abs(value) < 1e3)) return true;
    const [low, high] = [-1e-4, 1e-4].map((step) => Float64Array.of(x + step, y + step, 0));
    const tree = prune(decompose(shape.expression(2)), low, high, true);
    checked++;
    const isNegative = (leaf) => {
      leaf.evaluate(x, y, 0, out);
      return out[0] < 0;
    };
    return holds(tree, isNegative) === value < 0;
  });
  fc.assert(property, { seed: 7, numRuns: runs(2000) });
  expect(checked).toBeGreaterThan(runs(2000) / 2);
});

test('parameters are numbers or points', () => {
  expect(valueAt(levelSet('norm([x, y] - c) - r', { c: [1, 1], r: 2 }), [4, 5])).toBe(3);
});

test('a shape keeps the numbers that it was made from', () => {
  const point = [1, 2, 2];
  const shapes = [
    ball(point, 1),
    ellipsoid(point, point),
    halfSpace(point, point),
    block([0, 0, 0], point),
    cylinder(point, [0, 0, 0], 1),
    torus(point, 2, 1, point),
    ball([0, 0, 0], 1).translate(point).rotate(1, point),
  ];
  const values = () => shapes.map((shape) => valueAt(shape, [3, 4, 7], 3));
  const before = values();
  point.fill(9);
  expect(values()).toEqual(before);
});

const disc = ball([0, 0], 1);

test.each([
  [() => levelSet('x^2 + y^2 < 1'), /not a condition/],
  [() => levelSet('x <= 1 and y > 0'), /not a condition/],
  [() => levelSet('x == 1'), /not a condition/],
  [() => levelSet('[x, y]'), /a scalar, not a vector/],
  [() => levelSet('x - radus', { radius: 1 }), /Did you mean "radius"/],
  [() => levelSet('x - constructor'), /Unknown name/],
  [() => levelSet('x - 1', { x: 2 }), /"x" is built in/],
  [() => levelSet('x - r', { r: Number.NaN }), /"r" must be/],
  [() => levelSet('x - r', { r: '2' }), /"r" must be/],
  [() => levelSet((x) => x), /A formula is a string/],
  [() => ball([0, 0], -1), /radius must be positive/],
  [() => ball([0, 0], '1'), /radius must be positive/],
  [() => ball(0, 1), /centre must be/],
  [() => ball([0, 0, 0], 1), /centre must be 2 finite numbers/],
  [() => ellipsoid([0, 0], [1, 0]), /half-axis must be positive/],
  [() => ellipsoid([0, 0], 1), /half-axes must be/],
  [() => halfSpace([0, 0], [0, 0]), /length of a normal/],
  [() => block([0, 0], [1, -1]), /side of a block/],
  [() => block([], []), /corner must be/],
  [() => block([0, 0], [1, 1, 1]), /corner must be 2/],
  [() => cylinder([0, 0], [0, 1], 1), /3D shapes/],
  [() => cylinder([1, 1, 1], [1, 1, 1], 1), /length of a cylinder/],
  [() => torus([0, 0], 2, 1), /3D shapes/],
  [() => disc.scale(0), /scale factor must be positive/],
  [() => disc.translate([1]), /offset must be/],
  [() => disc.rotate(Number.NaN), /angle must be/],
  [() => disc.rotate(1, [1, 0, 0]), /2D shape turns about/],
  [() => disc.union('x - 1'), /Only level sets/],
  [() => disc.subtract([disc]), /Only level sets/],
  [() => disc.interpolated(0), /degree 1 to 6/],
  [() => disc.interpolated(1).union(disc), /Combine level sets first/],
])('%s is refused', (make, message) => {
  expect(() => make().expression(2)).toThrow(InputError);
  expect(() => make().expression(2)).toThrow(message);
});
