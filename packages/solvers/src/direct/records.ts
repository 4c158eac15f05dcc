// What each front leaves in the arena, where any thread can write it and the kernels can read it.

/**
 * The fields of a front's record: its size and its count of pivots, and then addresses, in doubles.
 * `pivots` is D's diagonal followed by the entries below it. `lower` and `upper` are trapezoids.
 * `update` is the Schur complement for the parent, whose first `delayed` unknowns found no pivot.
 */
export const Field = {
  size: 0,
  done: 1,
  rows: 2,
  columns: 3,
  pivots: 4,
  lower: 5,
  upper: 6,
  update: 7,
  delayed: 8,
} as const;

export const RECORD_LENGTH = 9;

/** The doubles in a packed trapezoid with this many rows and columns. */
export function trapezoidLength(rows: number, columns: number): number {
  return columns * rows - (columns * (columns + 1)) / 2;
}

export function updateLength(size: number, symmetric: boolean): number {
  return symmetric ? (size * (size + 1)) / 2 : size * size;
}

/** The doubles of one triangle's unknowns and trapezoid. */
export function halfLength(size: number, done: number): number {
  return Math.ceil(size / 2) + trapezoidLength(size, done);
}

/** The doubles that a front leaves for the solves, kept even as the arena's blocks are. */
export function factorsLength(size: number, done: number, symmetric: boolean): number {
  const length = 2 * done + (symmetric ? 1 : 2) * halfLength(size, done);
  return length + (length % 2);
}
