// The curves of DXF entities, seen in plan.

import { InputError } from '@cutfem/expressions';
import { arc, type Bezier, distance, type Point, segment, space } from '@cutfem/geometry';
import { type Affine, moved, radians } from '../planar/affine.js';
import { arcBetween, checkCount, MAX_CURVES } from '../planar/curves.js';
import { type DxfRecord, numberIn } from './groups.js';
import { splineOf } from './spline.js';

function normalOf(entity: DxfRecord): number[] {
  const given = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)];
  const length = Math.hypot(...given);
  return length > 0 ? given.map((x) => x / length) : [0, 0, 1];
}

/** From an entity's own coordinates, at a height, to the plan: the DXF reference's "arbitrary axis algorithm". */
export function planeOf(entity: DxfRecord, height: number): Affine {
  const normal = normalOf(entity);
  const [a, b, c] = normal;
  const across = Math.max(Math.abs(a), Math.abs(b)) < 1 / 64 ? [c, 0, -a] : [-b, a, 0];
  const x = across.map((entry) => entry / Math.hypot(...across));
  const y = space.cross(normal, x);
  return [x[0], x[1], y[0], y[1], height * a, height * b];
}

export function isTilted(entity: DxfRecord): boolean {
  return Math.abs(normalOf(entity)[2]) < 1 - 1e-9;
}

/** Of the unit circle, anticlockwise. Angles are often rounded, so nearly a whole turn is one. */
function unitArc(from: number, to: number, isWholeIfEqual: boolean): readonly Bezier[] {
  const whole = 2 * Math.PI;
  if (from === to && !isWholeIfEqual) return [];
  const turn = (((to - from) % whole) + whole) % whole;
  const isWhole = turn === 0 || (Math.abs(to - from) > 6 && Math.min(turn, whole - turn) < 2e-5);
  const start = from % whole;
  return isWhole || start + turn > start
    ? arc([0, 0], 1, start, start + (isWhole ? whole : turn)).pieces
    : [];
}

function circular(entity: DxfRecord, from: number, to: number): Bezier[] {
  const [x, y, z] = entity.point(10);
  const radius = Math.abs(entity.number(40));
  const curves = unitArc(radians(from), radians(to), false);
  return moved(moved(curves, [radius, 0, 0, radius, x, y]), planeOf(entity, z));
}

/** Unlike a circle's, its points are in the world's coordinates. */
function ellipse(entity: DxfRecord): Bezier[] {
  const [[x, y], major] = [entity.point(10), entity.point(11)];
  const minor = space.cross(normalOf(entity), major).map((entry) => entry * entity.number(40));
  const curves = unitArc(entity.number(41, 0), entity.number(42, 2 * Math.PI), true);
  return moved(curves, [major[0], major[1], minor[0], minor[1], x, y]);
}

/** A vertex's bulge is tan(θ/4), for the arc through θ that leaves it. */
function bulged(points: readonly Point[], bulges: readonly number[], isClosed: boolean): Bezier[] {
  checkCount(points.length, MAX_CURVES, 'curves');
  return points.slice(0, isClosed ? undefined : -1).flatMap((start, k) => {
    const end = points[(k + 1) % points.length];
    return distance(start, end) === 0 ? [] : arcBetween(start, end, 4 * Math.atan(bulges[k] ?? 0));
  });
}

function lightPolyline(entity: DxfRecord): Bezier[] {
  const points = entity.points(10);
  const stated = entity.number(90, 0);
  if (stated > points.length + 1)
    throw new InputError(`It has ${points.length} of its ${stated} vertices.`);
  const bulges: number[] = [];
  let vertex = -1;
  for (const group of entity.groups) {
    if (group.code === 10) vertex++;
    if (group.code === 42) bulges[vertex] = numberIn(group);
  }
  const curves = bulged(points, bulges, (entity.number(70, 0) & 1) !== 0);
  return moved(curves, planeOf(entity, entity.number(38, 0)));
}

const [CLOSED, SPATIAL, MESHES, SPLINE_FRAME] = [1, 8, 16 | 64, 16];

function polyline(entity: DxfRecord): Bezier[] | undefined {
  const flags = entity.number(70, 0);
  if (flags & MESHES) return undefined;
  const vertices = entity.vertices.filter((vertex) => !(vertex.number(70, 0) & SPLINE_FRAME));
  const points = vertices.map((vertex) => vertex.read(() => vertex.point(10).slice(0, 2)));
  const bulges = vertices.map((vertex) => vertex.read(() => vertex.number(42, 0)));
  const curves = bulged(points, flags & SPATIAL ? [] : bulges, (flags & CLOSED) !== 0);
  return flags & SPATIAL ? curves : moved(curves, planeOf(entity, entity.number(30, 0)));
}

/** They run end to start. Nothing, for an entity that is not a curve. */
export function curvesOf(entity: DxfRecord): readonly Bezier[] | undefined {
  switch (entity.type) {
    case 'LINE':
      return [segment(entity.point(10), entity.point(11))];
    case 'CIRCLE':
      return circular(entity, 0, 360);
    case 'ARC':
      return circular(entity, entity.number(50, 0), entity.number(51, 360));
    case 'ELLIPSE':
      return ellipse(entity);
    case 'LWPOLYLINE':
      return lightPolyline(entity);
    case 'POLYLINE':
      return polyline(entity);
    case 'SPLINE':
      return splineOf(entity);
    default:
      return undefined;
  }
}
