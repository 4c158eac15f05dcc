import { formatPoint, InputError } from '@cutfem/expressions';
import type { Bounds } from '@cutfem/solvers';
import { interpolate } from '../fields/field.js';
import type { WeakForm } from '../language/form.js';
import type { Value } from '../language/scope.js';
import { atUnknowns, nodeOf } from '../system/unknowns.js';

export function hasBounds(form: WeakForm): boolean {
  return Object.values(form.fields).some(({ bounds }) => bounds);
}

/** The bounds on a form's unknowns, if any of its fields has some. */
export function boundsOf(form: WeakForm): Bounds | undefined {
  const [unknowns, lower, upper]: number[][] = [[], [], []];
  for (const block of form.unknowns.blocks) {
    const { name, space } = block.field;
    const { bounds } = form.field(name);
    if (!bounds) continue;
    if (space.basis.components || space.basis.enrichment)
      throw new InputError(`"${name}" cannot be bounded: its coefficients are not its values.`);
    const limit = (value: Value | undefined, none: number): Float64Array =>
      value === undefined
        ? new Float64Array(block.size).fill(none)
        : atUnknowns(block, interpolate(space, value, form.data).coefficients);
    const [low, high] = [limit(bounds.lower, -Infinity), limit(bounds.upper, Infinity)];
    for (let k = 0; k < block.size; k++) {
      if (low[k] > high[k]) {
        const place = formatPoint(
          space.coordinates.map((axis) => axis[nodeOf(block, block.start + k)]),
        );
        throw new InputError(`The lower bound of "${name}" is above the upper one near ${place}.`);
      }
      unknowns.push(block.start + k);
      lower.push(low[k]);
      upper.push(high[k]);
    }
  }
  if (unknowns.length === 0) return undefined;
  return {
    unknowns: Int32Array.from(unknowns),
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
  };
}

export function clamp(x: Float64Array, { unknowns, lower, upper }: Bounds): void {
  for (const [k, row] of unknowns.entries())
    x[row] = Math.min(Math.max(x[row], lower[k]), upper[k]);
}

/**
 * Sets a residual to zero at each unknown that presses against its bound, since the bound's
 * reaction balances it.
 */
export function removeReactions(
  r: Float64Array,
  x: Float64Array,
  { unknowns, lower, upper }: Bounds,
): void {
  // A step that ends on a bound does so only to rounding.
  const rounding = 1e-13 * unknowns.reduce((most, row) => Math.max(most, Math.abs(x[row])), 0);
  for (const [k, row] of unknowns.entries()) {
    if (r[row] > 0 ? x[row] <= lower[k] + rounding : x[row] >= upper[k] - rounding) r[row] = 0;
  }
}
