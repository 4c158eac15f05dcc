// Writes a vector as a combination of few of many columns, by Lawson and Hanson's active set method.

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y ← y − factor·x */
export function subtractFrom(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] -= factor * x[i];
}

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cos * first + sin * b[i];
    b[i] = cos * b[i] - sin * first;
  }
}

/** A QR factorisation whose columns come and go. */
class UpdatedQr {
  private readonly q: Float64Array[] = [];
  /** By rows. */
  private readonly r: Float64Array[] = [];

  /** What is left of a vector outside the columns' span, and its coordinates within. */
  project(vector: Float64Array): { rest: Float64Array; within: Float64Array } {
    const rest = vector.slice();
    const within = new Float64Array(this.q.length);
    // Twice is enough to be orthogonal to rounding.
    for (let pass = 0; pass < 2; pass++) {
      for (const [k, direction] of this.q.entries()) {
        const share = dot(direction, rest);
        within[k] += share;
        subtractFrom(rest, share, direction);
      }
    }
    return { rest, within };
  }

  append(column: Float64Array): void {
    const { rest, within } = this.project(column);
    const length = Math.sqrt(dot(rest, rest));
    const last = this.q.length;
    this.q.push(rest.map((entry) => entry / length));
    this.r.push(new Float64Array(column.length));
    for (const [k, row] of this.r.entries()) row[last] = k < last ? within[k] : length;
  }

  remove(column: number): void {
    const { q, r } = this;
    for (const row of r) row.copyWithin(column, column + 1);
    for (let k = column; k + 1 < r.length; k++) {
      const length = Math.hypot(r[k][k], r[k + 1][k]);
      const [cos, sin] = [r[k][k] / length, r[k + 1][k] / length];
      rotate(r[k], r[k + 1], cos, sin);
      rotate(q[k], q[k + 1], cos, sin);
    }
    q.pop();
    r.pop();
  }

  leastSquares(target: Float64Array): { x: Float64Array; rest: Float64Array } {
    const { rest, within: x } = this.project(target);
    for (let k = x.length - 1; k >= 0; k--) {
      for (let j = k + 1; j < x.length; j++) x[k] -= this.r[k][j] * x[j];
      x[k] /= this.r[k][k];
    }
    return { x, rest };
  }
}

/**
 * Coefficients, by column, for no more columns than the target has entries. The fit is the best
 * that was found: the caller must check it.
 */
export function sparseFit(
  columns: readonly Float64Array[],
  target: Float64Array,
  isNonNegative: boolean,
): Map<number, number> {
  const qr = new UpdatedQr();
  const lengths = columns.map((column) => Math.sqrt(dot(column, column)));
  const tolerance = 1e-15 * Math.sqrt(dot(target, target));
  const chosen: number[] = [];
  let values: number[] = [];
  let residual = target;
  for (let step = 0; step < 20 * target.length && chosen.length < target.length; step++) {
    let [best, steepest] = [-1, tolerance];
    for (let i = 0; i < columns.length; i++) {
      const slope = dot(columns[i], residual) / lengths[i];
      const gain = isNonNegative ? slope : Math.abs(slope);
      if (gain > steepest) [best, steepest] = [i, gain];
    }
    if (best < 0) break;
    chosen.push(best);
    values.push(0);
    qr.append(columns[best]);

    let fit = qr.leastSquares(target);
    while (isNonNegative && fit.x.some((value) => value < 0)) {
      // Go towards the fit until a coefficient reaches zero, and drop its column.
      const { x } = fit;
      const reaches = values.map((value, k) => (x[k] < 0 ? value / (value - x[k]) : Infinity));
      const reach = Math.min(...reaches);
      const blocked = reaches.indexOf(reach);
      values = values.map((value, k) => Math.max(0, value + reach * (x[k] - value)));
      values.splice(blocked, 1);
      chosen.splice(blocked, 1);
      qr.remove(blocked);
      fit = qr.leastSquares(target);
    }
    values = [...fit.x];
    residual = fit.rest;
  }
  return new Map(chosen.map((column, k) => [column, values[k]]));
}
