// From trimmed faces to the untrimmed patches that cover them.

import { type Bezier, distance } from '../curves/bezier.js';
import type { CurvedPolygon } from '../curves/clip.js';
import { positiveFans } from '../curves/fans.js';
import type { Point } from '../shape.js';
import { fitSurface } from './fit.js';
import { Net, newEntries } from './net.js';
import { type Face, movedNet, Patch } from './patch.js';
import { along, extentOf, gap, minus } from './vectors.js';

/** Of parameters in the unit square. */
export const TRIM_NOISE: number = 4 * Number.EPSILON;

/** u0, u1, v0, v1, if a trim is such a rectangle. */
export function rectangleOf({ loops }: CurvedPolygon): number[] | undefined {
  const [loop] = loops;
  const isUpright = ({ degree, start, end }: Bezier): boolean =>
    degree === 1 && [0, 1].some((i) => Math.abs(start[i] - end[i]) <= TRIM_NOISE);
  if (loops.length > 1 || loop.length !== 4 || !loop.every(isUpright)) return undefined;
  const [u0, v0, , u1, v1] = extentOf(loop.map(({ start }) => [...start, 0]));
  return [u0, u1, v0, v1];
}

/** The map from its parameters, if a surface is a parallelogram. */
function affineMapOf(surface: Net, noise: number): ((uv: Point) => Point) | undefined {
  const { m, n, c } = surface;
  if (m > 1 || n > 1 || c.some((entry, k) => k % 4 === 3 && entry !== c[3])) return undefined;
  const [origin, byU, far, byV] = new Patch(surface).corners;
  const map = ([u, v]: Point): Point =>
    along(along(origin, u, minus(byU, origin)), v, minus(byV, origin));
  return gap(map([1, 1]), far) <= noise / 16 ? map : undefined;
}

/** The ruled patch from a curve in the parameters to a seed on its left. */
function fanNet({ points, w }: Bezier, seed: Point): Net {
  const weighted = ([u, v]: Point, j: number): number[] => [u * w[j], v * w[j], 0, w[j]];
  return Net.of(points.map((point, j) => [weighted(point, j), weighted(seed, j)]));
}

/** surface ∘ inner, which is exact if its degree is low enough. */
function composed(surface: Net, inner: Net, noise: number, scale: number): Net[] {
  const [uv, image, first, second] = [0, 1, 2, 3].map(newEntries);
  const sample = (s: number, t: number): number[] => {
    inner.evaluate(s, t, uv, first, second);
    surface.evaluate(uv[0] / uv[3], uv[1] / uv[3], image, first, second);
    // This power of the inner weight makes the result a polynomial.
    const factor = uv[3] ** (surface.m + surface.n);
    return Array.from(image, (entry) => entry * factor);
  };
  return fitSurface(sample, noise / 8, scale);
}

/** Lengths within `noise` are rounding, and `scale` bounds the coordinates. */
export function patchesOf(face: Face, noise: number, scale: number): Patch[] {
  const { surface, trim } = face;
  if (!trim) return [new Patch(surface, face)];
  const rectangle = rectangleOf(trim);
  if (rectangle) {
    const [u0, u1, v0, v1] = rectangle;
    return [new Patch(surface.part(u0, u1, v0, v1), face)];
  }
  const affine = affineMapOf(surface, noise);
  return positiveFans(trim, TRIM_NOISE)
    .flatMap(({ seed, edges }) =>
      edges
        .filter(({ start, end, degree }) => degree > 1 || distance(start, end) > 0)
        .map((edge) => fanNet(edge, seed)),
    )
    .flatMap((fan) => (affine ? movedNet(fan, affine) : composed(surface, fan, noise, scale)))
    .map((net) => new Patch(net, face));
}

/** The same face, seen from its other side. */
export function flipped(face: Face): Face {
  const loops = face.trim?.loops.map((loop) =>
    loop.map((edge) => edge.mapped(([u, v]) => [1 - u, v]).reversed()).reverse(),
  );
  return { ...face, surface: face.surface.mirrored(), trim: loops && { loops } };
}
