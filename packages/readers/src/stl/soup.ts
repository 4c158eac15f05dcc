import { InputError } from '@cutfem/expressions';

/** As many as fit in a heap of 2 GB while a grid is cut. */
export const MAX_TRIANGLES = 1_000_000;

/** Triangles as a file lists them. */
export interface Soup {
  /** Nine coordinates for each. */
  readonly corners: Float64Array;
  /** For each, the number of its solid's label. */
  readonly solids: Int32Array;
  readonly labels: readonly string[];
}

export function checkTriangleCount(count: number): void {
  if (count <= MAX_TRIANGLES) return;
  throw new InputError(
    `It has more than ${MAX_TRIANGLES} triangles, the limit for STL. Export it more coarsely.`,
  );
}
