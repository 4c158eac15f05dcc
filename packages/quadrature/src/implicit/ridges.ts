// Further functions whose signs part what a level set's own leave in one atom: the two walls of a gap
// that one function makes, and the two sides of a place where it runs along a face or another surface.

import { COORDINATES, constant, mul, sub, sum, variable } from '@cutfem/expressions';
import { Leaf, space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import { AXES, between, difference, dot, mapPoint, type Vector } from '../frame.js';
import type { ReferenceCell } from '../reference.js';
import type { LocalFunction } from './local-function.js';

/** Of some directions, the physical one along which a function's slope changes most, unless it is monotone along one. */
function turningDirection(
  f: LocalFunction,
  directions: ReferenceCell['directions'],
): Vector | undefined {
  const changes = directions.filter(({ vector }) => !f.isConstantAlong(vector));
  if (changes.length === 0 || changes.some(({ vector }) => f.leastSlope(vector) > 0))
    return undefined;
  const { vector } = changes.reduce((a, b) =>
    f.slopeRadius(b.vector) > f.slopeRadius(a.vector) ? b : a,
  );
  return difference(mapPoint(f.frame, vector), f.frame);
}

/** The physical direction across a gap whose walls one function makes, within the cell. */
export function gapDirection(f: LocalFunction, { directions }: ReferenceCell): Vector | undefined {
  return f.source && turningDirection(f, directions);
}

/** The physical direction across a bulge of a function's surface that may reach a face between its vertices. */
export function bulgeDirection(f: LocalFunction, cell: ReferenceCell): Vector | undefined {
  const { directions } = cell;
  if (!f.source || directions.every(({ vector }) => f.leastSlope(vector) > 0)) return undefined;
  for (const { normal, vertices, frame } of cell.faces) {
    const direction = turningDirection(
      f,
      directions.filter(({ vector }) => Math.abs(dot(vector, normal)) < 1e-9),
    );
    if (!direction) continue;
    const values = vertices.map((v) => f.at(cell.vertices[v]));
    if (Math.min(...values) * Math.max(...values) < 0) continue;
    const onFace = f.on(frame);
    onFace.sign(cell.base);
    if (onFace.low <= 8 * f.noise && onFace.high >= -8 * f.noise) return direction;
  }
  return undefined;
}

/** If two fields of vectors may be parallel in a cell: the axis on which their cross product changes sign most clearly. */
export function turningAxis(
  cell: Cell,
  first: (point: Vector) => Vector,
  second: (point: Vector) => Vector,
): number | undefined {
  const crosses = cell.reference.vertices.map((_, v) =>
    space.cross(space.unit(first(cell.vertex(v))), space.unit(second(cell.vertex(v)))),
  );
  const swings = AXES.map((_, i) =>
    Math.min(Math.max(...crosses.map((own) => own[i])), -Math.min(...crosses.map((own) => own[i]))),
  );
  const most = Math.max(...swings);
  return most > 1e-6 && Math.min(...swings) > -1e-9 ? swings.indexOf(most) : undefined;
}

export const slopeOf =
  (f: Leaf) =>
  (point: Vector): Vector => [...f.jetAt(point).subarray(1)];

/** Where Newton's method, from a point, meets a function's surface. */
function footOn(f: Leaf, start: Vector): Vector {
  let point = start;
  for (let i = 0; i < 8; i++) {
    const [value, ...slope] = f.jetAt(point);
    point = space.along(point, -value / dot(slope, slope), slope);
  }
  return point;
}

/** A point of a cell on one surface where its normal is that of another, and the direction in which they then part. */
function tangencyFrom(
  start: Vector,
  f: Leaf,
  g: Leaf,
  cell: Cell,
): { point: Vector; across: Vector } | undefined {
  const crossAt = (point: Vector): Vector =>
    space.cross(space.unit(slopeOf(f)(point)), space.unit(slopeOf(g)(point)));
  let point = footOn(f, start);
  const axis = space.unit(crossAt(point));
  for (let i = 0; i < 12; i++) {
    const across = space.unit(space.cross(slopeOf(f)(point), axis));
    const nudge = 1e-5 * cell.size;
    const sine = dot(crossAt(point), axis);
    const step =
      (sine * nudge) / (sine - dot(crossAt(footOn(f, space.along(point, nudge, across))), axis));
    point = footOn(f, space.along(point, step, across));
    if (!(Math.abs(step) < 4 * cell.size)) return undefined;
    if (Math.abs(step) < 1e-11 * cell.size)
      return cell.reference.distanceOutside(cell.pullBack(point)) < 1e-6
        ? { point, across }
        : undefined;
  }
  return undefined;
}

/** For each pair of surfaces that touch or cross at a glance in a cell, the plane between the two sides of that place. */
export function tangencyRidges(formulas: readonly Leaf[], cell: Cell): Leaf[] {
  const planes: { point: Vector; across: Vector }[] = [];
  const starts = cell.reference.vertices.map((_, v) => between(cell.centre, cell.vertex(v), 0.7));
  for (const [k, f] of formulas.entries()) {
    for (const g of f.normal ? [] : formulas.filter(({ normal }, j) => normal || j < k)) {
      if (turningAxis(cell, slopeOf(f), slopeOf(g)) === undefined) continue;
      for (const start of starts) {
        const found = tangencyFrom(start, f, g, cell);
        if (!found) continue;
        const [value, ...slope] = g.jetAt(found.point);
        const isKnown = planes.some(
          ({ point, across }) =>
            Math.abs(dot(across, difference(found.point, point))) < 1e-6 * cell.size,
        );
        if (!isKnown && Math.abs(value) < cell.size * space.length(slope)) planes.push(found);
      }
    }
  }
  return planes.map(({ point, across }) => {
    const terms = COORDINATES.map((x, i) =>
      mul(constant(across[i]), sub(variable(x), constant(point[i]))),
    );
    return new Leaf(sum(terms));
  });
}
