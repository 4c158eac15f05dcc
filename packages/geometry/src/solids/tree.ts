// Patches in a tree of bounds. Below each patch the tree goes on into its halves, which are made
// when first needed and then kept while there is room, so a query costs about the logarithm of the detail.

import { OFF_CENTRE } from '../bernstein.js';
import type { Point } from '../shape.js';
import { halvesOf } from './bound.js';
import { type BoxTest, BoxTree, boxTest } from './box-tree.js';
import type { Patch } from './patch.js';
import { diagonal, type Extent, type Plane, touch } from './vectors.js';

/** u0, u1, v0, v1 */
type Rectangle = readonly number[];

/** In numbers of eight bytes: what a node takes beside its coefficients, and all that a tree keeps. */
const NODE_SIZE = 80;
const ROOM = 6e7;
/** In a tree of more patches, polygons are small and seldom visited, and their nodes are made anew. */
const MAX_KEPT_ROOTS = 3e4;

const WHOLE: Rectangle = [0, 1, 0, 1];

function holds(box: Extent, extent: Extent): boolean {
  for (let i = 0; i < 3; i++) if (extent[i] < box[i] || extent[3 + i] > box[3 + i]) return false;
  return true;
}

/** Whether a polygon's shadow along an axis misses a box's, as some edge shows. `facing` is its normal's entry. */
function missesAlong(
  corners: readonly Point[],
  axis: number,
  facing: number,
  box: Extent,
): boolean {
  const i = (axis + 1) % 3;
  const j = (axis + 2) % 3;
  const sign = facing < 0 ? -1 : 1;
  for (let k = 0; k < corners.length; k++) {
    const from = corners[k];
    const to = corners[(k + 1) % corners.length];
    // Inward, across the edge. Seen edge-on, the polygon has no inside, so all corners count.
    const a = sign * (from[j] - to[j]);
    const b = sign * (to[i] - from[i]);
    let least = 0;
    for (const corner of corners)
      least = Math.min(least, a * (corner[i] - from[i]) + b * (corner[j] - from[j]));
    if (a * (box[a > 0 ? 3 + i : i] - from[i]) + b * (box[b > 0 ? 3 + j : j] - from[j]) < least)
      return true;
  }
  return false;
}

class PatchNode {
  readonly extent: Extent;
  readonly size: number;
  /** The patch lies between two depths in this plane. */
  readonly plane: Plane;
  readonly low: number;
  readonly high: number;
  /** Its corners, if it is a whole, flat polygon. That is tested as it is, and never halved. */
  readonly polygon: readonly Point[] | undefined;
  private knownChildren: PatchNode[] | undefined;

  /** `patch` is the part of `root` over `rectangle`. */
  constructor(
    readonly patch: Patch,
    readonly root: Patch = patch,
    readonly rectangle: Rectangle = WHOLE,
  ) {
    this.extent = patch.extent;
    this.size = diagonal(this.extent);
    this.plane = patch.meanPlane;
    [this.low, this.high] = patch.depthsIn(this.plane);
    this.polygon = patch === root ? patch.polygon(1e-14 * this.size) : undefined;
  }

  /** `room` is how many more coefficients may be kept. */
  halves(room: { left: number }): PatchNode[] {
    if (this.knownChildren) return this.knownChildren;
    const { patch, root, rectangle } = this;
    const axis = patch.longerAxis;
    const [from, to] = rectangle.slice(2 * axis);
    const middle = from + OFF_CENTRE * (to - from);
    const halves = halvesOf(patch.net, axis).map(
      (net, half) =>
        new PatchNode(patch.with(net), root, rectangle.with(2 * axis + 1 - half, middle)),
    );
    room.left -= 2 * (patch.net.c.length + NODE_SIZE);
    if (room.left > 0) this.knownChildren = halves;
    return halves;
  }

