import { SparseMatrix } from '../matrix.js';
import type { Pool } from '../parallel/pool.js';
import type { IndexLists } from '../pattern.js';
import type { SparseVector } from '../sparse-vector.js';

/** The continuous multilinear functions on a locally refined lattice. Positions are in the cells of the plain one. */
export interface HatLevel {
  /** Whether nothing is refined. */
  readonly isPlain: boolean;
  /** Visits the hats that are not zero at a position. One may come several times, with parts of its value. */
  valuesAt(position: readonly number[], add: (hat: number, value: number) => void): void;
  positionOf(hat: number, axis: number): number;
  /** Those on the lattice with one level less. */
  coarser(): HatLevel;
}

/** Where the unknowns lie on a lattice of cells: all that multigrid needs of a discretisation. */
export interface LatticeLayout {
  /** One array per axis: each unknown's position, in cells from the lattice's corner. */
  readonly positions: readonly Float64Array[];
  /** The cells' size along each axis. */
  readonly spacing: readonly number[];
  /** Each unknown's scalar component. Only like components are interpolated together. */
  readonly components: Uint8Array;
  /** 1 for the unknowns near the boundary, which get a stronger smoother. */
  readonly nearCut: Uint8Array;
  /** 1 for those of them that lie only in badly cut cells. */
  readonly onSlivers?: Uint8Array;
  readonly degree: number;
  /** How many functions each cell adds along an axis: fewer than the degree for smooth splines. Default: the degree. */
  readonly perCell?: number;
  /** Whether the cells are split into simplices along their main diagonal. */
  readonly simplicial: boolean;
  /** Present if the lattice is refined locally. */
  readonly hats?: HatLevel;
  /** Then for each unknown, bit l is set if it belongs to a cell of level l near the boundary. */
  readonly levels?: Int32Array;
}

/** Higher degree drops to linear on the same cells, unless that has as many functions. Then the short sides of the cells double. */
function coarseningFactors(
  { degree, perCell = degree, spacing }: LatticeLayout,
  extents: number[],
): number[] {
  if (perCell > 1) return spacing.map(() => 1);
  const shortest = Math.min(...spacing.filter((_, axis) => extents[axis] > 1));
  return spacing.map((size, axis) => (extents[axis] > 1 && size < 1.45 * shortest ? 2 : 1));
}

