import { space } from '@cutfem/geometry';

/**
 * An affine map: the origin, then the image of each of three axes. Points always have three
 * coordinates, and the axes and coordinates past the dimension are zero.
 */
export type Frame = readonly number[];

/** Three coordinates. In 2D the last is 0. */
export type Vector = readonly number[];

export const ORIGIN: Vector = [0, 0, 0];
export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const difference: (a: Vector, b: Vector) => Vector = space.minus;
export const dot: (a: Vector, b: Vector) => number = space.dot;

/** a + t (b − a) */
export function between(a: Vector, b: Vector, t: number): Vector {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])];
}

export function frameOf(origin: Vector, axes: readonly Vector[]): Frame {
  const frame = zeroFrame();
  for (let i = 0; i < 3; i++) {
    frame[i] = origin[i];
    for (let j = 0; j < axes.length; j++) frame[3 + 3 * j + i] = axes[j][i];
  }
  return frame;
}

/** The negative zero makes every frame an array of doubles, which keeps the hot loops monomorphic. */
export function zeroFrame(): number[] {
  return [-0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
}

/** The frame of a simplex with these vertices. */
export function simplexFrame([first, ...rest]: readonly Vector[]): Frame {
  return frameOf(
    first,
    rest.map((vertex) => difference(vertex, first)),
  );
}

export function mapPoint(f: Frame, t: Vector): Vector {
  return [
    f[0] + f[3] * t[0] + f[6] * t[1] + f[9] * t[2],
    f[1] + f[4] * t[0] + f[7] * t[1] + f[10] * t[2],
    f[2] + f[5] * t[0] + f[8] * t[1] + f[11] * t[2],
  ];
}

/** outer ∘ inner */
export function compose(outer: Frame, inner: Frame): Frame {
  const result = zeroFrame();
  for (let j = 0; j < 12; j += 3) {
    for (let i = 0; i < 3; i++) {
      const linear =
        outer[3 + i] * inner[j] + outer[6 + i] * inner[j + 1] + outer[9 + i] * inner[j + 2];
      result[j + i] = j === 0 ? outer[i] + linear : linear;
    }
  }
  return result;
}

/**
 * Writes the inverse of a 2D or 3D frame's linear part, `out[3j + i]` = ∂tⱼ/∂xᵢ, and returns the
 * determinant.
 */
export function invert(f: Frame, dim: number, out: Float64Array): number {
  const last = dim === 2 ? 1 : f[11];
  out[0] = f[7] * last - f[8] * f[10];
  out[1] = f[8] * f[9] - f[6] * last;
  out[2] = f[6] * f[10] - f[7] * f[9];
  out[3] = f[10] * f[5] - last * f[4];
  out[4] = last * f[3] - f[9] * f[5];
  out[5] = f[9] * f[4] - f[10] * f[3];
  out[6] = f[4] * f[8] - f[5] * f[7];
  out[7] = f[5] * f[6] - f[3] * f[8];
  out[8] = f[3] * f[7] - f[4] * f[6];
  const determinant = f[3] * out[0] + f[4] * out[1] + f[5] * out[2];
  for (let k = 0; k < 9; k++) out[k] /= determinant;
  return determinant;
}
