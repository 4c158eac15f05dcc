import { InputError } from '@cutfem/expressions';

export const MAX_CURVE_DEGREE = 25;

function checkDegree(degree: number, count: number): void {
  if (!Number.isInteger(degree) || degree < 1 || degree > MAX_CURVE_DEGREE)
    throw new InputError(
      `A spline's degree is a whole number from 1 to ${MAX_CURVE_DEGREE}, not ${degree}.`,
    );
  if (count <= degree)
    throw new InputError(
      `A spline of degree ${degree} needs at least ${degree + 1} points, not ${count}.`,
    );
}

/** Refuses a knot vector that does not suit this many control points, and says where. */
export function checkKnots(knots: readonly number[], degree: number, count: number): void {
  checkDegree(degree, count);
  if (!Array.isArray(knots))
    throw new InputError(`The knots are a list of numbers, not ${JSON.stringify(knots)}.`);
  if (knots.length !== count + degree + 1) {
    throw new InputError(
      `${count} points at degree ${degree} need ${count + degree + 1} knots, not ${knots.length}.`,
    );
  }
  for (const [k, knot] of knots.entries()) {
    if (!Number.isFinite(knot)) throw new InputError(`knots[${k}] is ${knot}.`);
    if (knot < knots[k - 1])
      throw new InputError(
        `The knots must not decrease, but knots[${k}] = ${knot} follows ${knots[k - 1]}.`,
      );
    const isInner = knot > knots[degree] && knot < knots[count];
    if (knot === knots[k - degree - (isInner ? 0 : 1)]) {
      throw new InputError(
        `knots[${k}] = ${knot} is repeated too often for degree ${degree}: the spline would come apart there.`,
      );
    }
  }
  if (knots[degree] === knots[count])
    throw new InputError(`The knots leave no interval: knots[${degree}] equals knots[${count}].`);
}

/** Evenly spaced on [0, 1], and repeated at both ends so that the spline reaches its end points. */
export function clampedKnots(degree: number, count: number): number[] {
  checkDegree(degree, count);
  const spans = count - degree;
  return Array.from(
    { length: count + degree + 1 },
    (_, k) => Math.min(spans, Math.max(0, k - degree)) / spans,
  );
}

/** One interval between knots. */
export interface Span {
  /** The first of the degree + 1 B-splines that live on it. */
  readonly first: number;
  readonly from: number;
  readonly to: number;
}

export function spansOf(knots: readonly number[], degree: number): Span[] {
  const spans: Span[] = [];
  for (let k = degree; k + degree + 1 < knots.length; k++)
    if (knots[k] < knots[k + 1])
      spans.push({ first: k - degree, from: knots[k], to: knots[k + 1] });
  return spans;
}

/** Bézier extraction: a spline's Bernstein coefficients on a span, from its degree + 1 coefficients there. */
export function extract(
  knots: readonly number[],
  { first, from, to }: Span,
  local: readonly number[],
): number[] {
  const degree = local.length - 1;
  // Coefficient j is the blossom at `to`, j times, and at `from` otherwise: de Boor's algorithm.
  return local.map((_, j) => {
    const c = [...local];
    for (let level = 1; level <= degree; level++) {
      const t = level <= j ? to : from;
      for (let i = degree; i >= level; i--) {
        const [left, right] = [knots[first + i], knots[first + i + degree + 1 - level]];
        const share = (t - left) / (right - left);
        c[i] = (1 - share) * c[i - 1] + share * c[i];
      }
    }
    return c[degree];
  });
}
