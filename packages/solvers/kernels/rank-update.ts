// The product of two panels, where a factorisation spends most of its time.
import { at, fusedMultiplyAdd, get } from './memory';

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
    upper0 = fusedMultiplyAdd(upper, factor, upper0);
    lower0 = fusedMultiplyAdd(lower, factor, lower0);
    factor = v128.load64_splat(b, 8);
    upper1 = fusedMultiplyAdd(upper, factor, upper1);
    lower1 = fusedMultiplyAdd(lower, factor, lower1);
    factor = v128.load64_splat(b, 16);
    upper2 = fusedMultiplyAdd(upper, factor, upper2);
    lower2 = fusedMultiplyAdd(lower, factor, lower2);
    factor = v128.load64_splat(b, 24);
    upper3 = fusedMultiplyAdd(upper, factor, upper3);
    lower3 = fusedMultiplyAdd(lower, factor, lower3);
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
