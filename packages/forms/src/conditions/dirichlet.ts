// Where a problem's Dirichlet data lie, and how they are imposed strongly.
import { type Data, type FixedPart, type WeakForm, weakForm } from '@cutfem/assembly';
import type { Measure } from '@cutfem/meshes';
import type { BoundaryValueProblem } from '../equations/problem.js';
import { type BoundaryPart, projector } from './boundary.js';

/** Γ_D, the union of the parts that have Dirichlet data. */
export function dirichletPart({ domain, boundary }: BoundaryValueProblem): Measure {
  return domain.boundary.anyOf(boundary.flatMap((part) => (part.dirichlet ? [part.measure] : [])));
}

/** The indices of the components that a part constrains. */
export function heldComponents({ dirichlet }: BoundaryPart): number[] {
  return dirichlet?.fixed.flatMap((fixed, c) => (fixed === 1 ? [c] : [])) ?? [];
}

/**
 * Names for Nitsche's terms in a vector `u`, tested by `v`. `P` projects on the components that a part
 * constrains, `g` is their value, and `gap` and `w` are what P keeps of u − g and of v.
 */
export function heldNames(part: BoundaryPart, dim: number): Data {
  const g = part.dirichlet?.value ?? new Array<number>(dim).fill(0);
  return { P: projector(part, dim), g, gap: 'dot(P, u - g)', w: 'dot(P, v)' };
}

/** The Dirichlet data on the walls of the mesh, as strong conditions. */
export function fixedOnWalls({ boundary }: BoundaryValueProblem): FixedPart[] {
  return boundary.flatMap((part) => {
    if (!part.dirichlet) return [];
    const { value } = part.dirichlet;
    return [{ on: part.measure.onWalls(), value, components: heldComponents(part) }];
  });
}

/** A form with no terms, whose field `u` takes the problem's Dirichlet data strongly. */
export function strongForm(problem: BoundaryValueProblem, components = 1): WeakForm {
  const fixed = fixedOnWalls(problem);
  const space = problem.space(components);
  return weakForm({ fields: { u: { space, test: 'v', fixed, unstabilised: true } } });
}
