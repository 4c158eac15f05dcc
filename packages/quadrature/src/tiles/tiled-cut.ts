import { type Csg, type Leaf, leavesOf, prune, type ShapeOperator } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { CellCut } from '../cutter.js';
import { type Facet, facetsOfTile, stepsAlong } from '../facets.js';
import type { Frame, Vector } from '../frame.js';
import { addLeafCurvatures } from '../implicit/curvature.js';
import { GRADED_ORDER } from '../implicit/grading.js';
import type { Rule } from '../rule.js';
import type { AddPoint, NamedRule, RuleRequest } from '../rules/named-rule.js';
import type { ChosenRule } from '../rules/registry.js';
import type { Splits } from '../splits.js';
import { addSection, addSplitTile } from './split-tile.js';
import {
  addTileRule,
  gradeTile,
  type PointSink,
  type Tile,
  tessellateTile,
  withPoints,
} from './tile.js';

/** Appends physical points to a cell's rule. */
function adderFor({ frame, inverse }: Cell, out: Rule): AddPoint {
  const columns = [0, 1, 2].flatMap((i) => [inverse[i], inverse[3 + i], inverse[6 + i]]);
  const linear: Frame = [-0, 0, 0, ...columns];
  return (point, weight) =>
    out.push(linear, point[0] - frame[0], point[1] - frame[1], (point[2] ?? 0) - frame[2], weight);
}

/** A shape's part of a cell, when its volume, its surface and its faces are all sets of tiles. Each rule can keep to what is `within` a level set. */
export abstract class TiledCut implements CellCut {
  abstract readonly facing: Vector | undefined;
  abstract readonly resolved: boolean;

  constructor(
    protected readonly cell: Cell,
    protected readonly noise: number,
    /** Absent for the default. */
    protected readonly chosen: ChosenRule | undefined,
  ) {}

  protected abstract volumeTiles(): readonly Tile[];
  protected abstract surfaceTiles(): readonly Tile[];
  protected abstract faceTiles(face: number, wall: boolean): readonly Tile[];
  /** Runs a named rule on the volume. */
  protected abstract run(rule: NamedRule, request: RuleRequest, add: AddPoint): void;
  abstract by(rule: ChosenRule): CellCut;
  abstract pieces(walls: readonly number[]): readonly CellCut[];
  abstract distanceTo(point: Vector): number;
  /** If its rule on a face has points outside it: some physical points that it has there, in each part of a level set. */
  contactsWithin?(face: number, within: Csg<Leaf>): Vector[];

  /** Whether any of the shape's boundary lies in the cell or on its faces. */
  get hasBoundary(): boolean {
    const { faces } = this.cell.reference;
    return (
      this.surfaceTiles().length > 0 ||
      faces.some((_, face) => this.faceTiles(face, false).length > 0)
    );
  }

  get isEmpty(): boolean {
    return !this.hasBoundary && this.volumeTiles().length === 0;
  }

  /** A volume that is divided or graded always takes the default rule, whose tiles can be. */
  volume(
    order: number,
    out: Rule,
    splits?: Splits,
    singularity?: Vector,
    within: Csg<Leaf> = true,
  ): void {
    const { cell, chosen } = this;
    if (singularity) {
      const graded = this.volumeTiles().flatMap((tile) => gradeTile(tile, singularity));
      this.add(graded, Math.max(order, GRADED_ORDER), out, splits, within);
    } else if (chosen && !splits && within === true)
      this.run(chosen.rule, this.request(chosen, order), adderFor(cell, out));
    else this.add(this.volumeTiles(), order, out, splits, within);
  }

  surface(order: number, out: Rule, splits?: Splits, within: Csg<Leaf> = true): void {
    const { chosen } = this;
    const given = this.surfaceTiles();
    const tiles = given.map(
      (tile) => chosen?.rule.boundaryTile?.(tile, this.request(chosen, order)) ?? tile,
    );
    const operators = out.curvatures && given.map((tile) => tile.shapeOperator?.());
    this.add(tiles, order, out, splits, within, operators);
  }

  face(
    face: number,
    wall: boolean,
    order: number,
    out: Rule,
    splits?: Splits,
    within: Csg<Leaf> = true,
  ): void {
    const start = out.count;
    this.add(this.faceTiles(face, wall), order, out, splits, within);
    out.markFlat(start);
  }

  /** The boundary of a level set, where it passes through this part of the cell. */
  section(order: number, out: Rule, splits: Splits | undefined, within: Csg<Leaf>): void {
    const add = adderFor(this.cell, out);
    const sink: PointSink = ({ jet, normal }, weight) => {
      add(jet, weight);
      out.setNormal(out.count - 1, normal[0], normal[1], normal[2]);
    };
    const start = out.count;
    for (const tile of this.volumeTiles()) addSection(tile, order, splits, sink, within);
    if (!out.curvatures) return;
    const { cell } = this;
    const [low, high] = [new Float64Array(3), new Float64Array(3)];
    cell.boundingBox(low, high);
    // The box is widened, so that a leaf along one of its sides is kept.
    const margin = 1e-6 * cell.size;
    const near = prune(
      within,
      low.map((x) => x - margin),
      high.map((x) => x + margin),
      true,
    );
    addLeafCurvatures(leavesOf(near), cell, out, start);
  }

  simplices(resolution: number): Vector[][] {
    const { cell } = this;
    // A cell of a solid has many tiles, most of them far smaller than itself.
    const stepsOf = (tile: Tile): number[] =>
      tile.dim === 2 || resolution === 1
        ? new Array<number>(tile.dim).fill(resolution)
        : [0, 1, 2].map((axis) =>
            Math.min(resolution, stepsAlong(tile, axis, cell.size / resolution)),
          );
    return this.volumeTiles().flatMap((tile) =>
      tessellateTile(tile, stepsOf(tile), (vertex) => cell.pullBack(vertex)),
    );
  }

  facets(resolution: number): Facet[] {
    return this.surfaceTiles().flatMap((tile) => facetsOfTile(tile, this.cell.size / resolution));
  }

  /** Tiles that count negatively cannot be drawn. */
  faceFacets(face: number, wall: boolean, resolution: number): Facet[] | undefined {
    const tiles = this.faceTiles(face, wall);
    let isSigned = false;
    for (const tile of tiles) {
      addTileRule(tile, 0, (_, weight) => {
        isSigned ||= weight < 0;
      });
    }
    if (isSigned) return undefined;
    return tiles.flatMap((tile) => facetsOfTile(tile, this.cell.size / resolution));
  }

  protected request({ options, map }: ChosenRule, order = 0): RuleRequest {
    return { order, options, map, cell: this.cell, noise: this.noise };
  }

  private add(
    tiles: readonly Tile[],
    order: number,
    out: Rule,
    splits: Splits | undefined,
    within: Csg<Leaf>,
    operators?: readonly (ShapeOperator | undefined)[],
  ): void {
    if (tiles.length === 0) return;
    const add = adderFor(this.cell, out);
    for (const [k, tile] of tiles.entries()) {
      const { part } = tile;
      const operator = operators?.[k];
      const own = withPoints(tile, this.chosen?.options.points);
      addSplitTile(
        own,
        order,
        splits,
        ({ jet, normal }, weight) => {
          add(jet, weight);
          if (part !== undefined)
            out.setNormal(out.count - 1, normal[0], normal[1], normal[2], part);
          if (operator) out.curvatures?.set(operator(jet.slice(0, 3), normal), 9 * (out.count - 1));
        },
        within,
      );
    }
  }
}
