// Bessel functions of a whole order n ≥ 0. The formulas are in Abramowitz and Stegun, "Handbook of
// Mathematical Functions", chapter 9. The libraries on npm give only eight digits, or lack I, K and
// the orders above 1.

const EULER_GAMMA = 0.5772156649015329;
/** From here on, the terms of Hankel's expansion fall below rounding before they start to grow. */
const ASYMPTOTIC_FROM = 20;
/** A term this much smaller than its sum does not change it. */
const NEGLIGIBLE = Number.EPSILON / 8;

/**
 * Σ weight(k) Jₖ(x) over k ≥ 0, for x > 0, by Miller's algorithm: the recurrence runs down from an
 * order well above x and `order`, and J₀ + 2J₂ + 2J₄ + … = 1 gives the scale. It works on the ratios
 * Jₖ/Jₖ₋₁, which cannot overflow.
 */
function seriesInJ(x: number, order: number, weight: (k: number) => number): number {
  let ratio = 0;
  let sum = 0;
  let scale = 0;
  for (let k = Math.ceil(Math.max(order, x) + 8 + 12 * Math.cbrt(x)); k > 0; k--) {
    // The divisor can round to 0 at a zero of Jₖ₋₁.
    ratio = x / (2 * k - x * ratio || Number.EPSILON);
    sum = ratio * (sum + weight(k));
    scale = ratio * (scale + (k % 2 === 0 ? 2 : 0));
  }
  return (sum + weight(0)) / (scale + 1);
}

/** Hankel's expansion for large x, of order 0 or 1. */
function hankel(kind: 'J' | 'Y', n: number, x: number): number {
  // The wave is cos(x − π/4 − turns·π/2). Subtracting from x would lose its digits, so the phase
  // is turned through the sine and the cosine. These two are √2 times too large.
  let wave = Math.cos(x) + Math.sin(x);
  let quarterAhead = Math.cos(x) - Math.sin(x);
  for (let turns = kind === 'J' ? n : n + 1; turns > 0; turns--)
    [wave, quarterAhead] = [-quarterAhead, wave];
  let sum = 0;
  for (let k = 1, term = 1; Math.abs(term) > NEGLIGIBLE; k++) {
    sum += term * wave;
    term *= (4 * n * n - (2 * k - 1) ** 2) / (8 * k * x);
    [wave, quarterAhead] = [quarterAhead, -wave];
  }
  return sum / Math.sqrt(Math.PI * x);
}

/** Order n from orders 0 and 1, by Cₖ₊₁ = (2k/x) Cₖ + sign·Cₖ₋₁. It is stable unless Cₖ decays with k. */
function upwards(n: number, x: number, sign: number, start: (order: number) => number): number {
  if (n < 2) return start(n);
  let previous = start(0);
  let current = start(1);
  for (let k = 1; k < n && Number.isFinite(current); k++)
    [previous, current] = [current, ((2 * k) / x) * current + sign * previous];
  return current;
}

/** The Bessel function of the first kind. */
export function besselJ(n: number, x: number): number {
  if (x < 0) return (n % 2 === 0 ? 1 : -1) * besselJ(n, -x);
  if (!Number.isFinite(x)) return 1 / x;
  if (x < ASYMPTOTIC_FROM || x < n) return seriesInJ(x, n, (k) => (k === n ? 1 : 0));
  return upwards(n, x, -1, (order) => hankel('J', order, x));
}

/** Neumann's series for Y₀ in the Jₖ, and for Y₁ = −Y₀′. */
function neumann(n: number, x: number): number {
  const logarithm = Math.log(x) - Math.LN2 + EULER_GAMMA;
  const coefficient = (m: number): number => (m % 2 === 0 ? 1 : -1) / m;
  const weight = (k: number): number => {
    if (n === 0) return k === 0 ? logarithm : k % 2 === 0 ? -2 * coefficient(k / 2) : 0;
    if (k < 2) return k === 0 ? -1 / x : logarithm - 1;
    return k % 2 === 0 ? 0 : coefficient((k + 1) / 2) - coefficient((k - 1) / 2);
  };
  return (2 / Math.PI) * seriesInJ(x, n, weight);
}

/** The Bessel function of the second kind. It is NaN for x < 0. */
export function besselY(n: number, x: number): number {
  if (!(x > 0)) return x === 0 ? -Infinity : Number.NaN;
  if (x === Infinity) return 0;
  return upwards(n, x, -1, (order) =>
    x < ASYMPTOTIC_FROM ? neumann(order, x) : hankel('Y', order, x),
  );
}

/** The modified function of the first kind, by its power series, whose terms have one sign. */
export function besselI(n: number, x: number): number {
  if (Number.isNaN(x)) return x;
  const half = x / 2;
  let term = 1;
  for (let k = 1; k <= n; k++) term *= half / k;
  let sum = term;
  for (let k = 1; Math.abs(term) > NEGLIGIBLE * Math.abs(sum); k++) {
    term *= (half / k) * (half / (k + n));
    sum += term;
  }
  return sum;
}

/**
 * K₀ or K₁ as the integral of exp(−x cosh t) cosh(nt) over t > 0. The integrand is even and
 * analytic, so the trapezoidal rule converges exponentially. Its width shrinks as 1/√x.
 */
function integralK(n: number, x: number): number {
  // The next terms of these limits are smaller by x² log x.
  if (x < 1e-9) return n === 0 ? Math.LN2 - Math.log(x) - EULER_GAMMA : 1 / x;
  const step = Math.min(0.2, 0.5 / Math.sqrt(x));
  let sum = 0.5;
  for (let k = 1, term = 1; term > NEGLIGIBLE * sum; k++) {
    const coshLessOne = 2 * Math.sinh((k * step) / 2) ** 2;
    term = Math.exp(-x * coshLessOne) * (1 + n * coshLessOne);
    sum += term;
  }
  return step * sum * Math.exp(-x);
}

/** The modified function of the second kind. It is NaN for x < 0. */
export function besselK(n: number, x: number): number {
  if (!(x > 0)) return x === 0 ? Infinity : Number.NaN;
  if (x === Infinity) return 0;
  return upwards(n, x, 1, (order) => integralK(order, x));
}

/** Less than the distance between two extrema of Jₙ or of Yₙ, which is above π. */
const EXTREMA_APART = 2;
/** The error in an extreme value is the square of that in its place. */
const BISECTIONS = 28;
/** Beyond this, x has too few digits after the point to place an extremum. */
const RESOLVED_TO = 1e8;

/**
 * Values of Jₙ or Yₙ whose least and greatest bound it on [a, b], for a ≥ 0. There is no extremum in
 * (0, max(n, 1)], and after that each is smaller than the last, so only the first two matter.
 */
export function extremeValues(f: typeof besselJ, n: number, a: number, b: number): number[] {
  if (a > RESOLVED_TO) return [-1 / Math.sqrt(a), 1 / Math.sqrt(a)];
  const rises = (x: number): boolean => (n === 0 ? 0 : (n / x) * f(n, x)) > f(n + 1, x);
  const values = [f(n, a), f(n, b)];
  for (let start = Math.max(a, n, 1); start < b && values.length < 4; start += EXTREMA_APART) {
    let [low, high] = [start, Math.min(start + EXTREMA_APART, b)];
    const risesAtLow = rises(low);
    if (rises(high) === risesAtLow) continue;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      if (rises(middle) === risesAtLow) low = middle;
      else high = middle;
    }
    values.push(f(n, low));
  }
  return values;
}
