import { checkOptions, InputError } from '@cutfem/expressions';
import { endsMeet, type GridMap } from '@cutfem/geometry';
import {
  type Cell,
  type Cutter,
  kuhnSimplices,
  ReferenceCell,
  type Vector,
} from '@cutfem/quadrature';
import { MIN_CLOSED_COUNT, wrapped } from './closed-axes.js';
import type { GridOptions } from './grid-options.js';
import { mapOf, withKnotsOfMap } from './mapped-grid.js';
import { type Box, extentOf, type Lattice, type Mesh, UNSHARED } from './mesh.js';
import { type Axes, alongAxes, boxInSpace, checkedAxes, stateOfBox } from './turning.js';

const MAX_CELLS = 2 ** 27;

/** A coordinate in units of cells, counted from the first of these planes. */
export function positionAmong(planes: Float64Array, x: number): number {
  let [low, high] = [0, planes.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (planes[middle] <= x) low = middle;
    else high = middle;
  }
  return low + (x - planes[low]) / (planes[high] - planes[low]);
}

/** Numbers the runs of spans that are equal but for rounding. */
function classesOf(sizes: readonly number[]): { numbers: number[]; count: number } {
  let [count, size] = [0, Number.NaN];
  const numbers = sizes.map((own) => {
    if (!(Math.abs(own - size) <= 1e-13 * size)) [count, size] = [count + 1, own];
    return count - 1;
  });
  return { numbers, count };
}

/**
 * What lies across one face of a cell: the step to the neighbour's box, and the neighbour's place
 * within that box.
 */
interface Crossing {
  readonly step: Vector;
  readonly place: number;
}

function crossingsOf(shapes: Lattice['shapes'], reference: ReferenceCell): Crossing[][] {
  const steps = ReferenceCell.of(reference.dim, false).faces.map(({ normal }) => normal);
  const candidates = [[0, 0, 0], ...steps].flatMap((step) =>
    shapes.map((_, place) => ({ step, place })),
  );
  return shapes.map((own, ownPlace) =>
    reference.faces.map(({ vertices }) => {
      const sharesFace = ({ step, place }: Crossing, index: number): boolean =>
        index !== ownPlace &&
        vertices.every((v) =>
          shapes[place].some((other) => other.every((x, i) => x + step[i] === own[v][i])),
        );
      return candidates.find(sharesFace) as Crossing;
    }),
  );
}

/**
 * A grid stores nothing per cell. Each box holds m cells, which is 1, 2 or 6, and the one at place
 * s in box (i, j, k) has the number s + m·(i + nx·(j + ny·k)).
 */
class Grid implements Mesh, Lattice {
  readonly dim: number;
  readonly reference: ReferenceCell;
  readonly lattice: Lattice = this;
  readonly shapes: Lattice['shapes'];
  readonly spacing: readonly number[];
  readonly cellSize: Vector;
  readonly extent: Vector;
  readonly cellCount: number;
  readonly vertexCount: number;
  readonly isEven: boolean;
  readonly planes: Float64Array[];
  readonly periods: Vector;
  readonly sizeCount: number;
  private readonly sizeClasses: ReturnType<typeof classesOf>[];
  private readonly crossings: Crossing[][];
  private readonly index = new Int32Array(3);

