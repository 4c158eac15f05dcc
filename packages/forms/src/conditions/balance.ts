// Tools for the compatibility condition: on a connected piece with a closed boundary, the sources
// and the boundary fluxes must balance.
import { integrate, MAX_FITTED_IMBALANCE, MAX_IMBALANCE, type Value } from '@cutfem/assembly';
import { LevelSet } from '@cutfem/geometry';
import type { CellSet, Domain, Measure } from '@cutfem/meshes';

/** A source or a flux, with the measure on which it acts. */
export type Density = readonly [Measure, Value | undefined];

/**
 * The relative imbalance that is tolerated. It is larger where the boundary is only approximated,
 * since exact data then fail to balance.
 */
export function maxImbalance({ shape, rule }: Domain): number {
  const isFitted = (shape instanceof LevelSet && shape.interpolationDegree) || rule?.options.degree;
  return isFitted ? MAX_FITTED_IMBALANCE : MAX_IMBALANCE;
}

/**
 * Integrates `integrand` within a piece for each density, which it calls `value`, and sums the
 * results.
 */
export function total(piece: CellSet, integrand: string, densities: readonly Density[]): number {
  let sum = 0;
  for (const [measure, value] of densities) {
    if (value === undefined || value === 0) continue;
    sum += integrate(measure.on(piece), integrand, { value }, { order: 7 });
  }
  return sum;
}
