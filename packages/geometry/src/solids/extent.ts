// The least box round patches. Their control points may reach well past them.

import { axisToSplit, halvesOf } from './bound.js';
import { Patch } from './patch.js';
import { diagonal, type Extent } from './vectors.js';

/** The box may be too large by this share of its size. */
const SLACK = 1e-6;

/** No less than the greatest value of sign·x along an axis. */
function reachOf(patches: readonly Patch[], axis: number, sign: number, slack: number): number {
  const plane = { normal: [0, 0, 0].with(axis, sign), offset: 0 };
  const atCorners = ({ corners }: Patch): number =>
    Math.max(...corners.map((corner) => sign * corner[axis]));
  let [found, bound] = [-Infinity, -Infinity];
  for (let pending = patches, depth = 0; pending.length > 0; depth++) {
    const open = pending.filter((patch) => {
      const [, most] = patch.depthsIn(plane);
      if (most <= found) return false;
      found = Math.max(found, atCorners(patch));
      if (most <= found + slack) bound = Math.max(bound, most);
      return most > found + slack;
    });
    pending = open.flatMap((patch) => {
      const split = axisToSplit(patch.depthIn({ ...plane, offset: found }), depth);
      return halvesOf(patch.net, split).map((net) => new Patch(net));
    });
  }
  return Math.max(found, bound);
}

/** `rough` holds them all. */
export function tightExtent(patches: readonly Patch[], rough: Extent): Extent {
  const slack = SLACK * diagonal(rough);
  return [-1, 1].flatMap((sign) =>
    [0, 1, 2].map((axis) => sign * reachOf(patches, axis, sign, slack) + 0),
  );
}
