import { type Csg, type Face, holds, type Leaf, Patch, pointOn, space } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { CellCut } from '../cutter.js';
import { dot, mapPoint, type Vector } from '../frame.js';
import { hasGap } from '../partition.js';
import { Rule } from '../rule.js';
import type { AddPoint, CellPolyhedron, NamedRule, RuleRequest } from '../rules/named-rule.js';
import { addTile } from '../rules/named-rule.js';
import type { ChosenRule } from '../rules/registry.js';
import { describeTile, type IntegrationCell } from '../tiles/integration-cell.js';
import { addSplitTile } from '../tiles/split-tile.js';
import { addTileRule, type PointSink, type Tile } from '../tiles/tile.js';
import { TiledCut } from '../tiles/tiled-cut.js';
import { carve } from './carving.js';
import { CellBoundary } from './cell-boundary.js';
import { type Column, cornersOfFace, tiltOf } from './column.js';
import { nearestTile } from './nearest.js';
import type { Piece } from './piece.js';
import { piecesOf } from './pieces.js';
import { rimIn } from './rims.js';
import { onFace, type Prism, SheetTile } from './sheet-tile.js';

/** Signed tiles whose areas cancel to this share cover nothing. */
const CANCELLED = 1e-7;
/** How far a point of contact is from the boundary, as a share of the cell. */
const INSET = 1e-5;
/** Below this angle, the boundary only touches a face. */
const GRAZING = 1e-4;

/** A solid's part of a cell, or one piece of that. */
export class SolidCut extends TiledCut implements CellPolyhedron {
  /** Where exact clipping fails, triangles take over, and the cutter reports those. */
  readonly resolved = true;

  constructor(
    private readonly boundary: CellBoundary,
    private readonly piece?: Piece,
    chosen?: ChosenRule,
  ) {
    super(boundary.cell, boundary.clipper.noise, chosen);
  }

  get facing(): Vector | undefined {
    const { obviousFacing } = this.boundary;
    if (obviousFacing) return obviousFacing;
    const { inner, onFaces } = this.boundary;
    const area = inner.reduce((sum, tile) => sum + tile.area, 0);
    if (onFaces.length > 0 || area < 1e-6 * this.cell.size ** 2) return undefined;
    const [first] = inner[0].normals;
    return inner.every(({ normals }) => normals.every((normal) => dot(normal, first) > 0.9))
      ? first
      : undefined;
  }

  get blur(): number {
    const { noise, gap } = this.boundary.clipper.shell.flaws;
    return Math.max(noise, gap);
  }

  by(rule: ChosenRule): CellCut {
    return new SolidCut(this.boundary, this.piece, rule);
  }

  pieces(walls: readonly number[]): readonly CellCut[] {
    const { knownPieces } = this.boundary;
    const found =
      knownPieces.get(walls.join()) ??
      (hasGap(this, this.cell, true) ? piecesOf(this.boundary, walls) : []);
    knownPieces.set(walls.join(), found);
    return found.length > 0 ? found.map((piece) => new SolidCut(this.boundary, piece)) : [this];
  }

  contacts(face: number): Vector[] | undefined {
    return this.piece && this.contactsWithin(face, true);
  }

  /**
   * Each part of the face that it reaches has the solid's boundary on its rim, or else holds points of
   * the face's rule. Points are taken from just within, since a mere edge or corner joins nothing.
   */
  override contactsWithin(face: number, within: Csg<Leaf>): Vector[] {
    const { cell, boundary } = this;
    const plane = boundary.planes[face];
    const isHeld = (point: Vector): boolean => this.holds(this.nudged(point, face));
    const isSelected = (point: Vector): boolean => holds(within, (f) => f.jetAt(point)[0] < 0);
    const found: Vector[] = [];
    let isGrazed = false;
    const addInset: PointSink = ({ jet, normal, density }) => {
      const outward = space.along(normal, -dot(normal, plane.normal), plane.normal);
      isGrazed ||= space.length(outward) < GRAZING;
      if (space.length(outward) < GRAZING) return;
      // The first is clear of the boundary's errors, and the second suits a very thin wall.
      const depth = Math.min(Math.max(INSET * cell.size, 3e4 * this.noise), density / 20);
      const [deep, shallow] = [depth, depth / 100].map((own) =>
        space.along(jet, -own, space.unit(outward)),
      );
      const inset = isHeld(deep) || !isHeld(shallow) ? deep : shallow;
      const passed = boundary.planes.find((own) => own !== plane && space.depthIn(own, inset) < 0);
      // From an edge of the cell, the solid may lie beside the face.
      if (passed && space.depthIn(passed, jet) <= 64 * this.noise) return;
      found.push(!passed && isSelected(inset) ? inset : jet.slice(0, 3));
    };
    for (const side of rimIn(this.inner, plane, 64 * this.noise))
      addSplitTile(side, 0, undefined, addInset, within);
    const rule = new Rule();
    if (within !== true) this.face(face, true, 0, rule, undefined, within);
    else if (found.length === 0) cell.addFaceRule(face, 2, rule);
    const inner = Array.from({ length: rule.count }, (_, q) =>
      mapPoint(cell.frame, [...rule.points.subarray(3 * q, 3 * q + 3)]),
    );
    // A horn under a tile that is tangent to the face has no rim to step in from, and may miss those points.
    const underTiles = (within === true ? this.inner : []).flatMap(({ sheet }) => {
      const middle = pointOn(sheet, 0.47, 0.41);
      const foot = space.along(middle, -space.depthIn(plane, middle), plane.normal);
      return isGrazed && nearestTile(this.inner, foot).gap > 3e4 * this.noise ? [foot] : [];
    });
    return [...found, ...[...inner, ...underTiles].filter(isHeld)];
  }

