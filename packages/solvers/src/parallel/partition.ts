// How the unknowns of a system are divided among ranks. Code that is written against this runs
// unchanged on one process, where it owns them all.

import { dot } from '../vectors.js';

/** One rank's view of vectors that have an entry for each unknown it sees, its neighbours' included. */
export interface Partition {
  /** Whether this rank computes an unknown. Exactly one does. */
  owns(unknown: number): boolean;
  /** Entry by entry, over all ranks. */
  sum(values: Float64Array): Float64Array;
  /** The inner product of two vectors of the whole system. */
  dot(a: Float64Array, b: Float64Array): number;
  /** The vector with its owners' values at the unknowns of other ranks. */
  synchronised(values: Float64Array): Float64Array;
}

export const UNDIVIDED: Partition = {
  owns: () => true,
  sum: (values) => values,
  dot,
  synchronised: (values) => values,
};
