// A pyramid from one seed to each patch of the boundary. Pyramids may overlap and fold, since their
// signed Jacobians cancel the excess (Antolin, Wei and Buffa).

import { space } from '@cutfem/geometry';
import type { Vector } from '../frame.js';
import { verticesOf } from '../solids/clipper.js';
import { givenSeed, SEED_SETTINGS } from './folded-fan.js';
import type { CellPolyhedron, NamedRule, RuleRequest } from './named-rule.js';
import { type Base, basesOf, cornersOf, pyramidsOn, standsOff } from './pyramids.js';

/** The polyhedron's vertex that most flat bases pass through. A seed outside it would cost digits on a sliver. */
function thriftiestVertex(
  polyhedron: CellPolyhedron,
  bases: readonly Base[],
  { cell, noise }: RuleRequest,
): Vector {
  const candidates = [
    ...cornersOf(polyhedron, noise).map((seed) => ({ seed, isOwn: true })),
    ...verticesOf(cell).map((seed) => ({ seed, isOwn: false })),
  ].map((candidate) => ({
    ...candidate,
    cells: bases.filter((base) => standsOff(base, candidate.seed, noise)).length,
  }));
  const isHeld = (vertex: Vector): boolean =>
    polyhedron.holds(space.along(vertex, 1e-6, space.minus(cell.centre, vertex)));
  const best = candidates
    .sort((a, b) => a.cells - b.cells)
    .find(({ seed, isOwn }) => isOwn || isHeld(seed));
  return best?.seed ?? cell.centre;
}

export const foldedPyramids: NamedRule = {
  name: 'folded-pyramids',
  settings: SEED_SETTINGS,

  solid(polyhedron, request) {
    const bases = basesOf(polyhedron, request);
    const seed = givenSeed(request) ?? thriftiestVertex(polyhedron, bases, request);
    return pyramidsOn(bases, seed, request.noise);
  },
};
