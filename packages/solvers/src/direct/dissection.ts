// Nested dissection from the unknowns' coordinates, and the symbolic factorisation on its tree.

import type { SparseMatrix } from '../matrix.js';
import { graphDistances } from './graph-distances.js';

/** One array per axis. An unknown with no place, such as a global scalar, has NaN. */
export type Coordinates = readonly Float64Array[];

/** A separator or a leaf: unknowns that are eliminated together, in one dense front. */
export interface Supernode {
  readonly pivots: Int32Array;
  /** The later unknowns that its front touches, in the order of elimination. */
  border: Int32Array;
  /** How many of the subtrees that end just before it are its children. */
  readonly children: number;
}

export interface Analysis {
  /** Children come before their parent. */
  readonly supernodes: readonly Supernode[];
  /** Each unknown's place in the order of elimination. */
  readonly rank: Int32Array;
  /** The entries of one triangular factor and the work to find them, if no pivot is delayed. */
  readonly entries: number;
  readonly flops: number;
}

const LEAF_SIZE = 24;
const MAX_BINS = 4096;

/** The neighbours of an unknown are the columns of its row in any of these matrices. */
type Graph = readonly SparseMatrix[];

/** For each unknown, the greatest coordinate among itself and its neighbours. */
function reachAlong(axis: Float64Array, graph: Graph, dense: Uint8Array): Float64Array {
  const reach = axis.slice();
  const seen = axis.slice();
  for (let i = 0; i < seen.length; i++) if (dense[i]) seen[i] = -Infinity;
  for (const { rowStart, columnIndex } of graph) {
    for (let i = 0; i < axis.length; i++) {
      let most = reach[i];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const x = seen[columnIndex[k]];
        if (x > most) most = x;
      }
      reach[i] = most;
    }
  }
  return reach;
}

/** A plane across one axis. Its separator is the unknowns at or before it that reach past it. */
interface Plane {
  readonly cost: number;
  readonly axis: number;
  /** A coordinate x lies past the plane when x · scale + shift ≥ edge. */
  readonly scale: number;
  readonly shift: number;
  readonly edge: number;
}

/** Finds planes and sorts unknowns by their side, with work arrays that all levels share. */
class Bisector {
  private readonly starting = new Int32Array(MAX_BINS);
  private readonly ending = new Int32Array(MAX_BINS);
  private readonly spare: Int32Array;

  constructor(
    private readonly axes: Coordinates,
    private readonly reaches: Coordinates,
  ) {
    this.spare = new Int32Array(axes[0].length);
  }

  bestPlane(set: Int32Array): Plane | undefined {
    let best: Plane | undefined;
    for (let axis = 0; axis < this.axes.length; axis++) {
      const plane = this.planeAcross(set, axis);
      if (plane && (!best || plane.cost < best.cost)) best = plane;
    }
    return best;
  }

