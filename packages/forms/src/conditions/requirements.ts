// What several methods need of a problem.

import { integrate, NotFiniteError, type Value } from '@cutfem/assembly';
import type { Measure } from '@cutfem/meshes';
import { Refusal } from '../equations/method.js';
import type { PoissonProblem } from '../equations/poisson/problem.js';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { connectedPieces, describeCell, describePiece } from '../terms/cells.js';

/**
 * Whether a value is finite at every point of a measure's rule. `normal` is what `n` stands for in
 * the value.
 */
export function isFiniteOn(measure: Measure, value: Value, normal?: Value): boolean {
  try {
    return Number.isFinite(integrate(measure, value, {}, { normal }));
  } catch (error) {
    if (error instanceof NotFiniteError) return false;
    throw error;
  }
}

/** Refuses data that are not finite on the whole of each cut cell. `reach` says why the method needs that. */
export function requireFiniteData(problem: PoissonProblem, reach: string): void {
  const { domain, conductivity, reaction, source } = problem;
  for (const [name, value] of Object.entries({ conductivity, reaction, source })) {
    if (!isFiniteOn(domain.cutCells.cells, value))
      throw new Refusal(`${reach}, but the ${name} is not finite there`);
  }
}

/**
 * For methods that extend the equation to whole cut cells. The data must be finite there and the
 * conductivity positive, and each connected piece must contain an uncut cell.
 */
export function requireExtension(problem: PoissonProblem): void {
  const { domain, conductivity } = problem;
  const { cells } = domain.cutCells;
  const reach = 'solves the equation on the whole of each cut cell, outside the domain too';
  requireFiniteData(problem, reach);
  if (integrate(cells, 'conductivity <= 0', { conductivity }) > 0)
    throw new Refusal(`${reach}, but the conductivity is not positive there`);
  for (const piece of connectedPieces(domain)) {
    if (piece.elements.some((element) => !domain.isCut(element))) continue;
    throw new Refusal(
      `needs a mesh fine enough to have a whole cell inside ${describePiece(piece)}`,
    );
  }
}

/** Refuses a degree that is not a whole number, or is above `most`. */
export function requireDegree(name: string, degree: number, most: number): void {
  if (!Number.isInteger(degree) || degree > most)
    throw new Refusal(`needs a whole number from 0 to ${most} as ${name}, not ${degree}`);
}

export function requirePositive(name: string, value: number): void {
  if (value === 0) throw new Refusal(`needs a positive ${name}`);
}

export function requireDirichlet({ boundary }: BoundaryValueProblem): void {
  if (!boundary.some(({ dirichlet }) => dirichlet))
    throw new Refusal('imposes Dirichlet conditions, and the problem has none');
}

/** Refuses Dirichlet data anywhere but on the walls of the grid, where they can be imposed strongly. */
export function requireWalls({ boundary }: BoundaryValueProblem): void {
  for (const [index, { measure, dirichlet }] of boundary.entries()) {
    if (dirichlet && measure.onWalls().size(1) < (1 - 1e-6) * measure.size(1))
      throw new Refusal(
        `takes Dirichlet data only on the walls of the grid, but boundary[${index}] is trimmed`,
      );
  }
}

export function requireFitted({ domain }: BoundaryValueProblem): void {
  const [first] = domain.cutCells.elements;
  if (first === undefined) return;
  throw new Refusal(
    `needs a mesh that fits the boundary, but the cell at ${describeCell(domain, first)} is cut`,
  );
}
