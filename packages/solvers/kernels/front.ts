// Work on a frontal matrix, which is stored by columns. JavaScript fills and copies shared memory
// one atomic word at a time, so even those are kernels. `from` and `to` are a range of columns.
import { addProduct } from './dense';
import { addTo, at, get, index, pair } from './memory';

function copyScaled(n: i32, factor: f64, x: usize, out: usize): void {
  const both = f64x2.splat(factor);
  let i = 0;
  for (; i + 1 < n; i += 2) v128.store(at(out, i), f64x2.mul(both, pair(x, i)));
  if (i < n) store<f64>(at(out, i), factor * get(x, i));
}

function largest(n: i32, x: usize): f64 {
  let most = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < n; i += 2) most = f64x2.pmax(most, f64x2.abs(pair(x, i)));
  return max(
    max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)),
    i < n ? abs(get(x, i)) : 0,
  );
}

/** Where column j starts, when columns of n rows lie end to end; with `lowerOnly`, each from the diagonal down. */
function packedColumn(packed: usize, n: i32, j: i32, lowerOnly: bool): usize {
  return at(packed, j * n - (lowerOnly ? (j * (j - 1)) >> 1 : 0));
}

export function clearColumns(from: i32, to: i32, n: i32, a: usize, lowerOnly: bool): void {
  for (let j = from; j < to; j++) {
    const column = at(a, j * n);
    let i = lowerOnly ? j : 0;
    for (; i + 1 < n; i += 2) v128.store(at(column, i), f64x2.splat(0));
    if (i < n) store<f64>(at(column, i), 0);
  }
}

export function packColumns(
  from: i32,
  to: i32,
  n: i32,
  a: usize,
  ld: i32,
  lowerOnly: bool,
  out: usize,
): void {
  for (let j = from; j < to; j++) {
    const top = lowerOnly ? j : 0;
    copyScaled(n - top, 1, at(a, j * ld + top), packedColumn(out, n, j, lowerOnly));
  }
}

/** Adds a child's packed update matrix to its parent's front, at the given rows and columns. */
export function extendAdd(
  from: i32,
  to: i32,
  n: i32,
  update: usize,
  rows: usize,
  columns: usize,
  front: usize,
  ld: i32,
  lowerOnly: bool,
): void {
  let entry = packedColumn(update, n, from, lowerOnly);
  for (let j = from; j < to; j++) {
    const column = index(columns, j);
    for (let i = lowerOnly ? j : 0; i < n; i++, entry += 8) {
      const row = index(rows, i);
      const mirrored = lowerOnly && row < column;
      addTo(front, mirrored ? row * ld + column : column * ld + row, load<f64>(entry));
    }
  }
}

/**
 * Takes diagonal pivots of a symmetric front in order, up to `end` or the first that is unstable, and
 * returns how many are then done. A threshold of 0 asks for positive pivots. Each stays on the diagonal.
 */
export function takePivots(
  n: i32,
  done: i32,
  end: i32,
  panelStart: i32,
  a: usize,
  panel: usize,
  threshold: f64,
): i32 {
  for (; done < end; done++) {
    const width = done - panelStart;
    const current = at(panel, width * n + done);
    const column = at(a, done * n + done);
    const below = n - done - 1;
    copyScaled(below + 1, 1, column, current);
    addProduct(below + 1, width, -1, at(a, panelStart * n + done), n, at(panel, done), n, current);
    const pivot = get(current, 0);
    const isStable =
      threshold === 0 ? pivot > 0 : abs(pivot) > threshold * largest(below, current + 8);
    if (!isStable) break;
    copyScaled(below, 1 / pivot, current + 8, column + 8);
    store<f64>(column, pivot);
  }
  return done;
}
