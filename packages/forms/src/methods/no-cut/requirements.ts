// What these methods need of a problem. Each refuses what it would otherwise get wrong.

import { integrate } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import type { BoundaryPart } from '../../boundary.js';
import type { PoissonProblem } from '../../equations.js';
import { connectedPieces, describePiece } from './cells.js';

export type ConditionKind = 'Dirichlet' | 'Neumann' | 'Robin';

export function refusal(method: string, reason: string): InputError {
  return new InputError(
    `The method "${method}" ${reason}. Use "nitsche", which has no such limit.`,
  );
}

function kindOf({ dirichlet, robin }: BoundaryPart): ConditionKind {
  if (dirichlet) return 'Dirichlet';
  return robin ? 'Robin' : 'Neumann';
}

/** Boundary that no condition matches has zero flux, and so counts as Neumann. */
export function requireConditions(
  method: string,
  { domain, boundary }: PoissonProblem,
  kinds: readonly ConditionKind[],
): void {
  const limit = `takes only ${kinds.join(' and ')} conditions`;
  for (const [index, part] of boundary.entries()) {
    if (!kinds.includes(kindOf(part)))
      throw refusal(method, `${limit}, but boundary[${index}] is ${kindOf(part)}`);
  }
  if (kinds.includes('Neumann')) return;
  if (!domain.boundary.without(boundary.map(({ measure }) => measure)).isEmpty())
    throw refusal(method, `${limit}, but some of the boundary has no condition, and so zero flux`);
}

export function requirePositiveRobin(method: string, { boundary }: PoissonProblem): void {
  for (const [index, { measure, robin }] of boundary.entries()) {
    if (robin && integrate(measure, 'coefficient <= 0', robin) > 0)
      throw refusal(method, `needs boundary[${index}].robin.coefficient to be positive`);
  }
}

/** The equation must make sense on all of the cut cells, and they need whole cells to lean on. */
export function requireExtension(method: string, problem: PoissonProblem): void {
  const { domain, conductivity, reaction, source } = problem;
  const { cells } = domain.cutCells;
  const reach = 'solves the equation on the whole of each cut cell, outside the domain too';
  for (const [name, value] of Object.entries({ conductivity, reaction, source })) {
    if (integrate(cells, 'if(abs(value) < most, 0, 1)', { value, most: Number.MAX_VALUE }) > 0)
      throw refusal(method, `${reach}, but the ${name} is not finite there`);
  }
  if (integrate(cells, 'conductivity <= 0', { conductivity }) > 0)
    throw refusal(method, `${reach}, but the conductivity is not positive there`);
  for (const piece of connectedPieces(domain)) {
    if (piece.elements.some((element) => !domain.isCut(element))) continue;
    throw refusal(
      method,
      `needs a mesh fine enough to have a whole cell inside ${describePiece(piece)}`,
    );
  }
}
