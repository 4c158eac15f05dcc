// The edges of an arrangement that have the filled set on one side only, as loops.

import type Flatbush from 'flatbush';
import type { Point } from '../../shape.js';
import { Bezier, type Bounds, overlap } from '../bezier.js';
import { boxIndex, type Edge, type Effort } from './arrangement.js';
import { append, type Vertices } from './vertices.js';

/** An edge, taken forwards or backwards. */
interface Step {
  readonly edge: Edge;
  readonly isForward: boolean;
}

const tailOf = ({ edge, isForward }: Step): number => (isForward ? edge.from : edge.to);
const headOf = ({ edge, isForward }: Step): number => (isForward ? edge.to : edge.from);
const opposite = ({ edge, isForward }: Step): Step => ({ edge, isForward: !isForward });

/** Winding numbers beside edges, from the crossings of a ray along the drawing's shorter side. */
class Rays {
  private readonly index: Flatbush;
  private readonly axis: number;

  constructor(
    private readonly edges: readonly Edge[],
    private readonly tolerance: number,
    private readonly effort: Effort,
  ) {
    this.index = boxIndex(edges.map(({ piece }) => piece.bounds));
    const { minX, minY, maxX, maxY } = this.index;
    this.axis = maxX - minX <= maxY - minY ? 0 : 1;
  }

  /** The winding number on an edge's right, and the room between the point tried and other edges. */
  rightOf(own: Edge, t: number): { winding: number; room: number } {
    const { axis, tolerance } = this;
    const point = own.piece.curve.at(t);
    const [x, y] = point;
    const near: Bounds = [x - tolerance, y - tolerance, x + tolerance, y + tolerance];
    // The ray passes just to the left of any vertex that is level with it.
    const level = (p: Point): number => (axis === 0 ? p[1] : -p[0]);
    const ray = level(point);
    const senseOf = ({ piece }: Edge): number =>
      (level(piece.end) > ray ? 1 : 0) - (level(piece.start) > ray ? 1 : 0);
    const [x0, y0, x1, y1] = near.with(2 + axis, Infinity);
    const met = this.index.search(x0, y0, x1, y1);
    this.effort.spend(20 + 2 * met.length);
    let [winding, room] = [0, Infinity];
    for (const k of met) {
      const edge = this.edges[k];
      if (edge === own) continue;
      const sense = senseOf(edge);
      if (overlap(edge.piece.bounds, near)) {
        this.effort.spend(4 * edge.piece.curve.degree);
        const height = edge.piece.heightOf(point);
        room = Math.min(room, Math.abs(height));
        if (sense * height <= 0) continue;
      }
      winding += sense * edge.weight;
    }
    // The count holds just ahead of the edge, or if the ray misses it, on the side where it passes.
    const { start, end } = own.piece;
    const isOnLeft =
      senseOf(own) === 0 ? end[axis] > start[axis] === ray >= level(start) : senseOf(own) < 0;
    return { winding: isOnLeft ? winding - own.weight : winding, room };
  }
}

/** The runs of edges between forks. Each has one face on its left and one on its right. */
function runsOf(edges: readonly Edge[]): Step[][] {
  const leaving = new Map<number, Step[]>();
  for (const edge of edges) {
    append(leaving, edge.from, { edge, isForward: true });
    append(leaving, edge.to, { edge, isForward: false });
  }
  const seen = new Set<Edge>();
  const onwardFrom = (first: Step): Step[] => {
    const run: Step[] = [];
    for (let step = first; ; ) {
      const ways = leaving.get(headOf(step)) as Step[];
      step = ways[ways[0].edge === step.edge ? 1 : 0];
      if (ways.length !== 2 || seen.has(step.edge)) return run;
      seen.add(step.edge);
      run.push(step);
    }
  };
  return edges.flatMap((edge) => {
    if (seen.has(edge)) return [];
    seen.add(edge);
    const step = { edge, isForward: true };
    const ahead = onwardFrom(step);
    return [[step, ...ahead, ...onwardFrom(opposite(step)).map(opposite)]];
  });
}

