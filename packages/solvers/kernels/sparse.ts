// Kernels on compressed rows with ascending columns.
import { addTo, at, get, index, laneSum, pair } from './memory';

/** The entries from `k` up to `end`, times x. */
export function entriesProduct(columns: usize, values: usize, k: i32, end: i32, x: usize): f64 {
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

/** y = A x, in a range of rows. */
export function multiply(
  from: i32,
  to: i32,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
): void {
  for (let row = from; row < to; row++)
    store<f64>(
      at(y, row),
      entriesProduct(columns, values, index(starts, row), index(starts, row + 1), x),
    );
}

/** yᵢ = Σⱼ |aᵢⱼ| */
export function absoluteSums(from: i32, to: i32, starts: usize, values: usize, y: usize): void {
  for (let row = from; row < to; row++) {
    const end = index(starts, row + 1);
    let sums = f64x2.splat(0);
    let k = index(starts, row);
    for (; k + 1 < end; k += 2) sums = f64x2.add(sums, f64x2.abs(pair(values, k)));
    store<f64>(at(y, row), laneSum(sums) + (k < end ? abs(get(values, k)) : 0));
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

/** Adds a dense block, stored by rows. `sorted` lists its unknowns, which ascend. Empty rows are passed over. */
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
    if (last < k) continue;
    // Walking along the dense row of a global unknown would cost n per block.
    const bisect = last - k > 16 * size;
    for (let j = 0; j < size; j++) {
      const column = index(sorted, j);
      for (let high = bisect ? last : k; k < high; ) {
        const middle = k + ((high - k) >> 1);
        if (index(columns, middle) < column) k = middle + 1;
        else high = middle;
      }
      if (index(columns, k) < column) {
        // Four at a time. The first that is not less ends the search, so what follows the row does not matter.
        const wanted = i32x4.splat(column);
        for (let step = 4; step === 4; k += step)
          step = ctz(~i32x4.bitmask(i32x4.lt_s(v128.load(columns + ((<usize>k) << 2)), wanted)));
      }
      addTo(values, k++, get(source, j));
    }
  }
}
