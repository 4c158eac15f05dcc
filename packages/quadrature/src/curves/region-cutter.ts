import {
  type Bezier,
  type Bounds,
  distanceTo,
  Outline,
  overlap,
  type Point,
  type Region,
} from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Background, CellCut, Cutter, RuleOptions } from '../cutter.js';
import { mapPoint, type Vector } from '../frame.js';
import { ROUNDING } from '../implicit/cell-cut.js';
import type { Rule } from '../rule.js';
import type { Splits } from '../splits.js';
import { type Tile, TilePoint } from '../tiles/tile.js';
import { sinkInto, TiledCut } from '../tiles/tiled-cut.js';
import { type Clipped, clip } from './clip.js';
import { edgeTile, fanTile, gentleParts } from './curve-tiles.js';
import { positiveFans } from './positive.js';
import type { PlanarRule } from './rules.js';

interface Settings {
  readonly region: Region;
  readonly noise: number;
  /** Absent for the default. */
  readonly rule?: { readonly build: PlanarRule; readonly options: RuleOptions };
}

/** A cell's vertices anticlockwise, and the face that leaves each. */
function cornersOf(cell: Cell): { corners: Point[]; faces: number[] } {
  const { frame, reference } = cell;
  const around = reference.simplex ? [0, 1, 2] : [0, 1, 3, 2];
  if (frame[3] * frame[7] < frame[4] * frame[6]) around.reverse();
  const faces = around.map((v, k) =>
    reference.faces.findIndex(
      ({ vertices }) => vertices.includes(v) && vertices.includes(around[(k + 1) % around.length]),
    ),
  );
  return { corners: around.map((v) => cell.vertex(v).slice(0, 2)), faces };
}

class RegionCut extends TiledCut {
  private readonly edges: Bezier[];

  constructor(
    cell: Cell,
    private readonly settings: Settings,
    private readonly shape: ReturnType<typeof cornersOf>,
    private readonly clipped: Clipped,
  ) {
    super(cell);
    this.edges = clipped.polygons.flatMap(({ loops }) => loops.flat());
  }

  override volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void {
    const { rule, noise } = this.settings;
    if (!rule || splits || singularity) {
      super.volume(order, out, splits, singularity);
      return;
    }
    const sink = sinkInto(this.cell, out);
    const point = new TilePoint();
    const request = { ...rule.options, order, noise, corners: this.shape.corners };
    for (const polygon of this.clipped.polygons) {
      rule.build(polygon, request, (x, y, weight) => {
        [point.jet[0], point.jet[1]] = [x, y];
        sink(point, weight, {} as Tile);
      });
    }
  }

  protected volumeTiles(): Tile[] {
    return this.clipped.polygons
      .flatMap((polygon) => positiveFans(polygon, this.settings.noise))
      .flatMap(({ seed, edges }) =>
        edges.flatMap((edge) => gentleParts(edge)).map((part) => fanTile(part, seed)),
      );
  }

  protected surfaceTiles(): Tile[] {
    return this.tilesOf(this.edges.filter((edge) => !this.clipped.sides.has(edge)));
  }

  protected faceTiles(face: number, wall: boolean): Tile[] {
    const { sides, closing } = this.clipped;
    const side = this.shape.faces.indexOf(face);
    return this.tilesOf(
      this.edges.filter((edge) => sides.get(edge) === side && (wall || !closing.has(edge))),
    );
  }

  pieces(): readonly CellCut[] {
    const { cell, settings, shape, clipped } = this;
    if (clipped.polygons.length < 2) return [this];
    return clipped.polygons.map(
      (polygon) => new RegionCut(cell, settings, shape, { ...clipped, polygons: [polygon] }),
    );
  }

  distanceTo(reference: Vector): number {
    const point = mapPoint(this.cell.frame, reference);
    const isInside = this.clipped.polygons.some(
      ({ loops }) => new Outline(loops).winding(point) !== 0,
    );
    return isInside ? 0 : Math.min(...this.edges.map((edge) => distanceTo(edge, point)));
  }

  private tilesOf(edges: readonly Bezier[]): Tile[] {
    const { parts } = this.settings.region;
    return edges.flatMap((edge) =>
      gentleParts(edge).map((part) => edgeTile(part, parts.indexOf(edge.name as string))),
    );
  }
}

/** The parts of some curves that come near a box, halved until they are smaller than it or straight. */
function partsNear(curves: readonly Bezier[], box: Bounds, margin: number): Bezier[] {
  const size = Math.hypot(box[2] - box[0], box[3] - box[1]) + margin;
  return curves.flatMap((curve) => {
    if (!overlap(curve.bounds, box, margin)) return [];
    return curve.size > size / 2 ? partsNear(curve.halves(), box, margin) : curve;
  });
}

/** Cuts with the curves themselves. */
export class RegionCutter implements Cutter {
  private constructor(
    private readonly settings: Settings,
    /** The parts of the boundary near the box in which it is valid. */
    private readonly near: readonly Bezier[],
  ) {}

  static of(region: Region, { extent }: Background, rule?: Settings['rule']): RegionCutter {
    const noise = 2 * ROUNDING * Math.max(...extent);
    return new RegionCutter({ region, noise, rule }, region.outline.loops.flat());
  }

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const { region, noise } = this.settings;
    const near = partsNear(this.near, [low[0], low[1], high[0], high[1]], 4 * noise);
    if (near.length > 0) return new RegionCutter(this.settings, near);
    return region.outline.winding([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2]) !== 0;
  }

  cut(cell: Cell): CellCut {
    const { region, noise } = this.settings;
    const shape = cornersOf(cell);
    return new RegionCut(cell, this.settings, shape, clip(region.outline, shape.corners, noise));
  }
}
