import type { GridMap } from '@cutfem/geometry';
import type { Cell } from './cell.js';
import type { Facet } from './facets.js';
import type { Vector } from './frame.js';
import type { Rule } from './rule.js';
import type { ChosenRule } from './rules/registry.js';
import type { Splits } from './splits.js';
import type { IntegrationCell } from './tiles/integration-cell.js';

/**
 * A shape's part of one cell. Rules are appended to `out`, with reference points, physical weights
 * and physical normals. They are exact to total degree `order` where the boundary is flat, and no
 * piece of a rule straddles a surface of `splits`. If `out.curvatures` is present, a rule on a surface
 * or a face may fill that too; forms that differentiate `n` are refused on a cut that does not.
 */
export interface CellCut {
  /** With a `singularity`, the rule is graded towards that physical point. */
  volume(order: number, out: Rule, splits?: Splits, singularity?: Vector): void;
  /** The boundary that passes through the cell's interior. */
  surface(order: number, out: Rule, splits?: Splits): void;
  /**
   * The boundary that lies on a face and has the shape on this cell's side. On a `wall`, where the
   * mesh ends, that is all of the face that the shape reaches.
   */
  face(face: number, wall: boolean, order: number, out: Rule, splits?: Splits): void;
  /** The part as straight simplices about 1/`resolution` of the cell in size, for drawing. */
  simplices(resolution: number): Vector[][];
  /** What `surface` covers, as facets of that size. */
  facets(resolution: number): Facet[];
  /** What `face` covers, if that can be drawn with no help from `simplices`. */
  faceFacets?(face: number, wall: boolean, resolution: number): Facet[] | undefined;
  /**
   * Its connected pieces, always in one order. Parts that cannot be proved apart stay one piece.
   * `walls` are the faces on which the mesh ends.
   */
  pieces(walls: readonly number[]): readonly CellCut[];
  /** For a piece whose rule on a face has points outside it: some physical points that it has there. */
  contacts?(face: number): Vector[] | undefined;
  /** For a piece: 0 at a reference point within it, and more the farther one is. */
  distanceTo(point: Vector): number;
  /** Roughly the outward normal, but only if one nearly flat sheet of boundary certainly divides the cell. It costs no rule. */
  readonly facing: Vector | undefined;
  /** @internal The length within which its boundary is uncertain, as that of a CAD part is. */
  readonly blur?: number;
  /** The same part, integrated by another of the rules that suit its kind of shape. */
  by?(rule: ChosenRule): CellCut;
  /** For a solid: the cells of its volume rule. */
  cells?(): IntegrationCell[];
  /** False once a rule has met detail that it could not resolve, so that its accuracy is low. */
  readonly resolved: boolean;
}

/** The cells in which flat triangles stand for a surface, and about how much volume that moves. */
export interface Triangulation {
  /** The number of those cells. */
  readonly cells: number;
  /** An estimate of the volume gained or lost in them. */
  readonly volumeError: number;
}

/** How a kind of shape is seen by meshes. */
export interface Cutter {
  /** Present once exact clipping has failed somewhere. */
  readonly triangulation?: Triangulation;
  /**
   * Whether a closed box lies strictly inside the shape, or strictly outside; if neither is
   * certain, a cutter that may be quicker and is valid within that box.
   */
  within(low: Float64Array, high: Float64Array): boolean | Cutter;
  /** The result is valid while `cell` is not refilled. */
  cut(cell: Cell): CellCut;
}

/** What a cutter is told of the background. */
export interface Background {
  /** The dimension of its cells: 2 or 3. */
  readonly dim: number;
  /** @internal The largest coordinate along each of three axes, which sets the scale of rounding. */
  readonly extent: Vector;
  /** @internal A bound on the cells' size along each of three axes. */
  readonly cellSize: Vector;
  /** From its own coordinates, which are those of everything above, to physical space. */
  readonly map?: GridMap;
}
