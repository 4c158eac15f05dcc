import type { CellSet, Lattice } from '@cutfem/meshes';
import { mapPoint, simplexFrame } from '@cutfem/quadrature';
import type { LagrangeBasis } from './lagrange-basis.js';

export interface Numbering {
  readonly nodeCount: number;
  /** For each element of the domain, the node of each basis function; −1 outside the space's cells. */
  readonly elementToNodes: Int32Array;
}

function emptyTable({ domain }: CellSet, basis: LagrangeBasis): Int32Array {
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
  const slotToNode = new Int32Array(nx * ny * nz * (domain.divider ? 2 : 1));
  const box = new Int32Array(3);
  for (let e = 0; e < elements.length; e++) {
    const element = elements[e];
    lattice.boxOf(domain.cellOf(element), box);
    const corner =
      degree * (box[0] + nx * (box[1] + ny * box[2])) + nx * ny * nz * domain.sideOf(element);
    const own = offsets[domain.shapeOf(element)];
    for (let i = 0; i < size; i++) {
      elementToNodes[element * size + i] = corner + own[i];
      slotToNode[corner + own[i]] = 1;
    }
  }
  let nodeCount = 0;
  for (let slot = 0; slot < slotToNode.length; slot++)
    if (slotToNode[slot]) slotToNode[slot] = nodeCount++;
  for (let k = 0; k < elementToNodes.length; k++) {
    if (elementToNodes[k] >= 0) elementToNodes[k] = slotToNode[elementToNodes[k]];
  }
  return { nodeCount, elementToNodes };
}

/** A node is named by its weights on the mesh's vertices, which every cell that shares it agrees on. */
function numberByVertices(set: CellSet, basis: LagrangeBasis): Numbering {
  const { domain } = set;
  const { degree, size, reference } = basis;
  const weights = basis.indices.map((index) =>
    reference.simplex
      ? [degree - index[0] - index[1] - index[2], ...index.slice(0, reference.dim)]
      : reference.vertices.map((vertex) =>
          index.reduce((product, i, axis) => product * (vertex[axis] ? i : degree - i), 1),
        ),
  );
  const elementToNodes = emptyTable(set, basis);
  const vertices = new Int32Array(reference.vertices.length);
  const nodes = new Map<string, number>();
  for (const element of set.elements) {
    domain.mesh.verticesOf(domain.cellOf(element), vertices);
    const ascending = [...vertices.keys()].sort((a, b) => vertices[a] - vertices[b]);
    for (const [i, own] of weights.entries()) {
      const place = ascending.map((v) => (own[v] ? `${vertices[v]}:${own[v]} ` : '')).join('');
      const name = `${place}${domain.sideOf(element)}`;
      const node = nodes.get(name) ?? nodes.size;
      nodes.set(name, node);
      elementToNodes[element * size + i] = node;
    }
  }
  return { nodeCount: nodes.size, elementToNodes };
}

/** The two sides of an interface share no node. */
export function numberContinuously(set: CellSet, basis: LagrangeBasis): Numbering {
  const { lattice } = set.domain.mesh;
  const slots = lattice?.counts.reduce((product, count) => product * (basis.degree * count + 1), 1);
  // A small domain in a huge grid is not worth a table over the whole of it.
  const isWorthwhile =
    slots !== undefined && slots < Math.min(2 ** 30, 1e7 + 200 * set.elements.length * basis.size);
  return lattice && isWorthwhile
    ? numberOnLattice(set, basis, lattice)
    : numberByVertices(set, basis);
}
