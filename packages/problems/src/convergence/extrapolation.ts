// Richardson extrapolation that does not trust its own order. The boundary cuts each mesh
// differently, so the error is no smooth function of h, and two meshes may agree by accident.

export interface Estimate {
  readonly value: number;
  readonly errorEstimate: number;
  /** False when the last change was no smaller than the one before. */
  readonly isSettling: boolean;
}

/** Below this relative change, the solver's tolerance and rounding take over. */
const NOISE = 1e-11;
const LOWEST_ORDER = 0.25;

/** The q between two bounds at which errors ∝ h^q make the changes shrink by `ratio`. */
function fittedOrder([h0, h1, h2]: number[], ratio: number, highest: number): number {
  let [low, high] = [LOWEST_ORDER, highest];
  for (let step = 0; step < 50; step++) {
    const q = (low + high) / 2;
    if ((h0 ** q - h1 ** q) / (h1 ** q - h2 ** q) < ratio) low = q;
    else high = q;
  }
  return low;
}

/** The limit of two or more values on meshes of falling size, for elements of some degree. */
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
  // What first order would leave, and never less than the last change.
  const unit = 1 / Math.min(1, refinement - 1);
  const plain = Math.max(unit * Math.abs(change), noise);
  if (coarsest === undefined) return { value: finest, errorEstimate: plain, isSettling: true };

  const before = middle - coarsest;
  const ratio = before / change;
  // If the last change is smaller than order p + 1 explains, it may be so by luck.
  const expected = Math.abs(before) / ((h[0] / refinement) ** (degree + 1) - 1);
  const errorEstimate = Math.max(plain, expected);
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
