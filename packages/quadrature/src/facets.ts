// The boundary as flat pieces, for drawing.

import type { Cell } from './cell.js';
import { dot, mapPoint, type Vector } from './frame.js';
import type { ReferenceCell } from './reference.js';
import { positionOn, type Tile, TilePoint } from './tiles/tile.js';

/** A physical point, and the true boundary's outward unit normal there. Facets may share one. */
export interface FacetCorner {
  readonly point: Vector;
  readonly normal: Vector;
}

/** A segment in 2D, or a triangle in 3D. */
export interface Facet {
  readonly corners: readonly FacetCorner[];
  /** The number of its named part, or −1. */
  readonly part: number;
}

/** A tile's normal is taken this far within it, since a side may have shrunk to a point. */
const INSET = 1e-3;
/** About the most that a facet's normal turns, in radians. */
const MAX_TURN = 0.1;
/** Curved tiles are divided at most this many times more finely than flat ones. */
const MAX_REFINEMENT = 6;

function cornerOn(tile: Tile, s: number, t: number): FacetCorner {
  const point = positionOn(tile, [s, t, 0]);
  const sample = new TilePoint();
  tile.evaluate(INSET + (1 - 2 * INSET) * s, INSET + (1 - 2 * INSET) * t, 0, sample);
  return { point, normal: sample.normal };
}

/** The steps along a parameter that make facets about `size` long, and shorter where the tile bends. */
export function stepsAlong(tile: Tile, axis: number, size: number): number {
  const sample = new TilePoint();
  let [length, turn] = [0, 0];
  for (const across of tile.dim === 1 ? [0] : [0.1, 0.9]) {
    const [start, middle, end] = [0.02, 0.5, 0.98].map((along) => {
      const [a, b, c] = [across, across, 1].with(axis, along);
      tile.evaluate(a, b, c, sample);
      const { jet } = sample;
      const speed = Math.hypot(jet[3 + 3 * axis], jet[4 + 3 * axis], jet[5 + 3 * axis]);
      length = Math.max(length, speed);
      return [jet[3 + 3 * axis] / speed, jet[4 + 3 * axis] / speed, jet[5 + 3 * axis] / speed];
    });
    const angle = (other: Vector): number => Math.acos(Math.min(1, dot(middle, other))) || 0;
    turn = Math.max(turn, angle(start) + angle(end));
  }
  const even = length / size;
  return Math.max(1, Math.round(even), Math.ceil(Math.min(turn / MAX_TURN, MAX_REFINEMENT * even)));
}

/** A tile of the boundary, as facets about `size` long. */
export function facetsOfTile(tile: Tile, size: number): Facet[] {
  const { part = -1 } = tile;
  const rows = stepsAlong(tile, 0, size);
  const columns = tile.dim === 1 ? 0 : stepsAlong(tile, 1, size);
  const lattice = Array.from({ length: rows + 1 }, (_, i) =>
    Array.from({ length: columns + 1 }, (__, j) => cornerOn(tile, i / rows, j / (columns || 1))),
  );
  const facets: Facet[] = [];
  for (let i = 0; i < rows; i++) {
    const [near, far] = [lattice[i], lattice[i + 1]];
    if (columns === 0) facets.push({ corners: [near[0], far[0]], part });
    for (let j = 0; j < columns; j++) {
      facets.push({ corners: [near[j], far[j], far[j + 1]], part });
      facets.push({ corners: [near[j], far[j + 1], near[j + 1]], part });
    }
  }
  return facets;
}

/** The sides of simplices that lie on a face of their cell, all in its reference coordinates. */
export function sidesOnFace(
  reference: ReferenceCell,
  simplices: readonly Vector[][],
  face: number,
): Vector[][] {
  const { frame, normal } = reference.faces[face];
  const height = dot(normal, frame);
  return simplices
    .map((simplex) => simplex.filter((vertex) => Math.abs(dot(normal, vertex) - height) < 1e-6))
    .filter(({ length }) => length === reference.dim);
}

/** The same sides as facets. */
export function facetsOnFace(cell: Cell, simplices: readonly Vector[][], face: number): Facet[] {
  const normal = [...cell.faceGeometry(face).normal];
  return sidesOnFace(cell.reference, simplices, face).map((side) => ({
    corners: side.map((vertex) => ({ point: mapPoint(cell.frame, vertex), normal })),
    part: -1,
  }));
}
