// The triangles of all shells in a tree: which are near each other, and which shells hold a point.

import { formatPoint, InputError } from '@cutfem/expressions';
import { BoxTree, boxesMeet, lineTest, type Point, space } from '@cutfem/geometry';
import { Budget } from './budget.js';
import { type Mesh, nextSide } from './mesh.js';
import type { Shells } from './shells.js';

/** A ray this near to an edge, as a share of the triangle, is not trusted. */
const DOUBT = 1e-12;
const MAX_RAYS = 16;

export class Scene {
  readonly mesh: Mesh;
  readonly budget: Budget;
  private readonly tree: BoxTree;
  /** For each triangle, its unit normal. */
  private readonly normals: Float64Array;

  /** Surfaces within `rounding` of each other touch. */
  constructor(
    readonly shells: Shells,
    readonly rounding: number,
  ) {
    const { mesh } = shells;
    const { vertices, corners, count } = mesh;
    this.mesh = mesh;
    this.budget = new Budget(
      2 * count,
      'Its bodies overlap too intricately to be united. Unite them before the export.',
    );
    this.normals = new Float64Array(3 * count);
    const boxes = new Float64Array(6 * count);
    for (let t = 0; t < count; t++) {
      const normal = space.unit(mesh.areaVector(t));
      for (let i = 0; i < 3; i++) {
        const a = vertices[3 * corners[3 * t] + i];
        const b = vertices[3 * corners[3 * t + 1] + i];
        const c = vertices[3 * corners[3 * t + 2] + i];
        boxes[6 * t + i] = Math.min(a, b, c) - rounding / 2;
        boxes[6 * t + 3 + i] = Math.max(a, b, c) + rounding / 2;
        this.normals[3 * t + i] = normal[i];
      }
    }
    this.tree = new BoxTree(boxes);
  }

  normal(t: number): Point {
    const { normals } = this;
    return [normals[3 * t], normals[3 * t + 1], normals[3 * t + 2]];
  }

  /** False if either triangle keeps clear of the other's plane. */
  mayTouch(a: number, b: number): boolean {
    return this.reachesPlane(a, b) && this.reachesPlane(b, a);
  }

