// After Fischer, "Projection techniques for iterative solution of Ax = b with successive right-hand
// sides": what earlier solutions explain of a new load is taken from them, and only the rest is solved for.

import { axpy, dot, norm, type Operator, scale } from '../vectors.js';

/** Each costs two vectors. When there are this many, the last solution alone is kept. */
const MAX_KEPT = 12;

interface Answer {
  readonly x: Float64Array;
  readonly iterations: number;
  /** Relative to the load that was solved for. */
  readonly residual: number;
}

/** `solve` iterates to a relative residual. The result does so for a sequence of loads. */
export function withProjection(
  operator: Operator,
  tolerance: number,
  solve: (b: Float64Array, tolerance: number) => Answer,
): (b: Float64Array) => Answer {
  /** Each image is A times its vector, and the images are orthonormal. */
  let kept: { vector: Float64Array; image: Float64Array }[] = [];

  /** Takes the kept images out of `image`, and the same multiples of their vectors out of `vector`. */
  function deflate(vector: Float64Array, image: Float64Array): void {
    for (const own of kept) {
      const share = dot(own.image, image);
      axpy(-share, own.image, image);
      axpy(-share, own.vector, vector);
    }
  }

  function keep(vector: Float64Array): void {
    const image = new Float64Array(vector.length);
    operator.apply(vector, image);
    const before = norm(image);
    deflate(vector, image);
    const size = norm(image);
    // What is left of an image that nearly cancels is rounding.
    if (!(size > 0.1 * before)) return;
    for (const own of [vector, image]) scale(1 / size, own);
    kept.push({ vector, image });
  }

  return (b) => {
    const [x, rest] = [new Float64Array(b.length), b.slice()];
    deflate(x, rest);
    scale(-1, x);
    // The true residual, so that rounding in the kept vectors cannot build up unseen.
    operator.apply(x, rest);
    for (let i = 0; i < rest.length; i++) rest[i] = b[i] - rest[i];
    const share = norm(rest) / norm(b) || 0;
    if (share <= tolerance) return { x, iterations: 0, residual: share };
    const { x: correction, iterations, residual } = solve(rest, tolerance / share);
    axpy(1, correction, x);
    const isFull = kept.length === MAX_KEPT;
    if (isFull) kept = [];
    keep((isFull ? x : correction).slice());
    return { x, iterations, residual: residual * share };
  };
}
