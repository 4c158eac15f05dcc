// A shape with its own cutter: a convex polygon, given as half planes a x + b y < c.

import { key } from 'cutfem/forms';

/** @typedef {readonly number[]} Numbers */

/** @type {(side: Numbers, point: Numbers) => number} */
const excess = ([a, b, c], [x, y]) => a * x + b * y - c;

/** @type {(polygon: Numbers[], side: Numbers) => Numbers[]} */
const clipped = (polygon, side) =>
  polygon.flatMap((p, k) => {
    const q = polygon[(k + 1) % polygon.length];
    const [here, there] = [excess(side, p), excess(side, q)];
    const crossing = p.map((own, i) => own + ((q[i] - own) * here) / (here - there));
    return [...(here <= 0 ? [p] : []), ...(here * there < 0 ? [crossing] : [])];
  });

/** @type {(sides: Numbers[]) => import('cutfem/quadrature').TiledShape} */
export const convexPolygon = (sides) => ({
  kind: 'convex polygon',
  holds(low, high) {
    const corners = [low, [high[0], low[1]], high, [low[0], high[1]]];
    if (sides.some((side) => corners.every((corner) => excess(side, corner) > 0))) return false;
    return sides.every((side) => corners.every((corner) => excess(side, corner) < 0)) || undefined;
  },
  tiles([a, b, c, d]) {
    const [first, ...rest] = sides.reduce(clipped, d ? [a, b, d, c] : [a, b, c]);
    return rest.slice(1).map((corner, k) => [first, rest[k], corner]);
  },
});

/** @type {import('cutfem/problems').ShapeKind} */
export const convex = {
  summary: 'A convex polygon',
  keys: { sides: key.value('[a, b, c] for each side', { example: '[[1, 0, 1]]' }) },
  make: ({ sides }) => convexPolygon(/** @type {Numbers[]} */ (sides)),
};
