// Dense kernels. Matrices are stored by columns, `ld` doubles apart.
import { addTo, at, get, index, laneSum, multiplyAdd, pair } from './memory';

function axpy(n: i32, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  let i = 0;
  for (; i + 1 < n; i += 2) v128.store(at(y, i), multiplyAdd(factor, pair(x, i), pair(y, i)));
  if (i < n) addTo(y, i, a * get(x, i));
}

function dot(n: i32, x: usize, y: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let i = 0;
  for (; i + 3 < n; i += 4) {
    first = multiplyAdd(pair(x, i), pair(y, i), first);
    second = multiplyAdd(pair(x, i + 2), pair(y, i + 2), second);
  }
  let sum = laneSum(f64x2.add(first, second));
  for (; i < n; i++) sum += get(x, i) * get(y, i);
  return sum;
}

/** y += scale·A x, for an m×k matrix and x with entries `step` apart. */
export function addProduct(
  m: i32,
  k: i32,
  scale: f64,
  a: usize,
  ld: i32,
  x: usize,
  step: i32,
  y: usize,
): void {
  let j = 0;
  for (; j + 1 < k; j += 2) {
    const x0 = scale * get(x, j * step);
    const x1 = scale * get(x, (j + 1) * step);
    const s0 = f64x2.splat(x0);
    const s1 = f64x2.splat(x1);
    const a0 = at(a, j * ld);
    const a1 = at(a0, ld);
    let i = 0;
    for (; i + 1 < m; i += 2) {
      v128.store(at(y, i), multiplyAdd(s1, pair(a1, i), multiplyAdd(s0, pair(a0, i), pair(y, i))));
    }
    if (i < m) addTo(y, i, x0 * get(a0, i) + x1 * get(a1, i));
  }
  if (j < k) axpy(m, scale * get(x, j * step), at(a, j * ld), y);
}

/** y += Aᵀ x, for an m×k matrix. */
export function addTransposedProduct(m: i32, k: i32, a: usize, ld: i32, x: usize, y: usize): void {
  for (let j = 0; j < k; j++) addTo(y, j, dot(m, at(a, j * ld), x));
}

/** Copies an m×k matrix into strips of four rows, padded with zeros. */
function pack(m: i32, k: i32, a: usize, ld: i32, out: usize): void {
  for (let i = 0; i < m; i += 4) {
    for (let p = 0; p < k; p++, out += 32) {
      const from = at(a, p * ld + i);
      if (i + 4 <= m) {
        v128.store(out, v128.load(from));
        v128.store(out, v128.load(from, 16), 16);
      } else {
        for (let r = 0; r < 4; r++) store<f64>(at(out, r), i + r < m ? get(from, r) : 0);
      }
    }
  }
}

function subtractFour(c: usize, upper: v128, lower: v128): void {
  v128.store(c, f64x2.sub(v128.load(c), upper));
  v128.store(c, f64x2.sub(v128.load(c, 16), lower), 16);
}

/** Subtracts the product of two strips from a 4×4 tile, held in eight registers. */
function updateTile(k: i32, a: usize, b: usize, c: usize, ld: i32): void {
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  for (const end = at(a, 4 * k); a < end; a += 32, b += 32) {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    upper0 = multiplyAdd(upper, factor, upper0);
    lower0 = multiplyAdd(lower, factor, lower0);
    factor = v128.load64_splat(b, 8);
    upper1 = multiplyAdd(upper, factor, upper1);
    lower1 = multiplyAdd(lower, factor, lower1);
    factor = v128.load64_splat(b, 16);
    upper2 = multiplyAdd(upper, factor, upper2);
    lower2 = multiplyAdd(lower, factor, lower2);
    factor = v128.load64_splat(b, 24);
    upper3 = multiplyAdd(upper, factor, upper3);
    lower3 = multiplyAdd(lower, factor, lower3);
  }
  subtractFour(c, upper0, lower0);
  subtractFour(at(c, ld), upper1, lower1);
  subtractFour(at(c, 2 * ld), upper2, lower2);
  subtractFour(at(c, 3 * ld), upper3, lower3);
}

/** Packs two n×k factors for `rankUpdate`. `work` holds 2(n + 3)k doubles. */
export function packFactors(n: i32, k: i32, a: usize, b: usize, ld: i32, work: usize): void {
  pack(n, k, a, ld, work);
  pack(n, k, b, ld, at(work, (n + 3) * k));
}

/**
 * C -= A Bᵀ, in a range of columns that starts at a multiple of 4; with `lowerOnly`, tiles above the
 * diagonal are skipped. Edge tiles subtract zeros past C, which needs three spare columns and three spare doubles.
 */
export function rankUpdate(
  from: i32,
  to: i32,
  n: i32,
  k: i32,
  work: usize,
  c: usize,
  ld: i32,
  lowerOnly: bool,
): void {
  const packedB = at(work, (n + 3) * k);
  // 512 packed rows of A stay in cache while every strip of B passes.
  for (let top = lowerOnly ? from : 0; top < n; top += 512) {
    const bottom = min(top + 512, n);
    const columns = lowerOnly ? min(bottom, to) : to;
    for (let j = from; j < columns; j += 4) {
      for (let i = lowerOnly ? max(top, j) : top; i < bottom; i += 4) {
        updateTile(k, at(work, i * k), at(packedB, j * k), at(c, j * ld + i), ld);
      }
    }
  }
}

// JavaScript fills and copies shared memory one atomic word at a time, so these two are kernels.

export function clear(n: i32, x: usize): void {
  let i = 0;
  for (; i + 1 < n; i += 2) v128.store(at(x, i), f64x2.splat(0));
  if (i < n) store<f64>(at(x, i), 0);
}

/** Copies the columns of an m×k matrix end to end; with `lowerOnly`, each from the diagonal down. */
export function packColumns(m: i32, k: i32, a: usize, ld: i32, lowerOnly: bool, out: usize): void {
  for (let j = 0; j < k; j++) {
    const column = at(a, j * ld);
    let i = lowerOnly ? j : 0;
    for (; i + 1 < m; i += 2, out += 16) v128.store(out, pair(column, i));
    for (; i < m; i++, out += 8) store<f64>(out, get(column, i));
  }
}

/** Adds a child's packed update matrix to its parent's front, at the given rows and columns. */
export function extendAdd(
  n: i32,
  update: usize,
  rows: usize,
  columns: usize,
  front: usize,
  ld: i32,
  lowerOnly: bool,
): void {
  for (let j = 0; j < n; j++) {
    const column = index(columns, j);
    for (let i = lowerOnly ? j : 0; i < n; i++, update += 8) {
      const row = index(rows, i);
      const mirrored = lowerOnly && row < column;
      addTo(front, mirrored ? row * ld + column : column * ld + row, load<f64>(update));
    }
  }
}

// A trapezoid is the first k columns of a unit lower triangular n×n matrix, packed without its
// diagonal.

/** Forward substitution with a trapezoid. */
export function forwardSolve(n: i32, k: i32, factor: usize, x: usize): void {
  for (let j = 0; j < k; j++) {
    axpy(n - j - 1, -get(x, j), factor, at(x, j + 1));
    factor = at(factor, n - j - 1);
  }
}

/** Backward substitution with the transpose of a trapezoid. */
export function backwardSolve(n: i32, k: i32, factor: usize, x: usize): void {
  factor = at(factor, k * n - (k * (k + 1)) / 2);
  for (let j = k - 1; j >= 0; j--) {
    factor = at(factor, j + 1 - n);
    addTo(x, j, -dot(n - j - 1, factor, at(x, j + 1)));
  }
}
