import type { Solid } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Background, CellCut, Cutter } from '../cutter.js';
import { CellBoundary } from './cell-boundary.js';
import { Clipper } from './clipper.js';
import { SolidCut } from './solid-cut.js';

/** Cuts with the faces and their trimming curves. */
export class SolidCutter implements Cutter {
  private readonly clipper: Clipper;

  constructor(solid: Solid, { extent, cellSize }: Background) {
    this.clipper = new Clipper(solid, Math.max(...extent), Math.max(...cellSize) / 2);
  }

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const { clipper } = this;
    if (clipper.mayMeet([low[0], low[1], low[2], high[0], high[1], high[2]])) return this;
    return clipper.shell.contains([0, 1, 2].map((i) => (low[i] + high[i]) / 2));
  }

  cut(cell: Cell): CellCut {
    return new SolidCut(new CellBoundary(this.clipper, cell));
  }
}
