import { InputError } from '@cutfem/expressions';
import type { Basis } from './basis.js';
import { Space } from './space.js';

/**
 * A scalar space's functions, divided by the Jacobian determinant of the grid's map. They are the
 * divergences of Piola's vectors, and so the pressures for `splineVectors` on a mapped grid.
 */
export function densities(space: Space): Space {
  const { set, basis, continuity, components, constraints, domain, unenriched } = space;
  if (basis.components) throw new InputError('Densities are made of scalar functions.');
  if (basis.extension) throw new InputError('Make the densities first, and extend those.');
  const own: Basis = Object.create(basis, { transform: { value: 'density' } });
  // The determinant has the map's derivative, and so is once less smooth.
  const ofMap = domain.mesh.map?.smoothness?.flat().map((order) => order - 1) ?? [];
  const regularity = Math.min(space.regularity, ...ofMap);
  return new Space(set, own, continuity, components, space, {
    constraints,
    regularity,
    unenriched,
  });
}
