import { InputError } from '@cutfem/expressions';
import { type CellSet, type Lattice, separate } from '@cutfem/meshes';
import { mapPoint, simplexFrame } from '@cutfem/quadrature';
import type { LagrangeBasis } from './lagrange-basis.js';

export interface Numbering {
  readonly nodeCount: number;
  /** For each element of the domain, the node of each basis function; −1 outside the space's cells. */
  readonly elementToNodes: Int32Array;
}

function emptyTable({ domain }: CellSet, basis: { size: number }): Int32Array {
  return new Int32Array(domain.elementCount * basis.size).fill(-1);
}

export function numberSeparately(set: CellSet, basis: LagrangeBasis): Numbering {
  const elementToNodes = emptyTable(set, basis);
  let nodeCount = 0;
  for (const element of set.elements) {
    for (let i = 0; i < basis.size; i++) elementToNodes[element * basis.size + i] = nodeCount++;
  }
  return { nodeCount, elementToNodes };
}

/** The nodes lie on a finer lattice, and are numbered along its rows. */
function numberOnLattice(set: CellSet, basis: LagrangeBasis, lattice: Lattice): Numbering {
  const { domain, elements } = set;
  const { degree, size, reference } = basis;
  const [nx, ny, nz = 1] = lattice.counts.map((count) => degree * count + 1);
  const offsets = lattice.shapes.map((vertices) => {
    const frame = reference.simplex ? simplexFrame(vertices) : reference.identity;
    return Int32Array.from(basis.indices, (index) => {
      const [i, j, k] = mapPoint(frame, index);
      return i + nx * (j + ny * k);
    });
  });
  const elementToNodes = emptyTable(set, basis);
  const box = new Int32Array(3);
  for (let e = 0; e < elements.length; e++) {
    const element = elements[e];
    lattice.boxOf(domain.cellOf(element), box);
    const corner = degree * (box[0] + nx * (box[1] + ny * box[2]));
    const own = offsets[domain.cellOf(element) % offsets.length];
    for (let i = 0; i < size; i++) elementToNodes[element * size + i] = corner + own[i];
  }
  closeUp(elementToNodes, lattice, [nx, ny, nz], (axis) => degree * lattice.counts[axis]);
  return compacted(elementToNodes, nx * ny * nz);
}

/** In a table of slots on a lattice of these sizes, makes each closed axis start again after `around` slots. */
export function closeUp(
  table: Int32Array,
  { periods }: Lattice,
  sizes: readonly number[],
  around: (axis: number) => number,
): void {
  for (let axis = 0, stride = 1; axis < sizes.length; stride *= sizes[axis++]) {
    if (periods[axis] === 0) continue;
    const count = around(axis);
    for (let k = 0; k < table.length; k++) {
      const index = Math.floor(table[k] / stride) % sizes[axis];
      if (index >= count) table[k] -= (index - (index % count)) * stride;
    }
  }
}

/** Renumbers the entries of a table that are in use, from 0 and in their order. */
export function compacted(table: Int32Array, slots: number): Numbering {
  const slotToNode = new Int32Array(slots);
  for (let k = 0; k < table.length; k++) if (table[k] >= 0) slotToNode[table[k]] = 1;
  let nodeCount = 0;
  for (let slot = 0; slot < slots; slot++) if (slotToNode[slot]) slotToNode[slot] = nodeCount++;
  for (let k = 0; k < table.length; k++) if (table[k] >= 0) table[k] = slotToNode[table[k]];
  return { nodeCount, elementToNodes: table };
}

/** The cells that the continuous functions of a set may reach. */
export function supportsOf(set: CellSet): CellSet {
  return set === set.domain.active ? set : set.grown;
}

/**
 * Numbers a set's functions, once for each connected piece of their support in the domain. `around`
 * holds the set and the whole of those supports, since cells may meet through others.
 */
export function numberByPieces(
  set: CellSet,
  around: CellSet,
  size: number,
  number: (cells: CellSet) => Numbering,
): Numbering {
  const { domain } = set;
  if (!domain.isSplit) return number(set);
  const { elementToNodes, nodeCount } = number(around);
  const count = separate(domain, elementToNodes, size, nodeCount);
  if (around === set) return { elementToNodes, nodeCount: count };
  for (const element of around.elements)
    if (!set.has(element)) elementToNodes.fill(-1, element * size, (element + 1) * size);
  return compacted(elementToNodes, count);
}

/** For each node of a Lagrange basis, whole numbers in proportion to the weights of the cell's vertices at it. */
function vertexWeightsOf({ degree, reference, indices }: LagrangeBasis): number[][] {
  return indices.map((index) =>
    reference.simplex
      ? [degree - index[0] - index[1] - index[2], ...index.slice(0, reference.dim)]
      : reference.vertices.map((vertex) =>
          index.reduce((product, i, axis) => product * (vertex[axis] ? i : degree - i), 1),
        ),
  );
}

/** A node is named by its weights on the mesh's vertices, which every cell that shares it agrees on. */
export function numberByVertices(set: CellSet, weights: readonly (readonly number[])[]): Numbering {
  const { domain } = set;
  const { reference, tree } = domain.mesh;
  if (tree)
    throw new InputError(
      'This element has no hanging nodes, so it needs a grid that is not refined locally.',
      { subject: 'space' },
    );
  const size = weights.length;
  const elementToNodes = emptyTable(set, { size });
  const vertices = new Int32Array(reference.vertices.length);
  const nodes = new Map<string, number>();
  for (const element of set.elements) {
    domain.mesh.verticesOf(domain.cellOf(element), vertices);
    const ascending = [...vertices.keys()].sort((a, b) => vertices[a] - vertices[b]);
    for (const [i, own] of weights.entries()) {
      const name = ascending.map((v) => (own[v] ? `${vertices[v]}:${own[v]} ` : '')).join('');
      const node = nodes.get(name) ?? nodes.size;
      nodes.set(name, node);
      elementToNodes[element * size + i] = node;
    }
  }
  return { nodeCount: nodes.size, elementToNodes };
}

export function numberContinuously(set: CellSet, basis: LagrangeBasis): Numbering {
  const { lattice } = set.domain.mesh;
  const slots = lattice?.counts.reduce((product, count) => product * (basis.degree * count + 1), 1);
  // A small domain in a huge grid is not worth a table over the whole of it.
  const isWorthwhile =
    slots !== undefined && slots < Math.min(2 ** 30, 1e7 + 200 * set.elements.length * basis.size);
  return numberByPieces(set, supportsOf(set), basis.size, (cells) =>
    lattice && isWorthwhile
      ? numberOnLattice(cells, basis, lattice)
      : numberByVertices(cells, vertexWeightsOf(basis)),
  );
}
