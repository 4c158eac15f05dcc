import {
  COORDINATES,
  checkOptions,
  expectScalar,
  InputError,
  variablesOf,
} from '@cutfem/expressions';
import type { CellSet } from '@cutfem/meshes';
import { enrichedByGraphs, type Space } from '@cutfem/spaces';
import { type Data, Lowering, placeOf, type Value } from '../language/scope.js';

/** Functions for {@link enriched} to add to a space, and where they enter. */
export interface Enrichment {
  /** Formulas of position. They may jump across a crack, and be singular at its tip. */
  readonly functions: readonly Value[];
  /** The names in them. */
  readonly data?: Data;
  /** Where they are not zero. Default: all of the space's cells. */
  readonly cells?: CellSet;
  /**
   * Chooses the vertices whose hat functions multiply them, each product with its own unknown.
   * Without it each function is one unknown, so it must fall to zero within `cells`.
   */
  readonly vertices?: (point: readonly number[]) => boolean;
}

/** A space with further functions, such as a singularity's. A vector field gets each in every component. */
export function enriched(space: Space, ...enrichments: readonly Enrichment[]): Space {
  if (enrichments.length === 0) return space;
  const graphs = enrichments.map((enrichment) => {
    checkOptions('an enrichment', enrichment, ['functions', 'data', 'cells', 'vertices']);
    const { functions, data = {}, cells = space.set, vertices } = enrichment;
    if (!Array.isArray(functions) || functions.length === 0)
      throw new InputError('An enrichment needs a list of "functions".');
    if (cells.domain !== space.domain)
      throw new InputError("An enrichment's cells belong to another domain.");
    const lowering = new Lowering(placeOf(space.domain.interior));
    const own = functions.map((value) =>
      expectScalar(lowering.lower(value, [data]), 'an enrichment'),
    );
    if (!variablesOf(own).every((input) => COORDINATES.includes(input)))
      throw new InputError('An enrichment must be a formula of position alone.');
    return { functions: own, cells, vertices };
  });
  return enrichedByGraphs(space, graphs);
}
