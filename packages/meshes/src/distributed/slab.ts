// One rank's share of a grid: some whole layers of cells, and a halo beside them in which it cuts
// and assembles too, so that its own rows are complete.

import { InputError } from '@cutfem/expressions';
import type { CellCut, Cutter } from '@cutfem/quadrature';
import type { Communicator } from '@cutfem/solvers';
import type { Lattice, Mesh } from '../background/mesh.js';

export interface Distribution {
  readonly communicator: Communicator;
  /** How many cells wide a basis function's support is. */
  readonly support: number;
}

/** A cell that may be cut costs about as much, in time and memory, as this many whole ones. */
const CUT_COST = 4;

/** A cutter that sees only what a shape has between two planes of the grid. */
class Window implements Cutter {
  constructor(
    private readonly inner: Cutter,
    private readonly axis: number,
    private readonly from: number,
    private readonly to: number,
  ) {}

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const { inner, axis, from, to } = this;
    if (high[axis] <= from || low[axis] >= to) return false;
    return low[axis] >= from && high[axis] <= to ? inner.within(low, high) : this;
  }

  cut(): CellCut {
    throw new Error('No cell lies across the side of a window.');
  }
}

export class Slab {
  readonly communicator: Communicator;
  readonly axis: number;
  /** The first layer of each rank, and then the number of layers. */
  readonly starts: number[] = [0];
  /**
   * The number of layers beside a border between ranks whose unknowns appear in the other rank's
   * rows.
   */
  readonly overlap: number;
  private readonly lattice: Lattice;
  private readonly box = new Int32Array(3);

  constructor(mesh: Mesh, cutter: Cutter, { communicator, support }: Distribution) {
    if (!mesh.lattice || mesh.axes)
      throw new InputError(
        'Only a plain grid can be divided among ranks, not a refined one or a mesh from a file.',
      );
    this.lattice = mesh.lattice;
    this.communicator = communicator;
    const { counts, periods } = mesh.lattice;
    // Slabs have two ends, so a closed axis is not divided.
    const open = counts.map((count, axis) => (periods[axis] > 0 ? 0 : count));
    this.axis = open.lastIndexOf(Math.max(...open));
    if (open[this.axis] === 0 && communicator.size > 1)
      throw new InputError('A grid that is closed along every axis cannot be divided among ranks.');
    // A row reaches across one basis function's support, and a ghost penalty one cell further.
    this.overlap = support + 1;
    const { size } = communicator;
    const layers = counts[this.axis];
    const work = this.workByLayer(mesh, cutter);
    const total = work.reduce((a, b) => a + b);
    // Layers between loose pieces do not count, or a rank might get no cell.
    const filled = [...work.keys()].filter((layer) => work[layer] > 0);
    if (size > 1 && total > 0 && filled.length < size * this.overlap) {
      throw new InputError(
        `Each rank needs ${this.overlap} layers of cells, and the shape has ${filled.length}. ` +
          `Use more cells, or at most ${Math.max(1, Math.floor(filled.length / this.overlap))} ranks.`,
      );
    }
    for (let rank = 1, next = 0, done = 0; rank < size; rank++) {
      const least = next + this.overlap;
      const most = filled.length - (size - rank) * this.overlap;
      while (next < most && (next < least || done + work[filled[next]] / 2 < (rank * total) / size))
        done += work[filled[next++]];
      this.starts.push(filled[next] ?? 0);
    }
    this.starts.push(layers);
  }

  layerOf(cell: number): number {
    this.lattice.boxOf(cell, this.box);
    return this.box[this.axis];
  }

  owns(cell: number): boolean {
    const { rank } = this.communicator;
    const layer = this.layerOf(cell);
    return layer >= this.starts[rank] && layer < this.starts[rank + 1];
  }

  /**
   * The cutter, limited to this rank's slab and halo. The halo is wide enough to hold what the
   * penalties in the overlap depend on.
   */
  seenBy(cutter: Cutter): Cutter {
    const { rank } = this.communicator;
    const halo = 2 * this.overlap - 1;
    return this.between(cutter, this.starts[rank] - halo, this.starts[rank + 1] + halo);
  }

  private between(cutter: Cutter, from: number, to: number): Cutter {
    const planes = this.lattice.planes[this.axis];
    return new Window(cutter, this.axis, planes[from] ?? -Infinity, planes[to] ?? Infinity);
  }

  /**
   * Estimates the cost of each layer, from bounds on the shape and with no rules. The ranks share
   * this work equally.
   */
  private workByLayer(mesh: Mesh, cutter: Cutter): Float64Array {
    const { rank, size } = this.communicator;
    const work = new Float64Array(this.lattice.counts[this.axis]);
    const [from, to] = [rank, rank + 1].map((own) => Math.round((own * work.length) / size));
    mesh.classify(this.between(cutter, from, to), (cell, state) => {
      work[this.layerOf(cell)] += state === true ? 1 : CUT_COST;
    });
    return this.communicator.sum(work);
  }
}
