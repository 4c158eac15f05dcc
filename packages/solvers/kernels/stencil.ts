// Kernels on a matrix with runs of repeated rows. Row i is the stored row `sources[i]`, with its
// columns moved on by the difference. A run repeats the few stored rows just before it, in turn, and
// no range begins within one.
import { addTo, at, get, index } from './memory';
import { entriesProduct } from './sparse';

function runEnd(sources: usize, row: i32, to: i32): i32 {
  while (row < to && index(sources, row) !== row) row++;
  return row;
}

/** Adds the entries from `k` up to `end` of a stored row, times x, to y at each of its repeats before `to`. */
function addRepeats(
  columns: usize,
  values: usize,
  k: i32,
  end: i32,
  source: i32,
  period: i32,
  to: i32,
  x: usize,
  y: usize,
): void {
  const step = (<usize>period) << 3;
  let row = source + period;
  // Four rows share each load of an entry.
  for (; row + 3 * period < to; row += 4 * period) {
    const first = at(x, row - source);
    const second = first + step;
    const third = second + step;
    const fourth = third + step;
    let a = 0.0;
    let b = 0.0;
    let c = 0.0;
    let d = 0.0;
    for (let j = k; j < end; j++) {
      const value = get(values, j);
      const offset = (<usize>index(columns, j)) << 3;
      a += value * load<f64>(first + offset);
      b += value * load<f64>(second + offset);
      c += value * load<f64>(third + offset);
      d += value * load<f64>(fourth + offset);
    }
    addTo(y, row, a);
    addTo(y, row + period, b);
    addTo(y, row + 2 * period, c);
    addTo(y, row + 3 * period, d);
  }
  for (; row < to; row += period)
    addTo(y, row, entriesProduct(columns, values, k, end, at(x, row - source)));
}

function rowTimes(
  starts: usize,
  columns: usize,
  values: usize,
  sources: usize,
  row: i32,
  x: usize,
): f64 {
  const source = index(sources, row);
  return entriesProduct(
    columns,
    values,
    index(starts, source),
    index(starts, source + 1),
    at(x, row - source),
  );
}

/** y = A x, or b − A x if b is not null. */
export function stencilMultiply(
  from: i32,
  to: i32,
  starts: usize,
  columns: usize,
  values: usize,
  sources: usize,
  x: usize,
  y: usize,
  b: usize,
): void {
  for (let row = from; row < to; ) {
    const period = row - index(sources, row);
    const end = period > 0 ? runEnd(sources, row, to) : row + 1;
    if (period === 0) store<f64>(at(y, row), rowTimes(starts, columns, values, sources, row, x));
    else memory.fill(at(y, row), 0, (<usize>(end - row)) << 3);
    for (let source = row - period; source < row; source++)
      addRepeats(
        columns,
        values,
        index(starts, source),
        index(starts, source + 1),
        source,
        period,
        end,
        x,
        y,
      );
    for (; b && row < end; row++) store<f64>(at(y, row), get(b, row) - get(y, row));
    row = end;
  }
}

/** y += Aᵀ x */
export function stencilAddTransposed(
  rows: i32,
  starts: usize,
  columns: usize,
  values: usize,
  sources: usize,
  x: usize,
  y: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const source = index(sources, row);
    const factor = get(x, row);
    const moved = at(y, row - source);
    const end = index(starts, source + 1);
    for (let k = index(starts, source); k < end; k++)
      addTo(moved, index(columns, k), get(values, k) * factor);
  }
}

/**
 * Gauss–Seidel on a range of rows, with a `step` of 1 or −1. A row whose `scales` entry, the inverse of
 * its diagonal, is zero stays as it is.
 */
export function stencilSweep(
  from: i32,
  to: i32,
  starts: usize,
  columns: usize,
  values: usize,
  sources: usize,
  scales: usize,
  b: usize,
  x: usize,
  work: usize,
  step: i32,
): void {
  for (let row = step > 0 ? from : to - 1; row >= from && row < to; row += step) {
    if (index(sources, row) === row) {
      const scale = get(scales, row);
      if (scale !== 0)
        addTo(x, row, scale * (get(b, row) - rowTimes(starts, columns, values, sources, row, x)));
      continue;
    }
    let first = row;
    while (index(sources, first - 1) !== first - 1) first--;
    const end = runEnd(sources, row, to);
    // A sweep of the rows near the boundary passes over most runs.
    let isSwept = false;
    for (let own = first; own < end && !isSwept; own++) isSwept = get(scales, own) !== 0;
    if (isSwept)
      sweepRun(
        first,
        end,
        first - index(sources, first),
        starts,
        columns,
        values,
        scales,
        b,
        x,
        work,
        step,
      );
    row = step > 0 ? end - 1 : first;
  }
}

/** Most entries reach outside the run, so their products come first, and together. */
function sweepRun(
  from: i32,
  to: i32,
  period: i32,
  starts: usize,
  columns: usize,
  values: usize,
  scales: usize,
  b: usize,
  x: usize,
  work: usize,
  step: i32,
): void {
  memory.fill(at(work, from), 0, (<usize>(to - from)) << 3);
  for (let source = from - period; source < from; source++) {
    const start = index(starts, source);
    const end = index(starts, source + 1);
    let low = start;
    while (index(columns, low) <= source - (to - from)) low++;
    let high = low;
    while (high < end && index(columns, high) < source + (to - from)) high++;
    addRepeats(columns, values, start, low, source, period, to, x, work);
    addRepeats(columns, values, high, end, source, period, to, x, work);
    // The stored row's own place in `work` is free, and keeps the range of the other entries.
    store<i32>(at(work, source), low);
    store<i32>(at(work, source), high, 4);
  }
  let phase = step > 0 ? 0 : (to - 1 - from) % period;
  for (let row = step > 0 ? from : to - 1; row >= from && row < to; row += step) {
    const source = from - period + phase;
    const moved = at(x, row - source);
    let rest = get(b, row) - get(work, row);
    const high = load<i32>(at(work, source), 4);
    for (let k = load<i32>(at(work, source)); k < high; k++)
      rest -= get(values, k) * get(moved, index(columns, k));
    addTo(x, row, get(scales, row) * rest);
    phase += step;
    if (phase === period) phase = 0;
    else if (phase < 0) phase = period - 1;
  }
}

/** The entry of b − A x in one row. */
export function blockResidual(
  starts: usize,
  columns: usize,
  values: usize,
  sources: usize,
  b: usize,
  x: usize,
  row: i32,
): f64 {
  return get(b, row) - rowTimes(starts, columns, values, sources, row, x);
}
