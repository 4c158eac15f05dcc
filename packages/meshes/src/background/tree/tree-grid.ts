// A Cartesian grid in which some boxes are halved, again and again. Its cells are the leaves.

import { InputError, once } from '@cutfem/expressions';
import type { GridMap } from '@cutfem/geometry';
import type { Cell, Cutter, ReferenceCell, Vector } from '@cutfem/quadrature';
import type { HatLevel } from '@cutfem/solvers';
import { wrapped } from '../closed-axes.js';
import { type Box, type Lattice, type Mesh, type Tree, UNSHARED } from '../mesh.js';
import { alongAxes, stateOfBox } from '../turning.js';
import { Forest } from './forest.js';
import { TreeHats } from './hats.js';
import { PointTable } from './point-table.js';

export const MAX_TREE_CELLS: number = 2 ** 23;
/** Along an axis, at the finest level. A node's index, which is up to ten times as large, must fit in 31 bits. */
const MAX_STEPS = 2 ** 27;

const FIRST = Int32Array.of(0, 0, 0);

class TreeGrid implements Mesh, Tree {
  readonly dim: number;
  readonly reference: ReferenceCell;
  readonly box: Box;
  readonly extent: Vector;
  readonly cellSize: Vector;
  readonly map: GridMap | undefined;
  readonly axes: Mesh['axes'];
  readonly cellCount: number;
  readonly depth: number;
  readonly tree: Tree = this;
  readonly base: Lattice;
  /** The forest's box for each cell, and for each of its boxes the first cell within. */
  readonly boxes: Int32Array;
  readonly firstCells: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly ends = [0, 1, 2].map(() => new Float64Array(2));

  constructor(
    readonly grid: Mesh,
    readonly forest: Forest,
  ) {
    ({
      dim: this.dim,
      reference: this.reference,
      box: this.box,
      extent: this.extent,
      cellSize: this.cellSize,
      map: this.map,
      axes: this.axes,
    } = grid);
    this.base = grid.lattice as Lattice;
    const leaves: number[] = [];
    this.firstCells = new Int32Array(forest.children.length);
    for (let root = 0; root < forest.rootCount; root++)
      forest.visitLeaves(root, (leaf) => {
        this.firstCells[leaf] = leaves.push(leaf) - 1;
      });
    for (let box = forest.children.length - 1; box >= 0; box--)
      if (forest.children[box] >= 0) this.firstCells[box] = this.firstCells[forest.children[box]];
    this.boxes = Int32Array.from(leaves);
    this.cellCount = leaves.length;
    this.depth = forest.findDepth();
    const { faces } = this.reference;
    this.neighbours = new Int32Array(this.cellCount * faces.length).map((_, slot) => {
      const face = slot % faces.length;
      const next = forest.beside(leaves[(slot - face) / faces.length], faces[face].normal);
      if (next < 0) return -1;
      // Of four finer cells, the first that touches the face.
      const child =
        forest.children[next] < 0
          ? next
          : forest.children[next] + (face & 1 ? 0 : 1 << (face >> 1));
      return this.firstCells[child];
    });
  }

  levelOf(cell: number): number {
    return this.forest.levels[this.boxes[cell]];
  }

  indexOf(cell: number, axis: number): number {
    return this.forest.indices[3 * this.boxes[cell] + axis];
  }

  cellAt(level: number, i: number, j: number, k: number): number {
    const box = this.forest.findAround(level, i, j, k);
    return box < 0 || this.forest.children[box] >= 0 ? -1 : this.firstCells[box];
  }

  finerNeighbours(cell: number, face: number): number[] | undefined {
    const next = this.neighbour(cell, face);
    if (next < 0 || this.levelOf(next) <= this.levelOf(cell)) return undefined;
    // The balance makes them all leaves, and they are siblings.
    const others = this.reference.faces[face & ~1].vertices.toSorted((a, b) => a - b);
    return others.map((child) => this.firstCells[this.boxes[next] + child]);
  }

  hats(): HatLevel {
    return new TreeHats(this.forest);
  }

  neighbour(cell: number, face: number): number {
    return this.neighbours[2 * this.dim * cell + face];
  }

  cellKeyOf(cell: number): number {
    const { base } = this;
    const level = this.levelOf(cell);
    if (this.map || base.sizeCount === 1) return this.map ? UNSHARED : level;
    const size = base.sizeAt(
      this.indexOf(cell, 0) >> level,
      this.indexOf(cell, 1) >> level,
      this.indexOf(cell, 2) >> level,
    );
    return level * base.sizeCount + size;
  }

  /** A plane gets the same coordinate from every level, since its fraction of a box is exact. */
  private planeAt(axis: number, level: number, index: number): number {
    const planes = this.base.planes[axis];
    const own = index >> level;
    const fraction = (index - (own << level)) / (1 << level);
    return fraction === 0 ? planes[own] : planes[own] + fraction * (planes[own + 1] - planes[own]);
  }

  /** Sets `ends` to those of one of the forest's boxes. */
  private loadEnds(box: number): void {
    const { levels, indices } = this.forest;
    for (let axis = 0; axis < this.dim; axis++) {
      this.ends[axis][0] = this.planeAt(axis, levels[box], indices[3 * box + axis]);
      this.ends[axis][1] = this.planeAt(axis, levels[box], indices[3 * box + axis] + 1);
    }
  }

