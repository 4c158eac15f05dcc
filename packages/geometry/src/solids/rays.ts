// Where a line passes through a solid's boundary. A line that grazes it, or comes near the side of
// a patch, gives no answer, and another is tried. So small gaps between faces do no harm.

import { formatPoint, InputError } from '@cutfem/expressions';
import type { Point } from '../shape.js';
import { jacobianRange, slopeRanges } from './bound.js';
import { lineTest } from './box-tree.js';
import type { Net } from './net.js';
import { newEntries } from './net.js';
import type { Patch } from './patch.js';
import { normalOn, pointOn } from './sheet.js';
import type { PatchTree } from './tree.js';
import { along, cross, depthIn, dot, minus, type Plane, planeThrough, unit } from './vectors.js';

export interface Hit {
  /** Along the line. */
  readonly distance: number;
  readonly point: Point;
  readonly normal: Point;
  readonly patch: Patch;
  /** Whether it is too near the side of a patch to be counted. */
  readonly isDoubtful: boolean;
}

/** As a share of a patch's parameters. */
const SIDE_MARGIN = 1e-5;

/** The common root of two nearly linear functions, unless it is far from the square. */
function commonRoot(first: Net, second: Net): Point | undefined {
  const [f, fu, fv, g, gu, gv] = [0, 1, 2, 3, 4, 5].map(newEntries);
  let [u, v] = [0.5, 0.5];
  for (let i = 0; i < 20 && Math.max(Math.abs(u - 0.5), Math.abs(v - 0.5)) < 1.5; i++) {
    first.evaluate(u, v, f, fu, fv);
    second.evaluate(u, v, g, gu, gv);
    const turn = fu[0] * gv[0] - fv[0] * gu[0];
    const [du, dv] = [(f[0] * gv[0] - g[0] * fv[0]) / turn, (g[0] * fu[0] - f[0] * gu[0]) / turn];
    [u, v] = [u - du, v - dv];
    if (Math.abs(du) + Math.abs(dv) < 1e-8) return [u, v];
  }
  return undefined;
}

function misses(patch: Patch, plane: Plane, noise: number): boolean {
  const [least, most] = patch.depthsIn(plane);
  return least >= noise || most <= -noise;
}

/** Planes through a line that each follow one parameter of a patch. However sheared that is, their depths are then far from parallel. */
function planesAlongSides(
  { corners: [a, b, c, d] }: Patch,
  origin: Point,
  direction: Point,
): Plane[] | undefined {
  const [first, second] = [minus(c, a), minus(b, d)];
  const normals = [along(first, 1, second), minus(first, second)].map((side) =>
    unit(cross(direction, side)),
  );
  if (!(Math.abs(dot(cross(normals[0], normals[1]), direction)) > 1e-6)) return undefined;
  return normals.map((normal) => planeThrough(origin, normal));
}

function hitOnPolygon(
  patch: Patch,
  corners: readonly Point[],
  plane: Plane,
  origin: Point,
  direction: Point,
  noise: number,
): Hit | 'grazes' | undefined {
  const { normal } = plane;
  const rise = dot(normal, direction);
  // Seen along the line, how far within the nearest edge it passes.
  let inset = Infinity;
  let width = 0;
  for (const [k, from] of corners.entries()) {
    const inward = unit(cross(direction, minus(corners[(k + 1) % corners.length], from)));
    const sign = rise < 0 ? -1 : 1;
    inset = Math.min(inset, sign * dot(inward, minus(origin, from)));
    width = Math.max(width, Math.abs(dot(inward, minus(corners[(k + 2) % corners.length], from))));
  }
  if (inset < -noise - SIDE_MARGIN * width) return undefined;
  if (Math.abs(rise) < 1e-9) return 'grazes';
  const distance = -depthIn(plane, origin) / rise;
  const margin = Math.max(noise, Math.min(SIDE_MARGIN * width, Math.abs(distance) / 100));
  if (inset < -margin) return undefined;
  return {
    distance,
    point: along(origin, distance, direction),
    normal,
    patch,
    isDoubtful: inset < margin,
  };
}

