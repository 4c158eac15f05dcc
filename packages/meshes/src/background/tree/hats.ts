// The continuous multilinear functions on a forest, from which multigrid makes its coarser levels.
// Positions are in the boxes of the plain grid.

import type { HatLevel } from '@cutfem/solvers';
import type { Forest } from './forest.js';
import { PointTable } from './point-table.js';

type Weights = [hat: number, weight: number][];

export class TreeHats implements HatLevel {
  private readonly depth: number;
  /** The vertices met so far, in steps of the finest level. Only those that do not hang are hats. */
  private readonly vertices = new PointTable();
  private readonly atVertex: Weights[] = [];

  constructor(private readonly forest: Forest) {
    this.depth = forest.findDepth();
  }

  coarser(): HatLevel {
    return new TreeHats(this.forest.coarsened());
  }

  get isPlain(): boolean {
    return this.depth === 0;
  }

  positionOf(hat: number, axis: number): number {
    return this.vertices.coordinates[4 * hat + axis] / 2 ** this.depth;
  }

  valuesAt(position: readonly number[], add: (hat: number, value: number) => void): void {
    const { forest, depth } = this;
    const point = [0, 1, 2].map((axis) => (position[axis] ?? 0) * 2 ** depth);
    const [i, j, k] = point.map((x, axis) =>
      Math.min(Math.floor(x), ((forest.counts[axis] ?? 1) << depth) - 1),
    );
    this.within(forest.find(depth, i, j, k), point, add);
  }

  private within(
    leaf: number,
    point: readonly number[],
    add: (hat: number, value: number) => void,
  ): void {
    const { forest } = this;
    const size = 1 << (this.depth - forest.levels[leaf]);
    const corner = [0, 0, 0];
    for (let v = 0; v < 1 << forest.dim; v++) {
      let weight = 1;
      for (let axis = 0; axis < forest.dim; axis++) {
        corner[axis] = (forest.indices[3 * leaf + axis] + ((v >> axis) & 1)) * size;
        weight *= 1 - Math.abs(point[axis] - corner[axis]) / size;
      }
      if (weight < 1e-6) continue;
      for (const [hat, share] of this.weightsAt(corner)) add(hat, weight * share);
    }
  }

  /** A vertex hangs if it is no vertex of the coarsest leaf that it touches. */
  private weightsAt(point: readonly number[]): Weights {
    const [i, j, k] = point;
    const vertex = this.vertices.numberOf(i, j, k, 0);
    if (this.atVertex[vertex]) return this.atVertex[vertex];
    const { forest, depth } = this;
    const coarsest = Array.from({ length: 1 << forest.dim }, (_, v) =>
      forest.find(depth, i - (v & 1), j - ((v >> 1) & 1), k - (v >> 2)),
    )
      .filter((leaf) => leaf >= 0)
      .reduce((a, b) => (forest.levels[b] < forest.levels[a] ? b : a));
    const weights: Weights = [];
    if ((i | j | k) % (1 << (depth - forest.levels[coarsest])) === 0) weights.push([vertex, 1]);
    else this.within(coarsest, point, (hat, value) => weights.push([hat, value]));
    this.atVertex[vertex] = weights;
    return weights;
  }
}
