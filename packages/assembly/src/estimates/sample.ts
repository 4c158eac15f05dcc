// A sample of the elements, for a quick estimate on a grid that is probably fine enough. The error can
// be concentrated only at an edge, a change of condition, a feature of the data or a probe. All such
// places are taken, and of the rest only some.

import type { CellSet, Domain } from '@cutfem/meshes';
import { resolvingData } from '../language/partition.js';
import type { Integrand } from '../language/term.js';

export interface Sample {
  readonly cells: CellSet;
  /** By element: how many it stands for, or 0 if it is not taken. */
  readonly weights: Float64Array;
}

/** About this many ordinary elements are taken, of those on the boundary and of those within. */
const TAKEN = 100;
/** The adjoint of a probe falls off over this many layers of cells. */
const PROBE_LAYERS = 2;

function placesOfNote(domain: Domain, terms: readonly Integrand[]): Set<number> {
  const formulas = terms.flatMap(({ residual, measure }) => [
    ...residual.map(({ coefficient }) => coefficient),
    ...(measure.condition ? [measure.condition] : []),
  ]);
  const changing = resolvingData(domain.interior, formulas).definition.features?.cells ?? [];
  const found = new Set([...changing].flatMap((cell) => domain.elementsOf(cell)));
  const hasParts = domain.boundary.partNames.length > 0;
  for (const element of domain.boundaryElements) {
    const isFlat = domain.isFlatCut(element) || domain.sharesOf(element).opposed < 0.02;
    if (!isFlat || (hasParts && domain.partsIn(element).length > 1)) found.add(element);
  }
  return found;
}

function addNeighbours(domain: Domain, elements: Set<number>): Set<number> {
  for (const element of [...elements])
    for (const next of domain.allNeighbours(element)) elements.add(next);
  return elements;
}

/** It is `undefined` if that would save little. */
export function sampleOf(
  domain: Domain,
  terms: readonly Integrand[],
  probes: readonly (readonly number[])[],
): Sample | undefined {
  if (domain.elementCount < 5 * TAKEN || domain.cracks) return undefined;
  const weights = new Float64Array(domain.elementCount);
  const nearProbes = new Set(probes.map((at) => domain.locate(at).element));
  for (let layer = 0; layer < PROBE_LAYERS; layer++) addNeighbours(domain, nearProbes);
  for (const element of [...addNeighbours(domain, placesOfNote(domain, terms)), ...nearProbes])
    weights[element] = 1;
  const isOnBoundary = new Uint8Array(domain.elementCount);
  for (const element of domain.boundaryElements) isOnBoundary[element] = 1;
  for (const stratum of [0, 1]) {
    const rest = domain.active.elements.filter(
      (element) => weights[element] === 0 && isOnBoundary[element] === stratum,
    );
    const count = Math.min(TAKEN, rest.length);
    // One from each run of elements, at a place that the golden ratio keeps out of step with the grid's rows.
    for (let k = 0; k < count; k++)
      weights[rest[Math.floor(((k + ((k * 0.618034) % 1)) * rest.length) / count)]] +=
        rest.length / count;
  }
  const cells = domain.active.filter((element) => weights[element] > 0, 'the sampled cells');
  return 2 * cells.elements.length < domain.elementCount ? { cells, weights } : undefined;
}
