import type { RuleOptions } from '@cutfem/quadrature';

/** The points of a lattice over the unit square or cube, with `count` along a side. */
export function latticeSeeds(count: number, dim: number): number[][] {
  return Array.from({ length: count ** dim }, (_, k) =>
    Array.from({ length: dim }, (__, i) => (Math.floor(k / count ** i) % count) / (count - 1)),
  );
}

/** Fans from each point of a lattice over the cell. */
export function latticeFans(count: number): RuleOptions[] {
  return latticeSeeds(count, 2).map((seed) => ({ name: 'folded-fan', seed, seedIn: 'cell' }));
}
