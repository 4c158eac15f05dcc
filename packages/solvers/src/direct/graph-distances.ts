// Stand-ins for the coordinates of a matrix that has none: distances from unknowns far apart.

import type { SparseMatrix } from '../matrix.js';

/** Enough to lie at both ends of three axes, from where the far half of a body is seen in planes. */
const SOURCES = 6;

/** A row is long if it is longer than any length that this share of the rows have. */
const USUAL_SHARE = 0.1;

const [PASSABLE, SLOW, CLOSED] = [0, 1, 2];

/** Each connected part continues the count, so that planes also separate the parts. */
function distancesFrom(
  source: number,
  graph: readonly SparseMatrix[],
  kinds: Uint8Array,
): Float64Array {
  const size = kinds.length;
  const distance = new Int32Array(size).fill(-1);
  // A slow unknown goes round the queue twice, the second time as its complement.
  const queue = new Int32Array(2 * size);
  let [head, tail, reached, unseen] = [0, 0, 0, 0];
  for (let start = source; start < size; start = unseen) {
    distance[start] = reached;
    queue[tail++] = start;
    while (head < tail) {
      const entry = queue[head++];
      const i = entry < 0 ? ~entry : entry;
      reached = distance[i] + (entry < 0 ? 2 : 1);
      if (kinds[i] === CLOSED) continue;
      if (kinds[i] === SLOW && entry >= 0) {
        queue[tail++] = ~i;
        continue;
      }
      for (let m = 0; m < graph.length; m++) {
        const { rowStart, columnIndex } = graph[m];
        for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
          const j = columnIndex[k];
          if (distance[j] >= 0) continue;
          distance[j] = reached;
          queue[tail++] = j;
        }
      }
    }
    while (unseen < size && distance[unseen] >= 0) unseen++;
  }
  return new Float64Array(distance);
}

/** Long rows, such as those of a ghost penalty, reach further. A step from one counts twice, or the planes would bend along them. */
function kindsOfRows({ rows, rowStart }: SparseMatrix, dense: Uint8Array): Uint8Array {
  const lengths = new Int32Array(rows);
  for (let i = 0; i < rows; i++) lengths[i] = rowStart[i + 1] - rowStart[i];
  const counts = new Int32Array(rows + 1);
  for (let i = 0; i < rows; i++) counts[lengths[i]]++;
  const usual = counts.findLastIndex((count) => count > USUAL_SHARE * rows);
  return dense.map((isDense, i) => {
    if (isDense) return CLOSED;
    return lengths[i] > usual ? SLOW : PASSABLE;
  });
}

export function graphDistances(graph: readonly SparseMatrix[], dense: Uint8Array): Float64Array[] {
  const kinds = kindsOfRows(graph[0], dense);
  const axes: Float64Array[] = [];
  // The first source is arbitrary, and serves only to find one at an end.
  let nearest = distancesFrom(Math.max(0, dense.indexOf(0)), graph, kinds);
  while (axes.length < SOURCES) {
    let source = 0;
    for (let i = 0, most = -1; i < nearest.length; i++) {
      if (dense[i] || nearest[i] <= most) continue;
      most = nearest[i];
      source = i;
    }
    const distance = distancesFrom(source, graph, kinds);
    if (axes.length === 0) nearest = distance.slice();
    for (let i = 0; i < nearest.length; i++) nearest[i] = Math.min(nearest[i], distance[i]);
    axes.push(distance);
  }
  return axes;
}
