// The cutter of a shape that can say which boxes it holds, and tile its part of a cell with straight
// simplices. Each tile is integrated as a cell of its own, so rules break at conditions as any do.

import { InputError } from '@cutfem/expressions';
import type { Point, Shape } from '@cutfem/geometry';
import { Cell } from './cell.js';
import type { CellCut, Cutter } from './cutter.js';
import type { Facet } from './facets.js';
import { mapPoint, type Vector } from './frame.js';
import { ReferenceCell } from './reference.js';
import { Rule } from './rule.js';
import type { Splits } from './splits.js';

/** A kind of shape of your own, with a flat boundary in each cell. It works wherever a built-in shape does. */
export interface TiledShape extends Shape {
  /**
   * Whether the closed box between two corners lies strictly inside the shape or strictly outside.
   * `undefined` says that it may meet the boundary, and is always safe unless the box is a point.
   */
  holds(low: Point, high: Point): boolean | undefined;
  /**
   * Triangles or tetrahedra that tile its part of a cell, from the cell's corners. A box has them in
   * the order of binary numbers, with x the lowest digit. Each side of a tile must lie on the
   * boundary wholly or not at all.
   */
  tiles(corners: readonly Point[]): readonly (readonly Point[])[];
}

/** As a share of a cell: how far beyond a side the shape is looked for, and what counts as on a face. */
const [STEP, ROUNDING] = [1e-9, 1e-12];

/** A side of a tile that no other tile lies beyond. */
interface Side {
  readonly tile: Cell;
  /** Its number among the tile's faces. */
  readonly face: number;
  /** The face of the cell that it lies on, or −1. */
  readonly cellFace: number;
  /** Whether the shape ends there. On a wall of the mesh the domain does so anyway. */
  readonly isBoundary: boolean;
}

const padded = (point: Point): Vector => [point[0], point[1], point[2] ?? 0];

class TiledCut implements CellCut {
  readonly facing = undefined;
  readonly resolved = true;
  private readonly tiles: Cell[];
  private readonly sides: Side[];
  private readonly scratch = new Rule();

  constructor(
    private readonly shape: TiledShape,
    private readonly cell: Cell,
    private readonly whole: Cutter,
  ) {
    const { dim, vertices } = cell.reference;
    const given = shape.tiles(vertices.map((_, v) => cell.vertex(v).slice(0, dim)));
    if (!Array.isArray(given))
      throw new InputError(`"tiles" of the ${shape.kind} must return a list, which may be empty.`);
    this.tiles = given
      .map((corners: readonly Point[]) => this.tileOf(corners))
      .filter(({ jacobian }) => jacobian > 0);
    this.sides = this.tiles.flatMap((tile) =>
      tile.reference.faces.flatMap((_, face) => this.sideOf(tile, face)),
    );
  }

  private tileOf(corners: readonly Point[]): Cell {
    const { cell, shape } = this;
    const { dim } = cell.reference;
    const isInCell = (corner: Point): boolean =>
      corner.length === dim &&
      cell.reference.distanceOutside(cell.pullBack(padded(corner))) < 1e3 * STEP;
    if (corners.length !== dim + 1 || !corners.every(isInCell)) {
      throw new InputError(
        `A tile of the ${shape.kind} must be ${dim + 1} points within its cell, not ${JSON.stringify(corners)}.`,
        { subject: 'geometry' },
      );
    }
    const tile = new Cell(ReferenceCell.of(dim, true));
    tile.vertices.set(corners.flatMap(padded));
    tile.update();
    return tile;
  }

