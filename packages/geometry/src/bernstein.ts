// Polynomials on [0, 1], by their coefficients of C(m, j) tʲ (1 − t)^(m − j).

export type Coefficients = readonly number[];

/** Where things are halved, so that the cut misses the features of a symmetric shape. */
export const OFF_CENTRE = 0.4871352;

export function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) value = (value * (n + 1 - i)) / i;
  return value;
}

/** The coefficients on [0, t] and on [t, 1], by de Casteljau's algorithm. */
export function splitAt(c: Coefficients, t: number): [number[], number[]] {
  const right = [...c];
  const left = [c[0]];
  for (let last = c.length - 1; last > 0; last--) {
    for (let j = 0; j < last; j++) right[j] += t * (right[j + 1] - right[j]);
    left.push(right[0]);
  }
  return [left, right];
}

export function valueAt(c: Coefficients, t: number): number {
  const row = c.slice();
  for (let last = c.length - 1; last > 0; last--) {
    for (let j = 0; j < last; j++) row[j] += t * (row[j + 1] - row[j]);
  }
  return row[0];
}

/** The coefficients on [from, to]. */
export function restrict(c: Coefficients, from: number, to: number): Coefficients {
  const head = to === 1 ? c : splitAt(c, to)[0];
  return from === 0 ? head : splitAt(head, from / to)[1];
}

export function derivative(c: Coefficients): number[] {
  const degree = c.length - 1;
  return degree === 0 ? [0] : c.slice(1).map((value, j) => degree * (value - c[j]));
}

export function product(a: Coefficients, b: Coefficients): number[] {
  const [m, n] = [a.length - 1, b.length - 1];
  const c = new Array<number>(m + n + 1).fill(0);
  for (let i = 0; i <= m; i++) {
    for (let j = 0; j <= n; j++) c[i + j] += binomial(m, i) * binomial(n, j) * a[i] * b[j];
  }
  return c.map((value, k) => value / binomial(m + n, k));
}

/** The same polynomial, written at a higher degree. */
export function elevate(c: Coefficients, degree: number): number[] {
  return product(c, new Array<number>(degree + 2 - c.length).fill(1));
}

/** The root between two points at which the signs differ: Newton's method, kept in the bracket. */
function rootBetween(c: Coefficients, from: number, to: number): number {
  const slopes = derivative(c);
  const [first, last] = [valueAt(c, from), valueAt(c, to)];
  let [low, high] = [from, to];
  let t = from + ((to - from) * first) / (first - last);
  for (let i = 0; i < 100 && c.length > 2; i++) {
    const value = valueAt(c, t);
    if (value < 0 === first < 0) low = t;
    else high = t;
    const next = t - value / valueAt(slopes, t);
    if (value === 0 || next === t || high - low < 1e-16) break;
    t = next > low && next < high ? next : (low + high) / 2;
  }
  return t;
}

/**
 * Where a polynomial changes sign in (0, 1), in ascending order. Values within `noise` of zero have
 * no sign, so a curve that touches a line, or ends on it, does not cross it.
 */
export function signChanges(c: Coefficients, noise = 0): number[] {
  if (c.every((value) => value >= -noise) || c.every((value) => value <= noise)) return [];
  const stations = [0, ...signChanges(derivative(c)), 1]
    .map((t) => ({ t, value: valueAt(c, t) }))
    .filter(({ value }) => Math.abs(value) > noise);
  return stations
    .slice(1)
    .flatMap((next, k) =>
      next.value < 0 === stations[k].value < 0 ? [] : rootBetween(c, stations[k].t, next.t),
    );
}
