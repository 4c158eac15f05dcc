// How far given functions are from satisfying a form.

import { norm, type SparseMatrix } from '@cutfem/solvers';
import { integrate } from '../functionals/integrals.js';
import type { WeakForm } from '../language/form.js';
import type { Data } from '../language/scope.js';
import type { Term } from '../language/term.js';
import { coordinatesOf } from '../prepared/layouts.js';
import { vectorOf } from '../system/assembler.js';
import { cancellingLoads, withTerms } from './exact-residual.js';
import { jacobianAt } from './stability.js';

/**
 * The residual in the equation of the field where it is greatest. Sizes are relative to the terms
 * over the domain.
 */
export interface ResidualSize {
  readonly field: string;
  readonly size: number;
  /** The Euclidean norm itself, divided by nothing. */
  readonly norm: number;
  /** How much of `size` may be the error of quadrature. */
  readonly noise: number;
  /** The position of the test function with the largest residual. */
  readonly near: readonly number[];
}

/** The further degrees of the two rules that are compared. */
const MARGINS = [3, 7];

/** |A| s, where s is the root mean square of each unknown's function. */
function rowSizes(form: WeakForm, matrix: SparseMatrix, functions: Data): Float64Array {
  const sizes = new Float64Array(form.size);
  for (const { field, start, size } of form.unknowns.blocks) {
    const { interior } = field.space.domain;
    const square = integrate(interior, 'inner(w, w)', { w: functions[field.name] }, { order: 2 });
    sizes.fill(Math.sqrt(square / interior.size(2)), start, start + size);
  }
  const { rowStart, columnIndex, values } = matrix;
  return sizes.map((_, row) => {
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      sum += Math.abs(values[k]) * sizes[columnIndex[k]];
    return sum;
  });
}

/** The residual that some of a form's terms leave at given functions, one for each field. */
export function residualSize(
  form: WeakForm,
  functions: Data,
  terms: readonly Term[] = form.terms,
): ResidualSize {
  const [rough, fine] = MARGINS.map((margin) =>
    form.unknowns.reduceVector(
      vectorOf(cancellingLoads(form, terms, functions, margin), form.unknowns.coefficientCount),
    ),
  );
  // The scale leaves out the terms on surfaces, since a large penalty there would hide a fault in
  // the fluxes.
  const inVolume = form.terms.filter(({ measure }) => !measure.definition.hasNormal);
  const scales = rowSizes(form, jacobianAt(withTerms(form, inVolume), functions), functions);
  const places = coordinatesOf(form);
  const sizes = form.unknowns.blocks.map(({ field, start, size }): ResidualSize => {
    const own = (values: Float64Array): Float64Array => values.subarray(start, start + size);
    const residual = own(fine);
    // A multiplier's equation has no term over the domain, and is judged against the others'.
    const scale = norm(own(scales)) || norm(scales) || 1;
    const worst = residual.reduce(
      (best, value, i) => (Math.abs(value) > Math.abs(residual[best]) ? i : best),
      0,
    );
    return {
      field: field.name,
      size: norm(residual) / scale,
      norm: norm(residual),
      noise: norm(own(rough).map((value, i) => value - residual[i])) / scale,
      near: places.map((axis) => axis[start + worst]),
    };
  });
  const excess = ({ size, noise }: ResidualSize): number => size - noise;
  return sizes.reduce((worst, own) => (excess(own) > excess(worst) ? own : worst));
}
