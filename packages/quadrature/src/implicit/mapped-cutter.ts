import { type Csg, type GridMap, type Leaf, leaf, mapLeaves, type Zone } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Background, CellCut, Cutter } from '../cutter.js';
import { ExactCutter } from './exact-cutter.js';
import { Workspace } from './workspace.js';

/** Cuts a mapped grid with a level set, by its composition with the map on each span. */
export class MappedCutter implements Cutter {
  private readonly cutters = new Map<Zone, Cutter>();
  private readonly workspace = new Workspace();

  constructor(
    private readonly tree: Csg<Leaf>,
    private readonly map: GridMap,
    private readonly background: Background,
  ) {}

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const isDivided = this.map.knots?.some((own, axis) =>
      own.slice(1, -1).some((knot) => low[axis] < knot && knot < high[axis]),
    );
    if (isDivided) return this;
    return this.cutterAt([0, 1, 2].map((i) => (low[i] + high[i]) / 2)).within(low, high);
  }

  cut(cell: Cell): CellCut {
    return this.cutterAt(cell.centre).cut(cell);
  }

  private cutterAt(point: readonly number[]): Cutter {
    const zone = this.map.zoneAt(point);
    const cutter =
      this.cutters.get(zone) ??
      new ExactCutter(
        mapLeaves(this.tree, (own) => leaf(zone.pull(own))),
        this.background,
        this.workspace,
      );
    this.cutters.set(zone, cutter);
    return cutter;
  }
}
