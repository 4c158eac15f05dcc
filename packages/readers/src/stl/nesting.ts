// Which shells are bodies, and which are cavities.

import { space } from '@cutfem/geometry';
import type { Contacts } from './contacts.js';
import type { Scene } from './scene.js';

/** A shell that may meet others is within one only if this many of its points are. */
const SAMPLES = 24;

/** For each shell, some triangles that are spread through it: the widest of each run. */
function samplesOf({ mesh, shells }: Scene, { mayMeet }: Contacts): number[][] {
  const { shellOf, areas } = shells;
  const samples = Array.from(areas, (): number[] => []);
  const covered = new Float64Array(areas.length);
  const largest = new Float64Array(areas.length);
  for (let t = 0; t < mesh.count; t++) {
    const shell = shellOf[t];
    const area = space.length(mesh.areaVector(t)) / 2;
    const own = samples[shell];
    const run = mayMeet[shell] ? (SAMPLES * covered[shell]) / areas[shell] : 0;
    if (area > 0 && run >= own.length) {
      own.push(t);
      largest[shell] = area;
    } else if (area > largest[shell]) {
      own[own.length - 1] = t;
      largest[shell] = area;
    }
    covered[shell] += area;
  }
  return samples;
}

/**
 * For each shell: 1 for a body, −1 for a cavity and 0 if it is flat. One that lies free within a
 * body is a cavity. If it meets any surface, it is one only if the file turns it inward.
 */
export function rolesOf(scene: Scene, contacts: Contacts): Int8Array {
  const { mesh, shells, rounding } = scene;
  const { volumes, areas, shellOf } = shells;
  const sizeOf = (shell: number): number => Math.abs(volumes[shell]);
  const samples = samplesOf(scene, contacts);
  const roles = new Int8Array(volumes.length);
  const extents = Array.from(volumes, () => [
    Infinity,
    Infinity,
    Infinity,
    -Infinity,
    -Infinity,
    -Infinity,
  ]);
  for (let k = 0; volumes.length > 1 && k < 9 * mesh.count; k++) {
    const extent = extents[shellOf[(k / 9) | 0]];
    const x = mesh.vertices[3 * mesh.corners[(k / 3) | 0] + (k % 3)];
    extent[k % 3] = Math.min(extent[k % 3], x);
    extent[3 + (k % 3)] = Math.max(extent[3 + (k % 3)], x);
  }

  const mayHold = (outer: number, shell: number): boolean =>
    roles[outer] !== 0 &&
    !contacts.cross(outer, shell) &&
    space
      .widened(extents[outer], 2 * rounding)
      .every((end, k) => (k < 3 ? end <= extents[shell][k] : end >= extents[shell][k]));

  function holdersOf(shell: number): number[] {
    let holders: number[] | undefined;
    for (const t of samples[shell]) {
      const normal = scene.normal(t);
      const inward = contacts.mayMeet[shell] ? -2 * rounding * Math.sign(volumes[shell]) : 0;
      const point = space.along(space.mean(mesh.triangle(t)), inward, normal);
      const windings = scene.windings(point, normal, new Set([t]));
      holders ??= [...windings.keys()].filter((outer) => mayHold(outer, shell));
      holders = holders.filter((outer) => windings.get(outer));
      if (holders.length === 0) break;
    }
    return holders ?? [];
  }

  for (const shell of [...roles.keys()].sort((a, b) => sizeOf(b) - sizeOf(a))) {
    // Bodies that share a face and look opposite ways may have volumes that cancel.
    if (sizeOf(shell) <= (rounding * areas[shell]) / 4 && !contacts.meets[shell]) continue;
    const [parent] = holdersOf(shell).sort((a, b) => sizeOf(a) - sizeOf(b));
    if (parent === undefined) roles[shell] = 1;
    else {
      const isInsert = contacts.meets[shell] && volumes[shell] * volumes[parent] > 0;
      roles[shell] = isInsert ? roles[parent] : -roles[parent];
    }
  }
  return roles;
}
