// Chords cut four-sided pieces off a polygon, wherever they fall, and each piece is a Coons patch
// with a signed Jacobian (Antolin, Wei and Buffa).

import { type CurvedPolygon, newCurveJet, type Point, segment } from '@cutfem/geometry';
import { type Gentle, gentleParts, pointsFor } from '../curves/curve-tiles.js';
import type { Tile } from '../tiles/tile.js';
import type { NamedRule } from './named-rule.js';
import { addTile } from './named-rule.js';

function chord(from: Point, to: Point): Gentle {
  return { curve: segment(from, to), bend: 0 };
}

/** The Coons patch of up to four edges that form a loop. Those that are missing are collapsed. */
function coonsTile(edges: readonly Gentle[]): Tile {
  const { start } = edges[0].curve;
  const sides = [0, 1, 2, 3].map((k) => edges[k] ?? chord(start, start));
  const [p0, p1, p2, p3] = sides.map(({ curve }) => curve.start);
  const [bottom, right, top, left] = [0, 1, 2, 3].map(newCurveJet);
  return {
    dim: 2,
    counts: (order) =>
      [0, 1].map((k) =>
        pointsFor(Math.ceil((order + 2) / 2), Math.max(sides[k].bend, sides[k + 2].bend)),
      ),
    evaluate(u, v, _, out) {
      sides[0].curve.evaluate(u, bottom);
      sides[1].curve.evaluate(v, right);
      sides[2].curve.evaluate(1 - u, top);
      sides[3].curve.evaluate(1 - v, left);
      const { jet } = out;
      jet.fill(0);
      for (let i = 0; i < 2; i++) {
        // The ruled patch from left to right, plus what the bottom and the top add to their chords.
        const [lowChord, highChord] = [p1[i] - p0[i], p2[i] - p3[i]];
        const low = bottom[i] - p0[i] - u * lowChord;
        const high = top[i] - p3[i] - u * highChord;
        const width = right[i] - left[i];
        jet[i] = left[i] + u * width + (1 - v) * low + v * high;
        jet[3 + i] = width + (1 - v) * (bottom[2 + i] - lowChord) - v * (top[2 + i] + highChord);
        jet[6 + i] = u * right[2 + i] - (1 - u) * left[2 + i] + high - low;
      }
      out.density = jet[3] * jet[7] - jet[4] * jet[6];
    },
  };
}

function splitLoop(loop: readonly Gentle[]): Tile[] {
  const tiles: Tile[] = [];
  // Each chord joins the back of the queue, so the pieces go round the loop and stay compact.
  const queue = [...loop];
  let first = 0;
  for (; queue.length - first > 4; first += 3) {
    const three = queue.slice(first, first + 3);
    const [from, to] = [three[0].curve.start, three[2].curve.end];
    tiles.push(coonsTile([...three, chord(to, from)]));
    queue.push(chord(from, to));
  }
  return [...tiles, coonsTile(queue.slice(first))];
}

/**
 * Coons patches whose signed sum is a polygon. A hole has patches of its own, which are negative.
 * With `wholeEdges` they are fewest, but their `counts` hold only where the edges are straight;
 * without, curves are first halved until they are nearly so.
 */
export function coonsTiles({ loops }: CurvedPolygon, wholeEdges: boolean): Tile[] {
  return loops.flatMap((loop) =>
    splitLoop(loop.flatMap((curve) => (wholeEdges ? { curve, bend: 0 } : gentleParts(curve)))),
  );
}

export const foldedQuadSplit: NamedRule = {
  name: 'folded-quad-split',

  planar(polygon, request, add) {
    for (const tile of coonsTiles(polygon, request.options.points !== undefined))
      addTile(tile, request, add);
  },
};
