import { SolveError } from '@cutfem/expressions';

export class NotPositiveDefiniteError extends SolveError {
  constructor() {
    super('The matrix is not positive definite. Use the solver "ldlt" or "lu".', 'indefinite');
  }
}

export class SingularMatrixError extends SolveError {
  override name = 'SingularMatrixError';

  /** `unknown` is one that the equations leave free. */
  constructor(readonly unknown: number) {
    super(`The matrix is singular: the equations do not determine unknown ${unknown}.`, 'singular');
  }
}
