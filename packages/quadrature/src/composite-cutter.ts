// Cuts a body that is combined with level sets. Where both pass through a cell, the level set cuts
// the body's tiles in their own parameters, so the edges between the two keep full order.

import {
  type Composite,
  type Csg,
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
import type { Background, CellCut, Cutter, Triangulation } from './cutter.js';
import { type Facet, sidesOnFace } from './facets.js';
import { mapPoint, type Vector } from './frame.js';
import { ExactCutter } from './implicit/exact-cutter.js';
import { Workspace } from './implicit/workspace.js';
import { ReferenceCell } from './reference.js';
import type { Rule } from './rule.js';
import type { Splits } from './splits.js';
import type { TiledCut } from './tiles/tiled-cut.js';

/** The body or its exterior, with the level set that counts there, and the one on the other side of its boundary. */
interface Side<T> {
  readonly body: T;
  readonly own: Csg<Leaf>;
  readonly other: Csg<Leaf>;
}

/** The body's boundary is the shape's where the shape lies on just this side of it. */
const exposed = ({ own, other }: Side<unknown>): Csg<Leaf> => join('and', own, negate(other));

class CompositeCut implements CellCut {
  readonly facing = undefined;
  readonly resolved = true;

  constructor(
    private readonly cell: Cell,
    private readonly sides: readonly Side<TiledCut>[],
    private readonly background: Background,
    private readonly workspace: Workspace,
  ) {}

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
    const cutter = new ExactCutter(own, this.background, this.workspace);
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
    const cutter = new ExactCutter(within, this.background, this.workspace);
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

  /** Those of the body. A level set divides nothing further. */
  pieces(walls: readonly number[]): readonly CellCut[] {
    const { cell, sides, background } = this;
    const found = sides.length === 1 ? sides[0].body.pieces(walls) : [];
    if (found.length < 2) return [this];
    return found.map(
      (body) =>
        new CompositeCut(
          cell,
          [{ ...sides[0], body: body as TiledCut }],
          background,
          this.workspace,
        ),
    );
  }

  contacts(face: number): Vector[] | undefined {
    const [only, second]: (CellCut | undefined)[] = this.sides.map(({ body }) => body);
    return second ? undefined : only?.contacts?.(face);
  }

  distanceTo(point: Vector): number {
    const distances = this.sides.map(({ body, own }) =>
      Math.max(
        body.distanceTo(point),
        new ExactCutter(own, this.background, this.workspace).cut(this.cell).distanceTo(point),
      ),
    );
    return Math.min(...distances);
  }
}

export class CompositeCutter implements Cutter {
  private constructor(
    /** The inside and the outside, leaving out one in which nothing counts. */
    private readonly sides: readonly Side<Cutter>[],
    private readonly background: Background,
    private readonly workspace: Workspace,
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
    return new CompositeCutter(sides, background, new Workspace());
  }

  get triangulation(): Triangulation | undefined {
    return this.sides.map(({ body }) => body.triangulation).find(Boolean);
  }

  within(from: Float64Array, to: Float64Array): boolean | Cutter {
    const { background } = this;
    const crossed: Side<Cutter>[] = [];
    for (const side of this.pruned(from, to)) {
      if (side.own === true && side.other === true) return true;
      const body = side.body.within(from, to);
      if (body === true)
        return new ExactCutter(side.own, background, this.workspace).within(from, to);
      if (body === false) continue;
      if (side.own === true && side.other === false) return body;
      crossed.push({ ...side, body });
    }
    return crossed.length > 0 && new CompositeCutter(crossed, background, this.workspace);
  }

  cut(cell: Cell): CellCut {
    const { low, high } = this.workspace;
    cell.boundingBox(low, high);
    const sides = this.pruned(low, high).map((side) => ({
      ...side,
      body: side.body.cut(cell) as TiledCut,
    }));
    return new CompositeCut(cell, sides, this.background, this.workspace);
  }

  private pruned(from: Float64Array, to: Float64Array): Side<Cutter>[] {
    return this.sides
      .map(({ body, own, other }) => ({
        body,
        own: prune(own, from, to, false),
        other: prune(other, from, to, false),
      }))
      .filter(({ own }) => own !== false);
  }
}
