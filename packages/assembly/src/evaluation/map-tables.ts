import type { GridMap } from '@cutfem/geometry';
import { type Site, toGrid } from '@cutfem/meshes';
import type { MapJet } from '../language/map-symbols.js';

/** A map and its derivatives at the points of a chunk, on one side of a measure. */
export class MapTables {
  private readonly derivatives: (readonly number[])[];
  private readonly tabulate: ReturnType<GridMap['tabulator']>;
  private readonly points: Float64Array[];
  private readonly values: Float64Array;

  constructor(
    private readonly map: GridMap,
    private readonly side: number,
    jets: readonly MapJet[],
    private readonly capacity: number,
  ) {
    const all = [...map.firstDerivatives, ...jets.map(({ axes }) => axes)];
    this.derivatives = [...new Map(all.map((axes) => [axes.join(), axes])).values()];
    this.tabulate = map.tabulator(this.derivatives);
    this.points = [0, 1, 2].map(() => new Float64Array(capacity));
    this.values = new Float64Array(capacity * map.spaceDim * this.derivatives.length);
  }

  load(site: Site, first: number, count: number): void {
    const { side, points } = this;
    const far = side === 1 ? site.farPoints : undefined;
    const frame = side === 1 && !far ? site.frameBeside(0, 1) : site.cells[side].frame;
    toGrid(frame, far ?? site.rule.points, first, count, points);
    this.tabulate(points, site.cells[side].centre, count, this.values, this.capacity);
  }

  /** The values of one coordinate's derivative. They change with each load. */
  rowOf(coordinate: number, axes: readonly number[]): Float64Array {
    const k = this.derivatives.findIndex((own) => own.join() === axes.join());
    const start = (k * this.map.spaceDim + coordinate) * this.capacity;
    return this.values.subarray(start, start + this.capacity);
  }

  /** ∂x/∂ξⱼ at a point. */
  private column(j: number, q: number): number[] {
    const { values, capacity, map } = this;
    const at = (j + 1) * map.spaceDim * capacity + q;
    return [values[at], values[at + capacity], map.spaceDim > 2 ? values[at + 2 * capacity] : 0];
  }

  /** `h`: the side of the cube with the volume that the cell would have if all of it were mapped as this point is. */
  sizeAt(site: Site, q: number): number {
    const [a, b] = [this.column(0, q), this.column(1, q)];
    const across = [
      a[1] * b[2] - a[2] * b[1],
      a[2] * b[0] - a[0] * b[2],
      a[0] * b[1] - a[1] * b[0],
    ];
    const { size } = site.cells[this.side];
    if (this.map.dim === 2) return size * Math.sqrt(Math.hypot(...across));
    const c = this.column(2, q);
    return size * Math.cbrt(Math.abs(across[0] * c[0] + across[1] * c[1] + across[2] * c[2]));
  }

  /**
   * `hn`: the cell's thickness along a physical normal, if all of it were mapped as this point is.
   */
  sizeAlong(site: Site, q: number, x: number, y: number, z: number): number {
    const [a, b, c] = [0, 1, 2].map((j) => {
      const column = j < this.map.dim ? this.column(j, q) : [0, 0, 0];
      return column[0] * x + column[1] * y + column[2] * z;
    });
    const stretch = Math.hypot(a, b, c);
    return stretch * site.cells[this.side].sizeAlong(a / stretch, b / stretch, c / stretch);
  }
}
