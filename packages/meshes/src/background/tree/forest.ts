// A quadtree or an octree in each box of a grid. Boxes that share a face or an edge differ by at most
// one level, so that a node which hangs never depends on another that does.

import type { Vector } from '@cutfem/quadrature';
import { wrapped } from '../closed-axes.js';
import type { Lattice } from '../mesh.js';

/** The steps to the boxes that share a face with one, and in 3D an edge. */
function stepsAround(dim: number): Vector[] {
  const all = Array.from({ length: 3 ** dim }, (_, k) =>
    [0, 1, 2].map((axis) => (axis < dim ? (Math.floor(k / 3 ** axis) % 3) - 1 : 0)),
  );
  return all.filter((step) => step.some(Boolean) && step.filter(Boolean).length < dim);
}

/** Its boxes are numbered from the grid's own, x first. The children of one follow each other, in the order of its vertices. */
export class Forest {
  readonly dim: number;
  readonly counts: readonly number[];
  readonly rootCount: number;
  /** By box: its first child, or −1 for a leaf. */
  readonly children: number[];
  readonly levels: number[];
  /** Three for each box: its indices in the grid that has all boxes of its level. */
  readonly indices: number[];
  private readonly around: Vector[];

  /** With `copied`, it starts as that forest, and else as the plain grid. */
  constructor(
    private readonly base: Lattice,
    copied?: Forest,
  ) {
    const { counts } = base;
    this.counts = counts;
    this.dim = counts.length;
    this.rootCount = counts.reduce((a, b) => a * b);
    this.around = stepsAround(this.dim);
    this.children = copied?.children.slice() ?? new Array<number>(this.rootCount).fill(-1);
    this.levels = copied?.levels.slice() ?? new Array<number>(this.rootCount).fill(0);
    this.indices = copied?.indices.slice() ?? [];
    const [nx, ny] = counts;
    for (let box = 0; !copied && box < this.rootCount; box++)
      this.indices.push(box % nx, Math.floor(box / nx) % ny, Math.floor(box / (nx * ny)));
  }

  /** The highest level. Finding it takes a pass over all boxes. */
  findDepth(): number {
    return this.levels.reduce((a, b) => Math.max(a, b));
  }

  /** The box with these indices at a level, or else the coarser leaf that holds it. It is −1 beyond a wall. */
  find(level: number, i: number, j: number, k: number): number {
    const { counts, children } = this;
    const [x, y, z] = [i >> level, j >> level, k >> level];
    if ((i | j | k) < 0 || x >= counts[0] || y >= counts[1] || z >= (counts[2] ?? 1)) return -1;
    let box = x + counts[0] * (y + counts[1] * z);
    for (let bit = level - 1; bit >= 0 && children[box] >= 0; bit--)
      box = children[box] + ((i >> bit) & 1) + 2 * ((j >> bit) & 1) + 4 * ((k >> bit) & 1);
    return box;
  }

  /** As `find`, but going on round any closed axis. */
  findAround(level: number, i: number, j: number, k: number): number {
    const { base } = this;
    const steps = 1 << level;
    return this.find(
      level,
      wrapped(base, 0, i, steps),
      wrapped(base, 1, j, steps),
      wrapped(base, 2, k, steps),
    );
  }

  /** As `findAround`, for the place that is some steps from a box. */
  beside(box: number, [a, b, c]: Vector): number {
    const { indices } = this;
    return this.findAround(
      this.levels[box],
      indices[3 * box] + a,
      indices[3 * box + 1] + b,
      indices[3 * box + 2] + c,
    );
  }

  /** Gives a leaf its children, and first any coarser leaf beside it. */
  split(box: number): void {
    const { children, levels, indices } = this;
    if (children[box] >= 0) return;
    for (const step of this.around) {
      const next = this.beside(box, step);
      if (next >= 0 && levels[next] < levels[box]) this.split(next);
    }
    children[box] = children.length;
    for (let child = 0; child < 1 << this.dim; child++) {
      children.push(-1);
      levels.push(levels[box] + 1);
      for (let axis = 0; axis < 3; axis++)
        indices.push(2 * indices[3 * box + axis] + ((child >> axis) & 1));
    }
  }

  /** The leaves within a box, depth first. */
  visitLeaves(box: number, visit: (leaf: number) => void): void {
    const first = this.children[box];
    if (first < 0) visit(box);
    else for (let child = 0; child < 1 << this.dim; child++) this.visitLeaves(first + child, visit);
  }

  /** The forest without each family of leaves, as far as the balance lets them go. It has one level less. */
  coarsened(): Forest {
    const { children, levels, indices } = this;
    const coarse = new Forest(this.base);
    // A parent comes before its children, so each box is there when it is looked for.
    for (const [box, first] of children.entries()) {
      if (first >= 0 && children.slice(first, first + (1 << this.dim)).some((own) => own >= 0))
        coarse.split(
          coarse.find(levels[box], indices[3 * box], indices[3 * box + 1], indices[3 * box + 2]),
        );
    }
    return coarse;
  }
}