  load(cell: number, out: Cell): void {
    this.loadEnds(this.boxes[cell]);
    out.setBox(this.ends, FIRST);
    if (this.axes) out.turn(this.axes);
  }

  private readonly vertices = once(() => {
    const table = new PointTable();
    const size = 1 << this.dim;
    const numbers = new Int32Array(this.cellCount * size).map((_, at) => {
      const cell = at >> this.dim;
      const along = (axis: number): number =>
        wrapped(
          this.base,
          axis,
          (this.indexOf(cell, axis) + (((at % size) >> axis) & 1)) <<
            (this.depth - this.levelOf(cell)),
          1 << this.depth,
        );
      return table.numberOf(along(0), along(1), along(2), 0);
    });
    return { numbers, count: table.count };
  });

  get vertexCount(): number {
    return this.vertices().count;
  }

  verticesOf(cell: number, out: Int32Array): void {
    const { numbers } = this.vertices();
    for (let v = 0; v < 1 << this.dim; v++) out[v] = numbers[(cell << this.dim) + v];
  }

  classify(cutter: Cutter, visit: (cell: number, state: true | Cutter) => void): void {
    const { forest, ends } = this;
    const [low, high] = [new Float64Array(3), new Float64Array(3)];
    const descend = (box: number, state: true | Cutter): void => {
      const first = forest.children[box];
      if (first < 0) visit(this.firstCells[box], state);
      for (let child = first; first >= 0 && child < first + (1 << this.dim); child++) {
        this.loadEnds(child);
        for (let axis = 0; axis < this.dim; axis++) [low[axis], high[axis]] = ends[axis];
        const own = state === true || stateOfBox(state, this.axes, low, high);
        if (own) descend(child, own);
      }
    };
    this.grid.classify(cutter, descend);
  }

  cellsNear(given: Vector, tolerance: number): number[] {
    const point = alongAxes(this.axes, given);
    const { forest, ends } = this;
    const cells: number[] = [];
    const descend = (box: number): void => {
      const first = forest.children[box];
      if (first < 0) cells.push(this.firstCells[box]);
      for (let child = first; first >= 0 && child < first + (1 << this.dim); child++) {
        this.loadEnds(child);
        const isNear = ([low, high]: Float64Array, axis: number): boolean =>
          axis >= this.dim || (low - tolerance <= point[axis] && point[axis] <= high + tolerance);
        if (ends.every(isNear)) descend(child);
      }
    };
    for (const root of this.grid.cellsNear(given, tolerance)) descend(root);
    return cells;
  }
}

/** Whether {@link refineCells} takes a mesh. */
export function isRefinable(mesh: Mesh): boolean {
  return mesh.tree !== undefined || (mesh.lattice !== undefined && !mesh.reference.simplex);
}

/** How often a refinable mesh's boxes may be halved, before indices overflow or rounding shows in the cells. */
export function maxLevelOf(mesh: Mesh): number {
  const { counts, planes } = mesh.tree?.base ?? (mesh.lattice as Lattice);
  const room = counts.map((count, axis) => {
    const least = planes[axis].reduce(
      (own, x, k) => Math.min(own, x - (planes[axis][k - 1] ?? -Infinity)),
      Infinity,
    );
    return Math.min(MAX_STEPS / count, least / (1e-10 * mesh.extent[axis]));
  });
  return Math.max(0, Math.floor(Math.log2(Math.min(...room))));
}

/**
 * A mesh with some cells halved along every axis, and any others that the balance needs. `earlier`
 * gives each of its cells' number in the given mesh, or −1 if that cell is new.
 */
export function refineCells(
  mesh: Mesh,
  cells: readonly number[],
): { mesh: Mesh; earlier: Int32Array } {
  if (!isRefinable(mesh))
    throw new InputError(
      'Only a Cartesian grid can be refined locally, and not one of simplices or a mesh from a file.',
      { subject: 'mesh' },
    );
  const old = mesh instanceof TreeGrid ? mesh : undefined;
  const grid = old?.grid ?? mesh;
  const needed = mesh.cellCount + cells.length * (2 ** mesh.dim - 1);
  if (needed > MAX_TREE_CELLS)
    throw new InputError(
      `The refined mesh is too large for memory: it would have ${needed} cells, and the limit is ${MAX_TREE_CELLS}.`,
      { subject: 'mesh' },
    );
  const forest = new Forest(grid.lattice as Lattice, old?.forest);
  const known = forest.children.length;
  const limit = maxLevelOf(mesh);
  for (const box of cells.map((cell) => old?.boxes[cell] ?? cell)) {
    if (forest.levels[box] >= limit)
      throw new InputError(`A cell of this grid can be halved only ${limit} times.`, {
        subject: 'mesh',
      });
    forest.split(box);
  }
  const refined = new TreeGrid(grid, forest);
  return {
    mesh: refined,
    earlier: refined.boxes.map((box) => (box < known ? (old?.firstCells[box] ?? box) : -1)),
  };
}
