/** A linear map: all that an iterative solver needs of a matrix or a preconditioner. */
export interface Operator {
  /** The length of y. */
  readonly rows: number;
  /** y = A x */
  apply(x: Float64Array, y: Float64Array): void;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** Where the first entry of greatest magnitude is. */
export function indexOfLargest(x: Float64Array): number {
  return x.reduce((best, value, i) => (Math.abs(value) > Math.abs(x[best]) ? i : best), 0);
}

/** y += a x */
export function axpy(a: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += a * x[i];
}

export function scale(a: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] *= a;
}

/** The entries at some indices. */
export function gather(
  values: Float64Array,
  indices: Int32Array,
  picked: Float64Array = new Float64Array(indices.length),
): Float64Array {
  for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]];
  return picked;
}

export function scatter(picked: Float64Array, indices: Int32Array, values: Float64Array): void {
  for (let k = 0; k < indices.length; k++) values[indices[k]] = picked[k];
}

/** r = b − A x; returns its norm. */
export function residual(a: Operator, x: Float64Array, b: Float64Array, r: Float64Array): number {
  a.apply(x, r);
  for (let i = 0; i < r.length; i++) r[i] = b[i] - r[i];
  return norm(r);
}

/** A unit vector with no structure, the same on every run. */
export function genericVector(length: number): Float64Array {
  const x = new Float64Array(length);
  let state = 0x2545f491;
  for (let i = 0; i < length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    x[i] = state / 2 ** 31 + 0.1;
  }
  scale(1 / norm(x), x);
  return x;
}
