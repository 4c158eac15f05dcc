// Closed loops of curves, in a tree of bounds that makes every query cost about log n.

import type { Point } from '../shape.js';
import { type Bezier, type Bounds, enclose, newCurveJet, overlap } from './bezier.js';

/** Consecutive curves of one loop, or several whole loops. */
interface Node {
  readonly bounds: Bounds;
  /** Equal for whole loops. */
  readonly start: Point;
  readonly end: Point;
  readonly children?: readonly Node[];
  readonly curve?: Bezier;
  /** Of a curve, once they have been needed. */
  halves?: readonly Node[];
}

const leafOf = (curve: Bezier): Node => ({
  bounds: curve.bounds,
  start: curve.start,
  end: curve.end,
  curve,
});

function treeOf(nodes: readonly Node[], isRun: boolean): Node {
  if (nodes.length === 1) return nodes[0];
  const half = nodes.length >> 1;
  const children = [nodes.slice(0, half), nodes.slice(half)].map((own) => treeOf(own, isRun));
  const [{ start, bounds }, second] = children;
  return {
    bounds: enclose(bounds, second.bounds),
    start,
    end: isRun ? second.end : start,
    children,
  };
}

const KEPT_DEPTH = 12;

/** The angle that a run sweeps round a point. Seen from outside its bounds, it is its chord's. */
function sweep(node: Node, x: number, y: number, depth: number): number {
  const { bounds, start, end, curve } = node;
  const isOutside = x < bounds[0] || x > bounds[2] || y < bounds[1] || y > bounds[3];
  // Both halves of a curve that is only rounding would hold the point, for ever.
  const isSpeck = !!curve && curve.size <= 8 * Number.EPSILON * Math.max(Math.abs(x), Math.abs(y));
  if (isOutside || curve?.degree === 1 || isSpeck || depth > 55) {
    const [ax, ay, bx, by] = [start[0] - x, start[1] - y, end[0] - x, end[1] - y];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }
  const parts = node.children ?? node.halves ?? (curve as Bezier).halves().map(leafOf);
  if (curve && depth < KEPT_DEPTH) node.halves = parts;
  const [first, second] = parts;
  const next = curve ? depth + 1 : depth;
  return sweep(first, x, y, next) + sweep(second, x, y, next);
}

export class Outline {
  private readonly root: Node;

  /** Each loop's curves run end to start. */
  constructor(readonly loops: readonly (readonly Bezier[])[]) {
    const trees = loops.map((loop) => treeOf(loop.map(leafOf), true));
    this.root = treeOf(
      trees.sort((a, b) => a.bounds[0] - b.bounds[0]),
      false,
    );
  }

  get bounds(): Bounds {
    return this.root.bounds;
  }

  /** How often the loops go round a point, anticlockwise. */
  winding([x, y]: Point): number {
    return Math.round(sweep(this.root, x, y, 0) / (2 * Math.PI)) + 0;
  }

  /** The curves whose bounds come within a margin of a box. */
  near(bounds: Bounds, margin = 0): Bezier[] {
    const found: Bezier[] = [];
    const pending = [this.root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!overlap(node.bounds, bounds, margin)) continue;
      if (node.curve) found.push(node.curve);
      else pending.push(...(node.children ?? []));
    }
    return found;
  }
}

/** The three-point Gauss rule on [0, 1]. */
const GAUSS = [-1, 0, 1].map((k) => ({
  t: 0.5 + k * Math.sqrt(0.15),
  weight: k === 0 ? 4 / 9 : 5 / 18,
}));

/** The area to the left of a closed loop, to about ten digits. */
export function loopArea(loop: readonly Bezier[]): number {
  const jet = newCurveJet();
  const [x0, y0] = loop[0].start;
  let area = 0;
  for (const curve of loop) {
    const steps =
      curve.degree === 1
        ? 1
        : Math.ceil(curve.degree * (1 + ((40 * curve.bulge) / curve.size || 0)));
    for (let k = 0; k < steps; k++) {
      for (const { t, weight } of GAUSS) {
        curve.evaluate((k + t) / steps, jet);
        area += (((jet[0] - x0) * jet[3] - (jet[1] - y0) * jet[2]) * weight) / (2 * steps);
      }
    }
  }
  return area;
}

/**
 * Joins directed curves, each to the one that starts nearest to its end, into closed loops. Gaps
 * are closed by moving the ends. Where loops touch, they may come out as one.
 */
export function chain(curves: readonly Bezier[], reach: number): Bezier[][] {
  const sorted = curves.toSorted((a, b) => a.start[0] - b.start[0]);
  const starts = sorted.map(({ start }) => start);
  const isUsed = new Uint8Array(sorted.length);
  const firstFrom = (x: number): number => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[middle][0] < x) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const loops: Bezier[][] = [];
  for (const first of sorted.keys()) {
    if (isUsed[first]) continue;
    const loop: Bezier[] = [];
    for (let next = first; next >= 0; ) {
      isUsed[next] = 1;
      loop.push(sorted[next]);
      const [x, y] = sorted[next].end;
      let least = Math.min(reach, Math.hypot(starts[first][0] - x, starts[first][1] - y));
      next = -1;
      for (let k = firstFrom(x - least); k < starts.length && starts[k][0] <= x + least; k++) {
        const gap = Math.hypot(starts[k][0] - x, starts[k][1] - y);
        if (!isUsed[k] && gap < least) [next, least] = [k, gap];
      }
    }
    loops.push(loop);
  }
  return loops;
}

/** The loop with each curve's start moved to the end of the one before. */
export function closeGaps(loop: readonly Bezier[]): Bezier[] {
  return loop.map((curve, k) => curve.between((loop.at(k - 1) as Bezier).end, curve.end));
}