  constructor(
    readonly box: Box,
    readonly counts: readonly number[],
    simplicial: boolean,
    knots: GridOptions['knots'],
    readonly map: GridMap | undefined,
    readonly axes: Axes | undefined,
  ) {
    this.isEven = !knots;
    this.dim = box.length;
    this.reference = ReferenceCell.of(this.dim, simplicial);
    this.shapes = simplicial ? kuhnSimplices(this.dim) : [this.reference.vertices];
    this.cellCount = counts.reduce((a, b) => a * b, this.shapes.length);
    if (this.cellCount > MAX_CELLS) {
      throw new InputError(
        `The mesh is too large for memory: it has ${this.cellCount.toPrecision(3)} cells, and the limit is ${MAX_CELLS}.`,
      );
    }
    this.periods = [0, 1, 2].map((axis) =>
      map && axis < this.dim && endsMeet(map, box, axis) ? box[axis][1] - box[axis][0] : 0,
    );
    if (counts.some((count, axis) => this.periods[axis] > 0 && count < MIN_CLOSED_COUNT))
      throw new InputError(
        `The map's ends meet, so the grid needs at least ${MIN_CLOSED_COUNT} cells on the way round.`,
      );
    this.vertexCount = counts.reduce((a, b) => a * (b + 1), 1);
    this.spacing = box.map(([low, high], axis) => (high - low) / counts[axis]);
    const sizes = this.spacing.map(
      (size, axis) => knots?.[axis].slice(1).map((knot, k) => knot - knots[axis][k]) ?? [size],
    );
    const inSpace = (lengths: Vector): Vector =>
      axes
        ? Array.from(
            boxInSpace(
              axes,
              Float64Array.from(lengths, (own) => -own),
              Float64Array.from(lengths),
            )[1],
          )
        : lengths;
    this.cellSize = inSpace(
      [0, 1, 2].map((axis) => sizes[axis]?.reduce((a, b) => Math.max(a, b)) ?? 0),
    );
    this.extent = inSpace(extentOf(box));
    this.sizeClasses = [0, 1, 2].map((axis) => classesOf(sizes[axis] ?? [0]));
    this.sizeCount = this.sizeClasses.reduce((product, { count }) => product * count, 1);
    if (sizes.some((own, axis) => own.some((size) => size < 1e-11 * this.extent[axis]))) {
      throw new InputError(
        'The cells are too small beside their distance from the origin. Move the shape nearer to it.',
      );
    }
    this.planes = [0, 1, 2].map((axis) => {
      if (knots?.[axis]) return Float64Array.from(knots[axis]);
      const [low, high] = box[axis] ?? [0, 0];
      const count = counts[axis] ?? 1;
      return new Float64Array(count + 1).map((_, i) =>
        i === count ? high : low + ((high - low) * i) / count,
      );
    });
    this.crossings = crossingsOf(this.shapes, this.reference);
  }

  boxOf(cell: number, out: Int32Array): void {
    const box = (cell / this.shapes.length) | 0;
    const row = (box / this.counts[0]) | 0;
    out[0] = box - row * this.counts[0];
    out[2] = (row / this.counts[1]) | 0;
    out[1] = row - out[2] * this.counts[1];
  }

  cellKeyOf(cell: number): number {
    const { index, shapes, sizeCount } = this;
    if (this.map || (sizeCount > 1 && 2 * sizeCount > this.cellCount)) return UNSHARED;
    if (sizeCount === 1) return cell % shapes.length;
    this.boxOf(cell, index);
    return (cell % shapes.length) + shapes.length * this.sizeAt(index[0], index[1], index[2]);
  }

  sizeAt(i: number, j: number, k: number): number {
    const [x, y, z] = this.sizeClasses;
    return (x.numbers[i] ?? 0) + x.count * ((y.numbers[j] ?? 0) + y.count * (z.numbers[k] ?? 0));
  }

  load(cell: number, out: Cell): void {
    const { index, planes } = this;
    this.boxOf(cell, index);
    if (!this.reference.simplex) {
      out.setBox(planes, index);
      if (this.axes) out.turn(this.axes);
      return;
    }
    const steps = this.shapes[cell % this.shapes.length];
    for (let v = 0; v < steps.length; v++) {
      for (let i = 0; i < this.dim; i++)
        out.vertices[3 * v + i] = planes[i][index[i] + steps[v][i]];
    }
    out.update();
  }

  verticesOf(cell: number, out: Int32Array): void {
    const { index, counts } = this;
    this.boxOf(cell, index);
    const steps = this.shapes[cell % this.shapes.length];
    for (let v = 0; v < steps.length; v++) {
      out[v] = 0;
      for (let i = this.dim - 1; i >= 0; i--)
        out[v] = out[v] * (counts[i] + 1) + wrapped(this, i, index[i] + steps[v][i]);
    }
  }

  neighbour(cell: number, face: number): number {
    const { index } = this;
    const { step, place } = this.crossings[cell % this.shapes.length][face];
    this.boxOf(cell, index);
    for (let i = 0; i < this.dim; i++) {
      index[i] = wrapped(this, i, index[i] + step[i]);
      if (index[i] < 0 || index[i] >= this.counts[i]) return -1;
    }
    return this.firstCell(index[0], index[1], index[2]) + place;
  }

