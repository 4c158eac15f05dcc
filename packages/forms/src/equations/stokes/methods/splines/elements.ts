// The three pairs of spline spaces and their strong Dirichlet data, from section 2.3 and Remark 2.7
// of Puppi, "Isogeometric discretizations of the Stokes problem on trimmed geometries".

import { type FixedPart, shapeOf, type Value } from '@cutfem/assembly';
import { InputError } from '@cutfem/expressions';
import { cut, type Domain, type Measure } from '@cutfem/meshes';
import { bspline, densities, type Space, splineVectors } from '@cutfem/spaces';
import { heldComponents } from '../../../../conditions/dirichlet.js';
import { Refusal } from '../../../method.js';
import type { BoundaryValueProblem } from '../../../problem.js';

export const ELEMENTS = ['taylor-hood', 'nedelec', 'raviart-thomas'] as const;
export type Element = (typeof ELEMENTS)[number];

/** How many derivatives of the grid's map are continuous. */
function smoothnessOf({ mesh }: Domain): number {
  return Math.min(...(mesh.map?.smoothness?.flat() ?? []));
}

export function requireSplines(
  { domain, degree, regularity }: BoundaryValueProblem,
  element: Element,
): void {
  const { lattice, reference } = domain.mesh;
  if (!lattice || reference.simplex) throw new Refusal('needs a Cartesian grid for its splines');
  if (degree < 2)
    throw new Refusal(
      'needs a degree of 2 or more, since the pressure has one less and is continuous',
    );
  if (regularity !== undefined && !(typeof regularity === 'number' && regularity <= degree - 2))
    throw new Refusal(
      `takes one regularity, the pressure's, which is at most ${degree - 2} at degree ${degree}`,
    );
  if (element !== 'taylor-hood' && smoothnessOf(domain) < 1)
    throw new Refusal(
      `needs a map with a continuous derivative for the element ${element}, whose velocity would jump. The element taylor-hood does not`,
    );
}

/** The velocity and the pressure. The pressure has the degree k, one less than the problem's, and the regularity α. */
export function splinePair(problem: BoundaryValueProblem, element: Element): [Space, Space] {
  const { domain } = problem;
  const k = problem.degree - 1;
  const wanted = (problem.regularity as number | undefined) ?? k - 1;
  if (element === 'taylor-hood') {
    return [
      bspline(domain, k + 1, { regularity: wanted, components: domain.dim }),
      bspline(domain, k, { regularity: wanted }),
    ];
  }
  // Along its own axis, a component of the velocity has one more continuous derivative than the
  // pressure. It cannot be smoother than the map.
  const regularity = Math.min(wanted, smoothnessOf(domain) - 1);
  return [
    splineVectors(domain, k, { element, regularity }),
    densities(bspline(domain, k, { regularity })),
  ];
}

/** The walls of the grid that a part of the boundary covers from end to end. */
function wholeWallsOf(part: Measure): number[] {
  const { mesh } = part.domain;
  let untrimmed: Domain | undefined;
  return [...mesh.reference.faces.keys()].filter((wall) => {
    const size = part.onWalls([wall]).size(9);
    if (size === 0) return false;
    untrimmed ??= cut(mesh);
    return size >= (1 - 1e-9) * untrimmed.boundary.onWalls([wall]).size(9);
  });
}

/** Whether a value can be evaluated at nodes. One that uses `n` cannot. */
function hasNodalValues({ interior }: Domain, value: Value): boolean {
  try {
    shapeOf(interior, value);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * The Dirichlet data that are imposed strongly, which are those on whole walls. The Piola-mapped
 * spaces, Nédélec and Raviart–Thomas, take only the normal component in this way.
 */
export function strongParts(
  { domain, boundary }: BoundaryValueProblem,
  element: Element,
): FixedPart[] {
  return boundary.flatMap((part) => {
    const { measure, dirichlet } = part;
    if (!dirichlet || !hasNodalValues(domain, dirichlet.value)) return [];
    const components = heldComponents(part);
    if (element !== 'taylor-hood' && components.length < domain.dim) return [];
    const walls = wholeWallsOf(measure);
    return walls.length > 0
      ? [{ on: measure.onWalls(walls), value: dirichlet.value, components }]
      : [];
  });
}
