import { type Point, space } from '@cutfem/geometry';
import type { CrackPiece } from './cracking.js';

/** Where a polyline first enters an element and last leaves it. */
export interface Chord {
  readonly ends: readonly Point[];
  /** The ends' numbers, which chords that meet share. */
  readonly nodes: readonly number[];
}

/** Two ends count as one point if they are closer than this share of a chord's length. */
const SAME = 1e-6;

/** The chords of one polyline, by the element on its `minus` side. */
export function chordsOf(
  pieces: readonly CrackPiece[],
  elementOf: (piece: CrackPiece) => number,
): Map<number, Chord> {
  const stretches = pieces
    .map((piece) => {
      const { plane, place } = piece.facet;
      const along = (point: Point): number =>
        space.dot(point, [plane.normal[1], -plane.normal[0], 0]);
      const ends = piece.polygon.toSorted((a, b) => along(a) - along(b));
      return { element: elementOf(piece), ends, place, start: along(ends[0]) };
    })
    .sort((a, b) => a.place - b.place || a.start - b.start);
  const spans = new Map<number, Point[]>();
  for (const { element, ends } of stretches)
    spans.set(element, [spans.get(element)?.[0] ?? ends[0], ends[1]]);

  const chords = new Map<number, Chord>();
  let [node, before]: [number, Point[] | undefined] = [-1, undefined];
  for (const [element, ends] of spans) {
    const reach =
      before && SAME * Math.max(space.gap(before[0], before[1]), space.gap(ends[0], ends[1]));
    if (!before || space.gap(before[1], ends[0]) > (reach as number)) node++;
    chords.set(element, { ends, nodes: [node, ++node] });
    before = ends;
  }
  return chords;
}