  /**
   * Classifies by recursive bisection, so that the cost grows with the boundary and not with the
   * volume.
   */
  classify(cutter: Cutter, visit: (cell: number, state: true | Cutter) => void): void {
    const low = new Float64Array(3);
    const high = new Float64Array(3);
    const descend = (from: number[], to: number[], parent: Cutter): void => {
      let longest = 0;
      for (let i = 0; i < 3; i++) {
        low[i] = this.planes[i][from[i]];
        high[i] = this.planes[i][to[i]];
        if (to[i] - from[i] > to[longest] - from[longest]) longest = i;
      }
      const state = stateOfBox(parent, this.axes, low, high);
      if (state === false) return;
      if (state === true || to[longest] - from[longest] === 1) {
        this.forCells(from, to, (cell) => visit(cell, state));
        return;
      }
      const middle = (from[longest] + to[longest]) >> 1;
      descend(from, to.with(longest, middle), state);
      descend(from.with(longest, middle), to, state);
    };
    descend(
      [0, 0, 0],
      this.planes.map(({ length }) => length - 1),
      cutter,
    );
  }

  cellsNear(given: Vector, tolerance: number): number[] {
    const point = alongAxes(this.axes, given);
    const boxAt = (axis: number, offset: number): number =>
      axis < this.dim ? Math.floor(positionAmong(this.planes[axis], point[axis] + offset)) : 0;
    const from = this.planes.map((_, axis) => Math.max(0, boxAt(axis, -tolerance)));
    const to = this.planes.map(({ length }, axis) =>
      Math.min(length - 1, boxAt(axis, tolerance) + 1),
    );
    const cells: number[] = [];
    this.forCells(from, to, (cell) => cells.push(cell));
    return cells;
  }

  private firstCell(i: number, j: number, k: number): number {
    return this.shapes.length * (i + this.counts[0] * (j + this.counts[1] * k));
  }

  private forCells(from: number[], to: number[], visit: (cell: number) => void): void {
    for (let k = from[2]; k < to[2]; k++) {
      for (let j = from[1]; j < to[1]; j++) {
        const end = this.firstCell(to[0], j, k);
        for (let cell = this.firstCell(from[0], j, k); cell < end; cell++) visit(cell);
      }
    }
  }
}

function checkPlanes(knots: NonNullable<GridOptions['knots']>): void {
  if (!Array.isArray(knots) || !knots.every((own) => Array.isArray(own) && own.length >= 2))
    throw new InputError('"knots" has a list of two or more coordinates for each axis.');
  for (const [axis, own] of knots.entries()) {
    const k = own.findIndex(
      (knot: number, i: number) => !Number.isFinite(knot) || knot <= own[i - 1],
    );
    if (k < 0) continue;
    throw new InputError(
      `The knots must ascend, but knots[${axis}][${k}] = ${own[k]} follows ${own[k - 1]}. To repeat a knot, lower the splines' regularity there.`,
    );
  }
}

/** A background grid of boxes or simplices, in 2D or 3D. */
export function grid(given: GridOptions): Mesh {
  checkOptions('grid', given, ['box', 'cells', 'knots', 'axes', 'type', 'map', 'grading']);
  if (given.grading) checkOptions('a grading', given.grading, ['corners', 'exponent']);
  const options = withKnotsOfMap(given);
  const { knots, type = 'cartesian' } = options;
  if (knots && (options.box || options.cells))
    throw new InputError('Give "knots", or "box" and "cells", not both.');
  if (knots) checkPlanes(knots);
  const box = knots?.map((own) => [own[0], own[own.length - 1]]) ?? options.box;
  const cells = knots?.map(({ length }) => length - 1) ?? options.cells;
  const isRange = (range: readonly number[]): boolean =>
    Array.isArray(range) &&
    range.length === 2 &&
    range.every(Number.isFinite) &&
    range[0] < range[1];
  if (!Array.isArray(box) || ![2, 3].includes(box.length) || !box.every(isRange)) {
    throw new InputError(
      `A box is two or three [low, high] pairs with low < high, not ${JSON.stringify(box)}.`,
    );
  }
  const counts: readonly number[] = Array.isArray(cells) ? cells : box.map(() => cells);
  if (counts.length !== box.length || !counts.every((n) => Number.isInteger(n) && n > 0)) {
    throw new InputError(
      `"cells" is a positive whole number, or ${box.length} of them, not ${JSON.stringify(cells)}.`,
    );
  }
  if (type !== 'cartesian' && type !== 'simplicial') {
    throw new InputError(`A grid's type is "cartesian" or "simplicial", not "${type}".`);
  }
  return new Grid(
    box.map((range) => [...range]),
    [...counts],
    type === 'simplicial',
    knots,
    mapOf(options, box),
    checkedAxes(options, box.length),
  );
}
