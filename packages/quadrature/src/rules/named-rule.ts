// What a way of integrating over curved cut cells must supply, and what it is given.

import type { Bezier, CurvedPolygon, Face, GridMap } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Vector } from '../frame.js';
import type { Prism, SheetTile } from '../solids/sheet-tile.js';
import { addTileRule, type Tile, withPoints } from '../tiles/tile.js';
import type { RuleOptions } from './rule-options.js';

/** What a setting may be: a whole number in a range, one of some words, or a point. */
export interface Setting {
  readonly range?: readonly [number, number];
  readonly words?: readonly string[];
  readonly takesPoint?: boolean;
}

export interface RuleRequest {
  /** The total degree to integrate, unless the options give `points`. */
  readonly order: number;
  readonly options: RuleOptions;
  readonly cell: Cell;
  /** Lengths within this are rounding. */
  readonly noise: number;
  /** On a mapped grid, where cells, shapes and points are in the grid's coordinates. */
  readonly map?: GridMap;
}

/** Takes a physical point, and its weight. */
export type AddPoint = (point: Vector, weight: number) => void;

/** A connected part of a region in a cell, with its curves replaced if the options have a `degree`. */
export interface CellPolygon extends CurvedPolygon {
  readonly exact: CurvedPolygon;
}

/** A solid's part of a cell, with its boundary replaced if the options have a `degree`. */
export interface CellPolyhedron {
  /** Volume tiles whose signed sum it is. */
  prisms(): readonly Prism[];
  /** Its closed boundary, looking outward. On the cell's faces, sheets that look inward cancel others. */
  sheets(): readonly SheetTile[];
  /** The solid's exact boundary in the cell's interior. */
  readonly inner: readonly SheetTile[];
  /** The solid's faces that lie wholly in the cell's interior. */
  wholeFaces(): Face[];
  /** Whether the solid has other pieces in the cell. */
  readonly isPiece: boolean;
  /** For a point of the cell that is off the boundary. */
  holds(point: Vector): boolean;
  /** All of the solid in another cell. */
  solidIn(cell: Cell): CellPolyhedron;
}

export interface NamedRule {
  readonly name: string;
  /** Beyond `points`, `degree` and `parts`, which all have. */
  readonly settings?: Readonly<Record<string, Setting>>;
  /** The settings that it takes when none are given. */
  readonly defaults?: Partial<RuleOptions>;
  /** By dimension, the highest order that it takes, if that is below the common limit. */
  readonly maxOrder?: Readonly<Record<number, number>>;
  /** A region's curve in the parts that each get their own polynomials, for the volume and the boundary. */
  divideCurve?(curve: Bezier, request: RuleRequest): Bezier[];
  /** The same for a part of a solid's boundary. */
  divideSheet?(tile: SheetTile, request: RuleRequest): SheetTile[];
  /** What stands for a whole polynomial of the boundary within a cell. */
  boundaryTile?(tile: Tile, request: RuleRequest): Tile;
  planar?(polygon: CellPolygon, request: RuleRequest, add: AddPoint): void;
  /** Volume tiles whose signed sum is the polyhedron. */
  solid?(polyhedron: CellPolyhedron, request: RuleRequest): readonly Tile[];
  /** In place of `solid`, for a rule whose points belong to no tiles. */
  solidPoints?(polyhedron: CellPolyhedron, request: RuleRequest, add: AddPoint): void;
}

/** Gives a tile's points to a named rule's caller: as many as the request fixes, or else as its order needs. */
export function addTile(tile: Tile, { order, options }: RuleRequest, add: AddPoint): void {
  addTileRule(withPoints(tile, options.points), order, ({ jet }, weight) => add(jet, weight));
}
