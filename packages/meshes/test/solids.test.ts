import {
  arc,
  ball,
  block,
  circle,
  extrude,
  line,
  patch,
  polygon,
  region,
  revolve,
  solid,
} from '@cutfem/geometry';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../../test/sweep.js';
import { cut, grid } from '../dist/index.js';
import { checkConformance } from './conformance.js';
import { cube, expectClose, forPoints } from './support.js';

const { PI } = Math;
const rectangle = (x0, y0, x1, y1) => region(polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]));
const cuboid = (low, high) => extrude(rectangle(low[0], low[1], high[0], high[1]), low[2], high[2]);
const centred = (half) => cuboid([-half, -half, -half], [half, half, half]);
const sphere = (r) => revolve(region([arc([0, 0], r, -PI / 2, PI / 2), line([0, r], [0, -r])]));
const rod = (r, half) => extrude(region(circle([0, 0], r)), -half, half);
const mesh = (cells, type) => grid({ box: cube(3), cells, type });

/** The solid under a free-form surface over a square, whose sides are ruled. */
function hill(heights, half = 0.75) {
  const last = heights.length - 1;
  const at = (k) => half * ((2 * k) / last - 1);
  const top = heights.map((row, i) => row.map((z, j) => [at(i), at(j), z]));
  const rims = [top[0], top[last], top.map((row) => row[0]), top.map((row) => row[last])];
  const floor = ([x, y]) => [x, y, -half];
  return solid(
    patch({ points: top, degree: 2 }),
    ...rims.map((rim) => patch({ points: [rim, rim.map(floor)], degree: [1, 2] })),
    patch({ points: [top[0], top[last]].map((row) => [floor(row[0]), floor(row[last])]) }),
  );
}

function check(background, shape, sizes = {}) {
  const domain = checkConformance(background, shape, { order: 3, tolerance: 3e-8, ...sizes });
  expect(domain.unresolvedCells).toBe(0);
  return domain;
}

const cone = revolve(region(polygon([0, -0.5], [0.5, -0.5], [0, 0.5])));
const stadium = region([
  arc([0.25, 0], 0.25, -PI / 2, PI / 2),
  line([0.25, 0.25], [-0.25, 0.25]),
  arc([-0.25, 0], 0.25, PI / 2, 1.5 * PI),
  line([-0.25, -0.25], [0.25, -0.25]),
]);
const stadiumArea = 0.25 + PI / 16;

describe.each(['cartesian', 'simplicial'])('on a %s grid', (type) => {
  test.each([
    ['a cube on grid planes', centred(0.5), 1, 6, 1e-13],
    ['a turned cube', centred(0.5).rotate(0.7, [1, 2, 3]), 1, 6, 1e-13],
    ['a cube with slivers', centred(0.5 + 1e-10), (1 + 2e-10) ** 3, 6 * (1 + 2e-10) ** 2, 1e-13],
    ['half of the box', cuboid([-1, -1, -1], [1, 1, 0]), 4, 16, 1e-13],
    ['a block past the walls', cuboid([-2, -2, -2], [0.3, 2, 2]), 5.2, 18.4, 1e-13],
    ['a ball tangent to grid planes at vertices', sphere(0.5), PI / 6, PI],
    ['a ball within one cell', sphere(0.05).translate([0.3, 0.2, 0.1]), PI / 6e3, PI / 100],
    ['a ball past the walls', sphere(0.7).translate([1, 1, 1]), (PI * 0.343) / 6, 1.25 * PI * 0.49],
    ['a rod tangent to grid planes, through the walls', rod(0.5, 2), PI / 2, 2.5 * PI],
    ['a rod along grid edges', rod(Math.SQRT1_2, 0.5), PI / 2, PI * (1 + Math.SQRT2)],
    ['a cone with its apex on a vertex', cone, PI / 12, (PI / 4) * (1 + Math.sqrt(5))],
    [
      'a quarter of a torus',
      revolve(region(circle([0.5, 0], 0.25)), 0, PI / 2),
      PI ** 2 / 64,
      PI ** 2 / 8 + PI / 8,
    ],
  ])('%s conforms', (_, shape, volume, boundary, tolerance = 3e-8) => {
    check(mesh(4, type), shape, { volume, boundary, tolerance });
  });
});

