import type { Solid } from '@cutfem/geometry';
import { Cell } from '../cell.js';
import type { Background, CellCut, Cutter, Triangulation } from '../cutter.js';
import { CellBoundary } from './cell-boundary.js';
import { Clipper } from './clipper.js';
import { SolidCut } from './solid-cut.js';

/** Clipping is dear, so its results are kept, up to about a gigabyte of them. */
const MAX_KEPT_TILES = 6e5;

/** Cuts with the faces and their trimming curves. */
export class SolidCutter implements Cutter {
  private readonly clipper: Clipper;
  private readonly kept = new Map<string, CellBoundary>();

  constructor(solid: Solid, { extent, cellSize }: Background) {
    this.clipper = new Clipper(solid, Math.max(...extent), Math.max(...cellSize) / 2);
  }

  get triangulation(): Triangulation | undefined {
    const errors = [...this.clipper.triangulated.values()];
    return errors.length > 0
      ? { cells: errors.length, volumeError: errors.reduce((a, b) => a + b) }
      : undefined;
  }

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const { clipper } = this;
    if (clipper.mayMeet([low[0], low[1], low[2], high[0], high[1], high[2]])) return this;
    return clipper.shell.contains([0, 1, 2].map((i) => (low[i] + high[i]) / 2));
  }

  cut(cell: Cell): CellCut {
    const { clipper, kept } = this;
    const key = cell.frame.join();
    const known = kept.get(key);
    const hasRoom = clipper.tilesMade < MAX_KEPT_TILES;
    // A cell may have been kept before it had any tiles.
    if (known && !hasRoom && !known.isClipped) kept.delete(key);
    if (known) return new SolidCut(known);
    const own = new Cell(cell.reference);
    own.vertices.set(cell.vertices);
    own.update();
    const boundary = new CellBoundary(clipper, own);
    if (hasRoom) kept.set(key, boundary);
    return new SolidCut(boundary);
  }
}
