import { DisjointSets } from '@cutfem/geometry';
import { type Mesh, numberRows, triangleOf } from './mesh.js';

/** For each triangle, whether an earlier one has the same vertices, and whether any other has. */
function findCopies({ corners, count }: Mesh): { isCopy: Uint8Array; hasTwin: Uint8Array } {
  const sorted = new Int32Array(corners.length);
  for (let at = 0; at < corners.length; at += 3) {
    sorted[at] = Math.min(corners[at], corners[at + 1], corners[at + 2]);
    sorted[at + 1] = Math.max(corners[at], corners[at + 1], corners[at + 2]);
    sorted[at + 2] = corners[at] + corners[at + 1] + corners[at + 2];
  }
  const { numbers } = numberRows(sorted, 3);
  const uses = new Int32Array(count);
  const isCopy = new Uint8Array(count).map((_, t) => Number(uses[numbers[t]]++ > 0));
  return { isCopy, hasTwin: isCopy.map((_, t) => Number(uses[numbers[t]] > 1)) };
}

/**
 * Without repeated triangles. Two bodies that share a face each need their own copy of it, so a
 * connected set of repeats stays if the surface would be more open without it.
 */
export function withoutDuplicates(mesh: Mesh): Mesh {
  const { isCopy, hasTwin } = findCopies(mesh);
  if (!isCopy.includes(1)) return mesh;
  const { of, valence } = mesh.edges;
  const sets = new DisjointSets(mesh.count);
  const twinAt = new Int32Array(valence.length).fill(-1);
  const copies = new Int32Array(valence.length);
  for (let side = 0; side < of.length; side++) {
    const t = triangleOf(side);
    if (!hasTwin[t]) continue;
    if (twinAt[of[side]] >= 0) sets.join(t, twinAt[of[side]]);
    twinAt[of[side]] = t;
    copies[of[side]] += isCopy[t];
  }
  const opened = new Int32Array(mesh.count);
  for (let edge = 0; edge < valence.length; edge++) {
    if (copies[edge] % 2 === 1) opened[sets.rootOf(twinAt[edge])] += valence[edge] % 2 ? -1 : 1;
  }
  return mesh.filter((t) => !isCopy[t] || opened[sets.rootOf(t)] > 0);
}