describe('Booleans', () => {
  test.each([
    [
      'blocks that share part of a face',
      () => centred(0.5).union(cuboid([0.5, 0, 0], [0.9, 0.7, 0.5])),
      1.14,
      7.16,
    ],
    [
      'a notch flush with three faces',
      () => centred(0.5).subtract(cuboid([0, 0, 0], [0.5, 0.5, 0.5])),
      0.875,
      6,
    ],
    ['a cavity', () => centred(0.6).subtract(sphere(0.3)), 1.728 - 0.036 * PI, 8.64 + 0.36 * PI],
    [
      'a flush bore',
      () => centred(0.6).subtract(rod(0.3, 0.6)),
      1.728 - 0.108 * PI,
      8.64 + 0.54 * PI,
    ],
    [
      'a lens',
      () => sphere(0.5).intersect(sphere(0.5).translate([0.3, 0.4, 0])),
      (5 * PI) / 96,
      PI / 2,
    ],
    [
      'equal rods that cross',
      () => rod(0.5, 1).intersect(rod(0.5, 1).rotate(PI / 2, [1, 0, 0])),
      2 / 3,
      4,
    ],
    [
      'a capsule',
      () => rod(0.4, 0.3).union(sphere(0.4).translate([0, 0, 0.3])),
      PI * (0.096 + 0.128 / 3),
      0.96 * PI,
    ],
    [
      'a ball with itself, turned',
      () => sphere(0.6).union(sphere(0.6).rotate(1, [1, 2, 3])),
      0.288 * PI,
      1.44 * PI,
    ],
    [
      'a block with a tangent rod',
      () => cuboid([-0.6, -0.3, -0.4], [0, 0.3, 0.4]).union(rod(0.3, 0.4).rotate(0.3)),
      0.8 * (0.36 + 0.045 * PI),
      2 * (0.36 + 0.045 * PI) + 0.8 * (1.8 + 0.3 * PI),
    ],
    [
      'a rounded slot',
      () => centred(0.7).subtract(extrude(stadium, -1, 1).rotate(0.4)),
      1.4 * (1.96 - stadiumArea),
    ],
    [
      'a rod flush with the end of a rounded bar',
      () => extrude(stadium, -0.5, 0).union(rod(0.25, 0.5).rotate(0.3).translate([0.25, 0, 0])),
      stadiumArea / 2 + PI / 32,
    ],
    // A cylinder of radius r through the centre of a ball leaves a ring of volume πh³/6.
    ['a ring', () => sphere(0.5).subtract(rod(0.3, 1).rotate(1.1, [1, 0, 0])), (0.512 * PI) / 6],
    [
      'half of a torus',
      () =>
        revolve(region(circle([0.5, 0], 0.2))).intersect(
          cuboid([0, -2, -2], [2, 2, 2]).rotate(0.4, [1, 2, 3]),
        ),
      0.02 * PI ** 2,
    ],
  ])('%s', (_, build, volume, boundary) => {
    check(mesh(3), build(), { volume, boundary });
  });

  test('random solids conform, and their Booleans partition them', () => {
    const eighths = (min, max) => fc.integer({ min, max }).map((k) => k / 8);
    const three = (item) => fc.tuple(item, item, item);
    const hills = fc
      .array(fc.array(eighths(0, 4), { minLength: 4, maxLength: 4 }), {
        minLength: 4,
        maxLength: 4,
      })
      .map((heights) => hill(heights));
    const tools = fc
      .tuple(
        fc.constantFrom(sphere(0.5), rod(0.25, 1), centred(0.375), cone),
        fc.constantFrom(0, PI / 2, 0.9),
        three(eighths(-3, 3)),
      )
      .map(([shape, angle, offset]) =>
        shape.rotate(angle, angle < 1 ? [1, 2, 3] : [1, 0, 0]).translate(offset),
      );
    const property = fc.property(hills, tools, fc.constantFrom(2, 3, 4), (body, tool, cells) => {
      const [whole, rest, common] = [body, body.subtract(tool), body.intersect(tool)].map((shape) =>
        check(mesh(cells), shape).interior.size(3),
      );
      expectClose(rest + common, whole, 3e-8);
    });
    fc.assert(property, { seed: 2, numRuns: runs(4), endOnFailure: true });
  });
});

