// Section 5.1: integrals over whole shapes.

import {
  line,
  massProperties,
  nurbs,
  type Point,
  patch,
  region,
  type Solid,
  type Surface,
} from '@cutfem/geometry';
import { atMost } from '../checks.js';
import { defineStudy } from '../runner.js';
import { cube, freeformCut, solidUnder } from './shapes.js';

const { PI } = Math;

/** The errors in the mass and in the farthest coordinate of the centroid. */
function errorsOf(
  shape: Surface | Solid,
  wanted: { mass: number; centroid: Point },
): { mass: number; massError: number; centroidError: number } {
  const { mass, centroid } = massProperties(shape);
  const misses = wanted.centroid.map((x, axis) => Math.abs(centroid[axis] - x));
  return { mass, massError: Math.abs(mass - wanted.mass), centroidError: Math.max(...misses) };
}

/** S = (u(1 + v²), v + u(1 − u)/2), where u ≤ 1 − v(1 − v), less three holes of four parabolas each. */
function perforatedPatch(): Surface {
  const points = [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) => [(i / 2) * (j === 2 ? 2 : 1), j / 2 + (i === 1 ? 0.25 : 0), 0]),
  );
  const outer = [
    line([1, 1], [0, 1], [0, 0], [1, 0]),
    nurbs({
      points: [
        [1, 0],
        [0.5, 0.5],
        [1, 1],
      ],
    }),
  ];
  const round = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
    [1, 0],
  ];
  const holes = [
    [0.25, 0.25],
    [0.25, 0.75],
    [0.5, 0.5],
  ].map(([u, v]) =>
    [0, 2, 4, 6].map((k) =>
      nurbs({ points: round.slice(k, k + 3).map(([a, b]) => [u + a / 10, v + b / 10]) }),
    ),
  );
  return patch({ points, degree: 2, trim: region(outer, ...holes) });
}

export const moments2d = defineStudy({
  id: 'quadrature-free/moments-2d',
  title: 'Mass and centroid of a trimmed quadratic patch with three holes',
  cases: () => [{ shape: 'patch' }],
  // The exact values are from symbolic integration.
  measure: () =>
    errorsOf(perforatedPatch(), {
      mass: 177407 / 175000,
      centroid: [0.6534117620696187, 0.666930224445951],
    }),
  checks: ([{ massError, centroidError }]) => [
    atMost('error in the mass', massError, 1e-14),
    atMost('error in the centroid', centroidError, 1e-14),
  ],
});

/** The unit cube where z ≤ 1 − x² − y². The Boolean fits polynomials to the circle on z = 0. */
function paraboloidCap(): Solid {
  // Over [−½, 3/2]² and raised by 4, so that the solid under it has a floor.
  const [places, squares] = [
    [-0.5, 0.5, 1.5],
    [0.25, -0.75, 2.25],
  ];
  const top = places.map((x, i) => places.map((y, j) => [x, y, 5 - squares[i] - squares[j]]));
  return cube(0, 1).intersect(solidUnder(top, 2).translate([0, 0, -4]));
}

const SOLIDS = {
  'free-form': {
    build: freeformCut,
    mass: 4 / 9,
    centroid: [15 / 32, 1477 / 6400, 17 / 32],
    tolerance: 1e-13,
  },
  paraboloid: {
    build: paraboloidCap,
    mass: PI / 8,
    centroid: [16 / (15 * PI), 16 / (15 * PI), 1 / 3],
    tolerance: 1e-6,
  },
};

export const moments3d = defineStudy({
  id: 'quadrature-free/moments-3d',
  title: 'Mass and centroid of a cube cut by a free-form surface, and by a paraboloid',
  cases: () => (['free-form', 'paraboloid'] as const).map((shape) => ({ shape })),
  measure: ({ shape }) => errorsOf(SOLIDS[shape].build(), SOLIDS[shape]),
  checks: (rows) =>
    rows.flatMap(({ shape, massError, centroidError }) => [
      atMost(`${shape}: error in the mass`, massError, SOLIDS[shape].tolerance),
      atMost(`${shape}: error in the centroid`, centroidError, SOLIDS[shape].tolerance),
    ]),
});
