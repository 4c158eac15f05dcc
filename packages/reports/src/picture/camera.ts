// Parallel views of a body in space, with z upwards. gl-matrix writes into plain arrays here, since
// its own hold single precision.
import { InputError } from '@cutfem/expressions';
import { mat4, vec3 } from 'gl-matrix';
import { extent } from '../numbers.js';
import type { Canvas } from './canvas.js';
import { LABEL_SIZE, SAMPLES_PER_PIXEL } from './page.js';

/** From space to the image's axes: to the right, downwards, and towards the eye. */
export type Camera = Readonly<mat4>;

// Lengths are in pixels.
const PADDING = 8;
const ARM = 38;
/** The height of the strip under a view that holds its triad. */
export const TRIAD_HEIGHT = 2 * (ARM + LABEL_SIZE);
const AXIS_COLOURS = [0xc62828, 0x2e7d32, 0x1565c0];

/** No symmetry of a box maps this direction to itself, so no two of its edges fall together. */
export const FIRST_EYE: readonly number[] = [1, -1.35, 0.95];

/** The camera in a direction from the body, turned so that `up` points up the image. */
export function cameraAt(eye: readonly number[], up: readonly number[]): Camera {
  const view = mat4.lookAt([], [0, 0, 0], vec3.negate([], eye), up);
  return mat4.multiply([], mat4.fromScaling([], [1, -1, 1]), view);
}

/** The cameras that look from a direction, and from its opposite. */
export function oppositeCameras(eye: readonly number[]): Camera[] {
  const isOverhead = Math.abs(eye[2]) > 0.99 * vec3.length(eye);
  const up = isOverhead ? [0, 1, 0] : [0, 0, 1];
  return [eye, eye.map((entry) => -entry)].map((own) => cameraAt(own, up));
}

/** Points or vectors in a camera's axes. */
export function turned(triples: Float64Array, camera: Camera): Float64Array {
  const result = new Float64Array(triples.length);
  const point = [0, 0, 0];
  // `vec3.forEach` would round each point to single precision.
  for (let at = 0; at < triples.length; at += 3) {
    vec3.set(point, triples[at], triples[at + 1], triples[at + 2]);
    vec3.transformMat4(point, point, camera);
    for (let i = 0; i < 3; i++) result[at + i] = point[i];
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
  camera: Camera,
  left: number,
  top: number,
): void {
  const origin = [left + TRIAD_HEIGHT / 2, top + TRIAD_HEIGHT / 2];
  for (const [axis, colour] of AXIS_COLOURS.entries()) {
    const [right, down, towards] = [0, 1, 2].map((row) => camera[4 * axis + row]);
    const length = Math.hypot(right, down);
    if (length < 0.2) continue;
    const along = (reach: number): number[] => [
      origin[0] + reach * right,
      origin[1] + reach * down,
    ];
    canvas.line(origin, along(ARM), towards < -0.1 ? 1.2 : 2.5, colour);
    const [x, y] = along(ARM + (0.7 * LABEL_SIZE) / length);
    canvas.text('xyz'[axis], x - 0.3 * LABEL_SIZE, y - 2, LABEL_SIZE, colour);
  }
}
