import { positionAmong } from '@cutfem/meshes';
import type { LatticeLayout } from '@cutfem/solvers';
import type { Space } from './space.js';

/** A cell of which the domain has less than this share leaves some of its functions to the ghost penalty. */
const SLIVER = 0.5;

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
  const { tree } = mesh;
  const lattice = mesh.lattice ?? tree?.base;
  const spacing = lattice?.spacing ?? mesh.box.map(() => meanSize);
  const { coordinates } = space;
  const positions = coordinates.map((given, i) => {
    const direction = mesh.axes?.[i];
    const axis = direction
      ? given.map((_, node) =>
          coordinates.reduce((sum, own, k) => sum + direction[k] * own[node], 0),
        )
      : given;
    const [low, size] = [mesh.box[i][0], spacing[i]];
    const own = new Float64Array(axis.length);
    const planes = lattice?.isEven === false ? lattice.planes[i] : undefined;
    for (let node = 0; node < axis.length; node++)
      own[node] = Math.max(
        0,
        planes ? positionAmong(planes, axis[node]) : (axis[node] - low) / size,
      );
    return perUnknown(space, own);
  });
  const nearCut = new Uint8Array(space.size);
  const levels = tree && new Int32Array(space.size);
  const levelOf = (element: number): number => tree?.levelOf(domain.cellOf(element)) ?? 0;
  const mark = (nodes: Iterable<number>, level = 0): void => {
    for (const node of nodes) {
      for (let i = node * components; i < (node + 1) * components; i++) {
        nearCut[i] = 1;
        if (levels) levels[i] |= 1 << level;
      }
    }
  };
  for (const element of domain.boundaryElements) {
    // From degree 3 the ghost penalty dominates the rows of the cells beside a cut one too.
    const beside = degree > 2 && domain.isCut(element) ? domain.allNeighbours(element) : [];
    for (const near of [element, ...beside].filter((own) => space.set.has(own))) {
      // Where levels meet, the coarser one's blocks reach into the finer one.
      const around = tree ? [near, ...domain.allNeighbours(near)] : [near];
      for (const own of around) mark(space.nodesOf(near), Math.min(levelOf(near), levelOf(own)));
    }
  }
  for (const [node, { nodes }] of space.constraints)
    mark(nodes, levels && 31 - Math.clz32(levels[node * components] || 1));

  const onSlivers = new Uint8Array(space.size).fill(1);
  for (const element of space.set.elements) {
    if (domain.sharesOf(element).volumeFraction < SLIVER) continue;
    for (const node of space.nodesOf(element))
      onSlivers.fill(0, node * components, (node + 1) * components);
  }

  // Materials are coarsened apart, as components are. Past what a byte holds, some share a kind.
  const kinds = new Uint8Array(space.size);
  if (components > 1) for (let i = 0; i < kinds.length; i++) kinds[i] = i % components;
  for (const element of domain.materials ? space.set.elements : []) {
    const first = components * (domain.materialOf(element) % Math.floor(256 / components));
    for (const node of space.nodesOf(element)) {
      for (let c = 0; c < components; c++) kinds[node * components + c] = first + c;
    }
  }
  return {
    positions,
    spacing,
    components: kinds,
    nearCut,
    onSlivers,
    degree,
    perCell: degree - Math.max(0, space.regularity),
    simplicial: !!mesh.lattice && mesh.reference.simplex,
    hats: tree?.hats(),
    levels,
  };
}
