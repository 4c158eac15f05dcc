// Fitted meshes with about `cells` cells along each direction.

import { explicitMesh, type Mesh } from '@cutfem/meshes';

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);
const polar = (r: number, angle: number): number[] => [r * Math.cos(angle), r * Math.sin(angle)];

/** Straight triangles between circles, of which the i-th has 6i vertices. */
export function unitDisc(cells: number): Mesh {
  const rings = cells / 2;
  const circle = (i: number): number[][] =>
    range(6 * i).map((k) => polar(i / rings, (Math.PI * k) / (3 * i)));
  const vertex = (i: number, k: number): number =>
    i === 0 ? 0 : 1 + 3 * i * (i - 1) + (k % (6 * i));
  const triangles: number[][] = [];
  for (const i of range(rings)) {
    for (const sector of range(6)) {
      const inner = (k: number): number => vertex(i, sector * i + k);
      const outer = (k: number): number => vertex(i + 1, sector * (i + 1) + k);
      for (const k of range(i + 1)) triangles.push([inner(k), outer(k), outer(k + 1)]);
      for (const k of range(i)) triangles.push([inner(k), outer(k + 1), inner(k + 1)]);
    }
  }
  return explicitMesh({
    vertices: [[0, 0], ...range(rings + 1).flatMap(circle)],
    cells: triangles,
  });
}

/** Quadrilaterals of an order, which interpolate polar coordinates on 1 < r < 2. */
export function quarterAnnulus(cells: number, order: number): Mesh {
  const steps = cells * order;
  const square = <T>(side: number, at: (i: number, j: number) => T): T[] =>
    range(side).flatMap((j) => range(side).map((i) => at(i, j)));
  const vertex = (i: number, j: number): number => i + (steps + 1) * j;
  const side = (j: number): number[][] =>
    range(cells).map((i) => [vertex(order * i, j), vertex(order * (i + 1), j)]);
  return explicitMesh({
    vertices: square(steps + 1, (i, j) => polar(1 + i / steps, (Math.PI * j) / (2 * steps))),
    cells: square(cells, (i, j) =>
      square(order + 1, (a, b) => vertex(order * i + a, order * j + b)),
    ),
    parts: { straight: [...side(0), ...side(steps)] },
  });
}
