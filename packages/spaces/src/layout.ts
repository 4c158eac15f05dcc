import { positionAmong } from '@cutfem/meshes';
import type { LatticeLayout } from '@cutfem/solvers';
import type { Space } from './space.js';

/** One value per node, repeated for each component. */
export function perUnknown(space: Space, values: Float64Array): Float64Array {
  const { perNode } = space;
  return perNode === 1
    ? values
    : new Float64Array(space.size).map((_, i) => values[(i / perNode) | 0]);
}

/** A continuous space as multigrid sees it. A mesh that is no grid gets one of its mean cell size. */
export function latticeLayout(space: Space): LatticeLayout {
  const { domain, perNode: components, degree } = space;
  const { mesh } = domain;
  const boxVolume = mesh.box.reduce((product, [low, high]) => product * (high - low), 1);
  const meanSize = (boxVolume / (mesh.cellCount * mesh.reference.volume)) ** (1 / mesh.dim);
  const spacing = mesh.lattice?.spacing ?? mesh.box.map(() => meanSize);
  const positions = space.coordinates.map((axis, i) => {
    const [low, size] = [mesh.box[i][0], spacing[i]];
    const own = new Float64Array(axis.length);
    const planes = mesh.lattice?.isEven === false ? mesh.lattice.planes[i] : undefined;
    for (let node = 0; node < axis.length; node++)
      own[node] = Math.max(
        0,
        planes ? positionAmong(planes, axis[node]) : (axis[node] - low) / size,
      );
    return perUnknown(space, own);
  });
  const nearCut = new Uint8Array(space.size);
  const mark = (nodes: Iterable<number>): void => {
    for (const node of nodes) nearCut.fill(1, node * components, (node + 1) * components);
  };
  for (const element of domain.boundaryElements) {
    // From degree 3 the ghost penalty dominates the rows of the cells beside a cut one too.
    const beside = degree > 2 && domain.isCut(element) ? domain.allNeighbours(element) : [];
    for (const near of [element, ...beside]) if (space.set.has(near)) mark(space.nodesOf(near));
  }
  for (const { nodes } of space.constraints.values()) mark(nodes);

  // The sides of an interface are coarsened apart, as components are.
  const kinds = new Uint8Array(space.size);
  if (components > 1) for (let i = 0; i < kinds.length; i++) kinds[i] = i % components;
  for (const element of domain.divider ? space.set.elements : []) {
    for (const node of domain.sideOf(element) === 1 ? space.nodesOf(element) : []) {
      for (let c = 0; c < components; c++) kinds[node * components + c] = components + c;
    }
  }
  return {
    positions,
    spacing,
    components: kinds,
    nearCut,
    degree,
    perCell: degree - Math.max(0, space.regularity),
    simplicial: !!mesh.lattice && mesh.reference.simplex,
  };
}