/** The winding numbers on a run's left and right, taken where no other edge touches it. */
function sidesOf(run: readonly Step[], rays: Rays, tolerance: number): [number, number] {
  const lengthOf = ({ edge }: Step): number => edge.piece.high - edge.piece.low;
  const longest = run.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, 3);
  let best = { step: run[0], winding: 0, room: -1 };
  for (const t of [0.47, 0.19, 0.83]) {
    for (const step of longest) {
      if (best.room > tolerance) break;
      const found = rays.rightOf(step.edge, t);
      if (found.room > best.room) best = { step, ...found };
    }
  }
  const [left, right] = [best.winding + best.step.edge.weight, best.winding];
  return best.step.isForward ? [left, right] : [right, left];
}

/** Loops that pass no vertex twice. As many steps must leave each vertex as reach it. */
function loopsOf(leaving: Map<number, Step[]>): Step[][] {
  const loops: Step[][] = [];
  for (const [first, ways] of leaving) {
    const path: Step[] = [];
    const places = new Map<number, number>();
    for (let at = first; path.length > 0 || ways.length > 0; ) {
      const step = leaving.get(at)?.pop() as Step;
      places.set(at, path.push(step) - 1);
      at = headOf(step);
      const place = places.get(at);
      if (place === undefined) continue;
      const loop = path.splice(place);
      for (const own of loop) places.delete(tailOf(own));
      loops.push(loop);
    }
  }
  return loops;
}

/** Whether a step goes on along the curve of the one before, and not round a cusp. */
function continues(before: Step, step: Step): boolean {
  const [a, b] = step.isForward ? [before.edge, step.edge] : [step.edge, before.edge];
  return (
    before.isForward === step.isForward &&
    a.source === b.source &&
    a.name === b.name &&
    a.range[1] === b.range[0] &&
    (a.piece.sx === b.piece.sx || a.piece.sy === b.piece.sy)
  );
}

/** Stretches of one curve are put together again, except where the boundary touches itself. */
function curvesOf(
  loop: readonly Step[],
  forks: ReadonlySet<number>,
  { points }: Vertices,
): Bezier[] {
  const starts = [...loop.keys()].filter(
    (k) => k === 0 || forks.has(tailOf(loop[k])) || !continues(loop[k - 1], loop[k]),
  );
  return starts.map((k, i) => {
    const [first, last] = [loop[k], loop[(starts[i + 1] ?? loop.length) - 1]];
    const [a, b] = first.isForward ? [first.edge, last.edge] : [last.edge, first.edge];
    const [start, end] = [points[a.from], points[b.to]];
    const curve =
      a === b
        ? a.piece.curve
        : a.source.degree === 1
          ? Bezier.through([start, end])
          : a.source.part(a.range[0], b.range[1]).stretched(start, end);
    return (first.isForward ? curve : curve.reversed()).named(a.name);
  });
}

/** The loops, with the filled set on their left, or else a point at which they fail to close. */
export function boundaryOf(
  edges: readonly Edge[],
  vertices: Vertices,
  isFilled: (winding: number) => boolean,
  effort: Effort,
): { loops: Bezier[][]; fault?: Point } {
  if (edges.length === 0) return { loops: [] };
  const rays = new Rays(edges, vertices.tolerance, effort);
  const leaving = new Map<number, Step[]>();
  const balance = new Int32Array(vertices.points.length);
  for (const run of runsOf(edges)) {
    const [left, right] = sidesOf(run, rays, vertices.tolerance).map(isFilled);
    if (left === right) continue;
    for (const step of left ? run : run.map(opposite)) {
      append(leaving, tailOf(step), step);
      balance[tailOf(step)]++;
      balance[headOf(step)]--;
    }
  }
  const fault = balance.findIndex((excess) => excess !== 0);
  if (fault >= 0) return { loops: [], fault: vertices.points[fault] };
  const forks = new Set([...leaving].filter(([, ways]) => ways.length > 1).map(([at]) => at));
  return { loops: loopsOf(leaving).map((loop) => curvesOf(loop, forks, vertices)) };
}
