// Which faces and edges of a refined grid's elements hang on those of coarser ones. There an element
// lists its parent's nodes in place of its own, as in Burstedde, Wilcox and Ghattas, "p4est: Scalable
// Algorithms for Parallel Adaptive Mesh Refinement on Forests of Octrees".
//
// A face or an edge hangs only if the elements round it are joined to a coarser one. So nothing hangs
// on a cell outside the domain, or across a slot.

import { DisjointSets, entryOf } from '@cutfem/geometry';
import { wrapped } from '../background/closed-axes.js';
import type { Tree } from '../background/mesh.js';
import { PointTable } from '../background/tree/point-table.js';
import type { Domain } from './types.js';

/**
 * A cell touches one face of its parent across each axis, and in 3D one edge along each. Bit a of a
 * mask stands for that face, and bit 3 + a for that edge.
 */
export const faceBit = (axis: number): number => 1 << axis;
export const edgeBit = (axis: number): number => 8 << axis;

/** The elements at one face or edge of a parent: the finer ones with their bit, and the coarser ones with 0. */
type Members = Map<number, number>;

/** By element, the mask of its faces and edges that hang. */
export function hangingMasks(domain: Domain, tree: Tree): Uint8Array {
  const { dim, elementCount } = domain;
  const table = new PointTable();
  const [atFaces, atEdges] = [new Map<number, Members>(), new Map<number, Members>()];
  const axes = [0, 1, 2].slice(0, dim);

  /** `across` lists the axes along which the face or the edge is left. */
  function enter(
    element: number,
    across: readonly number[],
    bit: number,
    all: Map<number, Members>,
  ): void {
    const cell = domain.cellOf(element);
    const level = tree.levelOf(cell);
    const index = [0, 1, 2].map((axis) => tree.indexOf(cell, axis));
    const coarser: number[] = [];
    for (let steps = 1; steps < 1 << across.length; steps++) {
      const place = [...index];
      for (const [k, axis] of across.entries())
        if ((steps >> k) & 1) place[axis] += index[axis] & 1 ? 1 : -1;
      const other = tree.cellAt(level, place[0], place[1], place[2]);
      if (other >= 0 && tree.levelOf(other) < level) coarser.push(...domain.elementsOf(other));
    }
    if (coarser.length === 0) return;
    // Its middle, in steps of this level.
    const [a, b, c] = index.map((own, axis) =>
      wrapped(tree.base, axis, across.includes(axis) ? own + (own & 1) : own | 1, 1 << level),
    );
    const members = entryOf(all, table.numberOf(a, b, c, level), () => new Map());
    members.set(element, bit);
    for (const other of coarser) members.set(other, 0);
  }

  for (let element = 0; element < elementCount; element++) {
    if (tree.levelOf(domain.cellOf(element)) === 0) continue;
    for (const axis of axes) enter(element, [axis], faceBit(axis), atFaces);
    for (const axis of dim === 3 ? axes : [])
      enter(element, axes.toSpliced(axis, 1), edgeBit(axis), atEdges);
  }

  const masks = new Uint8Array(elementCount);
  function settle(members: Members): void {
    const list = [...members.keys()];
    const groups = new DisjointSets(list.length + 1);
    const coarse = list.length;
    for (const [k, element] of list.entries()) {
      const bit = members.get(element) as number;
      // An edge of a face that hangs does so too.
      const isHeld = bit === 0 || (bit >= 8 && (masks[element] & 7 & ~(bit >> 3)) > 0);
      if (isHeld) groups.join(k, coarse);
      for (const next of bit === 0 ? [] : domain.allNeighbours(element))
        if (members.has(next)) groups.join(k, list.indexOf(next));
    }
    for (const [k, element] of list.entries())
      if (groups.rootOf(k) === groups.rootOf(coarse))
        masks[element] |= members.get(element) as number;
  }
  for (const members of [...atFaces.values(), ...atEdges.values()]) settle(members);
  return masks;
}
