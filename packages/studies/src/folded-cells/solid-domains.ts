// The solids of the studies in space. Those with a name on a face are held at zero there.

import {
  arc,
  circle,
  extrude,
  line,
  nurbs,
  type Point,
  patch,
  polygon,
  region,
  revolve,
  type Solid,
  type Surface,
  solid,
} from '@cutfem/geometry';

const { PI } = Math;

/** A cube less the cylinder about the z axis whose radius is 0.65 of its side. It is `held` at x = side. */
export function notchedCube(side: number): Solid {
  const radius = 0.65 * side;
  const profile = region([
    arc([0, 0], radius, PI / 2, 0),
    line([radius, 0], [side, 0]),
    line([side, 0], [side, side]).named('held'),
    line([side, side], [0, side], [0, radius]),
  ]);
  return extrude(profile, 0, side);
}

/** The part of the unit cube between a biquadratic surface and the edge x = y = 1. Its volume is 76/225. */
export function curvedWedge(): Solid {
  const points = [
    [
      [1, 0.2, 0],
      [1, 0.8, 0.5],
      [1, 0.4, 1],
    ],
    [
      [0.5, 0.5, 0],
      [0.5, 0.5, 0.5],
      [0.25, 0.25, 1],
    ],
    [
      [0.2, 1, 0],
      [0, 1, 0.5],
      [0.3, 1, 1],
    ],
  ];
  /** The part of a side of the cube between a rim of the surface and some of the cube's corners. */
  function side(axis: number, level: number, rim: Point[], corners: Point[]): Surface {
    const within = rim.map((point) => point.toSpliced(axis, 1));
    return patch({
      points: [0, 1].map((u) => [0, 1].map((v) => [u, v].toSpliced(axis, 0, level))),
      trim: region([nurbs({ points: within, degree: 2 }), line(within[2], ...corners, within[0])]),
    });
  }
  const upright = [
    [1, 1],
    [1, 0],
  ];
  const [bottom, top] = [0, 2].map((j) => points.map((row) => row[j]));
  return solid(
    patch({ points }),
    side(0, 1, points[0], upright),
    side(1, 1, points[2], upright),
    side(2, 0, bottom, [[1, 1]]),
    side(2, 1, top, [[1, 1]]),
  );
}

/** The bores share the 16r³/3 = 18 of two equal cylinders that cross. */
export const CARVED_VOLUME = 1000 - (32 / 3 + 45 + 3) * PI + 18;

/** A cube of side 10 less a ball, a cone and two bores that cross. It is `held` at z = 0. */
export function carvedCube(): Solid {
  const square = region(polygon([0, 0], [10, 0], [10, 10], [0, 10]));
  const ball = revolve(region([arc([0, 0], 4, -PI / 2, PI / 2), line([0, 4], [0, -4])]));
  const cone = revolve(region(polygon([0, 6], [1.5, 10], [0, 10])));
  const bore = extrude(region(circle([0, 0], 1.5)), -6, 6);
  return extrude(square, 0, 10, { ends: ['held', 'top'] }).subtract(
    ball.translate([10, 10, 10]),
    cone.translate([2, 2, 0]),
    bore.rotate(PI / 2, [0, 1, 0]).translate([5, 5, 4]),
    bore.rotate(PI / 2, [1, 0, 0]).translate([5, 5, 4]),
  );
}

export const BORED_VOLUME = 1 - 0.09 * PI;

/** The unit cube with 5 × 5 bores along z. It is `held` at z = 0. */
export function boredBlock(): Solid {
  const centres = [0.1, 0.3, 0.5, 0.7, 0.9];
  const bores = centres.flatMap((x) => centres.map((y) => circle([x, y], 0.06)));
  const profile = region(polygon([0, 0], [1, 0], [1, 1], [0, 1]), ...bores);
  return extrude(profile, 0, 1, { ends: ['held', 'top'] });
}
