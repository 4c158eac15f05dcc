import type { Box, GridMap } from '@cutfem/geometry';
import type {
  Background,
  Cell,
  Cutter,
  Frame,
  ReferenceCell,
  Splits,
  Vector,
} from '@cutfem/quadrature';
import type { HatLevel } from '@cutfem/solvers';

export type { Box };

/** The key of a cell that is no translate of another, or of a site with a rule of its own. */
export const UNSHARED = -1;

/**
 * The regular structure of a grid, which lets spaces number their unknowns and multigrid coarsen
 * without tables.
 */
export interface Lattice {
  /** Boxes along each axis. */
  readonly counts: readonly number[];
  /** The mean size of the boxes along each axis, and the coordinates of the planes between them. */
  readonly spacing: readonly number[];
  readonly planes: readonly Float64Array[];
  readonly isEven: boolean;
  /** Along each of three axes: the box's length if the axis is closed, so that its last box meets its first, and else 0. */
  readonly periods: Vector;
  /**
   * For each cell within a box, its vertices in steps from the box's corner. A Cartesian box holds
   * one cell.
   */
  readonly shapes: readonly (readonly Vector[])[];
  /** How many sizes of box it has, and which of them is at some indices. */
  readonly sizeCount: number;
  sizeAt(i: number, j: number, k: number): number;
  /** Writes the three indices of a cell's box. */
  boxOf(cell: number, out: Int32Array): void;
}

/** The structure of a locally refined grid. Cells that share a face or an edge differ by at most one level. */
export interface Tree {
  /** The grid that was refined. Its boxes have level 0. */
  readonly base: Lattice;
  /** The highest level. */
  readonly depth: number;
  levelOf(cell: number): number;
  /** A cell's place along an axis, among all the boxes of its level. Its last bit says which half of its parent it is. */
  indexOf(cell: number, axis: number): number;
  /** The cell with these indices at a level, or the coarser one that holds that place. It is −1 beyond a wall, and where cells are finer. */
  cellAt(level: number, i: number, j: number, k: number): number;
  /** The two or four cells across a face, if they are finer. */
  finerNeighbours(cell: number, face: number): number[] | undefined;
  hats(): HatLevel;
}

/** The named parts of a mesh's walls. */
export interface WallParts {
  /** For each number of a part, the names of the groups that hold its walls. Groups may overlap. */
  readonly names: readonly (readonly string[])[];
  /** The number of the named part that a cell's face belongs to, or −1. */
  partOf(cell: number, face: number): number;
}

/** Curved or non-affine cells. Each is a copy of the reference cell with a map of its own, and they lie apart in the mesh's coordinates. */
export interface IsoparametricCells {
  readonly map: GridMap & { pullBack(cell: number, point: Vector): Vector | undefined };
  /** The nodes' positions, three numbers each, and `size` nodes for each cell. */
  readonly topology: {
    readonly coordinates: Float64Array;
    readonly nodes: Int32Array;
    readonly size: number;
  };
  /** The affine map between the reference coordinates of two neighbours that agrees on their common face. */
  transfer(from: number, to: number): Frame;
  /** A physical point in the mesh's coordinates, once for each cell within `tolerance` of it. */
  preimagesOf(point: Vector, tolerance: number): Vector[];
  /** False if none of the surfaces can pass through a cell. */
  maySplit(cell: number, splits: Splits): boolean;
}

/** A background mesh. It is conforming, unless it is a refined grid. Vertex numbers orient its edges and faces. */
export interface Mesh extends Background {
  /** The unit box or simplex, of which each cell is an image. */
  readonly reference: ReferenceCell;
  /** The least box that holds it. For a mapped or turned grid, that is in the grid's coordinates. */
  readonly box: Box;
  /** For a turned grid: the directions of its edges, with three components each. */
  readonly axes?: readonly Vector[];
  /** The number of its cells, in the domain or not. They are numbered from 0. */
  readonly cellCount: number;
  /** The number of its vertices, which are numbered from 0. */
  readonly vertexCount: number;
  /** @internal Present for a grid. */
  readonly lattice?: Lattice;
  /** @internal Present instead for a locally refined grid. */
  readonly tree?: Tree;
  /** @internal Present if parts of its walls have names. */
  readonly wallParts?: WallParts;
  /** @internal Present if its cells are curved or not affine. */
  readonly isoparametric?: IsoparametricCells;
  /** Sets `out` to a cell's vertices and map. */
  load(cell: number, out: Cell): void;
  /** Writes a cell's vertex numbers, in the order of the reference cell. */
  verticesOf(cell: number, out: Int32Array): void;
  /** The cell across a face, or −1 at a wall. On a refined grid it may be coarser, or the first of several finer ones. */
  neighbour(cell: number, face: number): number;
  /** @internal Cells with equal keys are translates of each other, unless the key is `UNSHARED`. */
  cellKeyOf(cell: number): number;
  /** @internal Visits the cells that are not certainly outside: with `true` if strictly inside, else with a cutter. */
  classify(cutter: Cutter, visit: (cell: number, state: true | Cutter) => void): void;
  /** At least all the cells within `tolerance` of a point. */
  cellsNear(point: Vector, tolerance: number): number[];
}

export function extentOf(box: Box): Vector {
  return [0, 1, 2].map((axis) => Math.max(0, ...(box[axis] ?? []).map(Math.abs)));
}

/** All the cells across a face: none at a wall, and several where they are finer. */
export function cellsAcross(mesh: Mesh, cell: number, face: number): number[] {
  const next = mesh.neighbour(cell, face);
  return mesh.tree?.finerNeighbours(cell, face) ?? (next < 0 ? [] : [next]);
}

/** Which of its parent's vertices a cell has. */
export function placeInParent(tree: Tree, cell: number): number {
  return (
    (tree.indexOf(cell, 0) & 1) + 2 * (tree.indexOf(cell, 1) & 1) + 4 * (tree.indexOf(cell, 2) & 1)
  );
}

/** By how many levels one cell is finer than another. */
export function levelsBetween({ tree }: Mesh, cell: number, other: number): number {
  return tree ? tree.levelOf(cell) - tree.levelOf(other) : 0;
}

/** The faces of a cell on which the mesh ends. */
export function wallsOf(mesh: Mesh, cell: number): number[] {
  return [...mesh.reference.faces.keys()].filter((face) => mesh.neighbour(cell, face) < 0);
}

/** A point counts as on the boundary within this share of the box's diagonal. */
const PROBE_TOLERANCE = 1e-5;

export function probeTolerance({ box }: Mesh): number {
  return PROBE_TOLERANCE * Math.hypot(...box.map(([low, high]) => high - low));
}
