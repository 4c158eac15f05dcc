// A grid that suits a part: turned to its own axes, with planes through its main plane faces. A
// polynomial cannot kink at a concave edge within its cell, but two cells can along their face.

import { checkOptions, InputError } from '@cutfem/expressions';
import {
  type BoundaryPiece,
  boundaryPiecesOf,
  Composite,
  type Shape,
  Solid,
  space,
} from '@cutfem/geometry';
import { AXES, type Vector } from '@cutfem/quadrature';
import { grid } from './grid.js';
import type { Mesh } from './mesh.js';
import type { Axes } from './turning.js';

/** The options of {@link fittedGrid}. */
export interface FittedGridOptions {
  /** About how many cells lie along the longest side. */
  readonly cells: number;
}

/** Faces whose normals differ by less than this, in radians, lie across one axis. */
const PARALLEL = 1e-5;
/** A grid is turned only if that brings this much more of the boundary across its axes. */
const WORTH_TURNING = 0.15;
/** The most directions that are tried for each axis. */
const CANDIDATES = 6;
/** In cells: the least area of a face that gets a plane, the least gap between two planes, and that between the sides of a wall. */
const [LEAST_AREA, LEAST_GAP, THINNEST_WALL] = [0.5, 1 / 4, 1 / 16];
/** The control points of a flat piece stray from its plane by at most this share of the part's size. */
const FLATNESS = 1e-6;

/** Beside a thin wall, where its bends and joints lie, a span is as short as the wall is thick, plus this share of its distance. */
const GRADING = 0.6;
const SAMPLES = 512;

const isAcross = (axis: Vector, normal: Vector): boolean =>
  space.length(space.cross(axis, normal)) < PARALLEL;

/** Groups pieces by a key, with the largest group first and the largest piece first in each. */
function groupsOf(
  pieces: readonly BoundaryPiece[],
  keyOf: (piece: BoundaryPiece) => string,
): { pieces: BoundaryPiece[]; size: number }[] {
  const groups = new Map<string, { pieces: BoundaryPiece[]; size: number }>();
  for (const piece of pieces.toSorted((a, b) => b.size - a.size)) {
    const group = groups.get(keyOf(piece)) ?? { pieces: [], size: 0 };
    group.pieces.push(piece);
    group.size += piece.size;
    groups.set(keyOf(piece), group);
  }
  return [...groups.values()].sort((a, b) => b.size - a.size);
}

/** Right-handed axes that begin with one direction and come next to another, in the order nearest to x, y and z. */
function axesFrom(first: Vector, toward: Vector): Axes {
  const second = space.unit(space.along(toward, -space.dot(toward, first), first));
  const left = [first, second, space.cross(first, second)];
  const [z, x] = [2, 0].map((i) => {
    const nearest = left.reduce((a, b) => (Math.abs(b[i]) > Math.abs(a[i]) ? b : a));
    left.splice(left.indexOf(nearest), 1);
    return nearest.map((own) => (nearest[i] < 0 ? -own : own) + 0);
  });
  return [x, space.cross(z, x), z];
}

/** The axes across which most of the flat boundary lies, unless x, y and z do nearly as well. */
function bestAxes(flat: readonly BoundaryPiece[], total: number, dim: number): Axes | undefined {
  const directions = groupsOf(flat, ({ normal }) => {
    const sign = Math.sign(space.dot(normal, [0.53, 0.31, 0.79]));
    return normal.map((own) => Math.round((sign * own) / PARALLEL + 0.37)).join();
  }).map(({ pieces, size }) => ({ normal: pieces[0].normal, size }));
  const scoreOf = (axes: Axes): number =>
    directions.reduce(
      (sum, { normal, size }) => sum + (axes.some((axis) => isAcross(axis, normal)) ? size : 0),
      0,
    );
  const candidates = directions.slice(0, CANDIDATES).map(({ normal }) => {
    const across = directions.find(
      (other) => Math.abs(space.dot(other.normal, normal)) < PARALLEL,
    )?.normal;
    const least = AXES.reduce((a, b) =>
      Math.abs(space.dot(b, normal)) < Math.abs(space.dot(a, normal)) ? b : a,
    );
    return axesFrom(normal, dim === 2 ? AXES[2] : (across ?? least));
  });
  const best = candidates.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a), AXES);
  return scoreOf(best) > scoreOf(AXES) + WORTH_TURNING * total ? best : undefined;
}

function rangeAlong(axis: Vector, pieces: readonly BoundaryPiece[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { hull } of pieces) {
    for (const point of hull)
      [low, high] = [Math.min(low, space.dot(point, axis)), Math.max(high, space.dot(point, axis))];
  }
  return [low, high];
}

/** A plane through faces, with the way that most of them look along its axis, and their area. */
interface FacePlane {
  readonly at: number;
  readonly outward: number;
  readonly area: number;
}

/** Whether two planes hold the two sides of one wall, as far as their areas can tell. */
function isWall(a: FacePlane, b: FacePlane): boolean {
  const looksAway = a.outward * (a.at - b.at) > 0 && b.outward * (b.at - a.at) > 0;
  return looksAway && Math.min(a.area, b.area) > Math.max(a.area, b.area) / 2;
}

