// Cuts a body that is combined with level sets. Where both pass through a cell, the level set cuts
// the body's tiles in their own parameters, so the edges between the two keep full order.

import { once } from '@cutfem/expressions';
import {
  type Composite,
  type Csg,
  clearanceOf,
  decompose,
  exteriorOf,
  join,
  type Leaf,
  negate,
  prune,
  type Selection,
  space,
} from '@cutfem/geometry';
import { Cell } from './cell.js';
import { piecesOfSides, type Side } from './composite-pieces.js';
import type { Background, CellCut, Cutter, Triangulation } from './cutter.js';
import { type Facet, sidesOnFace } from './facets.js';
import { mapPoint, type Vector } from './frame.js';
import { ExactCutter } from './implicit/exact-cutter.js';
import { Workspace } from './implicit/workspace.js';
import { ReferenceCell } from './reference.js';
import type { Rule } from './rule.js';
import type { Splits } from './splits.js';
import type { TiledCut } from './tiles/tiled-cut.js';

/** What all the cuts of one composite share. */
interface Settings {
  readonly background: Background;
  readonly workspace: Workspace;
  /** How far its level sets have been moved. */
  readonly clearance: number;
}

const cutterOn = (tree: Csg<Leaf>, { background, workspace }: Settings): Cutter =>
  new ExactCutter(tree, background, workspace);

/** The body's boundary is the shape's where the shape lies on just this side of it. */
const exposed = ({ own, other }: Side<unknown>): Csg<Leaf> => join('and', own, negate(other));

class CompositeCut implements CellCut {
  readonly resolved = true;
  /** Each side's level set in the whole cell. */
  private readonly selections = once(() =>
    this.sides.map(({ own }) => cutterOn(own, this.settings).cut(this.cell)),
  );

  constructor(
    private readonly cell: Cell,
    private readonly sides: readonly Side<TiledCut>[],
    private readonly settings: Settings,
    private readonly isPiece = false,
  ) {}

  get blur(): number | undefined {
    return (this.sides[0]?.body as CellCut | undefined)?.blur;
  }

  /** Only where just one of the body and the level set passes through the cell. */
  get facing(): Vector | undefined {
    const sides = this.sides.filter(({ body }) => !body.isEmpty);
    if (sides.length !== 1 || this.isPiece) return undefined;
    const [{ body, own, other }] = sides;
    if (own === true && other === false) return body.facing;
    return body.hasBoundary ? undefined : this.selections()[this.sides.indexOf(sides[0])].facing;
  }

  volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void {
    for (const { body, own } of this.sides) body.volume(order, out, splits, singularity, own);
  }

  surface(order: number, out: Rule, splits?: Splits): void {
    for (const side of this.sides) {
      side.body.surface(order, out, splits, exposed(side));
      if (side.own !== true) side.body.section(order, out, splits, side.own);
    }
  }

  face(face: number, wall: boolean, order: number, out: Rule, splits?: Splits): void {
    for (const side of this.sides)
      side.body.face(face, wall, order, out, splits, wall ? side.own : exposed(side));
  }

  simplices(resolution: number): Vector[][] {
    const { cell } = this;
    return this.sides.flatMap((side) =>
      this.drawWithin(side, resolution, (cut, { frame }) =>
        cut.simplices(1).map((corners) => corners.map((t) => cell.pullBack(mapPoint(frame, t)))),
      ),
    );
  }

  facets(resolution: number): Facet[] {
    return this.sides.flatMap((side) => [
      ...this.clipped(side.body.facets(resolution), exposed(side)),
      ...(side.own === true ? [] : this.drawWithin(side, resolution, (cut) => cut.facets(1))),
    ]);
  }

  faceFacets(face: number, wall: boolean, resolution: number): Facet[] | undefined {
    const all = this.sides.map((side) => {
      const facets = side.body.faceFacets(face, wall, resolution);
      return facets && this.clipped(facets, wall ? side.own : exposed(side));
    });
    return all.every((facets) => facets !== undefined) ? all.flat() : undefined;
  }

  /** Draws the level set in each of the body's simplices, as in a cell of its own. */
  private drawWithin<T>(
    { body, own }: Side<TiledCut>,
    resolution: number,
    drawPart: (cut: CellCut, part: Cell) => T[],
  ): T[] {
    const { cell } = this;
    const part = new Cell(ReferenceCell.of(cell.reference.dim, true));
    const cutter = cutterOn(own, this.settings);
    return body.simplices(resolution).flatMap((simplex) => {
      part.vertices.set(simplex.flatMap((vertex) => mapPoint(cell.frame, vertex)));
      part.update();
      return part.jacobian > 1e-9 * cell.jacobian ? drawPart(cutter.cut(part), part) : [];
    });
  }

