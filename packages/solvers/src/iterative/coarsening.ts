import { SparseMatrix } from '../matrix.js';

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
  readonly degree: number;
  /** Whether the cells are split into simplices along their main diagonal. */
  readonly simplicial: boolean;
}

/** Higher degree drops to linear on the same cells. Then the short sides of the cells double. */
function coarseningFactors({ degree, spacing }: LatticeLayout, extents: number[]): number[] {
  if (degree > 1) return spacing.map(() => 1);
  const shortest = Math.min(...spacing.filter((_, axis) => extents[axis] > 1));
  return spacing.map((size, axis) => (extents[axis] > 1 && size < 1.45 * shortest ? 2 : 1));
}

function largestOf(values: Float64Array | Uint8Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

/** The next coarser level, and the interpolation from it. */
export function coarsen(fine: LatticeLayout): {
  layout: LatticeLayout;
  prolongation: SparseMatrix;
} {
  const { positions, components } = fine;
  const dim = positions.length;
  const size = components.length;
  const extents = positions.map(largestOf);
  const factors = coarseningFactors(fine, extents);
  const counts = extents.map((extent, axis) => Math.ceil(extent / factors[axis]) + 2);
  const kinds = largestOf(components) + 1;
  const strides = counts.map((_, axis) => counts.slice(0, axis).reduce((a, b) => a * b, kinds));

  // The coarse unknowns that interpolate to fine unknown i, as slots of the whole lattice.
  const slots = new Int32Array(2 ** dim);
  const weights = new Float64Array(2 ** dim);
  const steps = new Int32Array(dim);
  const fractions = new Float64Array(dim + 1);
  const stencil = (i: number): number => {
    let between = 0;
    slots[0] = components[i];
    for (let axis = 0; axis < dim; axis++) {
      const position = positions[axis][i] / factors[axis];
      const cell = Math.floor(position + 1e-6);
      slots[0] += cell * strides[axis];
      if (position - cell < 1e-6) continue;
      let k = between++;
      for (; k > 0 && fractions[k - 1] < position - cell; k--) {
        fractions[k] = fractions[k - 1];
        steps[k] = steps[k - 1];
      }
      fractions[k] = position - cell;
      steps[k] = strides[axis];
    }
    fractions[between] = 0;
    weights[0] = fine.simplicial ? 1 - fractions[0] : 1;
    let count = 1;
    for (let k = 0; k < between; k++) {
      if (fine.simplicial) {
        slots[count] = slots[k] + steps[k];
        weights[count++] = fractions[k] - fractions[k + 1];
        continue;
      }
      for (let c = 0; c < count; c++) {
        slots[count + c] = slots[c] + steps[k];
        weights[count + c] = weights[c] * fractions[k];
        weights[c] *= 1 - fractions[k];
      }
      count *= 2;
    }
    return count;
  };

  const numbers = new Int32Array(strides[dim - 1] * counts[dim - 1]);
  let entries = 0;
  for (let i = 0; i < size; i++) {
    for (let k = stencil(i) - 1; k >= 0; k--) {
      if (!(weights[k] > 1e-6)) continue;
      numbers[slots[k]] |= fine.nearCut[i] ? 3 : 1;
      entries++;
    }
  }
  let coarseSize = 0;
  for (let slot = 0; slot < numbers.length; slot++) coarseSize += numbers[slot] & 1;
  const layout: LatticeLayout = {
    positions: positions.map(() => new Float64Array(coarseSize)),
    spacing: fine.spacing.map((length, axis) => length * factors[axis]),
    components: new Uint8Array(coarseSize),
    nearCut: new Uint8Array(coarseSize),
    degree: 1,
    simplicial: fine.simplicial,
  };
  for (let slot = 0, next = 0; slot < numbers.length; slot++) {
    if (numbers[slot] === 0) continue;
    for (let axis = 0; axis < dim; axis++) {
      layout.positions[axis][next] = Math.floor(slot / strides[axis]) % counts[axis];
    }
    layout.components[next] = slot % kinds;
    layout.nearCut[next] = numbers[slot] >> 1;
    numbers[slot] = next++;
  }
  const prolongation = new SparseMatrix(size, coarseSize, entries);
  const { rowStart, columnIndex, values } = prolongation;
  for (let i = 0, used = 0; i < size; rowStart[++i] = used) {
    for (let k = 0, count = stencil(i); k < count; k++) {
      if (!(weights[k] > 1e-6)) continue;
      let place = used++;
      for (; place > rowStart[i] && columnIndex[place - 1] > numbers[slots[k]]; place--) {
        columnIndex[place] = columnIndex[place - 1];
        values[place] = values[place - 1];
      }
      columnIndex[place] = numbers[slots[k]];
      values[place] = weights[k];
    }
  }
  return { layout, prolongation };
}
