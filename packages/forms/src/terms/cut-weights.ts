// The papers' penalties for Nitsche's method, element by element.

import { CellData } from '@cutfem/meshes';
import type { BoundaryValueProblem, CutWeights } from '../equations/problem.js';

export function defaultPenalty(degree: number): number {
  return 5 * degree * (degree + 1);
}

/** The elements with Nitsche's terms: those with Dirichlet data or a stiff film, or on an interface. */
export function heldElements({ domain, boundary }: BoundaryValueProblem): number[] {
  const lists = boundary.flatMap(({ measure, dirichlet, film }) => {
    if (!dirichlet && !film) return [];
    return [measure === domain.boundary ? domain.boundaryElements : measure.support().elements];
  });
  if (domain.hasInterface) lists.push(...domain.interface.definition.elements);
  return lists.flatMap((list) => [...list]);
}

/** Away from Nitsche's terms the ghost penalty only serves the conditioning, and it blurs stresses. */
const NATURAL_SHARE = 0.1;

/** The papers' method: the full ghost penalty on the cells with Nitsche's terms and beside them, and a tenth elsewhere. */
export function plainWeights(problem: BoundaryValueProblem): CutWeights {
  const { domain, boundary } = problem;
  const depth = domain.thickness;
  if (boundary.some(({ measure, dirichlet }) => dirichlet && measure === domain.boundary))
    return { ghost: 1, pressure: 1, depth };
  const shares = new Float64Array(domain.elementCount).fill(NATURAL_SHARE);
  for (const element of heldElements(problem))
    for (const own of [element, ...domain.allNeighbours(element)]) shares[own] = 1;
  return { ghost: new CellData(domain, shares), pressure: 1, depth };
}
