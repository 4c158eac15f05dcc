import { ball, block, cylinder, ellipsoid, halfSpace, levelSet, torus } from '@cutfem/geometry';
import { describe, expect, test } from 'vitest';
import { runs, sweep } from '../../../test/sweep.js';
import { cut, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, integral, seeded, TYPES } from './support.js';

const { PI, SQRT2, sqrt } = Math;
const FLAT = 1e-12;
/** By dimension. */
const CURVED = { 2: 1e-9, 3: 1e-6 };

function check(dim, cells, type, shape, options = {}) {
  const mesh = grid({ box: cube(dim), cells, type });
  const defaults = { complement: shape.complement(), tolerance: CURVED[dim] };
  return checkConformance(mesh, shape, { ...defaults, ...options });
}

/** The trapezoid rule converges geometrically on a periodic function. */
function overCircle(f) {
  const samples = Array.from({ length: 2000 }, (_, k) => f((2 * PI * k) / 2000));
  return (2 * PI * samples.reduce((a, b) => a + b)) / samples.length;
}

const ellipsePerimeter = overCircle((t) => Math.hypot(0.7 * Math.sin(t), 0.3 * Math.cos(t)));
/** A prolate spheroid with half-axes 0.7, 0.42, 0.42 has eccentricity 0.8. */
const spheroidArea = 2 * PI * 0.42 * (0.42 + (0.7 * Math.asin(0.8)) / 0.8);

const PRIMITIVES = [
  ['disc', 2, ball([0.1, 0], 0.6), PI * 0.36, PI * 1.2],
  ['ellipse', 2, ellipsoid([0, 0.1], [0.7, 0.3]), PI * 0.21, ellipsePerimeter],
  ['rectangle', 2, block([-0.6, -0.3], [0.5, 0.4]), 0.77, 3.6, FLAT],
  ['ball', 3, ball([0.1, 0, 0], 0.6), (4 / 3) * PI * 0.216, 4 * PI * 0.36],
  [
    'spheroid',
    3,
    ellipsoid([0, 0, 0], [0.42, 0.7, 0.42]),
    (2.8 / 3) * PI * 0.42 ** 2,
    spheroidArea,
  ],
  ['block', 3, block([-0.5, -0.3, -0.2], [0.5, 0.4, 0.4]), 0.42, 3.44, FLAT],
  ['cylinder', 3, cylinder([-0.2, -0.4, -0.4], [0.1, 0.2, 0.2], 0.4), PI * 0.144, PI * 1.04],
];

