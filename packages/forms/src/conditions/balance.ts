// Whether the data on a piece that nothing holds are in balance.
import { integrate, MAX_FITTED_IMBALANCE, MAX_IMBALANCE, type Value } from '@cutfem/assembly';
import { LevelSet } from '@cutfem/geometry';
import type { CellSet, Domain, Measure } from '@cutfem/meshes';

/** A load or a flux, where it acts. */
export type Density = readonly [Measure, Value | undefined];

/** The share of its total by which a piece's load may fail to balance. */
export function maxImbalance({ shape, rule }: Domain): number {
  const isFitted = (shape instanceof LevelSet && shape.interpolationDegree) || rule?.options.degree;
  return isFitted ? MAX_FITTED_IMBALANCE : MAX_IMBALANCE;
}

/** The sum of the integrals of a formula of `value`, for each of some values over its measure. */
export function total(piece: CellSet, integrand: string, densities: readonly Density[]): number {
  let sum = 0;
  for (const [measure, value] of densities) {
    if (value === undefined || value === 0) continue;
    sum += integrate(measure.on(piece), integrand, { value }, { order: 7 });
  }
  return sum;
}
