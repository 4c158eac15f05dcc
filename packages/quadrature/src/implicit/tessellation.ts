import { holds } from '@cutfem/geometry';
import type { Facet } from '../facets.js';
import {
  between,
  compose,
  difference,
  type Frame,
  frameOf,
  invert,
  mapPoint,
  type Vector,
} from '../frame.js';
import { rootOnLine } from './lines.js';
import type { LocalFunction } from './local-function.js';
import type { Region } from './region.js';

interface Piece {
  readonly vertices: Vector[];
  readonly negative: LocalFunction[];
  /** At each vertex, the functions on whose drawn surfaces it lies. */
  readonly zeros: LocalFunction[][];
}

/** Splits a simplex at the true roots on its edges, until no edge joins the two signs. */
function split(f: LocalFunction, piece: Piece, values: number[], out: Piece[]): void {
  const { vertices, negative, zeros } = piece;
  const i = values.findIndex((value) => value < -f.noise);
  const j = values.findIndex((value) => value > f.noise);
  if (i < 0 || j < 0) {
    out.push({
      vertices,
      negative: i < 0 ? negative : [...negative, f],
      zeros: zeros.map((own, k) => (Math.abs(values[k]) <= f.noise ? [...own, f] : own)),
    });
    return;
  }
  const edge = f.on(frameOf(vertices[i], [difference(vertices[j], vertices[i])]));
  const root = between(
    vertices[i],
    vertices[j],
    rootOnLine(edge, 1, 0, 0, 0, 1, values[i], values[j]),
  );
  const shared = zeros[i].filter((other) => zeros[j].includes(other));
  for (const k of [i, j]) {
    const half = { vertices: vertices.with(k, root), negative, zeros: zeros.with(k, shared) };
    split(f, half, values.with(k, 0), out);
  }
}

function selectedPieces({ cell, tree, functions }: Region, resolution: number): Piece[] {
  let pieces: Piece[] = cell
    .subdivide(resolution)
    .map((vertices) => ({ vertices, negative: [], zeros: vertices.map(() => []) }));
  for (const f of functions) {
    const next: Piece[] = [];
    for (const piece of pieces)
      split(
        f,
        piece,
        piece.vertices.map((vertex) => f.at(vertex)),
        next,
      );
    pieces = next;
  }
  return pieces.filter(({ negative }) => holds(tree, (f) => negative.includes(f)));
}

/** The selected part of a region with gentle functions, as simplices in the cell's reference coordinates. */
export function tessellate(region: Region, resolution: number): Vector[][] {
  return selectedPieces(region, resolution).map(({ vertices }) =>
    vertices.map((vertex) => mapPoint(region.frame, vertex)),
  );
}

/** The step of the differences that give a drawing's normals. */
const STEP = 1e-5;

/** The boundary of that part. `cellFrame` maps the cell's reference coordinates to physical ones. */
export function tessellateBoundary(region: Region, resolution: number, cellFrame: Frame): Facet[] {
  const { dim } = region.cell;
  const frame = compose(cellFrame, region.frame);
  const inverse = new Float64Array(9);
  invert(frame, dim, inverse);
  const normalAt = (f: LocalFunction, vertex: Vector, sign: number): Vector => {
    const value = f.at(vertex);
    const gradient = [0, 0, 0];
    for (let i = 0; i < dim; i++) {
      const rise = sign * (f.at(vertex.with(i, vertex[i] + STEP)) - value);
      for (let j = 0; j < dim; j++) gradient[j] += rise * inverse[3 * i + j];
    }
    const size = Math.hypot(...gradient);
    return gradient.map((entry) => entry / size || 0);
  };
  const facets: Facet[] = [];
  for (const { vertices, negative, zeros } of selectedPieces(region, resolution)) {
    for (const f of region.functions) {
      const side = vertices.filter((_, k) => zeros[k].includes(f));
      if (side.length !== dim) continue;
      const goesOn = holds(region.tree, (other) => negative.includes(other) !== (other === f));
      if (goesOn) continue;
      const corners = side.map((vertex) => ({
        point: mapPoint(frame, vertex),
        normal: normalAt(f, vertex, negative.includes(f) ? 1 : -1),
      }));
      facets.push({ corners, part: -1 });
    }
  }
  return facets;
}