  /** What is within a level set. Each facet is cut as the base of a simplex. */
  private clipped(facets: Facet[], within: Csg<Leaf>): Facet[] {
    if (typeof within === 'boolean') return within ? facets : [];
    const { cell } = this;
    const reference = ReferenceCell.of(cell.reference.dim, true);
    const base = reference.faces.findIndex(({ vertices }) => !vertices.includes(reference.dim));
    const simplex = new Cell(reference);
    const cutter = cutterOn(within, this.settings);
    return facets.flatMap(({ corners, part }) => {
      const [{ point, normal }, next] = corners;
      const apex = space.along(point, -space.gap(point, next.point), normal);
      simplex.vertices.set([...corners.flatMap((corner) => corner.point), ...apex]);
      simplex.update();
      if (!(simplex.jacobian > 1e-12 * cell.jacobian)) return [];
      return sidesOnFace(reference, cutter.cut(simplex).simplices(1), base).map((side) => ({
        corners: side.map((t) => ({ point: mapPoint(simplex.frame, t), normal })),
        part,
      }));
    });
  }

  pieces(walls: readonly number[]): readonly CellCut[] {
    const { cell, settings } = this;
    const found = piecesOfSides(
      cell,
      this.sides,
      walls,
      settings.background.extent,
      settings.clearance,
    );
    return found.length === 0
      ? [this]
      : found.map((sides) => new CompositeCut(cell, sides, settings, true));
  }

  contacts(face: number): Vector[] | undefined {
    if (!this.isPiece) return undefined;
    const all = this.sides.map(({ body, own }) => body.contactsWithin?.(face, own));
    return all.every((points) => points !== undefined) ? all.flat() : undefined;
  }

  distanceTo(point: Vector): number {
    const distances = this.sides.map(({ body }, k) =>
      Math.max(body.distanceTo(point), this.selections()[k].distanceTo(point)),
    );
    return Math.min(...distances);
  }
}

export class CompositeCutter implements Cutter {
  private constructor(
    /** The inside and the outside, leaving out one in which nothing counts. */
    private readonly sides: readonly Side<Cutter>[],
    private readonly settings: Settings,
  ) {}

  /** `cutterOf` gives the cutter of a region or a solid. */
  static of(
    shape: Composite,
    background: Background,
    cutterOf: (body: Composite['body']) => Cutter,
  ): Cutter {
    const treeOf = (own: Selection): Csg<Leaf> =>
      typeof own === 'boolean' ? own : decompose(own.expression(background.dim));
    const [inside, outside] = [shape.inside, shape.outside].map(treeOf);
    const sides: Side<Cutter>[] = [];
    if (inside !== false) sides.push({ body: cutterOf(shape.body), own: inside, other: outside });
    if (outside !== false) {
      const exterior = exteriorOf(shape.body, Math.max(...background.extent));
      sides.push({ body: cutterOf(exterior), own: outside, other: inside });
    }
    return new CompositeCutter(sides, {
      background,
      workspace: new Workspace(),
      clearance: clearanceOf(shape.body),
    });
  }

  get triangulation(): Triangulation | undefined {
    return this.sides.map(({ body }) => body.triangulation).find(Boolean);
  }

  within(from: Float64Array, to: Float64Array): boolean | Cutter {
    const crossed: Side<Cutter>[] = [];
    for (const side of this.pruned(from, to, false)) {
      if (side.own === true && side.other === true) return true;
      const body = side.body.within(from, to);
      if (body === true) return cutterOn(side.own, this.settings).within(from, to);
      if (body === false) continue;
      if (side.own === true && side.other === false) return body;
      crossed.push({ ...side, body });
    }
    return crossed.length > 0 && new CompositeCutter(crossed, this.settings);
  }

  cut(cell: Cell): CellCut {
    const { low, high } = this.settings.workspace;
    cell.boundingBox(low, high);
    const sides = this.pruned(low, high, true).map((side) => ({
      ...side,
      body: side.body.cut(cell) as TiledCut,
    }));
    return new CompositeCut(cell, sides, this.settings);
  }

  private pruned(from: Float64Array, to: Float64Array, smooth: boolean): Side<Cutter>[] {
    return this.sides
      .map(({ body, own, other }) => ({
        body,
        own: prune(own, from, to, smooth),
        other: prune(other, from, to, smooth),
      }))
      .filter(({ own }) => own !== false);
  }
}
