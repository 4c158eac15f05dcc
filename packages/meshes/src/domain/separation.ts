// Gives a basis function one unknown for each connected piece of its support in the domain, after
// Jonsson, Larson and Larsson, "Graded Parametric CutFEM and CutIGA for Elliptic Boundary Value
// Problems in Domains with Corners". The same rule makes a space two-sided at an interface.

import { DisjointSets } from '@cutfem/geometry';
import type { Mesh } from '../background/mesh.js';

/** A domain, as far as it says which of its elements meet. */
interface Connections {
  readonly mesh: Mesh;
  readonly elementCount: number;
  readonly boundaryElements: Int32Array;
  cellOf(element: number): number;
  neighbours(element: number, face: number): readonly number[];
}

/**
 * Splits the nodes whose supports are not connected. `table` lists `size` nodes for each element,
 * with −1 for none, and is changed in place. If the elements that have a node fall into groups that
 * do not meet, each group after the first gets a new node. Returns the new number of nodes.
 */
export function separate(
  domain: Connections,
  table: Int32Array,
  size: number,
  nodeCount: number,
): number {
  // Only near the boundary can a support be in pieces.
  const isNear = new Uint8Array(nodeCount);
  for (const element of domain.boundaryElements) {
    for (let k = element * size; k < (element + 1) * size && table[k] >= 0; k++)
      isNear[table[k]] = 1;
  }
  const place = new Int32Array(domain.elementCount).fill(-1);
  const near: number[] = [];
  for (let element = 0; element < place.length; element++) {
    let k = element * size;
    while (k < (element + 1) * size && isNear[table[k]] !== 1) k++;
    if (k < (element + 1) * size) place[element] = near.push(element) - 1;
  }

  // A pair is an element and one of its functions.
  const pairCount = near.length * size;
  const groups = new DisjointSets(pairCount);
  const pairOf = new Int32Array(nodeCount).fill(-1);
  const { length: faces } = domain.mesh.reference.faces;
  for (const [own, element] of near.entries()) {
    for (let i = 0; i < size; i++) pairOf[table[element * size + i]] = own * size + i;
    for (let face = 0; face < faces; face++) {
      for (const next of domain.neighbours(element, face)) {
        if (place[next] <= own) continue;
        for (let j = 0; j < size; j++) {
          const pair = pairOf[table[next * size + j]];
          if (pair >= own * size) groups.join(place[next] * size + j, pair);
        }
      }
    }
  }

  const firstGroup = pairOf.fill(-1);
  const added = new Map<number, number>();
  for (let pair = 0; pair < pairCount; pair++) {
    const at = near[(pair / size) | 0] * size + (pair % size);
    const node = table[at];
    if (isNear[node] !== 1) continue;
    const group = groups.rootOf(pair);
    if (firstGroup[node] < 0) firstGroup[node] = group;
    if (firstGroup[node] === group) continue;
    table[at] = added.get(group) ?? nodeCount + added.size;
    added.set(group, table[at]);
  }
  return nodeCount + added.size;
}

/** The vertices of elements, numbered so that those that do not meet share none. */
export class ElementVertices {
  readonly count: number;
  private readonly table: Int32Array | undefined;

  /**
   * `apart` says that some neighbouring elements do not meet. If none are apart, the mesh's own
   * numbers are used.
   */
  constructor(
    private readonly domain: Connections,
    apart: boolean,
  ) {
    const { mesh, elementCount } = domain;
    this.count = mesh.vertexCount;
    if (!apart) return;
    const { length: size } = mesh.reference.vertices;
    const table = new Int32Array(elementCount * size);
    for (let element = 0; element < elementCount; element++)
      mesh.verticesOf(domain.cellOf(element), table.subarray(element * size));
    this.count = separate(domain, table, size, mesh.vertexCount);
    this.table = table;
  }

  load(element: number, out: Int32Array): void {
    const { table, domain } = this;
    if (!table) domain.mesh.verticesOf(domain.cellOf(element), out);
    else for (let v = 0; v < out.length; v++) out[v] = table[element * out.length + v];
  }
}