/** Where the main faces lie along an axis. A face that is not flat to within `noise` gets its plane just outside it. */
function planesAlong(
  axis: Vector,
  flat: readonly BoundaryPiece[],
  size: number,
  leastArea: number,
  noise: number,
): FacePlane[] {
  const across = flat.filter(({ normal }) => isAcross(axis, normal));
  const planes: FacePlane[] = [];
  for (const { pieces, size: area } of groupsOf(across, ({ point }) =>
    String(Math.round((1e3 * space.dot(point, axis)) / size + 0.37)),
  )) {
    const [low, high] = rangeAlong(axis, pieces);
    const outward = Math.sign(space.dot(pieces[0].normal, axis));
    const at =
      (low + high) / 2 +
      (high - low > noise ? outward * Math.max(8 * (high - low), 1e-6 * size) : 0);
    const plane = { at, outward, area };
    const isClear = (other: FacePlane): boolean =>
      Math.abs(other.at - at) >= (isWall(plane, other) ? THINNEST_WALL : LEAST_GAP) * size;
    if (area >= leastArea && planes.every(isClear)) planes.push(plane);
  }
  return planes.sort((a, b) => a.at - b.at);
}

/** The planes, and others between them and round them, so that no span is much longer than `size`. */
function knotsThrough(
  planes: readonly FacePlane[],
  [low, high]: readonly number[],
  size: number,
): number[] {
  // The part never reaches a wall of the grid, whose boundary has no names, and none comes near a plane.
  const margin = 0.0437 * size;
  const first = Math.min(low - margin, (planes[0]?.at ?? Infinity) - size);
  const last = Math.max(high + margin, (planes.at(-1)?.at ?? -Infinity) + size);
  const ends = [first, ...planes.map(({ at }) => at), last];
  const walls = planes
    .slice(1)
    .flatMap((to, k) => (isWall(planes[k], to) ? [[planes[k].at, to.at]] : []));
  const spanAt = (x: number): number =>
    walls.reduce(
      (least, [from, to]) => Math.min(least, to - from + GRADING * Math.max(0, from - x, x - to)),
      size,
    );
  return [first, ...ends.slice(1).flatMap((to, k) => divided(ends[k], to, spanAt))];
}

/** The knots after `from` that divide a span into parts of about the wanted lengths. */
function divided(from: number, to: number, lengthAt: (x: number) => number): number[] {
  const step = (to - from) / SAMPLES;
  const counts = [0];
  for (let k = 0; k < SAMPLES; k++)
    counts.push(counts[k] + step / lengthAt(from + (k + 0.5) * step));
  const parts = Math.max(1, Math.ceil(counts[SAMPLES] - 0.2));
  const inner = Array.from({ length: parts - 1 }, (_, i) => {
    const count = ((i + 1) * counts[SAMPLES]) / parts;
    const k = counts.findIndex((own) => own >= count);
    return from + step * (k - (counts[k] - count) / (counts[k] - counts[k - 1]));
  });
  return [...inner, to];
}

/** @internal The options of that grid, or `undefined` if the shape has no main plane face. */
export function fittedPlanes(
  shape: Shape,
  cells: number,
): { knots: number[][]; axes?: Vector[] } | undefined {
  const pieces = boundaryPiecesOf(shape).filter(({ size }) => size > 0);
  const { box } = shape;
  if (!box || pieces.length === 0) return undefined;
  const { length: dim } = box;
  const diagonal = Math.hypot(...box.map(([low, high]) => high - low));
  const flat = pieces.filter(({ point, normal, hull }) =>
    hull.every((own) => Math.abs(space.dot(space.minus(own, point), normal)) < FLATNESS * diagonal),
  );
  const turned = bestAxes(
    flat,
    pieces.reduce((sum, { size }) => sum + size, 0),
    dim,
  );
  const axes = (turned ?? AXES).slice(0, dim);
  const ranges = turned ? axes.map((axis) => rangeAlong(axis, pieces)) : box;
  const size = Math.max(...ranges.map(([low, high]) => high - low)) / cells;
  const body = shape instanceof Composite ? shape.body : shape;
  const noise =
    body instanceof Solid ? body.noise / 2 : 4e-16 * Math.max(...box.flat().map(Math.abs));
  const planes = axes.map((axis) =>
    planesAlong(axis, flat, size, LEAST_AREA * size ** (dim - 1), noise),
  );
  if (!turned && planes.every(({ length }) => length === 0)) return undefined;
  return {
    knots: planes.map((own, i) => knotsThrough(own, ranges[i], size)),
    axes: turned && axes.map((axis) => axis.slice(0, dim)),
  };
}

/**
 * A grid round a region or a solid, turned to its own axes and with planes through its main plane
 * faces. Coordinates, vectors and formulas stay those of space.
 */
export function fittedGrid(shape: Shape, options: FittedGridOptions): Mesh {
  checkOptions('fittedGrid', options, ['cells']);
  const { cells } = options;
  if (!(Number.isInteger(cells) && cells > 0))
    throw new InputError(`"cells" is a positive whole number, not ${cells}.`);
  if (!shape?.box)
    throw new InputError('A grid is fitted to a region or a solid, and this shape has no box.');
  const size = Math.max(...shape.box.map(([low, high]) => high - low)) / cells;
  return grid(
    fittedPlanes(shape, cells) ?? {
      knots: shape.box.map((range) => knotsThrough([], range, size)),
    },
  );
}