  mayMeet(box: Extent): boolean {
    if (!touch(this.extent, box)) return false;
    if (holds(box, this.extent)) return true;
    const { normal, offset } = this.plane;
    let least = -offset;
    let most = -offset;
    for (let i = 0; i < 3; i++) {
      least += normal[i] * box[normal[i] > 0 ? i : 3 + i];
      most += normal[i] * box[normal[i] > 0 ? 3 + i : i];
    }
    if (!(least <= this.high && most >= this.low)) return false;
    const { polygon } = this;
    for (let axis = 0; polygon && axis < 3; axis++)
      if (missesAlong(polygon, axis, normal[axis], box)) return false;
    return true;
  }
}

/** What to do at a part of a patch: go on to its halves, pass to the next, or end the search. */
export type Verdict = 'deeper' | 'next' | 'stop';

export class PatchTree {
  readonly extent: Extent;
  private readonly boxes: BoxTree;
  private readonly nodes: (PatchNode | undefined)[];
  private readonly room = { left: ROOM };

  constructor(private readonly patches: readonly Patch[]) {
    const extents = new Float64Array(6 * patches.length);
    for (const [k, patch] of patches.entries()) extents.set(patch.extent, 6 * k);
    this.boxes = new BoxTree(extents);
    this.extent = Array.from(this.boxes.bounds.subarray(0, 6));
    this.nodes = patches.map(() => undefined);
  }

  /** Visits the parts whose bounds pass a test, or meet a box. Returns whether it was stopped. */
  search(near: BoxTest | Extent, visit: (node: PatchNode) => Verdict): boolean {
    const isNear = typeof near === 'function' ? near : boxTest(near);
    const descend = (node: PatchNode): boolean => {
      const verdict = visit(node);
      if (verdict !== 'deeper') return verdict === 'stop';
      const [first, second] = node.halves(this.room);
      return [second, first].some((half) => isNear(half.extent, 0) && descend(half));
    };
    return this.boxes.search(isNear, (item) => {
      const node = this.nodes[item] ?? new PatchNode(this.patches[item]);
      if (this.patches.length <= MAX_KEPT_ROOTS || !node.polygon) this.nodes[item] = node;
      return descend(node);
    });
  }

  /** False only if no patch meets a box. Flat parts smaller than `fine` are not divided. */
  mayMeet(box: Extent, fine: number): boolean {
    const reach = diagonal(box);
    return this.search(box, (node) => {
      if (!node.mayMeet(box)) return 'next';
      const isFlat = node.size <= fine && node.high - node.low <= reach;
      return node.polygon || node.size <= reach / 3 || isFlat ? 'stop' : 'deeper';
    });
  }

  /** For each patch that may meet a box, a part of it that holds all that does, to within about `fine`. */
  partsNear(box: Extent, fine: number, skips?: (patch: Patch) => boolean): Map<Patch, Patch> {
    const parts = new Map<Patch, Patch>();
    const rectangles = new Map<Patch, number[]>();
    const isBilinear = ({ net }: Patch): boolean => net.m === 1 && net.n === 1;
    this.search(box, (node) => {
      const { root, rectangle } = node;
      if (node.patch === root && skips?.(root)) return 'next';
      const known = rectangles.get(root);
      // A flat polygon is clipped whole, and exactly.
      const isPolygon = isBilinear(root) && node.high - node.low <= 1e-9 * node.size;
      if ((known && isPolygon) || !node.mayMeet(box)) return 'next';
      if (node.polygon) {
        parts.set(root, root);
        return 'next';
      }
      if (node.size > fine && !holds(box, node.extent)) return 'deeper';
      const own = known ?? (isPolygon ? [0, 1, 0, 1] : [...rectangle]);
      for (const k of [0, 2]) {
        own[k] = Math.min(own[k], rectangle[k]);
        own[k + 1] = Math.max(own[k + 1], rectangle[k + 1]);
      }
      rectangles.set(root, own);
      return 'next';
    });
    for (const [root, [u0, u1, v0, v1]] of rectangles) {
      const isWhole = u1 - u0 === 1 && v1 - v0 === 1;
      parts.set(root, isWhole ? root : root.with(root.net.part(u0, u1, v0, v1)));
    }
    return parts;
  }
}
