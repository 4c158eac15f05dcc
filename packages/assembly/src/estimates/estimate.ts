// How large a solution's error is, where it comes from, and which cells to refine for it.

import { checkOptions, InputError } from '@cutfem/expressions';
import { CellData, type CellSet, maxLevelOf } from '@cutfem/meshes';
import { coefficientsOf, type SolvedFields } from '../functionals/residuals.js';
import { checkForm, type WeakForm } from '../language/form.js';
import { PreparedForm } from '../prepared/prepared-form.js';
import type { Goal } from './goal.js';
import { goalErrors } from './goal-errors.js';
import { indicatorsOf } from './indicators.js';

/** The options of {@link estimate}. */
export interface EstimateOptions {
  /** The output whose error is wanted. It costs a second solve. Default: the error in the form's energy norm. */
  readonly goal?: Goal;
}

/** The size and the sources of an error. */
export interface Estimate {
  /** About the error in the energy norm, or about the most that a goal is off by. */
  readonly error: number;
  /** Each element's share of it. They add up to a goal's error, and to the square of that in the energy norm. */
  readonly indicators: CellData;
}

/** @internal Why the residual of a form is no measure of its error, if it is not. */
export function obstacleToEstimates(form: WeakForm): string | undefined {
  const names = Object.keys(form.fields);
  const bounded = names.find((name) => form.field(name).bounds);
  if (bounded)
    return `The error of "${bounded}" cannot be estimated, since its bounds leave a residual that is no error.`;
  const singular = names.find((name) => form.field(name).space.basis.enrichment);
  return (
    singular &&
    `The error of "${singular}" cannot be estimated, since the residual of its enrichment, as at a crack's tip, need have no finite norm.`
  );
}

/**
 * Estimates the error of a solution from the residual of its form. For a goal, each element's
 * residual is weighted by that of the adjoint problem, for which a prepared form uses its factors.
 */
export async function estimate(
  given: WeakForm | PreparedForm,
  solution: SolvedFields,
  options: EstimateOptions = {},
): Promise<Estimate> {
  const form = given instanceof PreparedForm ? given.form : given;
  checkForm(form, 'estimate');
  checkOptions('estimate', options, ['goal']);
  const obstacle = obstacleToEstimates(form);
  if (obstacle) throw new InputError(obstacle, { subject: 'form' });
  form.refresh();
  const { domain } = form.unknowns.blocks[0].field.space;
  if (options.goal) {
    const prepared = given instanceof PreparedForm ? given : new PreparedForm(form, {}, false);
    const [{ error, shares }] = goalErrors(prepared, solution, [[options.goal]]).whole().goals;
    return { error, indicators: new CellData(domain, shares) };
  }
  const [squares] = indicatorsOf(form, coefficientsOf(form, solution)).squares;
  return {
    error: Math.sqrt(squares.reduce((a, b) => a + b, 0)),
    indicators: new CellData(domain, squares),
  };
}

/**
 * The fewest cells that hold a share of the indicators' sum, after Dörfler, "A convergent adaptive
 * algorithm for Poisson's equation". Cells that are too small to be halved are left out.
 */
export function mark(indicators: CellData, share = 0.5): CellSet {
  if (!(indicators instanceof CellData))
    throw new InputError('"mark" takes a number for each cell, as from estimate or cellIntegrals.');
  if (!(share > 0 && share <= 1))
    throw new InputError(`A share lies above 0 and at most at 1, not at ${share}.`);
  const { domain } = indicators;
  const { tree } = domain.mesh;
  const limit = tree && maxLevelOf(domain.mesh);
  const values = indicators.values.map((value, element) =>
    tree && tree.levelOf(domain.cellOf(element)) === limit ? 0 : Math.abs(value),
  );
  const ascending = values.slice().sort();
  let left = share * ascending.reduce((a, b) => a + b, 0);
  let least = Infinity;
  for (let k = ascending.length - 1; k >= 0 && left > 0 && ascending[k] > 0; k--) {
    least = ascending[k];
    left -= least;
  }
  // Cells that differ only by rounding go together, so that a symmetric problem keeps a symmetric grid.
  return domain.active.filter(
    (element) => values[element] >= least * (1 - 1e-6),
    'the marked cells',
  );
}
