// A search for cells with positive Jacobians in a solid. Signed cells sum to the solid, so if none
// is negative, none overlaps another or leaves it.

import { Patch, space } from '@cutfem/geometry';
import { Cell } from '../cell.js';
import type { Vector } from '../frame.js';
import { carve } from '../solids/carving.js';
import { verticesOf } from '../solids/clipper.js';
import { cornersOfFace } from '../solids/column.js';
import { densityRange } from '../tiles/signs.js';
import { addTileRule, positionOn, type Tile } from '../tiles/tile.js';
import type { CellPolyhedron, RuleRequest } from './named-rule.js';
import { type Base, baseOn, basesOf, cornersOf, pyramidsOn } from './pyramids.js';

/** This many halvings leave a cube a quarter of its width. */
const MAX_HALVINGS = 6;
/** Dividing by the planes of more facets than this gives too many parts. */
const MAX_FACETS = 200;

/** The volume within which all is rounding. */
function roundingOf({ cell, noise }: RuleRequest): number {
  return noise * cell.size ** 2;
}

function arePositive(tiles: readonly Tile[], request: RuleRequest): boolean {
  const least = -roundingOf(request);
  return tiles.every((tile) => densityRange(tile)[0] >= least);
}

function volumeOf(tiles: readonly Tile[]): number {
  let volume = 0;
  for (const tile of tiles) {
    addTileRule(tile, 0, (_, weight) => {
      volume += weight;
    });
  }
  return volume;
}

/** Pyramids from a seed that sees all of the boundary, if one is found. */
function starOf(polyhedron: CellPolyhedron, request: RuleRequest): Tile[] | undefined {
  const { cell, noise } = request;
  const bases = basesOf(polyhedron, request);
  const corners = cornersOf(polyhedron, noise);
  const isBehind = (seed: Vector): boolean =>
    bases.every(({ plane }) => !plane || space.depthIn(plane, seed) <= noise);
  for (const seed of [...verticesOf(cell), ...corners, space.mean(corners), cell.centre]) {
    if (!isBehind(seed)) continue;
    const pyramids = pyramidsOn(bases, seed, noise);
    if (arePositive(pyramids, request)) return pyramids;
  }
  return undefined;
}

function tetrahedron([apex, a, b, c]: readonly Vector[], noise: number): Tile[] {
  const turn = space.cross(space.minus(b, a), space.minus(c, a));
  const [triangle] = Patch.fill(space.dot(turn, space.minus(a, apex)) > 0 ? [a, b, c] : [a, c, b]);
  const counts: Base['counts'] = (order) => [0, 1].map(() => Math.ceil((order + 2) / 2));
  return pyramidsOn([baseOn(triangle, counts, noise)], apex, noise);
}

/** Where every facet is flat, their planes divide the cell into convex parts. */
function tetrahedraOf(polyhedron: CellPolyhedron, request: RuleRequest): Tile[] | undefined {
  const { cell, noise } = request;
  const { inner } = polyhedron;
  if (inner.length > MAX_FACETS || inner.some(({ bends }) => bends[0] + bends[1] > 0))
    return undefined;
  const faces = cell.reference.faces.map((_, face) => cornersOfFace(cell, face));
  const tiles = carve(faces, inner, 1, (point) => polyhedron.holds(point)).flatMap((corners) =>
    tetrahedron(corners, noise),
  );
  // Carving passes over the smallest facets.
  const lost = Math.abs(volumeOf(tiles) - volumeOf(polyhedron.prisms()));
  return lost <= roundingOf(request) ? tiles : undefined;
}

/** The two cells on either side of the middle of the longest edge. */
function halvesOf(cell: Cell): Cell[] {
  const { reference } = cell;
  const corners = verticesOf(cell);
  const lengths = reference.directions.map(({ from, to }) => space.gap(corners[from], corners[to]));
  const { from, to } = reference.directions[lengths.indexOf(Math.max(...lengths))];
  // A box has four edges along that one. The numbers of their ends differ in the same bit.
  const edges = reference.simplex
    ? [[from, to]]
    : [...corners.keys()].filter((v) => !(v & (from ^ to))).map((v) => [v, v ^ from ^ to]);
  return [0, 1].map((end) => {
    const half = new Cell(reference);
    half.vertices.set(cell.vertices);
    for (const edge of edges)
      half.vertices.set(space.mean(edge.map((v) => corners[v])), 3 * edge[end]);
    half.update();
    return half;
  });
}

function search(polyhedron: CellPolyhedron, request: RuleRequest, depth: number): readonly Tile[] {
  const prisms = polyhedron.prisms();
  if (arePositive(prisms, request)) return prisms;
  const found = starOf(polyhedron, request) ?? tetrahedraOf(polyhedron, request);
  if (found || depth === MAX_HALVINGS) return found ?? prisms;
  const tiles = halvesOf(request.cell).flatMap((cell) =>
    search(polyhedron.solidIn(cell), { ...request, cell }, depth + 1),
  );
  if (!polyhedron.isPiece) return tiles;
  // The halves hold the cell's other pieces too. A positive tile lies in one piece, but a signed one need not.
  if (!arePositive(tiles, request)) return prisms;
  return tiles.filter((tile) => polyhedron.holds(positionOn(tile, [0.47, 0.41, 0.53])));
}

/** Without the points whose density is negative only by rounding. */
function clamped(tile: Tile, rounding: number): Tile {
  return {
    dim: tile.dim,
    counts: (order) => tile.counts(order),
    evaluate(a, b, c, out) {
      tile.evaluate(a, b, c, out);
      if (out.density < 0 && out.density >= -4 * rounding) out.density = 0;
    },
  };
}

/** Where the search fails in the smallest part of a cell, that part keeps its signed prisms. */
export function positiveSolidCells(polyhedron: CellPolyhedron, request: RuleRequest): Tile[] {
  return search(polyhedron, request, 0).map((tile) => clamped(tile, roundingOf(request)));
}