  distanceTo(reference: Vector): number {
    const { boundary, piece, inner } = this;
    if (inner.length === 0) return boundary.isFull ? 0 : Infinity;
    const point = mapPoint(this.cell.frame, reference);
    const { gap } = nearestTile(inner, point);
    if (gap <= Math.max(1e4 * this.noise, boundary.clipper.shell.flaws.gap)) return 0;
    const within = space.along(point, 1e-8, space.minus(this.cell.centre, point));
    return (piece ? piece.holds(within) : boundary.clipper.shell.contains(within)) ? 0 : gap;
  }

  override simplices(resolution: number): Vector[][] {
    const { cell } = this;
    const { up } = this.column.way;
    if (this.prisms().every(({ roof }) => tiltOf(roof, up) > 0)) return super.simplices(resolution);
    const faces = cell.reference.faces.map((_, face) => cornersOfFace(cell, face));
    return carve(faces, this.inner, resolution, (point) => this.holds(point)).map((simplex) =>
      simplex.map((vertex) => cell.pullBack(vertex)),
    );
  }

  prisms(): Prism[] {
    if (this.inner.length === 0 && !this.boundary.isFull) return [];
    const { column } = this;
    const ceiling = this.inner.length === 0 ? column.ceilingFrom([], true) : this.ceilingOf(column);
    return column.prismsUnder([...this.approximated(this.inner), ...ceiling]);
  }

  sheets(): SheetTile[] {
    const faces = [...this.cell.reference.faces.keys()];
    return [...this.approximated(this.inner), ...faces.flatMap((face) => this.coverOf(face))];
  }

  get inner(): readonly SheetTile[] {
    return (this.piece ?? this.boundary).inner;
  }

  get isPiece(): boolean {
    return this.piece !== undefined;
  }

  holds(point: Vector): boolean {
    return this.piece ? this.piece.holds(point) : this.boundary.clipper.shell.contains(point);
  }

  wholeFaces(): Face[] {
    const { clipper, planes } = this.boundary;
    const isWithin = (point: Vector): boolean =>
      planes.every((plane) => space.depthIn(plane, point) > 64 * this.noise);
    return [...new Set(this.inner.flatMap(({ source }) => source?.face ?? []))].filter((face) =>
      clipper.shell.patchesOf(face).every(({ points }) => points.every(isWithin)),
    );
  }

  solidIn(cell: Cell): SolidCut {
    return new SolidCut(new CellBoundary(this.boundary.clipper, cell), undefined, this.chosen);
  }

  cells(): IntegrationCell[] {
    const { cell, noise, chosen } = this;
    const tiles = chosen?.rule.solid?.(this, this.request(chosen));
    return (tiles ?? this.prisms()).map((tile) => describeTile(tile, noise * cell.size ** 2));
  }

  protected run(rule: NamedRule, request: RuleRequest, add: AddPoint): void {
    rule.solidPoints?.(this, request, add);
    for (const tile of rule.solid?.(this, request) ?? []) addTile(tile, request, add);
  }

  protected volumeTiles(): readonly Tile[] {
    return this.prisms();
  }

  protected surfaceTiles(): readonly Tile[] {
    return this.approximated(this.inner);
  }

  protected faceTiles(face: number, wall: boolean): readonly Tile[] {
    if (wall) {
      const { normal } = this.cell.faceGeometry(face);
      return this.coverOf(face).map((tile) => onFace(tile, normal));
    }
    const { boundary, piece } = this;
    const tiles = boundary.onFaces.filter(({ plane }) => plane === face).map(({ tile }) => tile);
    const isOwn = ({ sheet }: SheetTile): boolean =>
      !piece || piece.holds(this.nudged(pointOn(sheet, 0.47, 0.41), face));
    return this.approximated(tiles.filter(isOwn));
  }

  private get column(): Column {
    return this.piece?.column ?? this.boundary.best;
  }

  /** A point of a face, moved just into the cell. */
  private nudged(point: Vector, face: number): Vector {
    return space.along(point, 2e4 * this.noise, this.boundary.planes[face].normal);
  }

  private approximated(tiles: readonly SheetTile[]): readonly SheetTile[] {
    const { chosen } = this;
    if (!chosen) return tiles;
    return tiles
      .flatMap((tile) => chosen.rule.divideSheet?.(tile, this.request(chosen)) ?? tile)
      .flatMap((tile) => tile.approximated(chosen.options));
  }

  private ceilingOf(column: Column): SheetTile[] {
    const { piece, boundary } = this;
    const tiles = piece ? column.tiles.filter((tile) => piece.owns(tile, column)) : column.roofs;
    const endsInside = column.endsInside(boundary.inner) && (!piece || piece.owns('end', column));
    return column.ceilingFrom(this.approximated(tiles), endsInside);
  }

  /** Tiles whose signed sum is its part of a face. */
  private coverOf(face: number): readonly SheetTile[] {
    const { boundary, cell, noise } = this;
    if (this.inner.length === 0 && !boundary.onFaces.some(({ plane }) => plane === face)) {
      const patches = boundary.isFull ? Patch.fill(cornersOfFace(cell, face)) : [];
      return patches.flatMap((patch) => SheetTile.cover(patch, undefined, -1, noise));
    }
    const column = boundary.columnThrough(face);
    const tiles = this.ceilingOf(column);
    if (tiles.every((tile) => tiltOf(tile, column.way.up) > 0)) return tiles;
    const { normal } = cell.faceGeometry(face);
    let [net, gross] = [0, 0];
    for (const tile of tiles) {
      addTileRule(onFace(tile, normal), 2, (_, weight) => {
        net += weight;
        gross += Math.abs(weight);
      });
    }
    return Math.abs(net) > CANCELLED * gross ? tiles : [];
  }
}
