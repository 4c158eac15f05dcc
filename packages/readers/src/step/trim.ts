// From the curves of a face's edges, whose ends only nearly meet, to closed loops.

import { type Bezier, distance, type Point } from '@cutfem/geometry';

/** An edge's curves, in order. */
export type Run = readonly Bezier[];

const startOf = (run: Run): Point => run[0].start;
const endOf = (run: Run): Point => run[run.length - 1].end;

function widestGap(runs: readonly Run[]): number {
  return Math.max(...runs.map((run, k) => distance(endOf(runs.at(k - 1) as Run), startOf(run))));
}

/** In the order given, in its reverse, or each followed by the nearest: whichever closes best. */
function inOrder(runs: readonly Run[]): readonly Run[] {
  const [nearest, rest] = [[runs[0]], runs.slice(1)];
  while (rest.length > 0) {
    const end = endOf(nearest[nearest.length - 1]);
    const gaps = rest.map((run) => distance(end, startOf(run)));
    nearest.push(...rest.splice(gaps.indexOf(Math.min(...gaps)), 1));
  }
  return [runs, runs.toReversed(), nearest].reduce((best, own) =>
    widestGap(own) < widestGap(best) ? own : best,
  );
}

/** Where two curves should meet. A line along an axis stays on it, so that rectangles stay rectangles. */
function joint(before: Bezier, after: Bezier, tolerance: number): Point {
  return [0, 1].map((axis) => {
    const isLevel = ({ degree, start, end }: Bezier): boolean =>
      degree === 1 && Math.abs(start[axis] - end[axis]) <= tolerance;
    if (isLevel(before) !== isLevel(after))
      return isLevel(before) ? before.end[axis] : after.start[axis];
    return (before.end[axis] + after.start[axis]) / 2;
  });
}

/** One wire as a closed loop, and the widest gap that had to be closed. */
export function closedLoop(
  runs: readonly Run[],
  tolerance: number,
): { loop: Bezier[]; gap: number } {
  const ordered = inOrder(runs);
  const all = ordered.flat();
  const curves = all.filter(({ size }) => size > tolerance);
  const joints = curves.map((curve, k) => joint(curves.at(k - 1) as Bezier, curve, tolerance));
  const loop = curves.map((curve, k) => curve.between(joints[k], joints[(k + 1) % curves.length]));
  return { loop, gap: widestGap(ordered) };
}

/** The loops with their corners' coordinates made equal where they nearly are, to each other or to a knot. */
export function snapped(
  loops: readonly Run[],
  knots: readonly (readonly number[])[],
  tolerance: number,
): Bezier[][] {
  const snaps = [0, 1].map((axis) => {
    const values = loops
      .flat()
      .map(({ start }) => start[axis])
      .sort((a, b) => a - b);
    const snap = new Map<number, number>();
    let last = -Infinity;
    for (const value of values) {
      if (value - last > tolerance)
        last = knots[axis].find((knot) => Math.abs(knot - value) <= tolerance) ?? value;
      snap.set(value, last);
    }
    return snap;
  });
  return loops.map((loop) => {
    const corners = loop.map(({ start }) =>
      start.map((value, axis) => snaps[axis].get(value) as number),
    );
    return loop
      .map((curve, k) => curve.between(corners[k], corners[(k + 1) % loop.length]))
      .filter(({ size }) => size > 0);
  });
}
