// The paper's dimensions are in its figures alone, so these shapes are like its own but not the same.

import {
  arc,
  circle,
  extrude,
  line,
  nurbs,
  type Point,
  patch,
  polygon,
  type Region,
  region,
  revolve,
  type Solid,
  solid,
} from '@cutfem/geometry';

const { PI } = Math;

/** The boundary that passes through cells has this name. */
export const TRIMMED = 'trimmed';
export const HOLE_RADIUS = 0.23;
export const CUT_RADIUS = 0.65;
export const BORE_RADIUS = 0.15;

export const square = (low: number, high: number): Region =>
  region(polygon([low, low], [high, low], [high, high], [low, high]));

export const cube = (low: number, high: number): Solid => extrude(square(low, high), low, high);

/** The grid's walls cut the unit square or cube from these. */
const [plate, stock] = [() => square(-0.5, 1.5), () => cube(-0.5, 1.5)];

export const circularHole = (): Region =>
  plate().subtract(region(circle([0.5, 0.5], HOLE_RADIUS).named(TRIMMED)));

export function freeformHole(): Region {
  const points = Array.from({ length: 11 }, (_, k) => {
    const radius = k % 2 === 0 ? 0.35 : 0.18;
    return [0.5 + radius * Math.cos((k * PI) / 4), 0.5 + radius * Math.sin((k * PI) / 4)];
  });
  const knots = Array.from({ length: 15 }, (_, k) => k);
  return plate().subtract(region(nurbs({ points, degree: 3, knots }).named(TRIMMED)));
}

/** The plane less three holes, for a grid on the annulus 1 < r < 2. */
export function annulusHoles(): Region {
  const holes = [1, 2, 3].map((k) =>
    region(circle([1.5 * Math.cos((k * PI) / 8), 1.5 * Math.sin((k * PI) / 8)], 0.15)),
  );
  return square(-1, 3).subtract(...holes);
}

/** x + y + z ≤ 2.1 */
export const planarCut = (): Solid =>
  extrude(square(-2, 2), -1, 2.1 / Math.sqrt(3))
    .rotate(Math.acos(1 / Math.sqrt(3)), [-1, 1, 0])
    .named(TRIMMED);

/** What lies between a Bézier patch and its shadow where one coordinate is 0. Its net's corners span the shadow. */
export function solidUnder(top: readonly (readonly Point[])[], axis: number): Solid {
  const shadow = (point: Point): Point => point.with(axis, 0);
  const [m, n] = [top.length - 1, top[0].length - 1];
  const rims = [top[0], top[m], top.map((row) => row[0]), top.map((row) => row[n])];
  return solid(
    patch({ points: top, degree: [m, n] }).named(TRIMMED),
    ...rims.map((rim) => patch({ points: [rim, rim.map(shadow)], degree: [1, rim.length - 1] })),
    patch({ points: [top[0], top[m]].map((row) => [shadow(row[0]), shadow(row[n])]) }),
  );
}

/** The paper's net ends with a copy of its y row where z must be 1, to span the cube. */
export function freeformCut(): Solid {
  const heights = [
    [0.25, 0.25, 0.5],
    [0.75, 0.5, 0.25],
    [0.5, 0.75, 0.25],
  ];
  return solidUnder(
    heights.map((row, k) => row.map((y, i) => [i / 2, y, k / 2])),
    1,
  );
}

export const cylinderCut = (): Solid =>
  extrude(square(-1, 1.5).subtract(region(circle([0, 0], CUT_RADIUS).named(TRIMMED))), -0.5, 1.5);

export function sphereCut(): Solid {
  const r = CUT_RADIUS;
  const ball = revolve(region([arc([0, 0], r, -PI / 2, PI / 2), line([0, r], [0, -r])]));
  return cube(-1, 1.5).subtract(ball.named(TRIMMED));
}

/** Bores along x, at z = ½ and these values of y. */
export function boredBlock(places: readonly number[]): Solid {
  const bores = places.map((y) => {
    const rod = extrude(region(circle([0, 0], BORE_RADIUS)), -1, 2);
    return rod
      .rotate(PI / 2, [0, 1, 0])
      .translate([0, y, 0.5])
      .named(TRIMMED);
  });
  return stock().subtract(...bores);
}
