// Parallel views of a body in space, with z upwards.
import { InputError } from '@cutfem/expressions';
import { extent } from '../numbers.js';
import type { Canvas } from './canvas.js';
import { LABEL_SIZE, SAMPLES_PER_PIXEL } from './page.js';

export type Vector = readonly number[];

/** The image's axes in space: to the right, downwards, and towards the eye. */
export type Camera = readonly [Vector, Vector, Vector];

// Lengths are in pixels.
const PADDING = 8;
const ARM = 38;
/** The height of the strip under a view that holds its triad. */
export const TRIAD_HEIGHT = 2 * (ARM + LABEL_SIZE);
const AXIS_COLOURS = [0xc62828, 0x2e7d32, 0x1565c0];

/** No symmetry of a box maps this direction to itself, so no two of its edges fall together. */
export const FIRST_EYE: Vector = [1, -1.35, 0.95];

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function unit(vector: Vector): Vector {
  const length = Math.hypot(...vector);
  return vector.map((entry) => entry / length);
}

/** The cameras that look from a direction, and from its opposite. */
export function oppositeCameras(eye: Vector): Camera[] {
  return [1, -1].map((sign) => {
    const towards = unit(eye.map((entry) => sign * entry));
    const isOverhead = Math.abs(towards[2]) > 0.99;
    const right = unit(cross(isOverhead ? [0, 1, 0] : [0, 0, 1], towards));
    return [right, cross(right, towards), towards];
  });
}

/** Points or vectors in a camera's axes. */
export function turned(triples: Float64Array, camera: Camera): Float64Array {
  const result = new Float64Array(triples.length);
  for (const [i, [x, y, z]] of camera.entries()) {
    for (let at = 0; at < triples.length; at += 3)
      result[at + i] = x * triples[at] + y * triples[at + 1] + z * triples[at + 2];
  }
  return result;
}

/** A drawing's points as a camera sees them, in the pixels of an image. */
export interface Frame {
  readonly camera: Camera;
  readonly pixels: Float64Array;
  readonly width: number;
  readonly height: number;
  /** Along each side of a pixel. */
  readonly samples: number;
}

/** The image that just holds some points, whose longer side is about `size`. */
export function framed(points: Float64Array, camera: Camera, size: number): Frame {
  const seen = turned(points, camera);
  const ranges = [0, 1, 2].map((axis) => extent(seen, axis, 3));
  const [across, down] = ranges.map(([low, high]) => high - low);
  const scale = size / Math.max(across, down);
  if (!Number.isFinite(scale)) throw new InputError('The drawing has no area to picture.');
  return {
    camera,
    samples: SAMPLES_PER_PIXEL,
    pixels: seen.map((value, at) => PADDING + scale * (value - ranges[at % 3][0])),
    width: Math.round(scale * across) + 2 * PADDING,
    height: Math.round(scale * down) + 2 * PADDING,
  };
}

/** The axes' directions, in a square with this top left corner. One that points away is fainter. */
export function paintTriad(
  canvas: Pick<Canvas, 'line' | 'text'>,
  [right, down, towards]: Camera,
  left: number,
  top: number,
): void {
  const origin = [left + TRIAD_HEIGHT / 2, top + TRIAD_HEIGHT / 2];
  for (const [axis, colour] of AXIS_COLOURS.entries()) {
    const length = Math.hypot(right[axis], down[axis]);
    if (length < 0.2) continue;
    const along = (reach: number): number[] => [
      origin[0] + reach * right[axis],
      origin[1] + reach * down[axis],
    ];
    canvas.line(origin, along(ARM), towards[axis] < -0.1 ? 1.2 : 2.5, colour);
    const [x, y] = along(ARM + (0.7 * LABEL_SIZE) / length);
    canvas.text('xyz'[axis], x - 0.3 * LABEL_SIZE, y - 2, LABEL_SIZE, colour);
  }
}