  private planeAcross(set: Int32Array, axis: number): Plane | undefined {
    const { starting, ending } = this;
    const place = this.axes[axis];
    const reach = this.reaches[axis];
    const size = set.length;
    let low = Infinity;
    let high = -Infinity;
    for (let k = 0; k < size; k++) {
      const x = place[set[k]];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    if (!(high > low)) return undefined;
    const last = Math.min(MAX_BINS, size) - 1;
    const scale = last / (high - low);
    // The odd offset keeps the planes of a lattice away from the edges of the bins.
    const shift = 0.4871 - low * scale;
    starting.fill(0, 0, last + 1);
    ending.fill(0, 0, last + 1);
    for (let k = 0; k < size; k++) {
      const start = place[set[k]] * scale + shift;
      const end = reach[set[k]] * scale + shift;
      starting[start < last ? start | 0 : last]++;
      ending[end < last ? end | 0 : last]++;
    }
    let cost = Infinity;
    let edge = 0;
    for (let bin = 0, started = 0, ended = 0; bin < last; bin++) {
      started += starting[bin];
      ended += ending[bin];
      // Small separators are good, between parts of like size.
      const candidate = (started - ended + 1) / (ended * (size - started));
      if (candidate < cost) {
        cost = candidate;
        edge = bin + 1;
      }
    }
    return edge > 0 ? { cost, axis, scale, shift, edge } : undefined;
  }

  /** Orders the set as before the plane, past it, and the separator. Returns the first two counts. */
  sort(set: Int32Array, { axis, scale, shift, edge }: Plane): [number, number] {
    const { spare } = this;
    const place = this.axes[axis];
    const reach = this.reaches[axis];
    const size = set.length;
    let before = 0;
    let past = 0;
    let separator = size;
    for (let k = 0; k < size; k++) {
      const i = set[k];
      if (place[i] * scale + shift >= edge) spare[past++] = i;
      else if (reach[i] * scale + shift >= edge) spare[--separator] = i;
      else set[before++] = i;
    }
    for (let k = 0; k < past; k++) set[before + k] = spare[k];
    for (let k = before + past, from = size; k < size; k++) set[k] = spare[--from];
    return [before, past];
  }
}

function dissect(graph: Graph, given?: Coordinates): Supernode[] {
  const { rows, rowStart } = graph[0];
  const denseLength = Math.max(10 * Math.sqrt(rows), (20 * rowStart[rows]) / rows);
  const dense = new Uint8Array(rows).map((_, i) =>
    Number(rowStart[i + 1] - rowStart[i] > denseLength || Number.isNaN(given?.[0][i])),
  );
  const axes = given ?? graphDistances(graph, dense);
  const reaches = axes.map((axis) => reachAlong(axis, graph, dense));
  const bisector = new Bisector(axes, reaches);
  const supernodes: Supernode[] = [];
  const none = new Int32Array(0);
  const split = (set: Int32Array): void => {
    const plane = set.length > LEAF_SIZE ? bisector.bestPlane(set) : undefined;
    if (!plane) {
      supernodes.push({ pivots: set, border: none, children: 0 });
      return;
    }
    const [before, past] = bisector.sort(set, plane);
    split(set.subarray(0, before));
    split(set.subarray(before, before + past));
    supernodes.push({ pivots: set.subarray(before + past), border: none, children: 2 });
  };
  const all = new Int32Array(rows).map((_, i) => i);
  split(all.filter((i) => !dense[i]));
  supernodes.push({ pivots: all.filter((i) => dense[i]), border: none, children: 1 });
  return supernodes;
}

/** Orders the unknowns of a matrix, given with its transpose unless its pattern is symmetric. */
export function analyse(graph: Graph, coordinates?: Coordinates): Analysis {
  const supernodes = dissect(graph, coordinates);
  const size = graph[0].rows;
  const rank = new Int32Array(size);
  const byRank = new Int32Array(size);
  let ranked = 0;
  for (const { pivots } of supernodes) {
    byRank.set(pivots, ranked);
    for (const i of pivots) rank[i] = ranked++;
  }
  const seen = new Int32Array(size).fill(-1);
  const found = new Int32Array(size);
  const waiting: Supernode[] = [];
  let entries = 0;
  let flops = 0;
  let eliminated = 0;
  for (const [id, node] of supernodes.entries()) {
    eliminated += node.pivots.length;
    let count = 0;
    const collect = (unknowns: Int32Array, from: number, to: number): void => {
      for (let k = from; k < to; k++) {
        const j = unknowns[k];
        if (rank[j] < eliminated || seen[j] === id) continue;
        seen[j] = id;
        found[count++] = rank[j];
      }
    };
    for (const { border } of waiting.splice(waiting.length - node.children)) {
      collect(border, 0, border.length);
    }
    for (const { rowStart, columnIndex } of graph) {
      for (const i of node.pivots) collect(columnIndex, rowStart[i], rowStart[i + 1]);
    }
    node.border = found.slice(0, count).sort();
    for (let k = 0; k < count; k++) node.border[k] = byRank[node.border[k]];
    waiting.push(node);
    const pivots = node.pivots.length;
    entries += pivots * (count + (pivots + 1) / 2);
    flops += ((pivots + count) ** 3 - count ** 3) / 3;
  }
  return { supernodes, rank, entries, flops };
}
