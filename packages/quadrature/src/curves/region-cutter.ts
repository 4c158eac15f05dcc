import {
  type Bezier,
  type Bounds,
  type Clipped,
  type CurvedPolygon,
  clip,
  curveShapeOperator,
  distanceTo,
  Outline,
  overlap,
  type Point,
  positiveFans,
  type Region,
} from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Background, CellCut, Cutter } from '../cutter.js';
import { mapPoint, type Vector } from '../frame.js';
import { ROUNDING } from '../implicit/cell-cut.js';
import type { AddPoint, NamedRule, RuleRequest } from '../rules/named-rule.js';
import type { ChosenRule } from '../rules/registry.js';
import type { Tile } from '../tiles/tile.js';
import { TiledCut } from '../tiles/tiled-cut.js';
import { approximateCurve } from './approximation.js';
import { edgeTile, fanTile, gentleParts, wholeCurve } from './curve-tiles.js';

interface Settings {
  readonly region: Region;
  readonly noise: number;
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

/** A curve that alone closes a loop, or does so with its chord, needs two polynomials to enclose anything. */
function withCapsHalved({ loops }: CurvedPolygon): CurvedPolygon {
  const halved = (edge: Bezier): Bezier[] => (edge.degree > 1 ? edge.halves() : [edge]);
  return { loops: loops.map((loop) => (loop.length < 3 ? loop.flatMap(halved) : loop)) };
}

class RegionCut extends TiledCut {
  readonly facing = undefined;
  readonly resolved = true;
  private readonly polygons: readonly CurvedPolygon[];
  private readonly edges: Bezier[];

  constructor(
    cell: Cell,
    private readonly settings: Settings,
    private readonly clipped: Clipped,
    chosen?: ChosenRule,
  ) {
    super(cell, settings.noise, chosen);
    const { polygons } = clipped;
    const divided = (edge: Bezier): Bezier[] =>
      chosen?.rule.divideCurve?.(edge, this.request(chosen)) ?? [edge];
    this.polygons = chosen?.options.degree
      ? polygons
          .map(withCapsHalved)
          .map(({ loops }) => ({ loops: loops.map((loop) => loop.flatMap(divided)) }))
      : polygons;
    this.edges = this.polygons.flatMap(({ loops }) => loops.flat());
  }

  by(rule: ChosenRule): CellCut {
    return new RegionCut(this.cell, this.settings, this.clipped, rule);
  }

  protected run(rule: NamedRule, request: RuleRequest, add: AddPoint): void {
    for (const exact of this.polygons) {
      const loops = exact.loops.map((loop) => this.approximated(loop));
      rule.planar?.({ loops, exact }, request, add);
    }
  }

  protected volumeTiles(): Tile[] {
    return this.polygons
      .flatMap((polygon) => positiveFans(polygon, this.noise, true))
      .flatMap(({ seed, edges }) =>
        this.approximated(edges)
          .flatMap((edge) => gentleParts(edge))
          .map((part) => fanTile(part, seed)),
      );
  }

  protected surfaceTiles(): Tile[] {
    return this.tilesOf(this.edges.filter((edge) => !this.clipped.sides.has(edge)));
  }

  protected faceTiles(face: number, wall: boolean): Tile[] {
    const { sides, closing } = this.clipped;
    const side = cornersOf(this.cell).faces.indexOf(face);
    return this.tilesOf(
      this.edges.filter((edge) => sides.get(edge) === side && (wall || !closing.has(edge))),
    );
  }

  pieces(): readonly CellCut[] {
    const { cell, settings, clipped } = this;
    if (clipped.polygons.length < 2) return [this];
    return clipped.polygons.map(
      (polygon) => new RegionCut(cell, settings, { ...clipped, polygons: [polygon] }),
    );
  }

  distanceTo(reference: Vector): number {
    const point = mapPoint(this.cell.frame, reference);
    const isInside = this.clipped.polygons.some(
      ({ loops }) => new Outline(loops).winding(point) !== 0,
    );
    if (isInside) return 0;
    return this.edges.reduce((least, edge) => Math.min(least, distanceTo(edge, point)), Infinity);
  }

  private approximated(edges: readonly Bezier[]): readonly Bezier[] {
    const { chosen, noise } = this;
    return chosen ? edges.flatMap((edge) => approximateCurve(edge, chosen.options, noise)) : edges;
  }

  private tilesOf(edges: readonly Bezier[]): Tile[] {
    const { parts } = this.settings.region;
    const staysWhole = this.chosen?.options.points || this.chosen?.rule.boundaryTile;
    return this.approximated(edges)
      .flatMap((curve) => (staysWhole ? wholeCurve(curve) : gentleParts(curve)))
      .map((part) => ({
        ...edgeTile(part, parts.indexOf(part.curve.name as string)),
        shapeOperator: () => curveShapeOperator(this.sourceOf(part.curve)),
      }));
  }

  /** The whole curve that an edge is cut from. A short edge's own second derivative is mostly rounding. */
  private sourceOf(edge: Bezier): Bezier {
    // A rule with a degree has replaced the curves.
    if (this.chosen?.options.degree) return edge;
    const middle = edge.at(0.5);
    const near = this.settings.region.outline.loops.flatMap((loop) =>
      loop.filter(({ bounds }) => overlap(bounds, edge.bounds, 4 * this.noise)),
    );
    const gaps = near.map((curve) => distanceTo(curve, middle));
    return near[gaps.indexOf(Math.min(...gaps))] ?? edge;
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
  /** By the cell's vertices, since every integral asks again. */
  private readonly known = new Map<string, Clipped>();

  private constructor(
    private readonly settings: Settings,
    /** The parts of the boundary near the box in which it is valid. */
    private readonly near: readonly Bezier[],
  ) {}

  static of(region: Region, { extent }: Background): RegionCutter {
    const noise = 2 * ROUNDING * Math.max(...extent);
    return new RegionCutter({ region, noise }, region.outline.loops.flat());
  }

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const { region, noise } = this.settings;
    const near = partsNear(this.near, [low[0], low[1], high[0], high[1]], 4 * noise);
    if (near.length > 0) return new RegionCutter(this.settings, near);
    return region.outline.winding([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2]) !== 0;
  }

  cut(cell: Cell): CellCut {
    const { region, noise } = this.settings;
    const key = cell.vertices.join();
    const clipped = this.known.get(key) ?? clip(region.outline, cornersOf(cell).corners, noise);
    this.known.set(key, clipped);
    return new RegionCut(cell, this.settings, clipped);
  }
}
