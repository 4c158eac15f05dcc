// The map of a mesh of isoparametric cells. General quadrilaterals cannot be flattened to
// parallelograms that still meet, so in the mesh's own coordinates the cells lie apart: each is a copy
// of one square, cube or regular simplex, and a polynomial of its own takes it to its place.

import {
  COORDINATES,
  constant,
  mul,
  ONE,
  type Scalar,
  sub,
  sum,
  type Variable,
  variable,
} from '@cutfem/expressions';
import { GridMap, space, Zone } from '@cutfem/geometry';
import { Cell, mapPoint, type ReferenceCell, type Vector } from '@cutfem/quadrature';
import type { Topology } from './topology.js';

const UP: Vector = [0, 0, 1];

/**
 * A square, cube or regular simplex within a box of side `scale`. Its faces are congruent, and it
 * has the orientation of the reference cell.
 */
function regularCell(reference: ReferenceCell, scale: number): Cell {
  const triangle = [0, 0, 0, 1, 0, 0, 0.5, Math.sqrt(0.75), 0];
  const tetrahedron = [0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 0, 1];
  const simplex = reference.dim === 2 ? triangle : tetrahedron;
  const cell = new Cell(reference);
  cell.vertices.set(
    (reference.simplex ? simplex : reference.vertices.flat()).map((x) => scale * x),
  );
  cell.update();
  return cell;
}

/** Newton's forward formula, Σ Δᵅx Π C(order·tᵢ, αᵢ). The coefficients are a copy's origin, and then the differences. */
function graphOf(model: Cell, order: number, coefficients: readonly Scalar[]): Scalar[] {
  const { reference, inverse } = model;
  const axes = [0, 1, 2].slice(0, reference.dim);
  const offsets = axes.map((i) => sub(variable(COORDINATES[i]), coefficients[i]));
  const binomials = axes.map((j) => {
    const s = sum(axes.map((i) => mul(constant(order * inverse[3 * j + i]), offsets[i])));
    const own = [ONE];
    for (let k = 0; k < order; k++)
      own.push(mul(own[k], mul(constant(1 / (k + 1)), sub(s, constant(k)))));
    return own;
  });
  const basis = reference
    .lattice(order)
    .map((index) => axes.reduce((product, j) => mul(product, binomials[j][index[j]]), ONE));
  return axes.map((i) =>
    sum(basis.map((term, k) => mul(coefficients[(k + 1) * axes.length + i], term))),
  );
}

/**
 * Pairs of nodes. Subtracting the second value of each pair from the first, in this order, turns
 * nodal values into forward differences.
 */
function differencing({ reference, order }: Topology): [number, number][] {
  const lattice = reference.lattice(order);
  const pairs: [number, number][] = [];
  for (let axis = 0; axis < reference.dim; axis++) {
    for (let level = 1; level <= order; level++) {
      for (let k = lattice.length - 1; k > 0; k--) {
        if (lattice[k][axis] < level) continue;
        const before = lattice[k].with(axis, lattice[k][axis] - 1).join();
        pairs.push([k, lattice.findIndex((index) => index.join() === before)]);
      }
    }
  }
  return pairs;
}

export class Atlas extends GridMap {
  /** The copy at the origin. */
  readonly model: Cell;
  /** The side of the box that all the copies fill. */
  readonly side: number;
  private readonly perRow: number;
  private readonly pitch: number;
  private readonly pairs: readonly (readonly [number, number])[];
  private readonly values: Float64Array;
  private loaded = -1;
  private readonly zones = new Map<number, Zone>();

  /**
   * `length` is the size of the physical mesh. The copies are scaled to fill about as much room, so
   * that tolerances mean the same in both.
   */
  constructor(
    private readonly topology: Topology,
    length: number,
  ) {
    const { reference, order, size, cellCount } = topology;
    const perRow = Math.ceil(cellCount ** (1 / reference.dim));
    const scale = 2 ** Math.round(Math.log2(length / perRow));
    const model = regularCell(reference, scale);
    const coefficients = Array.from(
      { length: (size + 1) * reference.dim },
      (_, k): Variable => ({ key: `map coefficient ${k}` }),
    );
    super(reference.dim, graphOf(model, order, coefficients.map(variable)), coefficients);
    this.model = model;
    this.perRow = perRow;
    this.pitch = 2 * scale;
    this.side = this.pitch * perRow;
    this.pairs = differencing(topology);
    this.values = new Float64Array(coefficients.length);
  }

  originOf(cell: number): Vector {
    const { perRow, pitch } = this;
    const row = Math.floor(cell / perRow);
    return [pitch * (cell % perRow), pitch * (row % perRow), pitch * Math.floor(row / perRow)];
  }

  /** The cell whose copy holds a point, or is within half a side of it. */
  cellAt(point: Vector): number {
    let cell = 0;
    for (let i = this.dim - 1; i >= 0; i--)
      cell = cell * this.perRow + Math.floor(point[i] / this.pitch + 0.25);
    return cell;
  }

  /** The point in the mesh's own coordinates that has these reference coordinates in a cell. */
  pointOf(cell: number, reference: Vector): Vector {
    return space.along(this.originOf(cell), 1, mapPoint(this.model.frame, reference));
  }

  /** Drops the cached coefficients. It must be called when a cell's vertices change. */
  forget(): void {
    this.loaded = -1;
  }

  override coefficientsAt(point: Vector): Float64Array {
    const { dim, values } = this;
    const cell = this.cellAt(point);
    if (cell === this.loaded) return values;
    this.loaded = cell;
    const { nodes, size, coordinates } = this.topology;
    const origin = this.originOf(cell);
    for (let i = 0; i < dim; i++) {
      values[i] = origin[i];
      for (let k = 0; k < size; k++)
        values[(k + 1) * dim + i] = coordinates[3 * nodes[cell * size + k] + i];
      for (const [k, before] of this.pairs)
        values[(k + 1) * dim + i] -= values[(before + 1) * dim + i];
    }
    return values;
  }

  override zoneAt(point: Vector): Zone {
    const cell = this.cellAt(point);
    const zone = this.zones.get(cell) ?? new Zone(this.graphWith(this.coefficientsAt(point)));
    this.zones.set(cell, zone);
    return zone;
  }

  /**
   * A physical point's reference coordinates in a cell, by Newton's method. It is `undefined` if
   * that does not converge, as for a point far outside.
   */
  pullBack(cell: number, position: Vector): Vector | undefined {
    const { model } = this;
    const near = this.pointOf(cell, model.reference.centre);
    const target = [position[0], position[1], position[2] ?? 0];
    let point = near;
    let previous = Infinity;
    for (let i = 0; i < 50; i++) {
      const [x, a, b, c = UP] = this.jetAt(point, near);
      const rows = [space.cross(b, c), space.cross(c, a), space.cross(a, b)];
      const miss = space.minus(target, x);
      const step = rows.map((row) => space.dot(row, miss) / space.dot(rows[2], c));
      const change = Math.hypot(...step) / model.size;
      if (!Number.isFinite(change)) return undefined;
      point = space.along(point, Math.min(1, 0.5 / change), step);
      // Far from the origin, rounding ends the convergence early.
      if (change < 1e-10 || (change < 1e-6 && change >= previous))
        return model.pullBack(space.minus(point, this.originOf(cell)));
      previous = change;
    }
    return undefined;
  }
}
