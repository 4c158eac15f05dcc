import type { Vector } from '@cutfem/quadrature';
import type { Box } from '../mesh.js';
import type { Topology } from './topology.js';

/** The bounding boxes of the vertices of a mesh's cells. */
export class CellBoxes {
  /** The box round the whole mesh. */
  readonly box: Box;
  /** The largest size of a cell's box along each of three axes. */
  readonly cellSize: number[] = [0, 0, 0];
  /** Six numbers for each cell: the three low ends of its box, and then the three high ones. */
  private readonly bounds: Float64Array;

  constructor({ cellCount, nodes, size, coordinates, reference }: Topology) {
    this.bounds = new Float64Array(6 * cellCount);
    this.box = Array.from({ length: reference.dim }, (_, i) => {
      const ends = [Infinity, -Infinity];
      for (let cell = 0; cell < cellCount; cell++) {
        let [low, high] = [Infinity, -Infinity];
        for (let k = cell * size; k < (cell + 1) * size; k++) {
          low = Math.min(low, coordinates[3 * nodes[k] + i]);
          high = Math.max(high, coordinates[3 * nodes[k] + i]);
        }
        this.bounds[6 * cell + i] = low;
        this.bounds[6 * cell + 3 + i] = high;
        this.cellSize[i] = Math.max(this.cellSize[i], high - low);
        ends[0] = Math.min(ends[0], low);
        ends[1] = Math.max(ends[1], high);
      }
      return ends;
    });
  }

  of(cell: number): [Float64Array, Float64Array] {
    return [
      this.bounds.subarray(6 * cell, 6 * cell + 3),
      this.bounds.subarray(6 * cell + 3, 6 * cell + 6),
    ];
  }

  diameterOf(cell: number): number {
    const { bounds } = this;
    return Math.hypot(...[0, 1, 2].map((i) => bounds[6 * cell + 3 + i] - bounds[6 * cell + i]));
  }

  /** The cells whose boxes hold a point, once they are widened by a tolerance and by a share of their size. */
  near(point: Vector, tolerance: number, share = 0): number[] {
    const { bounds } = this;
    const cells: number[] = [];
    for (let at = 0; at < bounds.length; at += 6) {
      let size = 0;
      for (let i = 0; i < 3; i++) size = Math.max(size, bounds[at + 3 + i] - bounds[at + i]);
      const margin = tolerance + share * size;
      const isNear = (x: number, i: number): boolean =>
        x >= bounds[at + i] - margin && x <= bounds[at + 3 + i] + margin;
      if (point.every(isNear)) cells.push(at / 6);
    }
    return cells;
  }
}
