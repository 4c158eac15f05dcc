// Kernels on compressed rows with ascending columns.
import { addTo, at, get, index } from './memory';

/** Row `row` of A times x. */
export function rowProduct(starts: usize, columns: usize, values: usize, row: i32, x: usize): f64 {
  const end = index(starts, row + 1);
  let k = index(starts, row);
  let value = at(values, k);
  let column = columns + ((<usize>k) << 2);
  let first = 0.0;
  let second = 0.0;
  // Four at a time, with constant offsets: the loop's own work would otherwise outweigh the products.
  for (; k + 3 < end; k += 4, value += 32, column += 16) {
    first +=
      load<f64>(value) * get(x, load<i32>(column)) +
      load<f64>(value, 8) * get(x, load<i32>(column, 4));
    second +=
      load<f64>(value, 16) * get(x, load<i32>(column, 8)) +
      load<f64>(value, 24) * get(x, load<i32>(column, 12));
  }
  for (; k < end; k++) first += get(values, k) * get(x, index(columns, k));
  return first + second;
}

/** y = A x */
export function multiply(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  x: usize,
  y: usize,
): void {
  for (let row = 0; row < rows; row++) {
    store<f64>(at(y, row), rowProduct(starts, columns, values, row, x));
  }
}

/** y += Aᵀ x */
export function addTransposed(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  x: usize,
  y: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const factor = get(x, row);
    const end = index(starts, row + 1);
    for (let k = index(starts, row); k < end; k++) {
      addTo(y, index(columns, k), get(values, k) * factor);
    }
  }
}

/** A forward Gauss–Seidel sweep from x = 0, which reads only the lower triangle. */
export function sweepForward(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  b: usize,
  x: usize,
  inverseDiagonal: usize,
): void {
  for (let row = 0; row < rows; row++) {
    let sum = get(b, row);
    for (let k = index(starts, row); index(columns, k) < row; k++) {
      sum -= get(values, k) * get(x, index(columns, k));
    }
    store<f64>(at(x, row), sum * get(inverseDiagonal, row));
  }
}

export function sweepBackward(
  starts: usize,
  columns: usize,
  values: usize,
  rows: i32,
  b: usize,
  x: usize,
  inverseDiagonal: usize,
): void {
  for (let row = rows - 1; row >= 0; row--) {
    const residual = get(b, row) - rowProduct(starts, columns, values, row, x);
    addTo(x, row, residual * get(inverseDiagonal, row));
  }
}

/** Adds a dense block, stored by rows. `sorted` lists its unknowns, which ascend. */
export function addBlock(
  starts: usize,
  columns: usize,
  values: usize,
  size: i32,
  sorted: usize,
  block: usize,
): void {
  for (let i = 0; i < size; i++) {
    const row = index(sorted, i);
    const source = at(block, i * size);
    const last = index(starts, row + 1) - 1;
    let k = index(starts, row);
    // Walking along the dense row of a global unknown would cost n per block.
    const bisect = last - k > 16 * size;
    for (let j = 0; j < size; j++) {
      const column = index(sorted, j);
      for (let high = bisect ? last : k; k < high; ) {
        const middle = k + ((high - k) >> 1);
        if (index(columns, middle) < column) k = middle + 1;
        else high = middle;
      }
      while (index(columns, k) < column) k++;
      addTo(values, k++, get(source, j));
    }
  }
}
