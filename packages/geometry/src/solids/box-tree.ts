// A bounding volume hierarchy in typed arrays. A box is its three low coordinates, and then its three high ones.

const LEAF_SIZE = 4;
/** Below this depth, nodes are halved by count, so uneven spacing cannot make the tree a chain. */
const MAX_DEPTH = 64;

/** Is given an array, and the place of a box in it. */
export type BoxTest = (boxes: ArrayLike<number>, at: number) => boolean;

export class BoxTree {
  /** The items, with those of each node in one run. */
  readonly order: Int32Array;
  /** For each node: its box, the ends of its run, and its second child or 0. The first child follows it. */
  readonly bounds: Float64Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly seconds: Int32Array;
  private count = 0;

  constructor(readonly boxes: Float64Array) {
    const items = boxes.length / 6;
    this.order = new Int32Array(items).map((_, item) => item);
    this.starts = new Int32Array(2 * items + 1);
    this.ends = new Int32Array(2 * items + 1);
    this.seconds = new Int32Array(2 * items + 1);
    const centres = new Float64Array(3 * items);
    for (let item = 0; item < items; item++) {
      for (let i = 0; i < 3; i++)
        centres[3 * item + i] = (boxes[6 * item + i] + boxes[6 * item + 3 + i]) / 2;
    }
    this.divide(centres, 0, items, 0);
    this.starts = this.starts.slice(0, this.count);
    this.ends = this.ends.slice(0, this.count);
    this.seconds = this.seconds.slice(0, this.count);
    this.bounds = new Float64Array(6 * this.count);
    for (let node = this.count - 1; node >= 0; node--) this.enclose(node);
  }

  /** Visits the items whose boxes pass a test, until a visit returns true. Returns whether one did. */
  search(isNear: BoxTest, visit: (item: number) => boolean | undefined): boolean {
    const { boxes, bounds, order, starts, ends, seconds } = this;
    const pending = [0];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (!isNear(bounds, 6 * node)) continue;
      if (seconds[node] > 0) {
        pending.push(node + 1, seconds[node]);
        continue;
      }
      for (let k = starts[node]; k < ends[node]; k++)
        if (isNear(boxes, 6 * order[k]) && visit(order[k])) return true;
    }
    return false;
  }

  private divide(centres: Float64Array, start: number, end: number, depth: number): number {
    const node = this.count++;
    this.starts[node] = start;
    this.ends[node] = end;
    if (end - start <= LEAF_SIZE) return node;
    let middle = depth < MAX_DEPTH ? this.partition(centres, start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    this.divide(centres, start, middle, depth + 1);
    this.seconds[node] = this.divide(centres, middle, end, depth + 1);
    return node;
  }

  /** Parts a run at the middle of its centres' widest spread, and returns the place. */
  private partition(centres: Float64Array, start: number, end: number): number {
    const { order } = this;
    let axis = 0;
    let widest = -1;
    let pivot = 0;
    for (let i = 0; i < 3; i++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = 3 * start + i; k < 3 * end; k += 3) {
        if (centres[k] < low) low = centres[k];
        if (centres[k] > high) high = centres[k];
      }
      if (high - low <= widest) continue;
      axis = i;
      widest = high - low;
      pivot = (low + high) / 2;
    }
    let middle = start;
    for (let k = start; k < end; k++) {
      if (!(centres[3 * k + axis] < pivot)) continue;
      const item = order[k];
      order[k] = order[middle];
      order[middle] = item;
      for (let i = 0; i < 3; i++) {
        const x = centres[3 * k + i];
        centres[3 * k + i] = centres[3 * middle + i];
        centres[3 * middle + i] = x;
      }
      middle++;
    }
    return middle;
  }

  private enclose(node: number): void {
    const { boxes, bounds, order, seconds } = this;
    const own = 6 * node;
    bounds.fill(Infinity, own, own + 3).fill(-Infinity, own + 3, own + 6);
    const isLeaf = seconds[node] === 0;
    const from = isLeaf ? boxes : bounds;
    const count = isLeaf ? this.ends[node] - this.starts[node] : 2;
    for (let k = 0; k < count; k++) {
      const at = 6 * (isLeaf ? order[this.starts[node] + k] : k === 0 ? node + 1 : seconds[node]);
      for (let i = 0; i < 3; i++) {
        bounds[own + i] = Math.min(bounds[own + i], from[at + i]);
        bounds[own + 3 + i] = Math.max(bounds[own + 3 + i], from[at + 3 + i]);
      }
    }
  }
}

export function boxesMeet(
  a: ArrayLike<number>,
  i: number,
  b: ArrayLike<number>,
  j: number,
): boolean {
  return (
    a[i] <= b[j + 3] &&
    b[j] <= a[i + 3] &&
    a[i + 1] <= b[j + 4] &&
    b[j + 1] <= a[i + 4] &&
    a[i + 2] <= b[j + 5] &&
    b[j + 2] <= a[i + 5]
  );
}

export function boxTest(box: readonly number[]): BoxTest {
  return (boxes, at) => boxesMeet(boxes, at, box, 0);
}

/** The test of whether a line passes within `margin` of a box, between two multiples of its direction. */
export function lineTest(
  origin: readonly number[],
  direction: readonly number[],
  from: number,
  to: number,
  margin: number,
): BoxTest {
  return (boxes, at) => {
    let enter = from;
    let leave = to;
    for (let i = 0; i < 3; i++) {
      const a = (boxes[at + i] - margin - origin[i]) / direction[i];
      const b = (boxes[at + 3 + i] + margin - origin[i]) / direction[i];
      enter = Math.max(enter, Math.min(a, b));
      leave = Math.min(leave, Math.max(a, b));
    }
    return !(enter > leave);
  };
}
