import { formatPoint, InputError } from '@cutfem/expressions';
import type { Bounds } from '@cutfem/solvers';
import { interpolate } from '../fields/field.js';
import type { WeakForm } from '../language/form.js';
import type { Value } from '../language/scope.js';
import { nodeOf } from '../null-space/rigid-modes.js';
import { atUnknowns } from '../system/unknowns.js';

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
  if (!form.isLinear)
    throw new InputError(
      'A field may have bounds only in a linear form. In a nonlinear one, write them with min and max.',
    );
  return {
    unknowns: Int32Array.from(unknowns),
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
  };
}
