// The translations, scalings and rotations of shapes, checked. gl-matrix writes into plain arrays
// here, since its own hold single precision.

import { mat4, vec3 } from 'gl-matrix';
import { checkAngle, checkPositive, type Point, pointOf } from './shape.js';

/** A 4 × 4 matrix on homogeneous coordinates, by columns: entry (i, j) is at 4j + i. */
export type Transform = readonly number[];

function written(write: (out: number[]) => void): Transform {
  const out = new Array<number>(16).fill(0);
  write(out);
  return out;
}

export function translation([x, y, z = 0]: Point): Transform {
  return written((out) => mat4.fromTranslation(out, [x, y, z]));
}

export function scaling(factor: number): Transform {
  checkPositive(factor, 'A scale factor');
  return written((out) => mat4.fromScaling(out, [factor, factor, factor]));
}

/** Anticlockwise about an axis through the origin. Quarter turns about a coordinate axis are exact. */
export function rotation(angle: number, axis: Point = [0, 0, 1]): Transform {
  checkAngle(angle);
  const given = pointOf(axis, 'An axis', 3);
  const length = Math.hypot(...given);
  checkPositive(length, 'The length of an axis');
  // gl-matrix takes an axis shorter than 1e-6 for none.
  const [x, y, z] = given.map((entry) => entry / length);
  // An entry within rounding of 0 or ±1 is that, so that flat faces stay on the planes of a grid.
  return written((out) => mat4.fromRotation(out, angle, [x, y, z])).map((entry) =>
    Math.abs(entry - Math.round(entry)) < 1e-15 ? Math.round(entry) + 0 : entry,
  );
}

/** The image of a point. One in the plane stays there. */
export function imageOf(point: Point, transform: Transform): Point {
  const image = [point[0], point[1], point[2] ?? 0];
  vec3.transformMat4(image, image, transform);
  return point.length === 2 ? image.slice(0, 2) : image;
}
