import { InputError } from '@cutfem/expressions';
import type { SparseMatrix } from '@cutfem/solvers';
import { checkForm, type WeakForm } from '../language/form.js';
import { atZero } from '../language/term.js';
import { Assembler } from './assembler.js';

/** A form at one state: its Jacobian, and minus its residual. For a linear form at zero, `matrix·u = rhs`. */
export interface LinearSystem {
  /** A row for each test function and a column for each unknown, as `WeakForm.size` orders them. */
  readonly matrix: SparseMatrix;
  /** Minus the residual. Strong Dirichlet data are already eliminated. */
  readonly rhs: Float64Array;
}

/**
 * The matrix and right-hand side of a form, linearised at `state`, which is by default zero.
 * `form.fieldsAt` turns the solution of that system back into fields.
 */
export function assemble(form: WeakForm, state?: Float64Array): LinearSystem {
  checkForm(form, 'assemble');
  form.refresh(true);
  if (state && state.length !== form.size)
    throw new InputError(`The form has ${form.size} unknowns, but the state has ${state.length}.`);
  const { unknowns, terms } = form;
  // Element vectors that a term keeps for later forms are its loads at zero, so they cannot be used
  // at another state.
  const integrands =
    state || unknowns.offset
      ? terms.map((term) => ({ ...term, kept: undefined }))
      : terms.map(atZero);
  const assembler = new Assembler(unknowns, integrands);
  const layout = assembler.layOut();
  const rhs = new Float64Array(unknowns.coefficientCount);
  assembler.run({
    state: unknowns.coefficientsAt(state ?? new Float64Array(form.size)),
    layout,
    vectors: terms.map(() => rhs),
  });
  return { matrix: layout.matrix, rhs: unknowns.reduceVector(rhs) };
}