test('a level set and a solid give one volume', () => {
  const faces = centred(0.6).subtract(sphere(0.5).translate([0.5, 0.4, 0.3]));
  const implicit = block([-0.6, -0.6, -0.6], [0.6, 0.6, 0.6]).subtract(ball([0.5, 0.4, 0.3], 0.5));
  expectClose(
    cut(mesh(4), faces).interior.size(15),
    cut(mesh(4), implicit).interior.size(21),
    1e-12,
  );
});

test('on a smooth solid the weights are positive and the points inside', () => {
  let stray = 0;
  forPoints(cut(mesh(8), sphere(0.83)).interior, 1, (x, weight) => {
    if (weight < 0 || Math.hypot(...x) > 0.83) stray += Math.abs(weight);
  });
  expect(stray).toBeLessThan(1e-12);
});

test('where selects named parts, positions and normals exactly', () => {
  const profile = region(
    polygon([-1, -0.7], [0.7, -0.7], [0.7, 0.7], [-1, 0.7]),
    circle([0, 0], 0.4).named('bore'),
  );
  const { boundary, interior } = cut(mesh(3), extrude(profile, -1, 0.5, { ends: ['base', 'top'] }));
  const section = 2.38 - 0.16 * PI;
  expectClose(boundary.where('bore').size(), 1.2 * PI, 1e-9);
  expectClose(boundary.where('base').size(), section, 1e-9);
  expectClose(boundary.where('top and x > 0').size(), 0.98 - 0.08 * PI, 1e-9);
  expectClose(boundary.where('bore and n[1] > 0.5').size(), 0.4 * PI, 1e-8);
  expectClose(interior.where('z > 0.1').size(2), 0.4 * section, 1e-8);
});

test('a face may be trimmed, and gaps between faces cost only their size', () => {
  // A bilinear saddle z = xy/2 over a disc, and the wall and the floor under it.
  const saddle = patch({
    points: [-1, 1].map((x) => [-1, 1].map((y) => [x, y, (x * y) / 2])),
    trim: region(circle([0.5, 0.5], 0.3)),
  });
  const floor = patch({
    points: [-1, 1].map((x) => [-1, 1].map((y) => [x, y, -0.5 + 1e-7])),
    trim: region(circle([0.5, 0.5], 0.3)),
  });
  const walls = circle([0, 0], 0.6).pieces.map((piece) => {
    // Over a rational quadratic, xy is a rational quartic.
    const times = (a, b) =>
      [0, 1, 2, 3, 4].map((k) =>
        a.reduce(
          (sum, own, i) =>
            sum +
            (own * (b[k - i] ?? 0) * [1, 2, 1][i] * ([1, 2, 1][k - i] ?? 0)) / [1, 4, 6, 4, 1][k],
          0,
        ),
      );
    const [w, x, y, z] = [
      [piece.w, piece.w],
      [piece.wx, piece.w],
      [piece.wy, piece.w],
      [piece.wx, piece.wy],
    ].map(([a, b]) => times(a, b));
    const points = w.map((own, k) =>
      [-0.5, z[k] / own / 2].map((height) => [x[k] / own, y[k] / own, height]),
    );
    return patch({ points, weights: w.map((own) => [own, own]), degree: [4, 1] });
  });
  check(mesh(4), solid(saddle, floor, ...walls), { volume: 0.18 * PI, tolerance: 1e-6 });
});
