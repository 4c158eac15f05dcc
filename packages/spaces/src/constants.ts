import { checkOptions } from '@cutfem/expressions';
import type { CellSet, Domain, Patches } from '@cutfem/meshes';
import { LagrangeBasis } from './lagrange-basis.js';
import { Space, type SpaceOptions, setAndComponents } from './space.js';

/**
 * One unknown for a whole domain or set of cells, such as the multiplier that fixes a mean. With
 * patches from `boundaryPatches`, there is one for each patch.
 */
export function constants(
  where: Domain | CellSet | Omit<Patches, 'planes'>,
  options: SpaceOptions = {},
): Space {
  checkOptions('constants', options, ['components']);
  if (where instanceof Object && 'elementToPatch' in where) {
    const [set, components] = setAndComponents(where.cells, options);
    const numbering = { nodeCount: where.count, elementToNodes: where.elementToPatch };
    const basis = new LagrangeBasis(set.domain.mesh.reference, 0);
    return new Space(set, basis, 'discontinuous', components, numbering);
  }
  const [set, components] = setAndComponents(where, options);
  const elementToNodes = new Int32Array(set.domain.elementCount).map((_, element) =>
    set.has(element) ? 0 : -1,
  );
  return new Space(set, new LagrangeBasis(set.domain.mesh.reference, 0), 'global', components, {
    nodeCount: 1,
    elementToNodes,
  });
}
