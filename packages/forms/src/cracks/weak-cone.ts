// Bounds on a multiplier λ that hold weakly, against each hat function φᵢ: Amdouni's cones (3.11)
// and (5.15), and (5.16) with ψ = ±φᵢ. The solver takes only nodal bounds, so they are put on a
// second field, `Moment`, whose nodal values are ∫λφᵢ/∫φᵢ. A third field, `Jump`, is the multiplier
// that ties the two, and equals the projection of the residual of λ's equation.

import type { Contribution, FieldDeclaration } from '@cutfem/assembly';
import { space as vectors } from '@cutfem/geometry';
import { CellData, type Cracks } from '@cutfem/meshes';
import type { Space } from '@cutfem/spaces';
import type { CrackPart } from './conditions.js';

export function weaklyBounded(
  name: string,
  space: Space,
  bounds: FieldDeclaration['bounds'],
): Record<string, FieldDeclaration> {
  return {
    [name]: { space, test: `${name}Test` },
    [`${name}Moment`]: { space, test: `${name}MomentTest`, bounds },
    [`${name}Jump`]: { space, test: `${name}JumpTest` },
  };
}

/**
 * An integrand whose exact integral over a chord of this `length` equals the trapezoidal rule for
 * a·b, where a and b are linear. This lumps the mass matrix.
 */
function lumped(a: string, b: string): string {
  return `minus(${a}*${b} + length^2/6*dot(grad(${a}), grad(${b})))`;
}

export function weakBounds(name: string, { faces, index }: CrackPart): Contribution {
  const { domain } = faces;
  const lengths = new Float64Array(domain.elementCount);
  for (const [element, { ends }] of (domain.cracks as Cracks).chordsOf(index))
    lengths[element] = vectors.gap(ends[0], ends[1]);
  const [moment, jump] = [`${name}Moment`, `${name}Jump`];
  return (form) => {
    form.add(
      faces,
      `minus(${name}*${jump}Test - ${jump}*${name}Test)
       + ${lumped(jump, `${moment}Test`)} - ${lumped(moment, `${jump}Test`)}`,
      { data: { length: new CellData(domain, lengths) } },
    );
  };
}
