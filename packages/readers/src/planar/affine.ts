// Affine maps of the plane. gl-matrix writes into plain arrays here, since its own hold single precision.

import { type Bezier, direction, type Point } from '@cutfem/geometry';
import { mat2d, vec2 } from 'gl-matrix';

/** (x, y) goes to (a x + c y + e, b x + d y + f), in the order of SVG's `matrix`. */
export type Affine = readonly [number, number, number, number, number, number];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

function written(write: (out: mat2d) => void): Affine {
  const out: mat2d & Affine = [...IDENTITY];
  write(out);
  return out;
}

export const translation = (x: number, y: number): Affine =>
  written((out) => mat2d.fromTranslation(out, [x, y]));
export const scaling = (x: number, y: number): Affine =>
  written((out) => mat2d.fromScaling(out, [x, y]));
export const radians = (degrees: number): number => (degrees / 180) * Math.PI;

/** Quarter turns are exact, which those of gl-matrix are not. */
export function rotation(degrees: number): Affine {
  const [c, s] = direction(radians(degrees % 360));
  return [c, s, -s, c, 0, 0];
}

export function apply(map: Affine, [x, y]: Point): Point {
  const image: [number, number] = [x, y];
  vec2.transformMat2d(image, image, map);
  return image;
}

/** The last acts first. */
export function compose(...maps: Affine[]): Affine {
  return written((out) => {
    for (const map of maps) mat2d.multiply(out, out, map);
  });
}

export function moved(curves: readonly Bezier[], map: Affine): Bezier[] {
  return curves.map((curve) => curve.mapped((point) => apply(map, point)));
}
