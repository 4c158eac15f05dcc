// Dense kernels. Matrices are stored by columns, `ld` doubles apart.
import { addTo, at, get, laneSum, multiplyAdd, pair } from './memory';

export function axpy(n: i32, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  let i = 0;
  for (; i + 1 < n; i += 2) v128.store(at(y, i), multiplyAdd(factor, pair(x, i), pair(y, i)));
  if (i < n) addTo(y, i, a * get(x, i));
}

export function dot(n: i32, x: usize, y: usize): f64 {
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