describe.each(TYPES)('on a %s grid', (type) => {
  const cells3 = type === 'cartesian' ? 5 : 3;

  // Curved surfaces are slow on tetrahedra, so those get fewer cases throughout.
  const onBoxes = type === 'cartesian';
  const suited = PRIMITIVES.filter(([name]) => onBoxes || name !== 'spheroid');
  const primitives = sweep(suited, ([name]) => onBoxes || name !== 'cylinder');

  test.each(primitives.map((row) => [row[0], row]))('a %s, also moved', (_, row) => {
    const [, dim, shape, volume, boundary, tolerance = CURVED[dim]] = row;
    const cells = dim === 2 ? 7 : cells3;
    const isQuick = dim === 2 || onBoxes;
    if (isQuick) check(dim, cells, type, shape, { volume, boundary, tolerance });
    const moved = shape
      .rotate(0.7, dim === 2 ? undefined : [1, 2, -1])
      .scale(0.9)
      .translate([0.11, -0.07, 0.05].slice(0, dim));
    const sizes = { volume: volume * 0.9 ** dim, boundary: boundary * 0.9 ** (dim - 1) };
    check(dim, cells, type, moved, { ...sizes, tolerance, order: isQuick ? 4 : 2 });
  });

  test.each([1, 2, 3, 4, 7])('rules of order %i are exact on polytopes', (order) => {
    const options = { order, tolerance: FLAT };
    const square = levelSet('abs(x - 0.1) + abs(y) - 0.7');
    check(2, 3, type, square, { ...options, volume: 0.98, boundary: 2.8 * SQRT2 });
    const octahedron = levelSet('abs(x - 0.1) + abs(y) + abs(z + 0.05) - 0.7');
    const sizes = { volume: (4 / 3) * 0.343, boundary: 4 * sqrt(3) * 0.49 };
    check(3, 2, type, octahedron, { ...options, ...sizes });
    check(3, 2, type, halfSpace([0, 0, 0], [1, 2, -3]), { ...options, volume: 4 });
  });

  test.each([
    ['a flower', 'hypot(x, y) - 0.6 - 0.2*sin(5*atan2(y, x))', PI * 0.38],
    ['a sector', 'max(hypot(x, y) - 0.8, abs(atan2(y, x)) - 2.5)', 0.64 * 2.5],
    [
      'a sector up to the jump of atan2',
      'max(hypot(x, y) - 0.8, 1 - atan2(y, x))',
      0.32 * (PI - 1),
    ],
    ['a fan', 'max(hypot(x, y) - 0.8, sin(3*atan2(y, x) + 1))', 0.32 * PI],
    ['a spiral', 'max(hypot(x, y) - 0.8, hypot(x, y) - atan2(y, x))', 0.32 * PI - 0.512 / 3],
    ['a guarded power', 'y - if(x > 0, x^4.5, 0)', 2 + 1 / 5.5],
    ['a step', 'y - if(x < 0.1, 0.3, -0.2)', 1.1 * 1.3 + 0.9 * 0.8],
    ['a step by sign', 'y - 0.3*sign(x - 0.1)', 1.1 * 0.7 + 0.9 * 1.3],
    ['stairs', 'y - 0.2*floor(2*x)', 1.8],
    ['a saw', 'y - 0.5*(3*x - floor(3*x))', 2.5],
    ['stripes', 'floor(2*x) - 2*floor(x) - 0.5', 2],
    [
      'a lattice of holes',
      '0.3 - hypot(2*x - floor(2*x) - 0.5, 2*y - ceil(2*y) + 0.5)',
      4 - 0.36 * PI,
    ],
    ['a quotient', '(x^2 + y^2 - 0.25)/(x - 2)', 4 - PI / 4],
    ['a squared distance', 'hypot(x, y)^2 - 0.25', PI / 4],
    [
      'a rounded square',
      'hypot(max(abs(x) - 0.4, 0), max(abs(y) - 0.4, 0)) - 0.2',
      1.28 + 0.04 * PI,
    ],
    ['an egg crate', 'sin(2*pi*x)*sin(2*pi*y)', 2],
    ['a steep profile', 'tanh(50*(hypot(x, y) - 0.5))', PI / 4],
  ])('%s', (_, text, volume) => {
    for (const cells of sweep([4, 7], (own) => own === (onBoxes ? 4 : 7)))
      check(2, cells, type, levelSet(text), { volume, tolerance: 1e-8 });
  });

  function randomShape(dim, random, count) {
    const point = (size) => Array.from({ length: dim }, () => random(-size, size));
    const lengths = () => Array.from({ length: dim }, () => random(0.25, 0.7));
    const origin = new Array(dim).fill(0);
    const kinds = [
      () => ball(origin, random(0.3, 0.7)),
      () => ellipsoid(origin, lengths()),
      () =>
        block(
          lengths().map((x) => -x),
          lengths(),
        ),
      () => cylinder([0, 0, -0.5], [0, 0, 0.5], random(0.2, 0.5)),
    ];
    const primitive = () =>
      kinds[Math.floor(random(0, dim + 1))]()
        .rotate(random(0, 6), dim === 2 ? undefined : point(1))
        .translate(point(0.55));
    let shape = primitive();
    for (let k = 1; k < count; k++) {
      shape = shape[['union', 'subtract', 'intersect'][Math.floor(random(0, 3))]](primitive());
    }
    // So that it is never empty.
    return shape.union(primitive());
  }

  const seeds = (count) => Array.from({ length: runs(count) }, (_, seed) => seed);

  test.each(seeds(40))('random CSG shape %i in 2D', (seed) => {
    check(2, 2 + (seed % 9), type, randomShape(2, seeded(seed), 1 + (seed % 5)));
  });

  test.each(sweep(seeds(onBoxes ? 4 : 1), () => onBoxes))('random CSG shape %i in 3D', (seed) => {
    check(3, cells3, type, randomShape(3, seeded(seed), 1 + (seed % 2)), { order: 2 });
  });

  /** On a lattice of tenths, so that parts touch each other, the cells' faces and the walls. */
  function alignedShape(dim, random) {
    const tenths = (low, high) => 0.1 * Math.floor(random(low, high + 1));
    const primitive = () => {
      const centre = Array.from({ length: dim }, () => 2 * tenths(-2, 2));
      const size = 2 * tenths(1, 3);
      const corner = (sign) => centre.map((x) => x + sign * size);
      return random() < 0.5 ? ball(centre, size) : block(corner(-1), corner(1));
    };
    const parts = primitive().union(primitive()).subtract(primitive());
    return (dim === 2 ? parts.subtract(primitive()) : parts).union(primitive());
  }

  test.each(seeds(30))('aligned CSG shape %i in 2D', (seed) => {
    // Where a circle touches a line, an overlap of one rounding makes a chord of its square root.
    const tolerance = Math.sqrt(Number.EPSILON);
    check(2, [10, 5, 3][seed % 3], type, alignedShape(2, seeded(seed)), { tolerance });
  });

  test.each(seeds(onBoxes ? 2 : 1))('aligned CSG shape %i in 3D', (seed) => {
    check(3, [5, 3][seed % 2], type, alignedShape(3, seeded(seed)), { order: 2 });
  });

  const depths = onBoxes ? [1e-3, 1e-8, 0, -1e-8] : [1e-8];
  describe.each(sweep(depths, (depth) => onBoxes && depth >= 0))(
    'surfaces that overlap by %f',
    (depth) => {
      const cap = (r, height) => (PI * height ** 2 * (3 * r - height)) / 3;
      const turn = (shape) => shape.rotate(0.4, [1, 2, 3]).translate([0.03, 0.02, -0.04]);
      const d = Math.max(depth, 0);
      const options = { order: 2, complement: null };

      test('two balls', () => {
        const shape = ball([-0.4, 0, 0], 0.4).union(ball([0.4 - depth, 0, 0], 0.4));
        const volume = 2 * (cap(0.4, 0.8) - cap(0.4, d / 2));
        const boundary = 4 * PI * 0.4 * (0.8 - d / 2);
        check(3, cells3, type, turn(shape), { ...options, volume, boundary });
      });

      test('a ball and a plane', () => {
        const shape = ball([0, 0, 0], 0.6).intersect(halfSpace([0.6 - depth, 0, 0], [1, 0, 0]));
        const sizes = { volume: cap(0.6, 1.2 - d), boundary: PI * (1.2 + d) * (1.2 - d) };
        check(3, cells3, type, turn(shape), { ...options, ...sizes });
      });
    },
  );
});

