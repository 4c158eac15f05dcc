// Richardson extrapolation with a cautious error estimate. The boundary cuts each mesh differently,
// so the error is not a smooth function of h, and two meshes may agree by accident.

export interface Estimate {
  readonly value: number;
  readonly errorEstimate: number;
  /** False when the last change was no smaller than the one before. */
  readonly isSettling: boolean;
}

/** Below this relative change, the solver's tolerance and rounding take over. */
const NOISE = 1e-11;
const LOWEST_ORDER = 0.25;

/**
 * The order q at which errors ∝ h^q make successive changes shrink by `ratio`. It is found by
 * bisection between `LOWEST_ORDER` and `highest`.
 */
function fittedOrder([h0, h1, h2]: number[], ratio: number, highest: number): number {
  let [low, high] = [LOWEST_ORDER, highest];
  for (let step = 0; step < 50; step++) {
    const q = (low + high) / 2;
    if ((h0 ** q - h1 ** q) / (h1 ** q - h2 ** q) < ratio) low = q;
    else high = q;
  }
  return low;
}

/**
 * Estimates the limit of two or more values, from meshes of decreasing size and a space of the
 * given degree.
 */
export function extrapolate(
  sizes: readonly number[],
  values: readonly number[],
  degree: number,
): Estimate {
  const h = sizes.slice(-3).map((size) => size / sizes[sizes.length - 1]);
  const [finest, middle, coarsest] = values.toReversed();
  const refinement = h[h.length - 2];
  const change = finest - middle;
  const noise = NOISE * Math.abs(finest);
  // At first order the remaining error is change/(refinement − 1). The estimate is that, or the
  // last change if that is larger.
  const errorPerChange = 1 / Math.min(1, refinement - 1);
  const firstOrderError = Math.max(errorPerChange * Math.abs(change), noise);
  if (coarsest === undefined)
    return { value: finest, errorEstimate: firstOrderError, isSettling: true };

  const before = middle - coarsest;
  const ratio = before / change;
  // The last change may be small by luck, so the estimate is at least the error that order p + 1
  // predicts from the change before.
  const expected = Math.abs(before) / ((h[0] / refinement) ** (degree + 1) - 1);
  const errorEstimate = Math.max(firstOrderError, expected);
  // This is the limit of the ratio of changes as the order tends to zero.
  const leastRatio = Math.log(h[0] / refinement) / Math.log(refinement);
  if (Math.abs(change) <= noise) return { value: finest, errorEstimate, isSettling: true };
  if (Math.abs(ratio) <= leastRatio)
    return { value: finest, errorEstimate: 2 * errorEstimate, isSettling: false };
  if (ratio < 0) return { value: finest, errorEstimate, isSettling: true };
  const correction = change / (refinement ** fittedOrder(h, ratio, Math.max(2, 2 * degree)) - 1);
  return {
    value: finest + correction,
    errorEstimate: Math.max(errorEstimate, 2 * Math.abs(correction)),
    isSettling: true,
  };
}
