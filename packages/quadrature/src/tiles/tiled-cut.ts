import type { Cell } from '../cell.js';
import type { CellCut } from '../cutter.js';
import type { Frame, Vector } from '../frame.js';
import { GRADED_ORDER } from '../implicit/grading.js';
import type { Rule } from '../rule.js';
import type { Splits } from '../splits.js';
import { addSplitTile } from './split-tile.js';
import { gradeTile, type PointSink, type Tile, tessellateTile } from './tile.js';

/** Appends physical points to a cell's rule. */
export function sinkInto(cell: Cell, out: Rule): PointSink {
  const { frame, inverse } = cell;
  const linear: Frame = [
    0,
    0,
    0,
    ...[0, 1, 2].flatMap((i) => [inverse[i], inverse[3 + i], inverse[6 + i]]),
  ];
  return ({ jet, normal }, weight, { part }) => {
    out.push(linear, jet[0] - frame[0], jet[1] - frame[1], jet[2] - frame[2], weight);
    if (part !== undefined) out.setNormal(out.count - 1, normal[0], normal[1], normal[2], part);
  };
}

/** A shape's part of a cell, when its volume, its surface and its faces are all sets of tiles. */
export abstract class TiledCut implements CellCut {
  readonly isPlain: boolean = false;
  resolved = true;

  constructor(protected readonly cell: Cell) {}

  protected abstract volumeTiles(): readonly Tile[];
  protected abstract surfaceTiles(): readonly Tile[];
  protected abstract faceTiles(face: number, wall: boolean): readonly Tile[];
  abstract pieces(): readonly CellCut[];
  abstract distanceTo(point: Vector): number;

  volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void {
    const tiles = this.volumeTiles();
    if (!singularity) this.add(tiles, order, out, splits);
    else
      this.add(
        tiles.flatMap((tile) => gradeTile(tile, singularity)),
        Math.max(order, GRADED_ORDER),
        out,
        splits,
      );
  }

  surface(order: number, out: Rule, splits?: Splits): void {
    this.add(this.surfaceTiles(), order, out, splits);
  }

  face(face: number, wall: boolean, order: number, out: Rule, splits?: Splits): void {
    this.add(this.faceTiles(face, wall), order, out, splits);
  }

  simplices(resolution: number): Vector[][] {
    const { cell } = this;
    const steps = new Array<number>(cell.reference.dim).fill(resolution);
    return this.volumeTiles()
      .flatMap((tile) => tessellateTile(tile, steps))
      .map((simplex) => simplex.map((vertex) => cell.pullBack(vertex)));
  }

  private add(tiles: readonly Tile[], order: number, out: Rule, splits?: Splits): void {
    if (tiles.length === 0) return;
    const sink = sinkInto(this.cell, out);
    for (const tile of tiles) addSplitTile(tile, order, splits, sink);
  }
}
