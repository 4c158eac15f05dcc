// Solves with the factors of all fronts. `src/direct/records.ts` gives the layout of a record.
// A trapezoid is the first k columns of a unit lower triangular n×n matrix, packed without its diagonal.
import { axpy, dot } from './dense';
import { addTo, at, get, index } from './memory';

const RECORD_BYTES = 36;
const SIZE = 0;
const DONE = 1;
const ROWS = 2;
const COLUMNS = 3;
const PIVOTS = 4;
const LOWER = 5;
const UPPER = 6;

function address(record: usize, field: i32): usize {
  return (index(record, field) as usize) << 3;
}

function gather(from: i32, to: i32, places: usize, x: usize, out: usize): void {
  for (let i = from; i < to; i++) store<f64>(at(out, i), get(x, index(places, i)));
}

function scatter(n: i32, places: usize, values: usize, x: usize): void {
  for (let i = 0; i < n; i++) store<f64>(at(x, index(places, i)), get(values, i));
}

function forwardSolve(n: i32, k: i32, trapezoid: usize, x: usize): void {
  for (let j = 0; j < k; j++) {
    axpy(n - j - 1, -get(x, j), trapezoid, at(x, j + 1));
    trapezoid = at(trapezoid, n - j - 1);
  }
}

function backwardSolve(n: i32, k: i32, trapezoid: usize, x: usize): void {
  trapezoid = at(trapezoid, k * n - (k * (k + 1)) / 2);
  for (let j = k - 1; j >= 0; j--) {
    trapezoid = at(trapezoid, j + 1 - n);
    addTo(x, j, -dot(n - j - 1, trapezoid, at(x, j + 1)));
  }
}

/** The diagonal is followed by the entries below it, which are zero unless a 2×2 pivot starts there. */
function divideByPivots(k: i32, diagonal: usize, x: usize): void {
  for (let j = 0; j < k; j++) {
    const a = get(diagonal, j);
    const b = get(diagonal, k + j);
    const first = get(x, j);
    if (b === 0) {
      store<f64>(at(x, j), first / a);
      continue;
    }
    const c = get(diagonal, j + 1);
    const second = get(x, j + 1);
    const determinant = a * c - b * b;
    store<f64>(at(x, j), (c * first - b * second) / determinant);
    store<f64>(at(x, ++j), (a * second - b * first) / determinant);
  }
}

/** Overwrites b. */
export function substitute(
  count: i32,
  records: usize,
  transposed: bool,
  b: usize,
  x: usize,
  work: usize,
): void {
  const rowField = transposed ? COLUMNS : ROWS;
  for (let f = 0; f < count; f++) {
    const record = records + f * RECORD_BYTES;
    const n = index(record, SIZE);
    const k = index(record, DONE);
    const rows = address(record, rowField);
    gather(0, n, rows, b, work);
    forwardSolve(n, k, address(record, transposed ? UPPER : LOWER), work);
    divideByPivots(k, address(record, PIVOTS), work);
    scatter(n, rows, work, b);
  }
  for (let f = count - 1; f >= 0; f--) {
    const record = records + f * RECORD_BYTES;
    const n = index(record, SIZE);
    const k = index(record, DONE);
    const columns = address(record, transposed ? ROWS : COLUMNS);
    gather(0, k, address(record, rowField), b, work);
    gather(k, n, columns, x, work);
    backwardSolve(n, k, address(record, transposed ? LOWER : UPPER), work);
    scatter(k, columns, work, x);
  }
}
