// Solids that are bounded by flat triangles.

import type { Point } from '../shape.js';
import { Net } from './net.js';
import type { Face } from './patch.js';
import { Shell } from './shell.js';
import { Solid } from './solid.js';

/** A triangle, anticlockwise from outside, as a bilinear face with one side collapsed. */
export function facet(a: Point, b: Point, c: Point, name?: string): Face {
  const corners = [
    a[0],
    a[1],
    a[2],
    1,
    a[0],
    a[1],
    a[2],
    1,
    b[0],
    b[1],
    b[2],
    1,
    c[0],
    c[1],
    c[2],
    1,
  ];
  return { surface: new Net(1, 1, 4, corners), name };
}

/**
 * The solid within triangles that close, look outward and do not cross. `vertices` has three
 * coordinates for each, and `triangles` three vertex numbers. They may miss each other by `gap`.
 */
export function facetedSolid(
  vertices: ArrayLike<number>,
  triangles: ArrayLike<number>,
  nameOf: (triangle: number) => string | undefined = () => undefined,
  gap = 0,
): Solid {
  const corner = (at: number): Point => {
    const first = 3 * triangles[at];
    return [vertices[first], vertices[first + 1], vertices[first + 2]];
  };
  const faces = Array.from({ length: triangles.length / 3 }, (_, k) =>
    facet(corner(3 * k), corner(3 * k + 1), corner(3 * k + 2), nameOf(k)),
  );
  return new Solid(new Shell(faces, { noise: 0, gap }));
}
