// The boundary of all bodies together. Triangles are divided where others meet them, and a part is
// kept if it has the solid on one side only. The cutter matches no edges, so T-junctions do no harm.

import { DisjointSets, type Point, space } from '@cutfem/geometry';
import { CLIP_STEPS, type Contact, type Contacts, contactOf, wallsOf } from './contacts.js';
import { Mesh } from './mesh.js';
import type { Scene } from './scene.js';
import { checkTriangleCount } from './soup.js';

type Polygon = readonly Point[];

interface Blade extends Contact {
  readonly planes: readonly space.Plane[];
}

interface Part {
  readonly polygon: Polygon;
  readonly blades: readonly Blade[];
}

/** As a share of the file's rounding, what double precision leaves uncertain. */
const NOISE = 1e-6;
/** In the same measure, the width below which a part is left out, since no ray from it can be trusted. */
const NEEDLE = 1e-2;

/** About its least width. */
function widthOf(polygon: Polygon): number {
  const arms = polygon.map((corner) => space.minus(corner, polygon[0]));
  const areas = arms.slice(2).map((arm, k) => space.length(space.cross(arms[k + 1], arm)));
  return areas.reduce((sum, area) => sum + area, 0) / space.diagonal(space.extentOf(polygon));
}

/** Convex parts of a triangle that nothing crosses, each with the triangles that lie on it. */
function partsOf(scene: Scene, t: number): { polygon: Polygon; covers: number[] }[] {
  const { mesh, budget } = scene;
  const noise = NOISE * scene.rounding;
  const blades = scene.near(t).flatMap((other): Blade[] => {
    budget.spend(CLIP_STEPS);
    const contact = contactOf(scene, t, other, noise);
    if (!contact) return [];
    const own = space.planeThrough(mesh.corner(3 * other), scene.normal(other));
    return [{ ...contact, planes: contact.kind === 'lies' ? wallsOf(scene, other) : [own] }];
  });
  const parts = [];
  const pending: Part[] = [{ polygon: mesh.triangle(t), blades }];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const { polygon } = part;
    if (!(widthOf(polygon) > NEEDLE * scene.rounding)) continue;
    budget.spend(CLIP_STEPS * (1 + part.blades.length));
    const divides = (plane: space.Plane): boolean =>
      polygon.some((corner) => space.depthIn(plane, corner) > noise) &&
      polygon.some((corner) => space.depthIn(plane, corner) < -noise);
    const dividing = part.blades.flatMap(({ planes }) => planes.filter(divides));
    if (dividing.length === 0) {
      const centre = space.mean(polygon);
      const covering = part.blades.filter(
        ({ kind, planes }) =>
          kind === 'lies' && planes.every((wall) => space.depthIn(wall, centre) > 0),
      );
      parts.push({ polygon, covers: covering.map(({ triangle }) => triangle) });
      continue;
    }
    // Neighbours come in order, so the middle one halves the rest.
    const plane = dividing[dividing.length >> 1];
    for (const side of [plane, space.reversed(plane)]) {
      const within = part.blades
        .map((blade) => ({ ...blade, part: space.clipPolygon(blade.part, side, noise) }))
        .filter((blade) => blade.part.length > 0);
      pending.push({ polygon: space.clipPolygon(polygon, side, noise), blades: within });
    }
  }
  return parts;
}

/** 1 if a point of a triangle bounds the solid, −1 if it does so inside out, and otherwise 0. */
function fateAt(scene: Scene, roles: Int8Array, t: number, point: Point, covers: number[]): number {
  const { shellOf } = scene.shells;
  const layers = [t, ...covers].filter((own) => roles[shellOf[own]] !== 0);
  // Of the triangles that lie on each other, the first stands for all.
  if (layers.some((own) => own < t)) return 0;
  const normal = scene.normal(t);
  const windings = scene.windings(point, normal, new Set(layers));
  const isSolid = (): number => {
    let sum = 0;
    for (const [shell, winding] of windings) if (winding !== 0) sum += roles[shell];
    return Number(sum > 0);
  };
  const inFront = isSolid();
  for (const own of layers) {
    const way = Math.sign(scene.cosine(own, t));
    windings.set(shellOf[own], (windings.get(shellOf[own]) ?? 0) + way);
  }
  return isSolid() - inFront;
}

export interface Union {
  /** Every triangle looks outward. */
  readonly mesh: Mesh;
  /** For each shell, whether some of it lay within the solid. */
  readonly isTrimmed: Uint8Array;
}

export function unite(scene: Scene, contacts: Contacts, roles: Int8Array): Union {
  const { mesh, shells } = scene;
  const { shellOf, neighbours, volumes } = shells;
  const isDivided = (t: number): boolean => contacts.isNear[t] + contacts.mayMeet[shellOf[t]] === 2;
  // Triangles that nothing comes between share their fate, which the widest decides.
  const regions = new DisjointSets(mesh.count);
  for (let k = 0; k < neighbours.length; k += 2) {
    if (!isDivided(neighbours[k]) && !isDivided(neighbours[k + 1]))
      regions.join(neighbours[k], neighbours[k + 1]);
  }
  const widths = new Float64Array(mesh.count).map((_, t) => mesh.width(t));
  const widest = new Int32Array(mesh.count).map((_, t) => t);
  for (let t = 0; t < mesh.count; t++) {
    const root = regions.rootOf(t);
    if (widths[t] > widths[widest[root]]) widest[root] = t;
  }

  const noise = NOISE * scene.rounding;
  const isTrimmed = new Uint8Array(volumes.length);
  const fates = new Int8Array(mesh.count);
  const [points, solids]: number[][] = [[], []];
  for (let t = 0; t < mesh.count; t++) {
    if (roles[shellOf[t]] === 0 || widths[t] <= noise || widest[regions.rootOf(t)] !== t) continue;
    const parts = isDivided(t) ? partsOf(scene, t) : [{ polygon: mesh.triangle(t), covers: [] }];
    const own = parts.map(({ polygon, covers }) =>
      fateAt(scene, roles, t, space.mean(polygon), covers),
    );
    if (own.includes(0)) isTrimmed[shellOf[t]] = 1;
    if (own.every((fate) => fate === own[0])) {
      fates[regions.rootOf(t)] = own[0] ?? 0;
      continue;
    }
    for (const [k, { polygon }] of parts.entries()) {
      const corners = own[k] > 0 ? polygon : polygon.toReversed();
      for (let j = 2; own[k] !== 0 && j < corners.length; j++) {
        points.push(...corners[0], ...corners[j - 1], ...corners[j]);
        solids.push(mesh.solids[t]);
      }
    }
    checkTriangleCount(solids.length);
  }

  const fateOf = (t: number): number => (widths[t] > noise ? fates[regions.rootOf(t)] : 0);
  const whole = mesh.turned((t) => fateOf(t) < 0).filter((t) => fateOf(t) !== 0);
  const loose = new Mesh(
    Float64Array.from(points),
    new Int32Array(points.length / 3).map((_, k) => k),
    Int32Array.from(solids),
  );
  return { mesh: whole.with(loose.filter((t) => loose.width(t) > noise)), isTrimmed };
}
