// What several methods need of a problem.

import { integrate, NotFiniteError, type Value } from '@cutfem/assembly';
import type { Measure } from '@cutfem/meshes';
import type { PoissonProblem } from '../equations.js';
import { Refusal } from '../method.js';
import { connectedPieces, describePiece } from './cells.js';

/** `normal` is what `n` stands for in the value. */
export function isFiniteOn(measure: Measure, value: Value, normal?: Value): boolean {
  try {
    return Number.isFinite(integrate(measure, value, {}, { normal }));
  } catch (error) {
    if (error instanceof NotFiniteError) return false;
    throw error;
  }
}

/** The equation must make sense on all of the cut cells, and they need whole cells to lean on. */
export function requireExtension(problem: PoissonProblem): void {
  const { domain, conductivity, reaction, source } = problem;
  const { cells } = domain.cutCells;
  const reach = 'solves the equation on the whole of each cut cell, outside the domain too';
  for (const [name, value] of Object.entries({ conductivity, reaction, source })) {
    if (!isFiniteOn(cells, value))
      throw new Refusal(`${reach}, but the ${name} is not finite there`);
  }
  if (integrate(cells, 'conductivity <= 0', { conductivity }) > 0)
    throw new Refusal(`${reach}, but the conductivity is not positive there`);
  for (const piece of connectedPieces(domain)) {
    if (piece.elements.some((element) => !domain.isCut(element))) continue;
    throw new Refusal(
      `needs a mesh fine enough to have a whole cell inside ${describePiece(piece)}`,
    );
  }
}
