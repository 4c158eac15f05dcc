import {
  type BoxFunction,
  compileBounds,
  formatPoint,
  InputError,
  type Scalar,
} from '@cutfem/expressions';
import { Leaf, leaf } from '@cutfem/geometry';
import type { Cell } from '../cell.js';
import type { Background, CellCut, Cutter } from '../cutter.js';
import { mapPoint } from '../frame.js';
import { affineLeaf, type CellLeaf, ImplicitCellCut, valueOrZero } from './cell-cut.js';
import { LocalFunction } from './local-function.js';
import { Polynomial } from './polynomial.js';
import { Workspace } from './workspace.js';

/** Lebesgue constants of evenly spaced nodes on a segment, by degree, rounded up. */
const LEBESGUE = [1, 1, 1.25, 1.64, 2.21, 3.11, 4.55];

/** Cuts with the continuous Lagrange interpolant of a level set, on evenly spaced nodes. */
export class InterpolatedCutter implements Cutter {
  private readonly formula: Leaf;
  private readonly bound: BoxFunction;
  private readonly workspace = new Workspace();

  constructor(
    expression: Scalar,
    private readonly degree: number,
    private readonly background: Background,
  ) {
    this.formula = new Leaf(expression);
    this.bound = compileBounds([expression]);
  }

  within(low: Float64Array, high: Float64Array): boolean | Cutter {
    const { cellSize, dim } = this.background;
    const ends = new Float64Array(2);
    // The interpolant in the box depends on nodes up to a cell away, and may overshoot them.
    this.bound(
      low.map((x, i) => x - cellSize[i]),
      high.map((x, i) => x + cellSize[i]),
      ends,
    );
    const overshoot = ((ends[1] - ends[0]) * (LEBESGUE[this.degree] ** dim - 1 + 1e-6)) / 2;
    return ends[1] < -overshoot ? true : ends[0] > overshoot ? false : this;
  }

  cut(cell: Cell): CellCut {
    const own = this.leafOn(cell);
    return new ImplicitCellCut(cell, leaf(own), [own], this.background.extent, this.workspace);
  }

  private leafOn(cell: Cell): CellLeaf {
    const { reference } = cell;
    const { degree } = this;
    const nodes = reference.lattice(degree).map((node) => node.map((i) => i / degree));
    const values = nodes.map((node, n) => {
      const point = degree === 1 ? cell.vertex(n) : mapPoint(cell.frame, node);
      const value = valueOrZero(this.formula, point, this.background.extent);
      if (Number.isFinite(value)) return value;
      throw new InputError(
        `The level set is ${value} at the node ${formatPoint(point, reference.dim)}.`,
      );
    });
    const polynomial = (): Polynomial => new Polynomial(reference, degree, values);
    const formula = (): Leaf => new Leaf(polynomial().graphOn(cell));
    if (degree === 1 && reference.simplex) return affineLeaf(cell, values, formula);
    let faces = 0;
    for (const [k, { frame, normal }] of reference.faces.entries()) {
      const isOff = (node: readonly number[]): boolean =>
        Math.abs(normal.reduce((sum, entry, i) => sum + entry * (node[i] - frame[i]), 0)) > 1e-9;
      if (nodes.every((node, n) => values[n] === 0 || isOff(node))) faces |= 1 << k;
    }
    return { f: new LocalFunction(polynomial(), reference.identity), faces, formula };
  }
}