/** The hits between two distances along a unit direction, in order; `undefined` if it grazes a patch. */
export function hitsAlong(
  tree: PatchTree,
  origin: Point,
  direction: Point,
  from: number,
  to: number,
  noise: number,
): Hit[] | undefined {
  const side = unit(cross(direction, Math.abs(direction[0]) < 0.7 ? [1, 0.1, 0.2] : [0.1, 1, 0.2]));
  const planes = [side, cross(direction, side)].map((normal) => planeThrough(origin, normal));
  const isCrossed = lineTest(origin, direction, from, to, noise);
  const hits: Hit[] = [];
  const grazes = tree.search(isCrossed, ({ patch, root, size, polygon, plane }) => {
    if (polygon) {
      const hit = hitOnPolygon(root, polygon, plane, origin, direction, noise);
      if (hit === 'grazes') return 'stop';
      if (hit && hit.distance >= from && hit.distance <= to) hits.push(hit);
      return 'next';
    }
    if (planes.some((own) => misses(patch, own, noise))) return 'next';
    const aligned = planesAlongSides(patch, origin, direction) ?? planes;
    if (aligned.some((own) => misses(patch, own, noise))) return 'next';
    const [first, second] = aligned.map((own) => patch.depthIn(own));
    const [least, most] = jacobianRange(slopeRanges(first), slopeRanges(second));
    const isLinear = least > most / 3 && least > 0 ? true : most < least / 3 && most < 0;
    const found = isLinear ? commonRoot(first, second) : undefined;
    if (!found) return size > noise ? 'deeper' : 'stop';
    const [u, v] = found;
    const inset = Math.min(u, v, 1 - u, 1 - v);
    const point = pointOn(patch, u, v);
    const distance = dot(minus(point, origin), direction);
    // From beside an edge, every hit is near it.
    const margin = Math.min(SIDE_MARGIN, Math.max(Math.abs(distance) / 100, noise) / size);
    if (inset > -margin && distance >= from && distance <= to) {
      const normal = normalOn(patch, u, v);
      hits.push({ distance, point, normal, patch: root, isDoubtful: inset < margin });
    }
    return 'next';
  });
  return grazes ? undefined : hits.sort((a, b) => a.distance - b.distance);
}

/** Well spread, and along no simple direction. */
const DIRECTIONS = Array.from({ length: 24 }, (_, k) => {
  const [height, angle] = [2 * ((0.37 + 0.618034 * k) % 1) - 1, 0.61 + 2.399963 * k];
  const radius = Math.sqrt(1 - height * height);
  return [radius * Math.cos(angle), radius * Math.sin(angle), height];
});

export interface Sighting {
  /** The hit at the point itself, if it is on the boundary. */
  readonly at?: Hit;
  readonly beyond: readonly Hit[];
  readonly direction: Point;
}

/** Whether a whole line enters and leaves in turn. One that slips through a gap does not. */
function alternate(hits: readonly Hit[], direction: Point): boolean {
  return (
    hits.length % 2 === 0 &&
    hits.every(({ normal }, k) => dot(normal, direction) > 0 === (k % 2 === 1))
  );
}

/** A ray from a point with no doubtful hit. Those within `tolerance` are at the point. */
export function castFrom(
  tree: PatchTree,
  point: Point,
  noise: number,
  tolerance: number,
  hasGaps = false,
): Sighting {
  let unconfirmed: Sighting | undefined;
  for (const direction of DIRECTIONS) {
    const hits = hitsAlong(
      tree,
      point,
      direction,
      hasGaps ? -Infinity : -tolerance,
      Infinity,
      noise,
    );
    const beyond = hits?.filter(({ distance }) => distance > tolerance);
    if (!hits || !beyond || beyond.some(({ isDoubtful }) => isDoubtful)) continue;
    const at = hits.find(({ distance }) => Math.abs(distance) <= tolerance);
    if (!hasGaps || alternate(hits, direction)) return { at, beyond, direction };
    unconfirmed ??= { at, beyond, direction };
  }
  // Within a gap every line is in doubt, and either answer will do.
  if (unconfirmed) return unconfirmed;
  throw new InputError(
    `The solid has no clear inside at ${formatPoint(point)}: its faces may overlap or be degenerate there.`,
  );
}

/** Whether a point that is off the boundary is inside it. */
export function isEnclosed({ beyond }: Sighting): boolean {
  return beyond.length % 2 === 1;
}