function largestOf(values: Float64Array | Uint8Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

/** The coarse lattice has a slot for each node and kind of component, along x first. */
interface Slots {
  readonly factors: readonly number[];
  readonly counts: readonly number[];
  readonly strides: readonly number[];
  readonly kinds: number;
}

/** A position nearer than this to a coarse plane lies in it. */
const NEGLIGIBLE = 1e-6;

/** For each fine unknown in turn, the slots that interpolate to it, ascending, and their weights. */
function interpolation(
  { positions, components, simplicial }: LatticeLayout,
  { factors, strides }: Slots,
): IndexLists & { weights: Float64Array } {
  const dim = positions.length;
  const size = components.length;
  const starts = new Int32Array(size + 1);
  // Room that is not used costs nothing.
  const indices = new Int32Array(size * 2 ** dim);
  const weights = new Float64Array(indices.length);
  const steps = new Int32Array(dim);
  const fractions = new Float64Array(dim + 1);
  for (let i = 0; i < size; i++) {
    const first = starts[i];
    let slot = components[i];
    let between = 0;
    for (let axis = 0; axis < dim; axis++) {
      const position = positions[axis][i] / factors[axis];
      const cell = Math.floor(position + NEGLIGIBLE);
      slot += cell * strides[axis];
      if (position - cell < NEGLIGIBLE) continue;
      // A simplex is found by taking the axes in the order of their fractions.
      let k = between++;
      for (; simplicial && k > 0 && fractions[k - 1] < position - cell; k--) {
        fractions[k] = fractions[k - 1];
        steps[k] = steps[k - 1];
      }
      fractions[k] = position - cell;
      steps[k] = strides[axis];
    }
    fractions[between] = 0;
    indices[first] = slot;
    weights[first] = simplicial ? 1 - fractions[0] : 1;
    let end = first + 1;
    for (let k = 0; k < between; k++) {
      if (simplicial) {
        slot += steps[k];
        indices[end] = slot;
        weights[end] = fractions[k] - fractions[k + 1];
        if (weights[end] > NEGLIGIBLE) end++;
        continue;
      }
      for (let c = first, last = end; c < last; c++, end++) {
        indices[end] = indices[c] + steps[k];
        weights[end] = weights[c] * fractions[k];
        weights[c] *= 1 - fractions[k];
      }
    }
    starts[i + 1] = end;
  }
  return {
    starts,
    indices: indices.subarray(0, starts[size]),
    weights: weights.subarray(0, starts[size]),
  };
}

/** 1 in each slot that is used, and 3 if that is near the boundary. */
function marksOf({ starts, indices }: IndexLists, nearCut: Uint8Array, length: number): Int32Array {
  const marks = new Int32Array(length);
  for (let i = 0; i < nearCut.length; i++) {
    const mark = nearCut[i] ? 3 : 1;
    for (let k = starts[i]; k < starts[i + 1]; k++) marks[indices[k]] |= mark;
  }
  return marks;
}

/** The layout of the marked slots. It turns their marks into their numbers. */
function coarseLayout(
  fine: LatticeLayout,
  { factors, counts, kinds }: Slots,
  marks: Int32Array,
): LatticeLayout {
  let size = 0;
  for (let slot = 0; slot < marks.length; slot++) size += marks[slot] & 1;
  const positions = counts.map(() => new Float64Array(size));
  const [components, nearCut] = [new Uint8Array(size), new Uint8Array(size)];
  for (let slot = 0, next = 0; slot < marks.length; slot++) {
    if (marks[slot] === 0) continue;
    let node = (slot / kinds) | 0;
    components[next] = slot - node * kinds;
    for (let axis = 0; axis < counts.length; axis++) {
      positions[axis][next] = node % counts[axis];
      node = (node / counts[axis]) | 0;
    }
    nearCut[next] = marks[slot] >> 1;
    marks[slot] = next++;
  }
  const spacing = fine.spacing.map((length, axis) => length * factors[axis]);
  return { positions, spacing, components, nearCut, degree: 1, simplicial: fine.simplicial };
}

/** On a refined lattice a higher degree drops to linear too, and then one level of refinement goes at a time. */
function coarsenRefined(
  fine: LatticeLayout,
  own: HatLevel,
  pool: Pool,
): ReturnType<typeof coarsen> {
  const hats = fine.degree > 1 ? own : own.coarser();
  const kinds = largestOf(fine.components) + 1;
  const size = fine.components.length;
  const numbers = new Map<number, number>();
  const starts = new Int32Array(size + 1);
  const [indices, weights, nearCut]: number[][] = [[], [], []];
  for (let i = 0; i < size; i++) {
    hats.valuesAt(
      fine.positions.map((axis) => axis[i]),
      (hat, value) => {
        const slot = kinds * hat + fine.components[i];
        const number = numbers.get(slot) ?? numbers.size;
        numbers.set(slot, number);
        nearCut[number] ||= fine.nearCut[i];
        indices.push(number);
        weights.push(value);
      },
    );
    starts[i + 1] = indices.length;
  }
  const slots = [...numbers.keys()];
  const layout = {
    positions: fine.positions.map((_, axis) =>
      Float64Array.from(slots, (slot) => hats.positionOf(Math.floor(slot / kinds), axis)),
    ),
    spacing: fine.spacing,
    components: Uint8Array.from(slots, (slot) => slot % kinds),
    nearCut: Uint8Array.from(nearCut),
    degree: 1,
    simplicial: false,
    hats: hats.isPlain ? undefined : hats,
  };
  const fill = (i: number, row: SparseVector): void => {
    for (let k = starts[i]; k < starts[i + 1]; k++) row.add(indices[k], weights[k]);
  };
  return { layout, prolongation: SparseMatrix.fromRows(size, slots.length, fill, pool) };
}

/** The next coarser level, and the interpolation from it. */
export function coarsen(
  fine: LatticeLayout,
  pool: Pool,
): {
  layout: LatticeLayout;
  prolongation: SparseMatrix;
} {
  if (fine.hats) return coarsenRefined(fine, fine.hats, pool);
  const extents = fine.positions.map(largestOf);
  const factors = coarseningFactors(fine, extents);
  const counts = extents.map((extent, axis) => Math.ceil(extent / factors[axis]) + 2);
  const kinds = largestOf(fine.components) + 1;
  const strides = counts.map((_, axis) => counts.slice(0, axis).reduce((a, b) => a * b, kinds));
  const slots = { factors, counts, strides, kinds };
  const lists = interpolation(fine, slots);
  const numbers = marksOf(
    lists,
    fine.nearCut,
    counts.reduce((a, b) => a * b, kinds),
  );
  const layout = coarseLayout(fine, slots, numbers);
  const { starts, indices, weights } = lists;
  const prolongation = new SparseMatrix(
    fine.components.length,
    layout.components.length,
    indices.length,
    pool,
  );
  const { columnIndex } = prolongation;
  prolongation.rowStart.set(starts);
  prolongation.values.set(weights);
  for (let k = 0; k < indices.length; k++) columnIndex[k] = numbers[indices[k]];
  return { layout, prolongation };
}
