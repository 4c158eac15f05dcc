import { holds } from '@cutfem/geometry';
import { between, difference, frameOf, mapPoint, type Vector } from '../frame.js';
import { rootOnLine } from './lines.js';
import type { LocalFunction } from './local-function.js';
import type { Region } from './region.js';

interface Piece {
  readonly vertices: Vector[];
  readonly negative: LocalFunction[];
}

/** Splits a simplex at the true roots on its edges, until no edge joins the two signs. */
function split(f: LocalFunction, piece: Piece, values: number[], out: Piece[]): void {
  const { vertices, negative } = piece;
  const i = values.findIndex((value) => value < -f.noise);
  const j = values.findIndex((value) => value > f.noise);
  if (i < 0 || j < 0) {
    out.push({ vertices, negative: i < 0 ? negative : [...negative, f] });
    return;
  }
  const edge = f.on(frameOf(vertices[i], [difference(vertices[j], vertices[i])]));
  const root = between(
    vertices[i],
    vertices[j],
    rootOnLine(edge, 1, 0, 0, 0, 1, values[i], values[j]),
  );
  for (const k of [i, j])
    split(f, { vertices: vertices.with(k, root), negative }, values.with(k, 0), out);
}

/** The selected part of a region with gentle functions, as simplices in the cell's reference coordinates. */
export function tessellate(
  { cell, tree, functions, frame }: Region,
  resolution: number,
): Vector[][] {
  let pieces: Piece[] = cell.subdivide(resolution).map((vertices) => ({ vertices, negative: [] }));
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
  return pieces
    .filter(({ negative }) => holds(tree, (f) => negative.includes(f)))
    .map(({ vertices }) => vertices.map((vertex) => mapPoint(frame, vertex)));
}