  private sideOf(tile: Cell, face: number): Side[] {
    const { cell, shape } = this;
    const corners = tile.reference.faces[face].vertices.map((v) => tile.vertex(v));
    const { normal } = tile.faceGeometry(face);
    const beyond = (steps: number): Vector =>
      normal.map(
        (n, i) =>
          corners.reduce((sum, own) => sum + own[i], 0) / corners.length +
          steps * STEP * cell.size * n,
      );
    const cellFace = cell.reference.faces.findIndex(({ normal: outward, frame }) =>
      corners.every((corner) => {
        const point = cell.pullBack(corner);
        return (
          Math.abs(outward.reduce((sum, n, i) => sum + n * (point[i] - frame[i]), 0)) < ROUNDING
        );
      }),
    );
    if (cellFace >= 0) {
      const [within, without] = [-1, 1].map((steps) => beyond(steps).slice(0, cell.reference.dim));
      const isBoundary =
        shape.holds(without, without) === false && shape.holds(within, within) !== false;
      return [{ tile, face, cellFace, isBoundary }];
    }
    // The tiles decide here, since they may stand for a curved shape only roughly.
    const isCovered = this.tiles.some(
      (other) =>
        other !== tile && other.reference.distanceOutside(other.pullBack(beyond(1))) <= ROUNDING,
    );
    return isCovered ? [] : [{ tile, face, cellFace, isBoundary: true }];
  }

  /** Appends a rule that `fill` makes in a tile's own reference coordinates. */
  private append(
    tile: Cell,
    out: Rule,
    isSurface: boolean,
    fill: (cut: CellCut, rule: Rule) => void,
  ): void {
    const { scratch, cell } = this;
    fill(this.whole.cut(tile), scratch.clear());
    const { points, weights, normals } = scratch;
    for (let q = 0, at = 0; q < scratch.count; q++, at += 3) {
      const [a, b, c] = cell.pullBack(
        mapPoint(tile.frame, [points[at], points[at + 1], points[at + 2]]),
      );
      out.push(cell.reference.identity, a, b, c, weights[q]);
      if (isSurface) out.setNormal(out.count - 1, normals[at], normals[at + 1], normals[at + 2]);
    }
  }

  volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void {
    for (const tile of this.tiles)
      this.append(tile, out, false, (cut, rule) => cut.volume(order, rule, splits, singularity));
  }

  surface(order: number, out: Rule, splits?: Splits): void {
    this.face(-1, false, order, out, splits);
  }

  face(cellFace: number, wall: boolean, order: number, out: Rule, splits?: Splits): void {
    const first = out.count;
    for (const { tile, face } of this.sidesOn(cellFace, wall))
      this.append(tile, out, true, (cut, rule) => cut.face(face, true, order, rule, splits));
    out.markFlat(first);
  }

  private sidesOn(cellFace: number, wall: boolean): Side[] {
    return this.sides.filter((side) => side.cellFace === cellFace && (wall || side.isBoundary));
  }

  simplices(): Vector[][] {
    return this.tiles.map((tile) =>
      tile.reference.vertices.map((_, v) => this.cell.pullBack(tile.vertex(v))),
    );
  }

  facets(): Facet[] {
    return this.faceFacets(-1, false);
  }

  faceFacets(cellFace: number, wall: boolean): Facet[] {
    return this.sidesOn(cellFace, wall).map(({ tile, face }) => {
      const { normal } = tile.faceGeometry(face);
      const corners = tile.reference.faces[face].vertices.map((v) => ({
        point: tile.vertex(v),
        normal,
      }));
      return { corners, part: -1 };
    });
  }

  /** Tiles that do not touch within a cell stay one piece. */
  pieces(): readonly CellCut[] {
    return [this];
  }

  distanceTo(): number {
    return 0;
  }
}

export class TiledCutter implements Cutter {
  /** `whole` is the cutter of all space. */
  constructor(
    private readonly shape: TiledShape,
    private readonly dim: number,
    private readonly whole: Cutter,
  ) {}

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const [from, to] = [low, high].map((corner) => Array.from(corner.subarray(0, this.dim)));
    return this.shape.holds(from, to) ?? this;
  }

  cut(cell: Cell): CellCut {
    return new TiledCut(this.shape, cell, this.whole);
  }
}
