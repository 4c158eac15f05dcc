// Solves with the factors L D Lᵀ of a smoother's block, which may be kept in single precision.
import { addTo, at, get, laneSum, multiplyAdd, pair } from './memory';

function entryOf<T>(factor: usize, i: i32): f64 {
  return <f64>load<T>(factor + <usize>i * sizeof<T>());
}

function pairOf<T>(factor: usize, i: i32): v128 {
  const address = factor + <usize>i * sizeof<T>();
  return sizeof<T>() === 8
    ? v128.load(address)
    : f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function solve<T>(n: i32, factor: usize, inverseDiagonal: usize, x: usize): void {
  for (let j = 0; j < n; j++) {
    const below = at(x, j + 1);
    const length = n - j - 1;
    const value = -get(x, j);
    const both = f64x2.splat(value);
    let i = 0;
    for (; i + 1 < length; i += 2)
      v128.store(at(below, i), multiplyAdd(both, pairOf<T>(factor, i), pair(below, i)));
    if (i < length) addTo(below, i, value * entryOf<T>(factor, i));
    factor += <usize>length * sizeof<T>();
  }
  for (let j = n - 1; j >= 0; j--) {
    const below = at(x, j + 1);
    const length = n - j - 1;
    factor -= <usize>length * sizeof<T>();
    let first = f64x2.splat(0);
    let second = first;
    let i = 0;
    for (; i + 3 < length; i += 4) {
      first = multiplyAdd(pairOf<T>(factor, i), pair(below, i), first);
      second = multiplyAdd(pairOf<T>(factor, i + 2), pair(below, i + 2), second);
    }
    let sum = laneSum(f64x2.add(first, second));
    for (; i < length; i++) sum += entryOf<T>(factor, i) * get(below, i);
    store<f64>(at(x, j), get(x, j) * get(inverseDiagonal, j) - sum);
  }
}

/** In place. `factor` is L without its diagonal, by columns. */
export function blockSolve(
  n: i32,
  factor: usize,
  isSingle: bool,
  inverseDiagonal: usize,
  x: usize,
): void {
  if (isSingle) solve<f32>(n, factor, inverseDiagonal, x);
  else solve<f64>(n, factor, inverseDiagonal, x);
}
