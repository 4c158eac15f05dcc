import { InputError, SolveError } from '@cutfem/expressions';

interface Failure {
  readonly message: string;
  /** `cutfem` is a fault in the program, whose own error should be shown too. */
  readonly cause: 'input' | 'solver' | 'cutfem';
}

/** The words for anything that a run has thrown. */
export function describeFailure(error: unknown): Failure {
  if (error instanceof InputError) return { message: error.message, cause: 'input' };
  if (error instanceof SolveError) return { message: error.message, cause: 'solver' };
  if (error instanceof RangeError && /allocat|memory/i.test(error.message)) {
    const message = "The problem is too large for this machine's memory. Use fewer cells.";
    return { message, cause: 'input' };
  }
  return { message: 'This is a fault in cutfem, not in the input.', cause: 'cutfem' };
}