  private reachesPlane(t: number, base: number): boolean {
    const { vertices, corners } = this.mesh;
    let low = Infinity;
    let high = -Infinity;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      let depth = 0;
      for (let i = 0; i < 3; i++) {
        const offset = vertices[3 * corners[side] + i] - vertices[3 * corners[3 * base] + i];
        depth += this.normals[3 * base + i] * offset;
      }
      low = Math.min(low, depth);
      high = Math.max(high, depth);
    }
    return low <= this.rounding && high >= -this.rounding;
  }

  /** The cosine of the angle between two triangles' normals. */
  cosine(a: number, b: number): number {
    const { normals: n } = this;
    return n[3 * a] * n[3 * b] + n[3 * a + 1] * n[3 * b + 1] + n[3 * a + 2] * n[3 * b + 2];
  }

  /** Whether a triangle keeps beyond one side of another, to within rounding. */
  isBeyondSide(t: number, base: number): boolean {
    const { vertices: x, corners } = this.mesh;
    const { normals: n } = this;
    for (let side = 3 * base; side < 3 * base + 3; side++) {
      const from = 3 * corners[side];
      const to = 3 * corners[nextSide(side)];
      const dx = x[to] - x[from];
      const dy = x[to + 1] - x[from + 1];
      const dz = x[to + 2] - x[from + 2];
      const ix = n[3 * base + 1] * dz - n[3 * base + 2] * dy;
      const iy = n[3 * base + 2] * dx - n[3 * base] * dz;
      const iz = n[3 * base] * dy - n[3 * base + 1] * dx;
      let deepest = -Infinity;
      for (let k = 3 * t; k < 3 * t + 3; k++) {
        const at = 3 * corners[k];
        const depth =
          ix * (x[at] - x[from]) + iy * (x[at + 1] - x[from + 1]) + iz * (x[at + 2] - x[from + 2]);
        deepest = Math.max(deepest, depth);
      }
      if (deepest < this.rounding * Math.sqrt(dx * dx + dy * dy + dz * dz)) return true;
    }
    return false;
  }

  /** The other triangles that may touch one. */
  near(t: number): number[] {
    const { tree, budget } = this;
    const found: number[] = [];
    tree.search(
      (boxes, at) => {
        budget.spend(1);
        return boxesMeet(boxes, at, tree.boxes, 6 * t);
      },
      (other): undefined => {
        if (other !== t && this.mayTouch(t, other)) found.push(other);
      },
    );
    return found;
  }

  /** Visits each pair of triangles whose boxes meet, either within one sheet or in two. */
  pairs(withinSheets: boolean, budget: Budget, visit: (a: number, b: number) => void): void {
    const { boxes, bounds, order, starts, ends, seconds } = this.tree;
    const { sheetOf } = this.shells;
    // The sheet that has all of a node's triangles, or −1.
    const owners = new Int32Array(starts.length);
    for (let node = starts.length - 1; node >= 0; node--) {
      const second = seconds[node];
      let owner = second > 0 ? owners[second] : sheetOf[order[starts[node]]];
      if (second > 0 && owners[node + 1] !== owner) owner = -1;
      for (let k = starts[node]; second === 0 && k < ends[node]; k++)
        if (sheetOf[order[k]] !== owner) owner = -1;
      owners[node] = owner;
    }
    const inLeaves = (a: number, b: number): void => {
      for (let i = starts[a]; i < ends[a]; i++) {
        for (let j = a === b ? i + 1 : starts[b]; j < ends[b]; j++) {
          const isWanted = (sheetOf[order[i]] === sheetOf[order[j]]) === withinSheets;
          if (isWanted && boxesMeet(boxes, 6 * order[i], boxes, 6 * order[j]))
            visit(order[i], order[j]);
        }
      }
      budget.spend((ends[a] - starts[a]) * (ends[b] - starts[b]));
    };
    const descend = (a: number, b: number): void => {
      budget.spend(1);
      if (owners[a] >= 0 && owners[b] >= 0 && (owners[a] === owners[b]) !== withinSheets) return;
      if (!boxesMeet(bounds, 6 * a, bounds, 6 * b)) return;
      if (seconds[a] === 0 && seconds[b] === 0) inLeaves(a, b);
      else if (a === b) {
        descend(a + 1, a + 1);
        descend(a + 1, seconds[a]);
        descend(seconds[a], seconds[a]);
      } else if (ends[a] - starts[a] < ends[b] - starts[b]) descend(b, a);
      else {
        descend(a + 1, b);
        descend(seconds[a], b);
      }
    };
    descend(0, 0);
  }

  /** By shell, its winding number at a point, from a ray roughly along `toward` that passes some triangles by. */
  windings(point: Point, toward: Point, passed: ReadonlySet<number>): Map<number, number> {
    for (let k = 1; k <= MAX_RAYS; k++) {
      const direction = space.along(toward, 0.3, [
        Math.sin(k),
        Math.sin(2.3 * k),
        Math.cos(3.7 * k),
      ]);
      const passes = lineTest(point, direction, 0, Infinity, 0);
      const found = new Map<number, number>();
      const isDoubtful = this.tree.search(
        (boxes, at) => {
          this.budget.spend(2);
          return passes(boxes, at);
        },
        (t) => {
          const way = passed.has(t) ? 0 : this.crossing(t, point, direction);
          const shell = this.shells.shellOf[t];
          if (way) found.set(shell, (found.get(shell) ?? 0) + way);
          return way === undefined;
        },
      );
      if (!isDoubtful) return found;
    }
    throw new InputError(`The surface has no clear inside at ${formatPoint(point)}.`);
  }

  /** 1 if a ray leaves through a triangle, −1 if it enters, 0 if it misses, and `undefined` at an edge. */
  private crossing(t: number, origin: Point, direction: Point): number | undefined {
    this.budget.spend(10);
    const [a, b, c] = this.mesh.triangle(t).map((corner) => space.minus(corner, origin));
    // These are the barycentric coordinates of the hit, times their sum.
    const u = space.dot(direction, space.cross(b, space.minus(c, b)));
    const v = space.dot(direction, space.cross(c, space.minus(a, c)));
    const w = space.dot(direction, space.cross(a, space.minus(b, a)));
    const margin = DOUBT * (Math.abs(u) + Math.abs(v) + Math.abs(w));
    const [least, most] = [Math.min(u, v, w), Math.max(u, v, w)];
    if (least < -margin && most > margin) return 0;
    const way = Math.sign(u + v + w);
    if (way * space.dot(a, this.normal(t)) <= 0) return 0;
    return least > margin || most < -margin ? way : undefined;
  }
}
