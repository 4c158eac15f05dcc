// Measurements that the studies of several papers take.
import {
  assemble,
  coordinatesOf,
  type ErrorNormOptions,
  errorNorms,
  Field,
  type Norms,
  type Value,
  type WeakForm,
} from '@cutfem/assembly';
import { SolveError } from '@cutfem/expressions';
import { conditionNumber } from '@cutfem/solvers';

/** The errors, each over the same norm of the exact solution. */
export function relativeErrors(u: Field, exact: Value, options?: ErrorNormOptions): Norms {
  const [error, size] = [u, new Field(u.space)].map((field) => errorNorms(field, exact, options));
  return { l2: error.l2 / size.l2, h1: error.h1 / size.h1 };
}

/** The condition number of a form's matrix. */
export function conditionOf(
  form: WeakForm,
  options?: Parameters<typeof conditionNumber>[1],
): number {
  return conditionNumber(assemble(form).matrix, { coordinates: coordinatesOf(form), ...options });
}

/** An unstable pair's matrix may be singular. That is a result, and it has no errors. */
export async function unlessSingular<T extends object>(
  measure: () => Promise<T>,
): Promise<Partial<T> & { readonly singular: boolean }> {
  try {
    return { ...(await measure()), singular: false };
  } catch (error) {
    if (!(error instanceof SolveError && error.failure === 'singular')) throw error;
    return { ...({} as Partial<T>), singular: true };
  }
}

/** Several studies ask for the same solutions. The arguments must be plain data. */
export function remembered<Args extends unknown[], T>(
  compute: (...args: Args) => T,
): (...args: Args) => T {
  const known = new Map<string, T>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key) as T;
  };
}
