// A sheet is a set of triangles joined across edges that have just two. A shell is a closed sheet,
// or the open sheets that meet each other where bodies share faces.

import { formatPoint, InputError } from '@cutfem/expressions';
import { DisjointSets, space } from '@cutfem/geometry';
import { type Mesh, nextSide, triangleOf } from './mesh.js';

export interface Shells {
  /** Each sheet looks one way: that of most of its area in the file. */
  readonly mesh: Mesh;
  /** For each triangle. */
  readonly isTurned: Uint8Array;
  readonly sheetOf: Int32Array;
  readonly shellOf: Int32Array;
  /** For each shell. The volume is negative if it looks inward. */
  readonly volumes: Float64Array;
  readonly areas: Float64Array;
  /** The triangles on the two sides of each edge within a sheet, in pairs. */
  readonly neighbours: Int32Array;
}

function orientSheets(mesh: Mesh): { sheetOf: Int32Array; isTurned: Uint8Array; sheets: number } {
  const { corners, count } = mesh;
  const { ring } = mesh.edges;
  const sheetOf = new Int32Array(count).fill(-1);
  const isTurned = new Uint8Array(count);
  const queue = new Int32Array(count);
  let sheets = 0;
  for (let seed = 0; seed < count; seed++) {
    if (sheetOf[seed] >= 0) continue;
    sheetOf[seed] = sheets;
    queue[0] = seed;
    let size = 1;
    let agreeing = 0;
    for (let k = 0; k < size; k++) {
      const t = queue[k];
      agreeing += (isTurned[t] ? -1 : 1) * space.length(mesh.areaVector(t));
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const other = triangleOf(ring[side]);
        if (ring[ring[side]] !== side || sheetOf[other] >= 0) continue;
        sheetOf[other] = sheets;
        // Neighbours that look the same way run along their edge in opposite directions.
        isTurned[other] = isTurned[t] ^ Number(corners[side] === corners[ring[side]]);
        queue[size++] = other;
      }
    }
    if (agreeing < 0) for (let k = 0; k < size; k++) isTurned[queue[k]] ^= 1;
    sheets++;
  }
  return { sheetOf, isTurned, sheets };
}

export function shellsOf(given: Mesh): Shells {
  const { corners } = given;
  const { first, ring, valence } = given.edges;
  const { sheetOf, isTurned, sheets } = orientSheets(given);
  const sets = new DisjointSets(sheets);
  const balances = new Int32Array(sheets);
  const neighbours = new Int32Array(2 * first.length);
  let paired = 0;
  for (let edge = 0; edge < first.length; edge++) {
    let side = first[edge];
    let total = 0;
    for (let k = 0; k < valence[edge]; k++, side = ring[side]) {
      const t = triangleOf(side);
      const way = corners[side] < corners[nextSide(side)] === (isTurned[t] === 0) ? 1 : -1;
      balances[sheetOf[t]] += way;
      total += way;
      if (valence[edge] === 2) neighbours[paired++] = t;
    }
    if (total !== 0) {
      throw new InputError(
        `The surface has no clear inside: its triangles cannot all look outward at ${formatPoint(given.corner(side))}.`,
      );
    }
    let open = -1;
    for (let k = 0; k < valence[edge]; k++, side = ring[side]) {
      const sheet = sheetOf[triangleOf(side)];
      if (balances[sheet] === 0) continue;
      balances[sheet] = 0;
      if (open >= 0) sets.join(open, sheet);
      open = sheet;
    }
  }
  const { numbers, count } = sets.numbered();
  const shellOf = sheetOf.map((sheet) => numbers[sheet]);
  const mesh = given.turned((t) => isTurned[t] === 1);
  const [volumes, areas] = [new Float64Array(count), new Float64Array(count)];
  const apexes = new Int32Array(count);
  for (let t = 0; t < mesh.count; t++) apexes[shellOf[t]] = t;
  for (let t = 0; t < mesh.count; t++) {
    const normal = mesh.areaVector(t);
    const arm = space.minus(mesh.corner(3 * t), mesh.corner(3 * apexes[shellOf[t]]));
    volumes[shellOf[t]] += space.dot(arm, normal) / 6;
    areas[shellOf[t]] += space.length(normal) / 2;
  }
  return {
    mesh,
    isTurned,
    sheetOf,
    shellOf,
    volumes,
    areas,
    neighbours: neighbours.subarray(0, paired),
  };
}