// Costly shapes run on boxes alone: hard-cuts.json has a torus on tetrahedra.
test('a tilted torus', () => {
  const sizes = { volume: 2 * PI ** 2 * 0.55 * 0.09, boundary: 4 * PI ** 2 * 0.55 * 0.3 };
  check(3, 6, 'cartesian', torus([0, 0.05, 0], 0.55, 0.3, [1, 0.5, 2]), {
    ...sizes,
    complement: null,
  });
});

test('a capsule, whose caps are tangent to its mantle along circles', () => {
  const [a, b] = [
    [-0.2, -0.3, -0.3],
    [0.1, 0.3, 0.3],
  ];
  const shape = cylinder(a, b, 0.4).union(ball(a, 0.4), ball(b, 0.4));
  const sizes = { volume: PI * 0.16 * (0.9 + 1.6 / 3), boundary: PI * (0.72 + 0.64) };
  check(3, 5, 'cartesian', shape, { ...sizes, order: 2, complement: null });
});

test('equal cylinders that cross are tangent at two points', () => {
  const rod = (axis) =>
    cylinder(
      axis,
      axis.map((x) => -x),
      0.6,
    );
  const shape = rod([1, 0, 0])
    .intersect(rod([0, 1, 0]))
    .rotate(0.4, [1, 2, 3]);
  check(3, 5, 'cartesian', shape, { volume: (16 / 3) * 0.216, boundary: 16 * 0.36, order: 2 });
});

test('a cavity touches the surface of a ball from inside', () => {
  const shape = ball([0, 0, 0], 0.7).subtract(ball([0.1, 0.2, 0.2], 0.4));
  const sizes = { volume: (4 / 3) * PI * (0.343 - 0.064), boundary: 4 * PI * 0.65 };
  check(3, 5, 'cartesian', shape, { ...sizes, order: 2 });
});

test('rotation is anticlockwise, and comes before a later translation', () => {
  const centroid = (dim, shape) => {
    const { interior } = cut(grid({ box: cube(dim), cells: 4 }), shape);
    return cube(dim).map((_, i) => integral(interior, (x) => x[i]) / interior.size());
  };
  const flat = ball([0.5, 0], 0.2)
    .rotate(PI / 2)
    .translate([0.1, 0]);
  expect(centroid(2, flat)).toEqual([0.1, 0.5].map((x) => expect.closeTo(x, 8)));
  const solid = ball([0.4, 0, 0], 0.2)
    .rotate((2 * PI) / 3, [1, 1, 1])
    .scale(1.5);
  expect(centroid(3, solid)).toEqual([0, 0.6, 0].map((x) => expect.closeTo(x, 6)));
});

test('thousands of holes can be subtracted one at a time', () => {
  let plate = block([0, 0], [1, 1]);
  for (let k = 0; k < 4900; k++) {
    plate = plate.subtract(ball([((k % 70) + 0.5) / 70, (Math.floor(k / 70) + 0.5) / 70], 0.005));
  }
  const { interior } = cut(grid({ box: cube(2, 0, 0.1), cells: 20 }), plate);
  expectClose(interior.size(), 0.01 - 49 * PI * 0.005 ** 2, 1e-9);
});

test('the suite notices a wrong complement', () => {
  const complement = ball([0, 0], 0.50001).complement();
  expect(() => check(2, 4, 'cartesian', ball([0, 0], 0.5), { complement })).toThrow(/partition/);
});

test.each([1, -1])(
  'a finely cut ball, or its hole, is integrated to rounding (sign %i)',
  (sign) => {
    const round = ball([0.013, -0.021, 0.03], 0.9);
    const size = (4 / 3) * Math.PI * 0.9 ** 3;
    const mesh = grid({ box: Array(3).fill([-1, 1]), cells: [20, 22, 24] });
    checkConformance(mesh, sign > 0 ? round : round.complement(), {
      volume: sign > 0 ? size : 8 - size,
      boundary: 4 * Math.PI * 0.81 + (sign > 0 ? 0 : 24),
      order: 6,
      tolerance: 1e-11,
    });
  },
);
