// Kernels on tables of basis functions: one row per function, one column per point. Rows are `ld`
// doubles long, with `ld` even.
import { addTo, at, index, laneSum, multiplyAdd, pair } from './memory';

/** Row i of `out` is, or gains, `scale` times the product of the rows of `factors` that row i of `choices` names. */
export function productRows(
  rows: i32,
  ld: i32,
  count: i32,
  choices: usize,
  factors: usize,
  scale: f64,
  accumulate: bool,
  out: usize,
): void {
  const start = f64x2.splat(scale);
  for (let i = 0; i < rows; i++, out = at(out, ld)) {
    const a = at(factors, index(choices, i * count) * ld);
    const b = at(factors, index(choices, i * count + 1) * ld);
    const c = count > 2 ? at(factors, index(choices, i * count + 2) * ld) : a;
    const d = count > 3 ? at(factors, index(choices, i * count + 3) * ld) : a;
    for (let q = 0; q < ld; q += 2) {
      let value = f64x2.mul(f64x2.mul(start, pair(a, q)), pair(b, q));
      if (count > 2) value = f64x2.mul(value, pair(c, q));
      if (count > 3) value = f64x2.mul(value, pair(d, q));
      v128.store(at(out, q), accumulate ? f64x2.add(value, pair(out, q)) : value);
    }
  }
}

/** Each row of `out` is, or gains, that row of `table` times `weights`, point by point. */
export function weightRows(
  rows: i32,
  ld: i32,
  table: usize,
  weights: usize,
  accumulate: bool,
  out: usize,
): void {
  for (let i = 0; i < rows; i++, table = at(table, ld), out = at(out, ld)) {
    for (let q = 0; q < ld; q += 2) {
      const value = f64x2.mul(pair(table, q), pair(weights, q));
      v128.store(at(out, q), accumulate ? f64x2.add(value, pair(out, q)) : value);
    }
  }
}

function addFour(c: usize, count: i32, s0: v128, s1: v128, s2: v128, s3: v128): void {
  addTo(c, 0, laneSum(s0));
  if (count > 1) addTo(c, 1, laneSum(s1));
  if (count > 2) addTo(c, 2, laneSum(s2));
  if (count > 3) addTo(c, 3, laneSum(s3));
}

/** C[i][j] += (row i of A)·(row j of B), in 2×4 tiles. C is stored by rows, `ldc` apart. */
export function addRowProducts(
  m: i32,
  n: i32,
  ld: i32,
  a: usize,
  b: usize,
  c: usize,
  ldc: i32,
): void {
  for (let i = 0; i < m; i += 2) {
    const a0 = at(a, i * ld);
    const a1 = at(a, min(i + 1, m - 1) * ld);
    for (let j = 0; j < n; j += 4) {
      const b0 = at(b, j * ld);
      const b1 = at(b, min(j + 1, n - 1) * ld);
      const b2 = at(b, min(j + 2, n - 1) * ld);
      const b3 = at(b, min(j + 3, n - 1) * ld);
      let s00 = f64x2.splat(0);
      let s01 = s00;
      let s02 = s00;
      let s03 = s00;
      let s10 = s00;
      let s11 = s00;
      let s12 = s00;
      let s13 = s00;
      for (let q = 0; q < ld; q += 2) {
        const first = pair(a0, q);
        const second = pair(a1, q);
        let factor = pair(b0, q);
        s00 = multiplyAdd(first, factor, s00);
        s10 = multiplyAdd(second, factor, s10);
        factor = pair(b1, q);
        s01 = multiplyAdd(first, factor, s01);
        s11 = multiplyAdd(second, factor, s11);
        factor = pair(b2, q);
        s02 = multiplyAdd(first, factor, s02);
        s12 = multiplyAdd(second, factor, s12);
        factor = pair(b3, q);
        s03 = multiplyAdd(first, factor, s03);
        s13 = multiplyAdd(second, factor, s13);
      }
      addFour(at(c, i * ldc + j), n - j, s00, s01, s02, s03);
      if (i + 1 < m) addFour(at(c, (i + 1) * ldc + j), n - j, s10, s11, s12, s13);
    }
  }
}

/** Rows `step` apart get the derivatives 0 to `order` of scale·Π(t − root), over `count` roots. */
export function polynomialRows(
  ld: i32,
  t: usize,
  roots: usize,
  count: i32,
  scale: f64,
  order: i32,
  step: i32,
  out: usize,
): void {
  for (let r = 0; r <= order; r++) {
    const start = f64x2.splat(r === 0 ? scale : 0);
    for (let q = 0; q < ld; q += 2) v128.store(at(out, r * step + q), start);
  }
  for (let k = 0; k < count; k++) {
    const root = v128.load64_splat(at(roots, k));
    // Leibniz's rule for one more linear factor.
    for (let r = min(order, k + 1); r >= 0; r--) {
      const row = at(out, r * step);
      const previous = at(out, max(r - 1, 0) * step);
      const multiplicity = f64x2.splat(r as f64);
      for (let q = 0; q < ld; q += 2) {
        const product = f64x2.mul(pair(row, q), f64x2.sub(pair(t, q), root));
        v128.store(at(row, q), multiplyAdd(multiplicity, pair(previous, q), product));
      }
    }
  }
}
